"""What each unit and day still lacks before it can be filed. No payment is calculated."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from accounts import clock
from disputes.claims.worksheet import LACKS, Cell, Worksheet
from disputes.evidence.queries import evidenced
from disputes.lifecycle.deadlines import FilingDeadlines
from disputes.models import Dispute
from disputes.workflow import TO_BE_FILED
from market.series import blocks as series
from market.series.blocks import Place
from settlement.rules.grouping import grouped


class CellState(NamedTuple):
    cell: Cell
    words: str
    tone: str  # a class of the stylesheet; blank where nothing is claimed, or nothing can change


@dataclass(frozen=True)
class DayState:
    day: date
    deadline: date
    too_late: str
    dispute: Dispute | None
    lines: int
    missing: Sequence[str]

    @property
    def is_filed(self) -> bool:
        return self.dispute is not None and self.dispute.stage not in TO_BE_FILED


@dataclass(frozen=True)
class Readiness:
    days: Sequence[DayState]
    units: Sequence[tuple[str, list[CellState | None]]]  # None on a day when it was another QSE's
    deals_without_evidence: Sequence[str]


def readiness_of(sheet: Worksheet) -> Readiness:
    places = {place for cell in sheet.lines for place in _places(cell)}
    loaded = {*series.blocks_at(places), *series.blocks_at(places, sheet.qse)}
    unsupported = _without_evidence(sheet)
    supported = set(
        sheet.qse.disputes.filter(evidence_links__isnull=False).values_list("operating_day", flat=True)
    )
    needs = {
        (cell.code, cell.day): _need(cell, loaded, set(unsupported), cell.day in supported)
        for cell in sheet.cells
    }
    deadlines, on_day = FilingDeadlines(sheet.qse), grouped(needs.values(), lambda need: need.cell.day)
    days = [
        DayState(
            day,
            deadlines.deadline(day),
            deadlines.why_too_late(day, clock.today()),
            own[0].cell.dispute,
            lines=sum(bool(need.cell.claim) for need in own),
            missing=sorted({need.words for need in own if need.tone == "warn"}),
        )
        for day, own in sorted(on_day.items())
    ]
    codes = sorted({code for code, _ in needs})
    return Readiness(
        days, [(code, [needs.get((code, day)) for day in sheet.days]) for code in codes], unsupported
    )


def _without_evidence(sheet: Worksheet) -> list[str]:
    """The references of the deals that have no file, among those drawn on by lines that can still change."""
    drawn = {row.deal for cell in sheet.lines if cell.can_change for row in cell.fuel}
    return sorted(drawn - evidenced(sheet.qse))


def _places(cell: Cell) -> Iterator[Place]:
    yield Place("prices", cell.resource.settlement_point, cell.day)
    yield Place("generation", cell.code, cell.day)


def _need(cell: Cell, loaded: set[Place], unsupported: set[str], day_has_a_file: bool) -> CellState:
    if cell.claim is None:
        return CellState(cell, cell.lacks, "")
    if cell.dispute and not cell.can_change:
        return CellState(cell, cell.dispute.get_stage_display(), "")
    if not cell.is_stated:
        if cell.resource.is_storage and cell.claim.afc is None:
            return CellState(cell, LACKS["claims"], "warn")
        if not cell.resource.is_storage and not cell.fuel:
            return CellState(cell, "No fuel", "warn")
        for place in _places(cell):
            if place not in loaded:
                return CellState(cell, LACKS[place.table], "warn")
    needs_own_file = cell.resource.is_storage or cell.claim.heat_rate is not None
    if (needs_own_file and not day_has_a_file) or any(row.deal in unsupported for row in cell.fuel):
        return CellState(cell, "No evidence", "warn")
    return CellState(cell, "Complete", "good")
