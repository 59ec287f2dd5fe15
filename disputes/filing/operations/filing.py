"""An officer signs and files, amends, and withdraws."""

from collections.abc import Collection, Sequence
from datetime import datetime

from django.db import transaction
from django.dispatch import Signal
from django.urls import reverse

from accounts import audit, clock, locks
from accounts.access import require, require_reason
from accounts.errors import Refused
from accounts.models import Qse, User, is_single_qse
from accounts.queries import people_with
from accounts.roles import CLAIMANTS, Role
from disputes.claims.estimates import Estimate, estimate_lines, total
from disputes.claims.line_inputs import workpapers_of
from disputes.claims.snapshots import snapshot_of
from disputes.deals.overdraws import overdraws
from disputes.deals.queries import deal_book
from disputes.filing.signing import Entry, Filing, SigningEffect, filing_of, sign_url
from disputes.filing.tasks import render_filing_receipt
from disputes.lifecycle.deadlines import FilingDeadlines
from disputes.lifecycle.locks import lock_qse, locked_dispute
from disputes.lifecycle.moves import make_move, send_back
from disputes.lifecycle.notifications import log, mailing_once, tell_qse, tell_reviewer
from disputes.models import Claim, Dispute, Draw, Exhibit, Line, Revision, Signature
from disputes.workflow import TO_BE_FILED
from jobs import mail
from jobs.queue import enqueue
from settlement.rules.faults import BadInput
from web import wording
from web.phrases import phrase

# Sent with `qse`, `days` and `by`, in the transaction of a signature.
signed = Signal()


def prepare_filing(qse: Qse, dispute_ids: Collection[int] | None = None, *, by: User) -> Filing:
    """Those of the disputes that are unsigned, and any filed one that shares a changed deal with them."""
    require(by, *CLAIMANTS, qse=qse)
    return filing_of(qse, dispute_ids)


@transaction.atomic
@mailing_once()
def sign_and_file(
    qse: Qse, dispute_ids: Collection[int], *, digest: str, prepared: Filing | None = None, by: User
) -> Signature:
    """`digest` is that of the filing that the officer saw. The caller has had them prove who they are.

    A filing that the caller has `prepared` is not drafted again under the lock, unless something has changed.
    """
    received_at, received_on = clock.received_at(), clock.received_on()
    require(by, Role.QSE_OFFICER, qse=qse)
    lock_qse(qse.pk)
    if prepared and prepared.is_current(qse, dispute_ids):
        filing = prepared
    else:
        filing = filing_of(qse, dispute_ids, prepared)
    if not filing.entries:
        raise Refused(
            f"There is nothing to sign: these disputes are {phrase('filed')}, with no changes since."
        )
    if filing.digest != digest:
        raise Refused(
            "The figures or files have changed since you opened this page. Check them, and sign again."
        )
    if filing.problems:
        raise Refused(" ".join(filing.problems))
    _refuse_overdraws(qse, filing)
    # Every other signature waits from the taking of the number to the commit, so all that can comes first.
    deadlines, claimants = FilingDeadlines(qse), list(people_with(*CLAIMANTS, qse=qse))
    lines = [_lines_of(entry) for entry in filing.entries]
    signature = Signature.objects.create(
        number=locks.next_number("signatures"),
        qse=qse,
        signer=by,
        signer_name=by.name,
        signer_title=by.title,
        statement=filing.statement,
        digest=filing.signed_hash,
        at=received_at,
    )
    audit.record(by, "signed", signature, qse=qse, digest=signature.digest)
    for entry, own_lines in zip(filing.entries, lines, strict=True):
        dispute, is_same_claim = entry.draft.dispute, entry.effect == SigningEffect.CHANGES_CONTACT
        is_late = not is_same_claim and received_on > deadlines.deadline(dispute.day)
        revision = _store_revision(entry, own_lines, signature, is_late)
        if is_same_claim:
            _change_contact(dispute, revision, by)
        elif is_single_qse():
            _seal(dispute, revision, received_at, by)
        elif dispute.stage in TO_BE_FILED:
            dispute.filed_at = received_at
            _file(dispute, revision, deadlines.rejection(dispute.day, received_on), by)
        else:
            _amend(dispute, revision, by)
    enqueue(
        render_filing_receipt,
        f"Make the PDF of {signature}",
        by=by,
        key=signature.pdf_key,
        signature_id=signature.pk,
    )
    days = [entry.draft.dispute.day for entry in filing.entries]
    due = wording.day(min(map(deadlines.deadline, days)))
    text = phrase("signed_mail", signer=by.name, days=wording.days(days), deadline=due)
    path = reverse("filing:receipt", args=[qse.pk, signature.pk])
    mail.tell(claimants, phrase("signed_subject", reference=signature.reference), text, path)
    signed.send(Signature, qse=qse, days=days, by=by)
    return signature


@transaction.atomic
def withdraw(dispute_id: int, *, reason: str, change_count: int | None = None, by: User) -> Dispute:
    """If it was paid, the next run of its day takes the money back."""
    dispute = locked_dispute(dispute_id, by=by, change_count=change_count)
    dispute.verdict = dispute.offered = None
    make_move(dispute, "withdraw", by=by, text=require_reason(reason))
    tell_qse(dispute, "was withdrawn")
    return dispute


def adopt_revision(dispute: Dispute, revision: Revision, *, by: User) -> None:
    """Makes it the one under review. Every line must be decided again."""
    dispute.filed, dispute.offered = revision, None
    dispute.save()
    resources = set(dispute.line_reviews.values_list("resource", flat=True))
    send_back(dispute, resources, f"Revision {revision.number} was filed.", by=by)


