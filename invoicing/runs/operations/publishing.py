"""The last step of an issue, once every document is stored. Until then no QSE sees or hears of it."""

from collections.abc import Collection
from operator import attrgetter

from django.db import transaction

from accounts import locks
from accounts.models import RoleGrant
from accounts.roles import QSE_ROLES, Role
from disputes.lifecycle.notifications import log, mailing_once, tell_qse
from disputes.lifecycle.operations import record_invoiced
from disputes.models import Dispute
from disputes.workflow import Stage
from documents.store import stored
from invoicing.invoices import stated_causes
from invoicing.invoices.operations import close_corrected
from invoicing.invoices.queries.invoices import without_pdf
from invoicing.models import InvoiceLine, Issue, LatePosting
from invoicing.runs.billing import last_day_if_posted_today
from jobs import mail
from market.notices.operations import publish_notice
from settlement.rules.grouping import grouped
from settlement.rules.operating_loss import OPLPAMT
from web import wording


def publish_if_complete(issue: Issue) -> None:
    """Call it outside a transaction, so that of two workers who finish together one sees both documents."""
    # PDFs are rendered in order, so looking from the last finds a missing one at once.
    if without_pdf(issue).order_by("-number").only("id").first() is None and stored(issue.notice.pdf_key):
        _publish(issue)


@transaction.atomic
def _publish(issue: Issue) -> None:
    locks.freezing_inputs()
    if not publish_notice(issue.notice):
        return
    if (last_day := last_day_if_posted_today()) > issue.dispute_by:
        LatePosting.objects.create(issue=issue, dispute_by=last_day)
    verdict_ids = issue.run.verdict_ids()
    _tell_claimants(issue, set(verdict_ids))
    record_invoiced(verdict_ids)
    close_corrected(issue.run)
    _tell_recipients(issue)


@mailing_once()
def _tell_claimants(issue: Issue, verdict_ids: Collection[int]) -> None:
    """A payment can change with no signature and no closing, so its dispute must say so."""
    lines = InvoiceLine.objects.filter(invoice__issue=issue, charge_type=OPLPAMT).select_related("invoice")
    changed = {(line.invoice.qse_id, line.day): line for line in lines}
    filed = Dispute.objects.filter(operating_day__in=issue.days.values("day")).exclude(stage=Stage.DRAFT)
    for dispute in filed.select_related("qse").order_by("number"):
        line = changed.get((dispute.qse_id, dispute.day))
        if line is None or (dispute.stage == Stage.GRANTED and not line.before_cents):
            continue  # its next stage tells of a first payment
        if dispute.invoiced_id in verdict_ids:
            title, news = "Resettled on corrected data", "has been resettled"
        elif line.now_cents:
            title, news = "Decision invoiced", "has had its decision invoiced"
        else:
            title, news = "Payment taken back", "has had its payment taken back"
        before, now = wording.money(-line.before_cents), wording.money(-line.now_cents)
        text = f"Its payment was {before}, and is now {now}. The difference is on {line.invoice}."
        log(dispute, title, by=None, text=text)
        tell_qse(dispute, news)


def _tell_recipients(issue: Issue) -> None:
    """Their finance contacts or, where there is none, whoever else acts for them."""
    held = RoleGrant.objects.filter(role__in=QSE_ROLES, user__is_active=True).select_related("user")
    grants = grouped(held, attrgetter("qse_id"))
    last_day = wording.day(issue.last_day_to_dispute)
    resettled = stated_causes.of_resettled_days(issue.run_id)
    for invoice in issue.invoices.select_related("qse").prefetch_related("lines").order_by("number"):
        text = f"Invoice {invoice.reference} has been issued to {invoice.qse}."
        if invoice.cents > 0:
            text += f" Payment is due by {wording.moment(issue.due_at)}."
        elif invoice.cents < 0:
            text += f" You have nothing to pay, and the payout is on {wording.day(issue.payout_day)}."
        text += f" It can be disputed until the end of {last_day}, Central time."
        if causes := stated_causes.on_invoice(invoice.qse.code, invoice.lines.all(), resettled):
            listed = "".join(f"\n- {wording.days(each.days)}: {each.text}" for each in causes)
            text += f"\n\nIt is a correction. Why:{listed}"
        own = grants.get(invoice.qse_id, [])
        readers = [each for each in own if each.role == Role.QSE_FINANCE] or own
        subject = f"Invoice {invoice.reference} is ready"
        mail.tell(dict.fromkeys(each.user for each in readers), subject, text, invoice.get_absolute_url())
