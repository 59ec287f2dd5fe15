"""A QSE disputes an invoice. From then on it is a dispute like any other, until its correction closes it."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db import transaction

from accounts import clock, locks
from accounts.access import require, require_reason
from accounts.errors import Refused
from accounts.models import User
from disputes.claims.estimates import MOST_CENTS
from disputes.claims.signed_format import invoice_dispute_text, sha256
from disputes.filing.operations.filing import adopt_revision
from disputes.filing.revision_changes import is_same_claim
from disputes.lifecycle.locks import lock_qse
from disputes.lifecycle.moves import make_move
from disputes.lifecycle.notifications import log, tell_qse
from disputes.lifecycle.operations import record_invoiced
from disputes.models import Dispute, Revision
from disputes.responses.operations.correspondence import attach
from disputes.workflow import TO_BE_FILED
from invoicing.invoices.queries import disputed
from invoicing.invoices.queries.invoices import one_invoice
from invoicing.models import Invoice, InvoiceDispute, Run
from settlement.rules.money import Cents
from settlement.tables import Source
from web.wording import listed


@dataclass(frozen=True)
class Objection:
    """What Protocols 9.14.3 asks for, beside what the invoice already says."""

    days: Collection[date]
    charge_type: str
    cents: Cents  # by how much the QSE holds the invoice to be wrong
    reasons: str
    contact_name: str
    contact_email: str
    contact_phone: str


@transaction.atomic
def dispute_invoice(
    invoice_id: int,
    objection: Objection,
    *,
    files: Sequence[Source] = (),
    shown: Mapping[str, str] | None = None,
    by: User,
) -> Dispute:
    """Files it, files it again after a rejection or a withdrawal, or amends it. The invoice is still due.

    `shown` is its `as_filed`, as the person saw it.
    """
    received, received_on = clock.received_at(), clock.received_on()
    invoice = one_invoice(by, invoice_id)
    require(by, *disputed.MAY_DISPUTE, qse=invoice.qse)
    lock_qse(invoice.qse_id)
    dispute = disputed.dispute_of(by, invoice)
    if closed := disputed.why_not_open(invoice, dispute, received_on):
        raise Refused(closed)
    if shown not in (None, disputed.as_filed(dispute)):
        raise Refused("This invoice's dispute has just changed. Look at it again, then confirm.")
    canonical = _canonical(invoice, objection)
    if dispute is None:
        number = locks.next_number("disputes")
        dispute = Dispute.objects.create(
            kind=Dispute.Kind.INVOICE, qse=invoice.qse, number=number, stage_since=received
        )
        InvoiceDispute.objects.create(invoice=invoice, dispute=dispute)
    is_amendment = dispute.stage not in TO_BE_FILED
    if is_amendment and dispute.filed and dispute.filed.canonical == canonical:
        raise Refused(f"This is filed already, as {dispute}. To add a file, send a message from its page.")
    for name in ("reasons", "contact_name", "contact_email", "contact_phone"):
        setattr(dispute, name, getattr(objection, name).strip())
    revision = Revision.objects.create(
        dispute=dispute,
        number=dispute.revisions.count() + 1,
        canonical=canonical,
        digest=sha256(canonical),
        claimed_cents=objection.cents,
    )
    if is_amendment:
        event = log(dispute, f"Revision {revision.number} filed", by=by)
        if dispute.filed and is_same_claim(dispute.filed, revision):
            dispute.filed = revision
            dispute.save()
        else:
            adopt_revision(dispute, revision, by=by)
    else:
        dispute.filed, dispute.filed_at = revision, received
        event = make_move(dispute, "file", by=by, text=f"It disputes {invoice}.")
        tell_qse(dispute, "has been filed")
    if files:
        attach([event], files, by=by)
    return dispute


def close_corrected(run: Run) -> None:
    """A step of issuing a run. A grant that has been replaced since the run began is left alone."""
    carried_out = disputed.awaiting_correction().filter(dispute__verdict__in=run.corrections.all())
    for link in carried_out:
        log(link.dispute, "Correction settled", by=None, text=_where_billed(link, run))
        tell_qse(link.dispute, "has had its correction settled")
    record_invoiced(list(carried_out.values_list("dispute__verdict", flat=True)))


def _where_billed(link: InvoiceDispute, run: Run) -> str:
    later = link.invoice.qse.invoices.filter(
        number__gt=link.invoice.number, lines__day__in=disputed.disputed_days(link)
    )
    if run.billed_earlier.filter(dispute=link.dispute).exists():
        earlier = later.exclude(issue__run=run).distinct().order_by("number")
        if named := listed([each.reference for each in earlier]):
            return f"The data was corrected for an earlier run. These days were resettled on {named}."
    elif invoice := later.filter(issue__run=run).first():
        return f"The difference is billed on {invoice.reference}."
    return "It changes none of the QSE's amounts."


def _canonical(invoice: Invoice, objection: Objection) -> str:
    lines = set(invoice.lines.values_list("day", "charge_type"))
    if not objection.days or not set(objection.days) <= {day for day, _ in lines}:
        raise Refused("Choose one or more of this invoice's Operating Days.", field="days")
    if not any((day, objection.charge_type) in lines for day in objection.days):
        raise Refused("This invoice has no line of that charge type on those days.", field="charge_type")
    if not 0 < objection.cents < MOST_CENTS:
        raise Refused("Give the amount in dispute, above zero and below a trillion dollars.", field="amount")
    contact = {name: getattr(objection, f"contact_{name}").strip() for name in ("name", "email", "phone")}
    if blank := [name for name, text in contact.items() if not text]:
        raise Refused("ERCOT needs this to reach you about the dispute.", field=f"contact_{blank[0]}")
    try:
        validate_email(contact["email"])
    except ValidationError:
        raise Refused("That is not an e-mail address.", field="contact_email") from None
    return invoice_dispute_text(
        qse=invoice.qse.code,
        invoice=invoice.reference,
        charge_type=objection.charge_type,
        days=objection.days,
        cents=objection.cents,
        contact=contact,
        reasons=require_reason(objection.reasons, "reasons"),
    )