def _refuse_overdraws(qse: Qse, filing: Filing) -> None:
    """Saving checked this too, but a dispute may have closed on the old version since."""
    versions = [version for entry in filing.entries for version in entry.draft.versions]
    changed = {each.deal.reference for each in versions if each.number > 1 or each.pk != each.deal.current_id}
    changed |= {version.sells_back.reference for version in versions if version.sells_back}
    if changed and (faults := list(overdraws(qse, deal_book(qse), changed))):
        raise BadInput(faults)


def _file(dispute: Dispute, revision: Revision, rejection: str, by: User) -> None:
    dispute.number = dispute.number or locks.next_number("disputes")
    adopt_revision(dispute, revision, by=by)
    make_move(dispute, "file", by=by)
    if rejection:
        make_move(dispute, "reject_as_late", by=None, text=rejection)
        tell_qse(dispute, "was rejected as late")


def _seal(dispute: Dispute, revision: Revision, at: datetime, by: User) -> None:
    """Whether it is in time is for ERCOT to say. A new revision, too, has still to be taken to ERCOT."""
    dispute.number = dispute.number or locks.next_number("disputes")
    dispute.filed, dispute.filed_at = revision, at
    make_move(dispute, "seal", by=by, text=f"Revision {revision.number}. Nothing was sent to ERCOT.")


def _amend(dispute: Dispute, revision: Revision, by: User) -> None:
    if not revision.is_late or _lowers_claim(dispute, revision):
        log(dispute, f"Revision {revision.number} filed", by=by)
        if dispute.assignee_id:
            tell_reviewer(dispute, "has a new revision")
        adopt_revision(dispute, revision, by=by)
    else:
        tell_reviewer(dispute, "has a late revision to admit or decline")
        dispute.offered = revision
        dispute.save()
        log(
            dispute,
            f"Revision {revision.number} signed after the deadline",
            by=by,
            text="A reviewer may admit it.",
        )


def _change_contact(dispute: Dispute, revision: Revision, by: User) -> None:
    """The claim is the one that was filed, so no deadline applies, and its review and decision stand."""
    dispute.filed, dispute.offered = revision, None
    dispute.save()
    title = f"Revision {revision.number} {phrase('filed')}"
    log(dispute, title, by=by, text="Only the contact details changed.")


def _lowers_claim(dispute: Dispute, revision: Revision) -> bool:
    """Both are calculated on ERCOT's data of today, so no correction or stated figure tips it."""
    both = (estimate_lines(workpapers_of(dispute, each).claimed()) for each in (dispute.filed, revision))
    old, new = (total([line.cents for line in lines]) for lines in both)
    return old is not None and new is not None and new < old


def _store_revision(entry: Entry, lines: Sequence[Line], signature: Signature, is_late: bool) -> Revision:
    draft = entry.draft
    revision = Revision.objects.create(
        dispute=draft.dispute,
        number=draft.dispute.revisions.count() + 1,
        signature=signature,
        canonical=draft.canonical,
        digest=draft.digest,
        claimed_cents=sum(filter(None, entry.amounts)),
        is_late=is_late,
    )
    Draw.objects.bulk_create(Draw(revision=revision, version=version) for version in draft.versions)
    Exhibit.objects.bulk_create(
        Exhibit(revision=revision, evidence_id=link.evidence_id, deal_id=link.deal_id) for link in draft.links
    )
    for line in lines:
        line.pk, line.revision = None, revision
    Line.objects.bulk_create(lines)
    return revision


def _lines_of(entry: Entry) -> list[Line]:
    """For its new revision. A new contact keeps the lines that were filed."""
    draft, amounts = entry.draft, [cents for cents in entry.amounts if cents is not None]
    if entry.effect == SigningEffect.CHANGES_CONTACT:
        return list(Line.objects.filter(revision=draft.dispute.filed_id))
    return [
        Line(
            resource_id=claim.resource_id,
            afc=claim.afc,
            om_rate=claim.om_rate,
            heat_rate=claim.heat_rate,
            charging=claim.charging,
            note=claim.note,
            claimed_cents=cents,
            basis=_basis(claim, estimate),
            snapshot=snapshot_of(estimate),
        )
        for claim, estimate, cents in zip(draft.claims, entry.estimates, amounts, strict=True)
    ]


def _basis(claim: Claim, estimate: Estimate) -> Line.Basis:
    if claim.stated_cents is not None:
        return Line.Basis.STATED
    return Line.Basis.PRIVATE if estimate.uses_private_data else Line.Basis.MARKET


@transaction.atomic
def ask_for_signature(qse: Qse, disputes: Sequence[Dispute], *, by: User) -> str:
    """Mails the other officers a link to the signing page, and says who was asked."""
    require(by, *CLAIMANTS, qse=qse)
    officers = list(people_with(Role.QSE_OFFICER, qse=qse).exclude(pk=by.pk))
    if not officers:
        return f"Your QSE has no officer to sign. Ask {phrase('administrator')} to give someone that role."
    days = wording.days([dispute.day for dispute in disputes])
    text = f"{by.name} has drafted {qse}'s operating-loss disputes for {days}."
    text += f" They are {phrase('filed')} when you sign."
    mail.tell(officers, "Disputes are ready for your signature", text, sign_url(qse, disputes))
    audit.record(by, "asked for a signature for", qse, qse=qse, private=True, days=days)
    names = ", ".join(each.name for each in officers)
    if not mail.can_be_sent():
        return f"{mail.NOT_SENT} Tell {names} yourself: the disputes are on their home page."
    return f"A link to sign has been e-mailed to {names}."
