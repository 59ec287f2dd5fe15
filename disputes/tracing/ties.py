"""The files in which deals were found, and which are not tied to them. ERCOT gets only what is tied."""

import hashlib
from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from disputes.models import Deal, Evidence, EvidenceLink, Tracing
from web import wording


class Tie(NamedTuple):
    file: Evidence
    references: dict[int, str]  # by the id of the deal

    @property
    def deals(self) -> list[Deal]:
        return [Deal(pk=pk, qse_id=self.file.qse_id, reference=name) for pk, name in self.references.items()]

    @property
    def named(self) -> str:
        return wording.some_of(self.references.values())


def ties_to_offer(tracing: Tracing, deals: Collection[int] | None = None) -> list[Tie]:
    """From a QSE's own tracing: for all its deals, or for those with these ids."""
    qse_id = tracing.qse_id
    tied = set(EvidenceLink.objects.filter(evidence__qse=qse_id).values_list("evidence", "deal"))
    found: dict[int, dict[int, str]] = defaultdict(dict)
    for deal_id, reference, files in tracing.traces.values_list(
        "version__deal", "version__deal__reference", "files"
    ):
        for file_id in files if deals is None or deal_id in deals else ():
            if (file_id, deal_id) not in tied:
                found[file_id][deal_id] = reference
    if not found:
        return []
    evidence = Evidence.objects.filter(qse=qse_id, pk__in=found).select_related("document", "qse")
    return [Tie(file, found[file.pk]) for file in evidence.order_by("document__name")]


def facts_of_ties(ties: Sequence[Tie]) -> dict[str, str]:
    pairs = sorted((tie.file.pk, deal_id) for tie in ties for deal_id in tie.references)
    named = {f"Deals found in {tie.file.document.name}": tie.named for tie in ties}
    return named | {"_ties": hashlib.sha256(repr(pairs).encode()).hexdigest()}
