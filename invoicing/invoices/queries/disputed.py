"""Disputes of invoices."""

from collections.abc import Iterator
from datetime import date

from django.db.models import F, QuerySet
from django.utils.text import Truncator

from accounts.models import User
from disputes.lifecycle.queries import disputes
from disputes.models import Dispute
from disputes.workflow import AMENDABLE, MOVES, TO_BE_FILED
from invoicing.models import Cause, Invoice, InvoiceDispute, RunDay
from settlement.rules.money import Cents
from web import wording

MAY_DISPUTE = MOVES["file"].roles(of_invoice=True)


def dispute_of(by: User, invoice: Invoice) -> Dispute | None:
    return disputes(by).filter(of_invoice__invoice=invoice).select_related("filed", "qse").first()


def why_not_open(invoice: Invoice, dispute: Dispute | None, today: date) -> str:
    """Blank while the invoice can be disputed, or its dispute amended."""
    if today > invoice.issue.last_day_to_dispute:
        return f"The last day to dispute {invoice} was {wording.day(invoice.issue.last_day_to_dispute)}."
    if dispute and dispute.stage not in TO_BE_FILED | AMENDABLE:
        return (
            f"Dispute {dispute.reference} cannot be amended: its status is “{dispute.get_stage_display()}”."
        )
    return ""


def as_filed(dispute: Dispute | None) -> dict[str, str]:
    """What filing would replace or revive, by label."""
    if dispute is None or dispute.filed is None:
        return {"The dispute": "not filed"}
    content, stage = dispute.filed.content, dispute.get_stage_display()
    return {
        "The dispute": f"{dispute.reference}, revision {dispute.filed.number} ({stage})",
        "Its days": wording.days(map(date.fromisoformat, content["operating_days"])),
        "Its charge type": content["charge_type"],
        "Its amount": wording.money(dispute.filed.claimed_cents),
        "Its reasons": f"“{Truncator(content['reasons']).chars(300)}”",
        "Its contact": ", ".join(content["contact"].values()),
    }


def warnings_about(invoice: Invoice, cents: Cents) -> Iterator[str]:
    """An invoice can be wrong by more than it bills, but more often the amount is mistyped."""
    if cents > abs(invoice.cents):
        yield (
            f"The amount in dispute, {wording.money(cents)}, is more than the whole of {invoice}, "
            f"which is for {wording.size(invoice.cents)}."
        )


def awaiting_correction() -> QuerySet[InvoiceDispute]:
    """Those with a grant in force whose correction has not been invoiced."""
    granted = InvoiceDispute.objects.filter(dispute__verdict__correction__gt="")
    return granted.exclude(dispute__invoiced=F("dispute__verdict")).select_related(
        "invoice__issue", "dispute__qse", "dispute__verdict__revision"
    )


def disputed_days(link: InvoiceDispute) -> list[date]:
    """Those of the revision that was decided."""
    verdict = link.dispute.verdict
    return [date.fromisoformat(day) for day in verdict.revision.content["operating_days"]] if verdict else []


def resettled_since(link: InvoiceDispute) -> QuerySet[RunDay]:
    """The days in dispute, each time that they were invoiced after the invoice in dispute."""
    return RunDay.objects.filter(day__in=disputed_days(link), run__issue__gt=link.invoice.issue_id)


def own_data_was_resettled(link: InvoiceDispute) -> bool:
    """Whether a run that began after the grant has invoiced a change to the disputing QSE's own data."""
    later = resettled_since(link).filter(run__grants_waiting=link.dispute.verdict_id)
    stored = later.values_list("result__stored_causes", flat=True)
    return any(link.dispute.qse.code in cause.whose for each in stored for cause in Cause.read(each))
