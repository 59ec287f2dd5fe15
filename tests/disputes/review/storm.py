"""A storm whose every amount can be calculated mentally.

The period is the two hours around one midnight, with price and cap at $2,000. Each turbine makes 100 MWh an
hour at 10 MMBtu/MWh. Gas costs $300 plus $10 of charges, so it loses (3,100 − 2,000) × 100 = $110,000 a day.
The battery sells 40 MWh on the first day at a cost of $2,510, and loses $20,400.
"""

from dataclasses import replace
from datetime import date, datetime, time

from accounts import clock
from accounts.models import Qse
from accounts.roles import Role
from disputes.deals.operations import save_deals
from disputes.deals.terms import DealTerms, ShareTerms
from disputes.evidence.operations import add_evidence
from disputes.filing.operations import filing
from disputes.lifecycle.operations import record_invoiced
from disputes.models import Deal, Dispute
from disputes.responses.operations import decisions
from disputes.review.operations import admission, appeals, assignment, overrides, resolution
from disputes.workflow import Stage
from settlement.rules import rows
from settlement.rules.case import Case
from settlement.rules.intervals import CENTRAL, Window, operating_day
from settlement.rules.money import ZERO, Exact
from settlement.tables import Source
from tests.support.market import loaded

FIRST, SECOND, FILED_ON = date(2021, 9, 14), date(2021, 9, 15), date(2021, 9, 21)
MIDNIGHT = operating_day(SECOND).start
PERIOD = Window(MIDNIGHT - 4, MIDNIGHT + 4)
TURBINES = {"GT_1": "ALPHA", "GT_2": "ALPHA", "GT_9": "BETA"}

CASE = Case(
    qses=[rows.QseRow("ALPHA", "Alpha Power"), rows.QseRow("BETA", "Beta Energy"), rows.QseRow("LOAD")],
    resources=[
        *(rows.ResourceRow(code, qse, "NODE", rows.Category.SIMPLE_CYCLE) for code, qse in TURBINES.items()),
        rows.ResourceRow("BATTERY", "ALPHA", "NODE", rows.Category.STORAGE),
    ],
    costs=[rows.CostRow(code, rom=ZERO, io_b=Exact(10)) for code in TURBINES],
    periods=[rows.PeriodRow(rows.PeriodKind.LCAP, PERIOD, rows.RuleSet.NPRR1086)],
    prices=[rows.PriceRow(each, "NODE", Exact(2000)) for each in PERIOD.intervals],
    generation=[
        rows.GenerationRow(code, each, Exact(mwh), ZERO, Exact(100), Exact(4 * mwh))
        for code, mwh in {**dict.fromkeys(TURBINES, 25), "BATTERY": 10}.items()
        for each in PERIOD.intervals
    ],
    load=[rows.LoadRow("LOAD", "LZ_NORTH", each, Exact(500)) for each in PERIOD.intervals],
    cop=[rows.CopRow("GT_1", "", hour, "ON", Exact(100), Exact(100)) for hour in PERIOD.intervals[::4]],
    claims=[
        *(rows.ClaimRow(code, day) for code in ("GT_1", "GT_2") for day in (FIRST, SECOND)),
        rows.ClaimRow("BATTERY", FIRST, afc=Exact(2500), om_rate=Exact(10)),
        rows.ClaimRow("GT_9", FIRST),
    ],
)


def gas(reference, *turbines):
    shares = tuple(ShareTerms(code, Exact(2000), Exact(20_000)) for code in turbines)
    whole = {"quantity": Exact(2000 * len(shares)), "variable_charges": Exact(20_000 * len(shares))}
    return DealTerms(reference, PERIOD, price=Exact(300), shares=shares, supplier="Sample Gas", **whole)


def noon(day):
    return clock.at(datetime.combine(day, time(12), CENTRAL))


