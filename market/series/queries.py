"""What is loaded for each day, and where the gaps are."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cache, reduce
from operator import or_
from typing import Any, NamedTuple

from django.db.models import CharField, Q
from django.db.models.functions import Cast

from accounts import clock
from accounts.access import require
from accounts.models import User
from accounts.roles import SEES_MARKET_DATA
from market.calendar import DAY
from market.models import Block, Period, Registration
from market.series import blocks as series
from settlement.rules.intervals import Interval, Window, operating_day
from settlement.rules.periods import effective_intervals, rule_set
from settlement.rules.rows import PeriodRow, RuleSet
from web.single_qse import is_here


class Held(NamedTuple):
    rows: int
    covered: int


@dataclass
class Cell:
    """One table on one day. `gaps` has the intervals that each entity lacks, as bits; "" is the market."""

    table: str
    day: date
    held: dict[str, Held]
    is_needed: bool
    gaps: dict[str, int] = field(default_factory=dict)

    @property
    def rows(self) -> int:
        return sum(each.rows for each in self.held.values())

    def lacking(self, entity: str) -> list[Window]:
        bits, day = self.gaps.get(entity, 0), operating_day(self.day)
        windows: list[Window] = []
        for interval in (each for each in day.intervals if bits >> (each - day.start) & 1):
            start = windows.pop().start if windows and windows[-1].end == interval else interval
            windows.append(Window(start, interval + 1))
        return windows


class DayCoverage(NamedTuple):
    day: date
    periods: list[PeriodRow]
    rules: RuleSet | None
    cells: dict[str, Cell]
    points: dict[str, str]  # of each Resource that is registered then

    @property
    def wanting(self) -> list[str]:
        """The tables that a run of this day would need more of."""
        return [name for name, cell in self.cells.items() if cell.is_needed and (cell.gaps or not cell.held)]


def coverage(by: User, days: Sequence[date], resources: Collection[str] | None = None) -> list[DayCoverage]:
    """On a day of an effective period only its intervals are needed; on any other, the whole day.

    With `resources`, the prices and meters are theirs alone.
    """
    require(by, *SEES_MARKET_DATA)
    periods = [period.as_row() for period in Period.objects.all()]
    dated = Registration.objects.values_list("effective_from", "resource", "settlement_point")
    if resources is not None:
        dated = dated.filter(resource__in=resources)
    registrations = sorted((since or date.min, resource, point) for since, resource, point in dated)
    only = {
        "generation": Q(entity__in=resources),
        "prices": Q(entity__in={each[2] for each in registrations}),
    }
    held, found = _held(days, {} if resources is None else only), []
    for day in days:
        touching = [period for period in periods if period.window.overlap(operating_day(day))]
        points = {resource: point for since, resource, point in registrations if since <= day}
        cells = {cell.table: cell for cell in _cells(day, touching, held, points)}
        found.append(DayCoverage(day, touching, rule_set(touching, day), cells, points))
    return found


def as_bits(day: date, intervals: Collection[Interval]) -> int:
    first = operating_day(day).start
    return sum(1 << (interval - first) for interval in intervals)


def latest_day(by: User) -> date:
    """Where the grid opens: the last day with meters or, before there are any, with anything."""
    require(by, *SEES_MARKET_DATA)
    official = Block.objects.filter(private_to=None)
    for table in ("generation", "load", "prices", "fuel_index"):
        if last := official.filter(table=table).order_by("-day").values_list("day", flat=True).first():
            return last
    return clock.today()


def stored_rows(by: User, place: series.Place) -> list[Any]:
    require(by, *SEES_MARKET_DATA)
    return series.read_blocks(series.blocks_at([place]).values()).get(place, [])


def stand_in_days(by: User, days: Collection[date]) -> set[date]:
    """Those on which a market gas price stands in for ERCOT's Fuel Index Price."""
    require(by, *SEES_MARKET_DATA)
    blocks = series.read_blocks(series.latest_blocks("fuel_index", days).values())
    return {place.day for place, rows in blocks.items() if any(row.stand_in for row in rows)}


def versions(by: User, place: series.Place) -> list[Block]:
    """Each loading of an entity's day, the latest first."""
    require(by, *SEES_MARKET_DATA)
    blocks = Block.objects.filter(**place._asdict(), private_to=None)
    return list(blocks.select_related("imported__by").defer("packed").order_by("-id"))


def _held(days: Collection[date], only: dict[str, Q]) -> dict[tuple[str, date], dict[str, Held]]:
    held: dict[tuple[str, date], dict[str, Held]] = defaultdict(dict)
    nearby = {day + step for day in days for step in (-DAY, DAY * 0, DAY)}
    # Thousands of blocks share a few days and a few counts, so each is converted once.
    parse_day, held_as = cache(date.fromisoformat), cache(lambda rows, bits: Held(rows, int(bits, 16)))
    for table in series.SERIES:
        wanted = nearby if table in ("generation", "load") else days
        blocks = Block.objects.filter(only.get(table, Q()), table=table, day__in=wanted, private_to=None)
        listed = blocks.values_list("id", Cast("day", CharField()), "entity", "row_count", "covered")
        # Sorted here, since SQLite would pass over the index.
        for _, day, entity, rows, bits in sorted(listed):
            if rows:
                held[table, parse_day(day)][entity] = held_as(rows, bits)
            else:
                held[table, parse_day(day)].pop(entity, None)
    return held


def _cells(
    day: date,
    periods: Sequence[PeriodRow],
    held: dict[tuple[str, date], dict[str, Held]],
    points: dict[str, str],
) -> Iterator[Cell]:
    wanted = as_bits(day, effective_intervals(periods, day) or operating_day(day).intervals)
    needed = {"prices", "generation", "load"} if periods else set()
    if rule_set(periods, day) == RuleSet.NPRR1086:
        needed |= {"cop", "positions"}
    for table in series.SERIES:
        cell = Cell(table, day, held[table, day], table in needed and is_here(f"table:{table}"))
        covered = {entity: each.covered for entity, each in cell.held.items()}
        if table == "cop":
            # A Resource may have no plan for an hour, but the market must have some.
            covered = {"": reduce(or_, covered.values())} if covered else {}
        elif table not in ("prices", "generation", "load"):
            covered = {}
        elif covered and cell.is_needed:
            covered = dict.fromkeys(_expected(table, day, held, points), 0) | covered
        cell.gaps = {entity: wanted & ~bits for entity, bits in covered.items() if wanted & ~bits}
        yield cell


def _expected(
    table: str, day: date, held: dict[tuple[str, date], dict[str, Held]], points: dict[str, str]
) -> set[str]:
    """A metered Resource needs its price. A meter that was read the day before or after is missed."""
    if table == "prices":
        return {points[code] for code in held["generation", day] if code in points}
    nearby = {*held[table, day - DAY], *held[table, day + DAY]}
    return nearby & points.keys() if table == "generation" else nearby
