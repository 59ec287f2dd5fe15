from collections.abc import Sequence

from django.db import transaction

from accounts import audit
from accounts.access import require
from accounts.errors import Refused
from accounts.models import Qse, User
from accounts.roles import CLAIMANTS
from disputes.models import Deal, Dispute, Evidence, EvidenceLink
from disputes.operations.steps import lock_papers
from documents.store import store
from settlement.tables import Source

LARGEST_FILE = 50 * 2**20


@transaction.atomic
def add_evidence(
    qse: Qse,
    files: Sequence[Source],
    *,
    deals: Sequence[Deal] = (),
    disputes: Sequence[Dispute] = (),
    by: User,
) -> list[Evidence]:
    """Each file is tied to all of these deals and disputes."""
    require(by, *CLAIMANTS, qse=qse)
    lock_papers(qse.pk)
    for name, data in ((file.name, file.data) for file in files):
        if not 0 < len(data) <= LARGEST_FILE:
            problem = f"is over {LARGEST_FILE // 2**20} MB" if data else "is empty"
            raise Refused(f"{name} {problem}.", field="files")
    added = []
    for file in files:
        document = store(file.name, file.data)
        evidence = Evidence.objects.create(qse=qse, document=document, by=by)
        audit.record(by, "uploaded", evidence, qse=qse, private=True, sha256=document.sha256)
        link_evidence(evidence, deals=deals, disputes=disputes, by=by)
        added.append(evidence)
    return added


@transaction.atomic
def link_evidence(
    evidence: Evidence, *, deals: Sequence[Deal] = (), disputes: Sequence[Dispute] = (), by: User
) -> None:
    require(by, *CLAIMANTS, qse=evidence.qse)
    lock_papers(evidence.qse_id)
    targets: list[Deal | Dispute] = [*deals, *disputes]
    if any(target.qse_id != evidence.qse_id for target in targets):
        raise Refused("A file can support only its own QSE's deals and disputes.")
    links = [EvidenceLink(evidence=evidence, deal=deal) for deal in deals]
    links += [EvidenceLink(evidence=evidence, dispute=dispute) for dispute in disputes]
    EvidenceLink.objects.bulk_create(links, ignore_conflicts=True)
    if targets:
        audit.record(by, "linked", evidence, qse=evidence.qse, private=True, to=", ".join(map(str, targets)))
