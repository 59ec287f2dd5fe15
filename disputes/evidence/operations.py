"""A QSE's files, and what each supports."""

import re
from collections import defaultdict
from collections.abc import Container, Iterable, Sequence
from itertools import chain
from pathlib import PurePosixPath

from django.db import transaction

from accounts import audit
from accounts.access import found
from accounts.bulk import insert_rows
from accounts.errors import Refused
from accounts.models import Qse, User
from disputes.deals.names import whole_reference
from disputes.deals.operations import lock_as_claimant
from disputes.deals.terms import DealTerms
from disputes.evidence.queries import can_be_removed
from disputes.evidence.tasks import read_next
from disputes.models import Deal, Dispute, Evidence, EvidenceLink, Removal
from documents.models import Document
from documents.store import store_files
from settlement.tables import Source
from web.phrases import phrase

SHORTEST_MATCH = 3  # a deal called "1" is not what "scan 1.pdf" means

_WORD = re.compile(r"[^\W\d_]+|\d+")


@transaction.atomic
def add_evidence(
    qse: Qse,
    files: Sequence[Source],
    *,
    deals: Sequence[Deal] = (),
    disputes: Sequence[Dispute] = (),
    by: User,
) -> list[Evidence]:
    """Each file is tied to all of these deals and disputes or, given none, to the deals that it names."""
    lock_as_claimant(qse, by)
    added = keep_evidence(qse, store_files(qse, files, "files"), by=by)
    if deals or disputes:
        for evidence in added:
            link_evidence(evidence, deals=deals, disputes=disputes, by=by)
    else:
        link_by_name(qse, added, by=by)
    return added


@transaction.atomic
def link_evidence(
    evidence: Evidence, *, deals: Sequence[Deal] = (), disputes: Sequence[Dispute] = (), by: User
) -> None:
    lock_as_claimant(evidence.qse, by)
    targets: list[Deal | Dispute] = [*deals, *disputes]
    if any(target.qse_id != evidence.qse_id for target in targets):
        raise Refused("A file can support only its own QSE's deals and disputes.")
    if Removal.objects.filter(evidence=evidence).exists():
        raise Refused(f"{evidence.document.name} has been removed. Add it again to use it.")
    for column, some in (("deal_id", deals), ("dispute_id", disputes)):
        tied = set(evidence.links.values_list(column, flat=True)) if some else set()
        new = dict.fromkeys(each.pk for each in some if each.pk not in tied)
        insert_rows(EvidenceLink, [{"evidence_id": evidence.pk, column: pk} for pk in new])
    if targets:
        audit.record(by, "linked", evidence, qse=evidence.qse, private=True, to=", ".join(map(str, targets)))


@transaction.atomic
def unlink_evidence(qse: Qse, link_id: int, *, by: User) -> Evidence:
    """What was filed with it keeps it."""
    lock_as_claimant(qse, by)
    link = found(EvidenceLink.objects.filter(evidence__qse=qse), pk=link_id)
    audit.record(by, "unlinked", link.evidence, qse=qse, private=True, supported=link.deal or link.dispute)
    link.delete()
    return link.evidence


@transaction.atomic
def remove_evidence(evidence: Evidence, *, by: User) -> None:
    """It is untied, and is no longer listed or checked. Adding it again brings it back."""
    lock_as_claimant(evidence.qse, by)
    if not can_be_removed(evidence):
        raise Refused(f"{phrase('file_is_filed')}, so it cannot be removed. You can still untie it.")
    evidence.links.all().delete()
    _, is_new = Removal.objects.get_or_create(evidence=evidence)
    if is_new:
        audit.record(by, "removed", evidence, qse=evidence.qse, private=True)


def keep_evidence(qse: Qse, documents: Iterable[Document], *, by: User) -> list[Evidence]:
    """A step of an operation. A file with the name and content of an earlier one is that one."""
    earlier = qse.evidence.select_related("document", "qse")
    known = {(each.document.name, each.document.sha256): each for each in earlier}
    kept = []
    for document in documents:
        key = document.name, document.sha256
        if key not in known:
            known[key] = Evidence.objects.create(qse=qse, document=document, by=by)
            audit.record(by, "uploaded", known[key], qse=qse, private=True, sha256=document.sha256)
        kept.append(known[key])
    for removal in Removal.objects.filter(evidence__in=kept):
        audit.record(by, "restored", removal.evidence, qse=qse, private=True)
        removal.delete()
    if kept:
        read_next(qse.pk)
    return kept


def link_by_name(
    qse: Qse, files: Sequence[Evidence], *, among: Container[str] | None = None, by: User
) -> list[Evidence]:
    """A step of an operation. Gives the files that name no deal."""
    live = qse.deals.filter(current__cancelled=False).values_list("reference", "current__invoice_number")
    named = _named([each.document.name for each in files], live if files else ())
    deals = {deal.reference: deal for deal in qse.deals.filter(reference__in=set(chain(*named.values())))}
    for evidence in files:
        references = named.get(evidence.document.name, ())
        if targets := [deals[each] for each in references if among is None or each in among]:
            link_evidence(evidence, deals=targets, by=by)
    return [evidence for evidence in files if evidence.document.name not in named]


def link_earlier_files(qse: Qse, deals: Sequence[DealTerms], by: User, **signal: object) -> None:
    """Answers `names_added`: a file that came before a deal, or before its invoice number, finds it."""
    files = qse.evidence.filter(removal=None).select_related("document", "qse")
    if deals and (names := files.values_list("document__name", flat=True)) and deals_named(names, deals):
        link_by_name(qse, list(files), among={terms.reference for terms in deals}, by=by)


def deals_named(names: Iterable[str], deals: Iterable[DealTerms]) -> dict[str, list[str]]:
    """For each file, the deals whose reference or invoice number is in its name, whatever the punctuation."""
    return _named(names, ((terms.reference, terms.invoice_number) for terms in deals if not terms.cancelled))


def _named(names: Iterable[str], deals: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    known = defaultdict(set)
    for reference, invoice_number in deals:
        for label in (whole_reference(reference), invoice_number):
            if len("".join(words := _words(label))) >= SHORTEST_MATCH:
                known[words].add(reference)
    named = {}
    for name in names:
        words = _words(PurePosixPath(name).stem)
        runs = [(a, b) for b in range(len(words) + 1) for a in range(b) if words[a:b] in known]
        # "GAS-1-2.pdf" names deal GAS-1-2, and not deal GAS-1 as well.
        longest = [(a, b) for a, b in runs if sum(c <= a and b <= d for c, d in runs) == 1]
        if longest:
            named[name] = sorted({reference for a, b in longest for reference in known[words[a:b]]})
    return named


def _words(text: str) -> tuple[str, ...]:
    return tuple(_WORD.findall(text.upper()))
