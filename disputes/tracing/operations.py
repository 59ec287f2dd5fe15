"""What a QSE does about its matches. Each takes what the person saw, since a match is never signed itself."""

from collections.abc import Sequence

from django.db import transaction

from accounts import audit, clock
from accounts.access import found, require_reason
from accounts.errors import Refused
from accounts.models import Qse, User
from disputes.deals.operations import lock_as_claimant, save_deals
from disputes.deals.terms import DealTerms
from disputes.evidence.operations import link_evidence
from disputes.models import DealVersion, Dismissal
from disputes.tracing.line_keys import line_key
from disputes.tracing.purchases import Purchase
from disputes.tracing.ties import Tie


@transaction.atomic
def take_invoice_figures(version: DealVersion, parts: Sequence[DealTerms], *, by: User) -> None:
    """The parts replace this version of the deal, and each has its evidence."""
    qse = version.deal.qse
    lock_as_claimant(qse, by)
    is_current = qse.deals.filter(current=version).exists()
    if not is_current or qse.deals.filter(reference__in=[part.reference for part in parts[1:]]).exists():
        raise Refused("Someone has changed this deal since you opened it. Check it, and try again.")
    _, *added = save_deals(qse, parts, by=by)
    for link in version.deal.evidence_links.select_related("evidence__qse"):
        link_evidence(link.evidence, deals=added, by=by)


@transaction.atomic
def tie_files(qse: Qse, ties: Sequence[Tie], *, by: User) -> None:
    lock_as_claimant(qse, by)
    for tie in ties:
        link_evidence(tie.file, deals=tie.deals, by=by)


@transaction.atomic
def dismiss_purchase(qse: Qse, purchase: Purchase, *, reason: str, by: User) -> None:
    """ERCOT reads the reason once it has the file, and its check still flags the purchase."""
    _note_dismissal(qse, purchase, "dismissed a purchase in", require_reason(reason), by)


@transaction.atomic
def take_back_dismissal(qse: Qse, purchase: Purchase, *, by: User) -> None:
    _note_dismissal(qse, purchase, "took back the dismissal of a purchase in", "", by)


def _note_dismissal(qse: Qse, purchase: Purchase, verb: str, reason: str, by: User) -> None:
    lock_as_claimant(qse, by)
    file = found(qse.evidence.all(), pk=purchase.found.citations[0].document)
    Dismissal.objects.create(
        evidence=file, line=line_key(purchase.line), reason=reason, by=by, at=clock.now()
    )
    audit.record(by, verb, file, qse=qse, private=True, line=purchase.line.number, reason=reason)
