"""Each step of the path from claim to invoice, done by the person whose job it is."""

from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from itertools import product
from operator import attrgetter

from accounts import clock
from accounts.errors import Refused
from accounts.models import Qse
from accounts.roles import Role
from disputes.claims.operations.drafting import draft_claims
from disputes.claims.terms import ClaimTerms, claim_terms
from disputes.deals.operations import save_deals
from disputes.deals.terms import DealTerms, ShareTerms
from disputes.evidence.operations import add_evidence
from disputes.filing.operations import filing
from disputes.models import Dispute, Signature
from disputes.responses.operations import decisions
from disputes.review.operations import assignment, overrides, resolution, second_review
from disputes.workflow import Resolution
from invoicing.models import Issue, Run
from invoicing.payments.operations import banking
from invoicing.runs.operations import issuing, runs
from jobs import worker
from jobs.models import Job
from makewhole.demo.rehearsal.cast import Cast
from makewhole.demo.rehearsal.progress import counted
from makewhole.demo.rehearsal.statement import statement_of
from market.calendar import Calendar, Statement
from market.costs.operations import set_costs
from market.periods.operations import save_periods
from market.registers.operations import saving
from market.series.blocks import SERIES
from market.series.operations import import_series
from settlement.rules.case import Case
from settlement.rules.faults import BadInput, Fault
from settlement.rules.grouping import grouped
from settlement.rules.intervals import CENTRAL, operating_day
from settlement.rules.rows import FuelRow
from settlement.tables import limits


def morning_of(day: date) -> AbstractContextManager[None]:
    return clock.at(datetime.combine(day, time(10), CENTRAL))


