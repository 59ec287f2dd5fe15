"""Disputes of invoices."""

from collections.abc import Iterator
from datetime import date

from django.db.models import F, QuerySet

from accounts.models import User
from accounts.roles import Role
from disputes.models import Dispute
from disputes.queries.disputes import disputes
from disputes.workflow import AMENDABLE, MOVES, TO_BE_FILED
from invoicing.models import Invoice, InvoiceDispute
from web import wording
from web.pages import ToDo

MAY_DISPUTE = MOVES["file"].roles(of_invoice=True)


def dispute_of(by: User, invoice: Invoice) -> Dispute | None:
    return disputes(by).filter(of_invoice__invoice=invoice).select_related("filed", "qse").first()


def why_not_open(invoice: Invoice, dispute: Dispute | None, today: date) -> str:
    """Blank while the invoice can be disputed, or its dispute amended."""
    if today > invoice.issue.last_day_to_dispute:
        return f"The last day to dispute {invoice} was {wording.day(invoice.issue.last_day_to_dispute)}."
    if dispute and dispute.stage not in TO_BE_FILED | AMENDABLE:
        return (
            f"Dispute {dispute.reference} stands at “{dispute.get_stage_display()}”, so it cannot be amended."
        )
    return ""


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


def to_dos(user: User) -> Iterator[ToDo]:
    for link in awaiting_correction() if user.has_role(Role.SETTLEMENTS) else ():
        yield ToDo(
            f"Make the correction granted in {link.dispute}",
            f"Correct the data that it names, then run {wording.days(disputed_days(link))} again.",
            link.dispute.get_absolute_url(),
            "See the grant",
        )