class Storm:
    """`first` claims $240,400 and `second` $220,000, both for Alpha. `other` claims $110,000 for Beta."""

    def __init__(self):
        self.rehearsal = loaded(CASE)
        self.cast = cast = self.rehearsal.cast
        self.alpha, self.beta = Qse.objects.get(code="ALPHA"), Qse.objects.get(code="BETA")
        self.reviewer, self.colleague = cast(Role.REVIEWER), cast(Role.REVIEWER, second=True)
        self.analyst, self.officer = cast(Role.QSE_ANALYST, self.alpha), cast(Role.QSE_OFFICER, self.alpha)
        self.add_bill(save_deals(self.alpha, [gas("GAS-1", "GT_1", "GT_2")], by=self.analyst))
        save_deals(self.beta, [gas("GAS-9", "GT_9")], by=cast(Role.QSE_ANALYST, self.beta))
        for qse in (self.alpha, self.beta):
            self.rehearsal.file(qse, self.rehearsal.draft(qse))
        self.first, self.second, self.other = Dispute.objects.order_by("number")

    @property
    def gas_id(self):
        return Deal.objects.get(reference="GAS-1").current_id

    def add_bill(self, deals):
        add_evidence(self.alpha, [Source("bill.pdf", b"the bill")], deals=deals, by=self.analyst)

    def refile(self, **terms):
        """Alpha changes its deal, and signs again."""
        save_deals(self.alpha, [replace(gas("GAS-1", "GT_1", "GT_2"), **terms)], by=self.analyst)
        self.rehearsal.file(self.alpha, [self.first, self.second])

    def override(self, name="WAFP", value=250, resource="GT_1", window=PERIOD):
        """As it is given, it takes $60,000 from the first dispute."""
        row = rows.DecisionRow(
            resource, window, rows.Input(name), value and Exact(value), "The bill says so."
        )
        return overrides.override_input(self.first.pk, row, by=self.reviewer)

    def start_review(self, dispute):
        assignment.start_review(dispute.pk, by=self.reviewer)

    def decide(self, dispute, *, deny=()):
        codes = set(fresh(dispute).filed.lines.values_list("resource", flat=True))
        for some, granted in ((codes - set(deny), True), (deny, False)):
            if some:
                resolution.decide_lines(
                    dispute.pk, some, granted=granted, reason="As found.", by=self.reviewer
                )

    def resolve(self, dispute, *, deny=()):
        self.decide(dispute, deny=deny)
        return resolution.resolve(dispute.pk, reasons="On the evidence.", by=self.reviewer)

    def bring_to(self, stage):
        """Takes the first dispute there, by the shortest road."""
        pk, reviewer, officer = self.first.pk, {"by": self.reviewer}, {"by": self.officer}
        why, everything = {"reason": "For a reason."}, ("GT_1", "GT_2", "BATTERY")
        before, step = {
            Stage.NOT_STARTED: (None, lambda: None),
            Stage.IN_REVIEW: (None, lambda: self.start_review(self.first)),
            Stage.REJECTED: (None, lambda: admission.reject(pk, **why, **reviewer)),
            Stage.GRANTED: (Stage.IN_REVIEW, lambda: self.resolve(self.first)),
            Stage.DENIED: (Stage.IN_REVIEW, lambda: self.resolve(self.first, deny=everything)),
            Stage.EXCEPTIONS_OFFERED: (Stage.IN_REVIEW, lambda: (self.override(), self.resolve(self.first))),
            Stage.CONTESTED: (
                Stage.EXCEPTIONS_OFFERED,
                lambda: decisions.reject_days({pk: None}, **why, **officer),
            ),
            Stage.INVOICED: (
                Stage.EXCEPTIONS_OFFERED,
                lambda: (
                    decisions.accept_exceptions(pk, **officer),
                    record_invoiced([fresh(self.first).verdict_id]),
                ),
            ),
            Stage.UPHELD: (Stage.CONTESTED, lambda: appeals.uphold(pk, **why, **reviewer)),
            Stage.ADR: (Stage.UPHELD, lambda: decisions.start_adr(pk, **why, **officer)),
            Stage.CLOSED: (Stage.ADR, lambda: appeals.end_adr(pk, **why, **reviewer)),
            Stage.WITHDRAWN: (None, lambda: filing.withdraw(pk, **why, **officer)),
        }[stage]
        if before not in (None, fresh(self.first).stage):
            self.bring_to(before)
        step()
        assert fresh(self.first).stage == stage
        return self.first


def fresh(row):
    row.refresh_from_db()
    return row
