"""The last step of an issue, once every document is stored. Until then no QSE sees or hears of it."""

from django.db import transaction
from django.db.models import CharField, Exists, OuterRef, QuerySet, Value
from django.db.models.functions import Cast, Concat

from accounts import locks
from accounts.queries import people_with
from accounts.roles import Role
from disputes.models import Dispute
from disputes.operations.resolving import mark_invoiced
from disputes.operations.steps import log, tell_qse
from disputes.workflow import Stage
from documents.models import Document
from documents.store import stored
from invoicing.models import Invoice, InvoiceLine, Issue, Run
from invoicing.operations.disputing import close_corrected
from jobs import mail
from settlement.operations.notices import publish_notice
from settlement.rules.operating_loss import OPLPAMT
from web import wording


def publish_if_complete(issue: Issue) -> None:
    """Call it outside a transaction, so that of two workers who finish together one sees both documents."""
    # PDFs are rendered in order, so looking from the last finds a missing one at once.
    if without_pdf(issue).order_by("-number").only("id").first() is None and stored(issue.notice.pdf_key):
        _publish(issue)


def without_pdf(issue: Issue) -> QuerySet[Invoice]:
    key = Concat(Value("invoice:"), Cast(OuterRef("pk"), CharField()))
    return Invoice.objects.filter(~Exists(Document.objects.filter(key=key)), issue=issue)


def verdicts_of(run: Run) -> list[int]:
    return [each for ids in run.days.values_list("verdict_ids", flat=True) for each in ids]


@transaction.atomic
def _publish(issue: Issue) -> None:
    locks.freezing_inputs()
    if not publish_notice(issue.notice):
        return
    verdict_ids = verdicts_of(issue.run)
    _tell_of_resettlement(issue, verdict_ids)
    mark_invoiced(verdict_ids)
    close_corrected(issue.run)
    for invoice in issue.invoices.select_related("qse"):
        text = f"Invoice {invoice.reference} has been issued to {invoice.qse}."
        if invoice.cents > 0:
            text += f" Payment is due by {wording.moment(issue.due_at)}."
        readers = people_with(Role.QSE_FINANCE, qse=invoice.qse)
        mail.tell(readers, f"Invoice {invoice.reference} is ready", text, invoice.get_absolute_url())


def _tell_of_resettlement(issue: Issue, verdict_ids: list[int]) -> None:
    """A Closed dispute whose decision stands is resettled with no signature, so its QSE must be told."""
    lines = InvoiceLine.objects.filter(invoice__issue=issue, charge_type=OPLPAMT).select_related("invoice")
    changed = {(line.invoice.qse_id, line.day): line for line in lines}
    closed = Dispute.objects.filter(stage=Stage.CLOSED, invoiced__in=verdict_ids).select_related("qse")
    for dispute in closed.order_by("number"):
        if line := changed.get((dispute.qse_id, dispute.day)):
            before, now = wording.money(-line.before_cents), wording.money(-line.now_cents)
            text = f"Its payment was {before}, and is now {now}. The difference is on {line.invoice}."
            log(dispute, "Resettled on corrected data", by=None, text=text)
            tell_qse(dispute, "has been resettled")
