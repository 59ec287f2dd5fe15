"""What the sample people do about one event: declare it, file, review and pay."""

from operator import attrgetter

from accounts import clock
from accounts.models import Qse
from accounts.roles import Role
from disputes.checks.invoice_checks import invoiced_for
from disputes.claims.charging import CHARGING
from disputes.claims.operations import drafting
from disputes.deals.operations import save_deals
from disputes.deals.queries import filed_on_any
from disputes.deals.terms import DealTerms
from disputes.evidence.operations import add_evidence
from disputes.models import Dispute
from disputes.responses.operations import correspondence
from disputes.review.operations import (
    assignment,
    overrides,
    resolution,
)
from disputes.review.operations.verifying import Pointed, verify_deals
from disputes.review.queries.filed_deals import evidence_for
from invoicing.models import Issue
from invoicing.payments.operations import cash
from invoicing.payments.payouts import cash_positions
from invoicing.payments.receipts import ReceiptRow
from makewhole.demo.rehearsal.cast import Cast
from makewhole.demo.rehearsal.steps import Rehearsal, finish_jobs
from makewhole.demo.sample_market import flaws, invoices, purchases
from makewhole.demo.sample_market.companies import RETAILER, REVIEWED
from makewhole.demo.sample_market.events import HOUR, Event
from makewhole.demo.sample_market.visitor_files import is_left_to_the_visitor
from market.periods.operations import announce_period
from market.series.operations import import_series
from settlement.rules.grouping import grouped
from settlement.rules.intervals import Window, operating_day
from settlement.rules.money import Exact
from settlement.rules.rows import DecisionRow, Input
from settlement.tables import Source, table_csv


class Story:
    """What becomes of one event."""

    def __init__(self, event: Event, cast: Cast, *, has_flaws: bool = False) -> None:
        self.event, self.cast, self.has_flaws = event, cast, has_flaws
        self.rehearsal = Rehearsal(event.market, cast)

    def disputes_of(self, qse: str) -> list[Dispute]:
        return list(
            Dispute.objects.filter(qse__code=qse, operating_day__in=self.event.days).order_by("number")
        )

    def declare(self) -> None:
        announce_period(self.event.period, by=self.cast(Role.SETTLEMENTS))
        finish_jobs()

    def file(self, *qses: Qse) -> None:
        for qse in qses:
            self.rehearsal.file(qse, self.prepare(qse))

    def prepare(self, qse: Qse, *, unfinished: bool = False) -> list[Dispute]:
        analyst = self.cast(Role.QSE_ANALYST, qse)
        bought = (flaws.flawed_deals_of if self.has_flaws else purchases.deals_of)(qse.code, self.event)
        bought = [terms for terms in bought if not (unfinished and is_left_to_the_visitor(terms, self.event))]
        deals = dict(zip(bought, save_deals(qse, bought, by=analyst), strict=True)) if bought else {}
        for number, billed in grouped(bought, attrgetter("invoice_number")).items():
            if number:
                add_evidence(
                    qse, [self._invoice(qse, billed)], deals=[deals[terms] for terms in billed], by=analyst
                )
        short_of_charge = flaws.SHORT_OF_CHARGE if self.has_flaws else ""
        if claims := list(purchases.storage_claims(qse.code, self.event, short_of_charge)):
            records = table_csv(CHARGING, [record for claim in claims for record in claim.charging])
            drafted = drafting.draft_claims(qse, claims, by=analyst)
            add_evidence(qse, [Source("charging-records.csv", records)], disputes=drafted, by=analyst)
        return drafting.draft_all(qse, self.event.days, by=analyst)

    def _invoice(self, qse: Qse, deals: list[DealTerms]) -> Source:
        if not self.has_flaws:
            return invoices.supplier_invoice(deals, str(qse))
        billed = [each for deal in deals for each in flaws.as_billed(deal, self.event)]
        invoice = invoices.supplier_invoice(billed, str(qse))
        return invoices.scanned(invoice) if flaws.is_scanned(deals) else invoice

    def raise_a_price(self) -> None:
        qse = Qse.objects.get(code=REVIEWED)
        raised = flaws.raised(flaws.flawed_deals_of(qse.code, self.event), self.event)
        save_deals(qse, raised, by=self.cast(Role.QSE_ANALYST, qse))
        self.rehearsal.file(qse, filed_on_any(qse, [terms.reference for terms in raised]))

    def verify_and_grant(self, dispute: Dispute) -> None:
        """A deal that does not match is in a scan that could not be read, and is found on it by eye."""
        reviewer = self.cast(Role.REVIEWER)
        supports = invoiced_for(dispute).supports
        by_eye = {
            pk: Pointed(evidence_for(reviewer, each.trace.version)[0].pk, page=1)
            for pk, each in supports.items()
            if not each.is_traced
        }
        if seen := {pk: each.digest for pk, each in supports.items() if not each.verification}:
            verify_deals(dispute.qse, seen, pointed=by_eye, by=reviewer)
        self.rehearsal.grant(dispute)

    def review_some(self) -> None:
        """A grant, a request for information and an offer of exceptions. The rest is the visitor's."""
        reviewer = self.cast(Role.REVIEWER)
        first, second, _ = self.disputes_of("LLANO")
        self.rehearsal.grant(first)
        assignment.start_review(second.pk, by=reviewer)
        midnight = operating_day(second.day).start
        reason = "The charging records do not cover the evening's discharge."
        evening = Window(midnight + 17 * HOUR, midnight + 22 * HOUR)
        overrides.override_input(
            second.pk, DecisionRow("QUARTZ_BESS1", evening, Input.EXCLUDE, reason=reason), by=reviewer
        )
        resolution.decide_lines(second.pk, ["GRANITE_BESS1", "QUARTZ_BESS1"], granted=True, by=reviewer)
        resolution.resolve(second.pk, reasons=f"Granted, but for one unit's evening. {reason}", by=reviewer)

        first, second, _ = self.disputes_of("REDBLUFF")
        self.verify_and_grant(first)
        assignment.start_review(second.pk, by=reviewer)
        question = "The gas for this day is more than both units can burn. Was some of it sold back?"
        correspondence.request_information(second.pk, question=question, by=reviewer)

    def take_payments(self, issue: Issue | None) -> None:
        """The visitor's retailer pays short, so the payouts are cut."""
        if issue is None:
            return
        finance, today = self.cast(Role.FINANCE), clock.today()
        receipts = [
            ReceiptRow(
                invoice.number,
                invoice.cents * (6 if invoice.qse.code == RETAILER else 10) // 10,
                issue.due_at.date(),
                f"WIRE-{invoice.number:04}",
            )
            for invoice in issue.invoices.filter(cents__gt=0).select_related("qse")
        ]
        cash.record_receipts(receipts, by=finance)
        (position,) = cash_positions(finance, [issue])
        cash.record_payouts(issue.pk, day=today, reference="PAYOUT-0001", digest=position.digest, by=finance)

    def correct_a_price(self) -> None:
        midnight = operating_day(self.event.days[0]).start
        corrected = [
            row._replace(price=row.price + Exact(85))
            for row in self.event.market.prices
            if row.settlement_point == "BLUESTEM_RN" and 17 * HOUR <= row.interval - midnight < 21 * HOUR
        ]
        import_series("prices", corrected, source="price-correction.csv", by=self.cast(Role.SETTLEMENTS))
