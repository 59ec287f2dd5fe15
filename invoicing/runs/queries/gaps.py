"""The market data that a run of some days would need, and that is not loaded."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import date
from operator import attrgetter
from typing import NamedTuple

from accounts.models import User
from disputes.lifecycle.queries import granted_lines
from disputes.models import Dispute
from invoicing.runs.causes import SERIES_NAMES
from market.models import Registration
from market.series.queries import Cell, DayCoverage, as_bits, coverage
from settlement.rules.case import in_force
from settlement.rules.grouping import grouped
from settlement.rules.intervals import operating_day
from settlement.rules.periods import effective_intervals
from settlement.rules.rows import Spread
from settlement.tables import TABLES, unpack
from web import wording
from web.wording import some_of


class Gap(NamedTuple):
    day: date
    table: str  # that would fill it
    text: str


def gaps(by: User, days: Collection[date]) -> list[Gap]:
    """A gap in the prices or meters of a Resource that claims nothing is no gap here."""
    claimed: dict[date, set[str]] = defaultdict(set)
    for day, resource in granted_lines(days).values_list("verdict__dispute__operating_day", "line__resource"):
        if day:
            claimed[day].add(resource)
    by_output = _needed_to_spread_fuel(days)
    metered = set().union(*claimed.values(), *by_output.values())
    found: list[Gap] = []
    for covered in coverage(by, sorted({*claimed, *by_output}), resources=metered):
        day, cells, points = covered.day, covered.cells, covered.points
        period = as_bits(day, effective_intervals(covered.periods, day))
        meters = by_output.get(day, {})
        if day in claimed:
            meters |= {code: period | meters.get(code, 0) for code in claimed[day]}
            found += _in_registers(covered, claimed[day] - points.keys())
            found += _lacking(
                cells["prices"], {points[code]: period for code in claimed[day] & points.keys()}
            )
            found += _in_the_market(covered)
        found += _lacking(cells["generation"], meters)
    return found


def wrongly_represented(days: Collection[date]) -> list[Gap]:
    """The rules pay whoever represents a Resource, who would then see another QSE's fuel in its invoice."""
    of_dispute = (f"verdict__dispute__{name}" for name in ("operating_day", "number", "qse__code"))
    lines = list(granted_lines(days).values_list("line__resource", *of_dispute))
    dated = Registration.objects.filter(resource__in={resource for resource, *_ in lines})
    rows = dated.values_list("resource", "effective_from", "qse__code", named=True)
    history = grouped(rows, attrgetter("resource"))
    return [
        Gap(
            day,
            "resources",
            f"{Dispute(number=number).reference} grants {claimant} a claim for {resource}, which is "
            f"registered to {entry.qse__code}. It cannot be run until the register is corrected or that line "
            "is denied.",
        )
        for resource, day, number, claimant in lines
        if (entry := in_force(history.get(resource, ()), day)) and entry.qse__code != claimant
    ]


def _needed_to_spread_fuel(days: Collection[date]) -> dict[date, dict[str, int]]:
    """Fuel that follows output needs the meters of its whole window, which may take in other days."""
    packed = granted_lines(days).filter(fuel_rows__contains=f'"{Spread.OUTPUT}"')
    windows = {
        (row.resource, row.window)
        for text in packed.values_list("fuel_rows", flat=True)
        for row in unpack(TABLES["fuel"], text)
        if row.spread == Spread.OUTPUT
    }
    needed: dict[date, dict[str, int]] = defaultdict(lambda: defaultdict(int))
    for code, window in windows:
        for day in window.days:
            if part := window.overlap(operating_day(day)):
                needed[day][code] |= as_bits(day, part.intervals)
    return needed


def _in_registers(covered: DayCoverage, unregistered: set[str]) -> Iterator[Gap]:
    if not covered.periods:
        yield Gap(covered.day, "periods", "Claims are granted, but the day is in no effective period.")
    if unregistered:
        yield Gap(covered.day, "resources", f"No registration is in force for {some_of(unregistered)}.")


def _lacking(cell: Cell, needed: dict[str, int]) -> Iterator[Gap]:
    held = {code: each.covered for code, each in cell.held.items()}
    if short := {code: missing for code, bits in needed.items() if (missing := bits & ~held.get(code, 0))}:
        yield _gap(cell, short)


def _in_the_market(covered: DayCoverage) -> Iterator[Gap]:
    """The charges rest on everyone's load and capacity."""
    for table in ("load", "cop", "positions"):
        cell = covered.cells[table]
        if cell.is_needed and not cell.held:
            yield Gap(cell.day, table, f"{SERIES_NAMES[table]} are not loaded at all.")
        elif cell.is_needed and cell.gaps:
            yield _gap(cell, cell.gaps)


def _gap(cell: Cell, short: dict[str, int]) -> Gap:
    count, whose = sum(bits.bit_count() for bits in short.values()), some_of(short) or "the whole market"
    text = f"{SERIES_NAMES[cell.table]} of {whose} lack {wording.counted(count, 'interval')}."
    return Gap(cell.day, cell.table, text)
