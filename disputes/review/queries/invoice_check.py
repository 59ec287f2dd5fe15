"""A workspace's deals against their invoices, worst first. Only a page of them is read in full."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from accounts.models import User
from disputes.claims.signed_format import sha256
from disputes.deals.queries import latest_rulings
from disputes.evidence.matching import Verdict
from disputes.evidence.reading import Line
from disputes.models import DealVersion, Evidence, Ruling, Tracing, Verification
from disputes.review.flag_groups import FlagGroup
from disputes.review.queries.workspace import Workspace
from disputes.tracing.line_keys import line_key
from disputes.tracing.purchases import Purchase
from disputes.tracing.queries import filed_tracing
from disputes.tracing.summary import Summary, summary_of
from disputes.tracing.support import STATES, TRACED, place_in, traces_with_states
from web.lists import Badge

DEALS_ON_A_PAGE = 60
TO_LOOK_AT, RULED_ON, NOT_TRACED, THE_REST = HEADINGS = (
    "Deals to look at",
    "Ruled on",
    "Not traced",
    "Traced",
)


class DealRow(NamedTuple):
    version: DealVersion
    heading: str
    badge: Badge
    flags: FlagGroup | None
    ruling: Ruling | None


@dataclass(frozen=True)
class InvoiceCheck:
    """Each mapping is by the id of the version."""

    tracing: Tracing
    summary: Summary
    states: Mapping[int, str]
    flags: Mapping[int, FlagGroup]  # the most dollars first
    rulings: Mapping[int, Ruling]

    @cached_property
    def order(self) -> list[int]:
        rest = (pk for pk in self.states if pk not in self.flags)
        return [*self.flags, *sorted(rest, key=lambda pk: HEADINGS.index(self._heading(pk)))]

    @cached_property
    def purchases(self) -> dict[str, Purchase]:
        return {each.key: each for each in map(Purchase, self.summary.unlisted)}

    @cached_property
    def matching(self) -> list[int]:
        """Those that match, and are not yet verified."""
        return sorted(pk for pk, state in self.states.items() if state == Verdict.MATCHES)

    @property
    def facts(self) -> dict[str, str]:
        """What a reviewer confirms in verifying those."""
        digest = sha256(f"{self.tracing.digest} {self.matching}")
        return {"Matches to verify": f"{len(self.matching):,}", "_digest": digest}

    def rows(self, version_ids: Sequence[int]) -> list[DealRow]:
        versions = DealVersion.objects.select_related("deal").in_bulk(version_ids)
        return [
            DealRow(
                versions[pk],
                self._heading(pk),
                STATES[self.states[pk]],
                self.flags.get(pk),
                self.rulings.get(pk),
            )
            for pk in version_ids
        ]

    def _heading(self, pk: int) -> str:
        if pk in self.flags or pk in self.rulings:
            return TO_LOOK_AT if pk in self.flags else RULED_ON
        return THE_REST if self.states[pk] in TRACED else NOT_TRACED


def invoice_check(by: User, workspace: Workspace) -> InvoiceCheck:
    """In a fixed number of queries, however many deals there are."""
    qse, versions = workspace.opened_from.qse, workspace.versions
    tracing = filed_tracing(by, qse)
    traces: Any = traces_with_states([qse.pk]).filter(version__in=versions.values("pk"))
    states = dict(traces.values_list("version", "state"))
    return InvoiceCheck(
        tracing,
        summary_of(by, tracing, versions=states, days=workspace.days),
        states,
        {each.version_id: each for each in workspace.flags if each.version_id and each.version_id in states},
        latest_rulings(versions),
    )


def others_on(tracing: Tracing, file: Evidence, line: Line, version: DealVersion) -> list[str]:
    """The QSE's other deals that were found on a line, or are verified on it."""
    key, traces = line_key(line), tracing.traces.exclude(version__deal=version.deal_id)
    found = {name for name, lines in traces.values_list("version__deal__reference", "lines") if key in lines}
    given = Verification.objects.filter(version__in=traces.values("version")).order_by("pk")
    latest = dict(given.values_list("version__deal__reference", "places"))
    here = place_in(file, line.page, line.row, line.text)
    return sorted(found | {name for name, places in latest.items() if here in places})