class Rehearsal:
    """A step runs at whatever time the clock says, unless it says otherwise."""

    def __init__(self, case: Case, cast: Cast | None = None) -> None:
        self.case = case
        self.cast = cast or Cast()
        self.days = sorted({claim.operating_day for claim in case.claims})
        self._claims = grouped(case.claims, lambda claim: self._qse_of(claim.resource, claim.operating_day))

    def play(self) -> Run:
        """The whole path."""
        with morning_of(self.day_of_review()):
            self.open_market()
            self.file_all()
            finish_jobs()  # so that the letters can cite the statements
            self.grant_all()
            run = self.run()
            self.issue(run)
        return run

    def day_of_review(self) -> date:
        return Calendar().business_days_after(max(self._days_by_statement()) + timedelta(days=7), 1)

    def open_market(self) -> None:
        """On the date of the first Initial Statement."""
        with morning_of(min(self._days_by_statement())):
            self.load_market()
            self.add_bank_details()

    def file_all(self, *, now: bool = False) -> None:
        """Each day is filed on the date of its Initial Statement, or else `now`."""
        filed_on = self._days_by_statement()
        with nullcontext() if now else morning_of(min(filed_on)):
            for qse in counted("Entering each QSE's deals", self.claimants()):
                self.enter_deals(qse)
        for (today, days), qse in counted("Signing", list(product(filed_on.items(), self.claimants()))):
            with nullcontext() if now else morning_of(today):
                self.file(qse, self.draft(qse, days))

    def grant_all(self) -> None:
        filed = Dispute.objects.filter(operating_day__in=self.days).order_by("number")
        for dispute in counted("Deciding disputes", list(filed)):
            self.grant(dispute)

    def claimants(self) -> list[Qse]:
        return list(Qse.objects.filter(code__in=self._claims))

    def load_market(self) -> None:
        staff, case = self.cast(Role.SETTLEMENTS), self.case
        saving.save_qses(case.qses, by=staff)
        saving.save_resources(case.resources, by=staff)
        set_costs(case.costs, by=self.cast(Role.REVIEWER))
        save_periods(case.periods, by=staff)
        saving.save_parameters(case.parameters, by=self.cast(Role.ADMINISTRATOR))
        for table in counted("Loading the tables of interval data", SERIES):
            if rows := getattr(case, table):
                import_series(table, rows, source=f"{table}.csv", by=staff)

    def add_bank_details(self) -> None:
        for qse in Qse.objects.filter(bank_accounts=None):
            account = banking.propose_account(
                qse,
                bank="Example National Bank",
                account_name=str(qse)[:64],
                routing_number="000000000",
                account_number=f"{qse.pk + 1000:010}",
                by=self.cast(Role.QSE_FINANCE, qse),
            )
            banking.approve_account(account.pk, by=self.cast(Role.FINANCE))

    def enter_deals(self, qse: Qse) -> None:
        """Each fuel row that a claim draws on is a deal of its own, with one sample file for them all."""
        analyst = self.cast(Role.QSE_ANALYST, qse)
        claimed = grouped(self._claims[qse.code], attrgetter("resource"))
        rows = [
            row
            for code, claims in sorted(claimed.items())
            for row in self.case.fuel_of(code)
            if any(row.window.overlap(operating_day(claim.operating_day)) for claim in claims)
        ]
        if rows:
            bought = list(_as_deals(rows))
            add_evidence(qse, [statement_of(bought)], deals=save_deals(qse, bought, by=analyst), by=analyst)

    def draft(self, qse: Qse, days: Collection[date] | None = None) -> list[Dispute]:
        claims = []
        for claim in self._claims[qse.code]:
            resource = self.case.resource(claim.resource, claim.operating_day)
            if days is None or claim.operating_day in days:
                # The rules ignore a generator's charging cost or a battery's heat rate. A form refuses them.
                terms = ClaimTerms(claim.resource, claim.operating_day, om_rate=claim.om_rate)
                if resource and resource.is_storage:
                    claims.append(replace(terms, afc=claim.afc))
                else:
                    claims.append(replace(terms, heat_rate=claim.heat_rate))
        return draft_claims(qse, claims, by=self.cast(Role.QSE_ANALYST, qse))

    def file(self, qse: Qse, disputes: Collection[Dispute]) -> Signature | None:
        if not disputes:
            return None
        officer, ids = self.cast(Role.QSE_OFFICER, qse), [dispute.pk for dispute in disputes]
        shown = filing.prepare_filing(qse, ids, by=officer)
        # A line that needs a reviewer's heat rate or charging cost has no estimate, so it is filed at $0.
        if unestimated := [
            replace(claim_terms(claim, entry.draft.dispute.day), stated_cents=0)
            for entry in shown.entries
            for claim, cents in zip(entry.draft.claims, entry.amounts, strict=True)
            if cents is None
        ]:
            draft_claims(qse, unestimated, by=self.cast(Role.QSE_ANALYST, qse))
            shown = filing.prepare_filing(qse, ids, by=officer)
        return filing.sign_and_file(qse, ids, digest=shown.digest, by=officer)

    def grant(self, dispute: Dispute) -> None:
        """With the case's decisions as exceptions, which the officer accepts."""
        reviewer = self.cast(Role.REVIEWER)
        assignment.start_review(dispute.pk, by=reviewer)
        resources = list(dispute.claims.values_list("resource", flat=True))
        for row in (row for code in resources for row in self.case.decisions_on(code)):
            # The rules ignore an input that the Resource does not have, but review refuses it.
            is_today = row.window.overlap(operating_day(dispute.day))
            if is_today and row.input in overrides.inputs_of(dispute, row.resource):
                reasoned = row._replace(reason=row.reason or "As the case decides.")
                overrides.override_input(dispute.pk, reasoned, by=reviewer)
        resolution.decide_lines(dispute.pk, resources, granted=True, by=reviewer)
        verdict = resolution.resolve(dispute.pk, reasons="The evidence supports these costs.", by=reviewer)
        if verdict.dispute.proposed_id:
            second_review.agree(dispute.pk, by=self.cast(Role.REVIEWER, second=True))
        if verdict.resolution == Resolution.EXCEPTIONS:
            decisions.accept_exceptions(dispute.pk, by=self.cast(Role.QSE_OFFICER, dispute.qse))

    def run(self, days: Collection[date] | None = None) -> Run:
        run = runs.start_run(days or self.days, by=self.cast(Role.SETTLEMENTS))
        finish_jobs()
        run.refresh_from_db()
        return run

    def issue(self, run: Run) -> Issue | None:
        runs.approve_run(run.pk, by=self.cast(Role.APPROVER))
        issue = issuing.issue_run(run.pk, by=self.cast(Role.FINANCE))
        finish_jobs()
        run.refresh_from_db()
        return issue

    def _days_by_statement(self) -> dict[date, list[date]]:
        calendar = Calendar()
        return grouped(self.days, lambda day: calendar.statement_date(day, Statement.INITIAL))

    def _qse_of(self, code: str, day: date) -> str:
        if resource := self.case.resource(code, day):
            return resource.qse
        raise BadInput([Fault(f"{code} claims {day}, but has no resources row in force then", "claims")])


def finish_jobs() -> None:
    """Does the waiting work in this process, and tells of any that fails."""
    waiting = sorted(Job.objects.filter(state=Job.State.WAITING).values_list("id", flat=True))
    for job_id in counted("Doing the background jobs, such as PDFs", waiting):
        worker.execute(job_id)
    worker.drain()
    failed = Job.objects.filter(pk__gte=min(waiting)).exclude(state=Job.State.DONE) if waiting else []
    if faults := [Fault(**fault) for job in failed for fault in job.faults]:
        raise BadInput(faults)
    for job in failed:
        raise Refused(f"{job}: {job.error}")


def _as_deals(rows: Collection[FuelRow]) -> Iterator[DealTerms]:
    names = [row.deal[: limits.CODE_CHARACTERS - 10].strip() for row in rows]
    times = Counter(names)
    for number, (name, row) in enumerate(zip(names, rows, strict=True), start=1):
        charges = {"variable_charges": row.variable_charges, "fixed_charges": row.fixed_charges}
        yield DealTerms(
            reference=name if times[name] == 1 and "#" not in name else f"{name} #{number}",
            window=row.window,
            quantity=row.quantity,
            price=row.price,
            shares=(ShareTerms(row.resource, row.quantity, spread=row.spread, **charges),),
            unit=row.unit,
            heat_content=row.heat_content,
            retention_pct=row.retention_pct,
            variable_charges=row.variable_charges,
            fixed_charges=row.fixed_charges,
            supplier="Sample Gas Marketing",
        )
