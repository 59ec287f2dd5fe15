"""Everything that a settlement needs, as one immutable value, and the look-ups and sums that rules read."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from datetime import date
from functools import cached_property
from itertools import accumulate
from operator import attrgetter
from typing import Protocol, TypeVar

from settlement.rules.faults import Missing
from settlement.rules.grouping import grouped, summed_by_qse
from settlement.rules.intervals import Hour, Interval, Window, day_of, interval_text, operating_day
from settlement.rules.money import ZERO, Exact
from settlement.rules.rows import (
    AlertRow,
    ClaimRow,
    ConstraintRow,
    CopRow,
    CostRow,
    DecisionRow,
    Determinant,
    FuelIndexRow,
    FuelRow,
    GenerationRow,
    LoadRow,
    OfferRow,
    ParameterRow,
    PeriodRow,
    PositionRow,
    PriceRow,
    QseRow,
    ReserveRow,
    ResourceRow,
    ScheduleRow,
)

Meter = tuple[str, str]  # a QSE, and a settlement point at which it has load
Positions = Mapping[Determinant, Mapping[str, Exact]]  # MW by QSE, summed over settlement points


class _HasDate(Protocol):
    @property
    def effective_from(self) -> date | None: ...


Dated = TypeVar("Dated", bound=_HasDate)


def in_force(rows: Iterable[Dated], day: date) -> Dated | None:
    """Of one key's rows, the latest that has begun."""
    begun = [row for row in rows if (row.effective_from or date.min) <= day]
    return max(begun, key=lambda row: row.effective_from or date.min, default=None)


class Generation(tuple[GenerationRow, ...]):
    """Rows that keep their look-ups, so that the cases which share them calculate those once."""

    @cached_property
    def by_resource(self) -> dict[str, dict[Interval, GenerationRow]]:
        rows_of = grouped(self, attrgetter("resource"))
        return {code: {row.interval: row for row in rows} for code, rows in rows_of.items()}

    def output(self, resource: str, window: Window) -> Exact | None:
        """MWh, with a negative reading taken as none. None if an interval has no row."""
        intervals, sums = self._running_output(resource)
        first, stop = bisect_left(intervals, window.start), bisect_left(intervals, window.end)
        return sums[stop] - sums[first] if stop - first == len(window.intervals) else None

    def gaps(self, resource: str, window: Window) -> tuple[Interval, int]:
        """The first interval that has no row, and how many have none."""
        intervals, _ = self._running_output(resource)
        first, stop = bisect_left(intervals, window.start), bisect_left(intervals, window.end)
        unbroken = bisect_left(
            range(stop - first), True, key=lambda n: intervals[first + n] > window.start + n
        )
        return window.start + unbroken, len(window.intervals) - (stop - first)

    def _running_output(self, resource: str) -> tuple[list[Interval], list[Exact]]:
        if resource not in self._running:
            rows = self.by_resource.get(resource, {})
            intervals = sorted(rows)
            sums = accumulate((max(ZERO, rows[each].rtmg) for each in intervals), initial=ZERO)
            self._running[resource] = intervals, list(sums)
        return self._running[resource]

    @cached_property
    def _running(self) -> dict[str, tuple[list[Interval], list[Exact]]]:
        return {}


@dataclass(frozen=True, eq=False)
class Case:
    """A field for each table, named as the table is. The order of rows never matters."""

    qses: Sequence[QseRow] = ()
    resources: Sequence[ResourceRow] = ()
    costs: Sequence[CostRow] = ()
    periods: Sequence[PeriodRow] = ()
    parameters: Sequence[ParameterRow] = ()
    prices: Sequence[PriceRow] = ()
    generation: Sequence[GenerationRow] = ()
    load: Sequence[LoadRow] = ()
    cop: Sequence[CopRow] = ()
    positions: Sequence[PositionRow] = ()
    claims: Sequence[ClaimRow] = ()
    fuel: Sequence[FuelRow] = ()
    decisions: Sequence[DecisionRow] = ()
    fuel_index: Sequence[FuelIndexRow] = ()
    offers: Sequence[OfferRow] = ()
    alerts: Sequence[AlertRow] = ()
    reserve: Sequence[ReserveRow] = ()
    schedules: Sequence[ScheduleRow] = ()
    constraints: Sequence[ConstraintRow] = ()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Case) and all(
            Counter(getattr(self, table.name)) == Counter(getattr(other, table.name))
            for table in fields(self)
        )

    def only(self, tables: Iterable[str]) -> "Case":
        return Case(**{name: getattr(self, name) for name in tables})

    def resource(self, code: str, day: date) -> ResourceRow | None:
        return in_force(self._resources.get(code, ()), day)

    def resources_on(self, day: date) -> Mapping[str, ResourceRow]:
        if day not in self._registered:
            rows = (self.resource(code, day) for code in self._resources)
            self._registered[day] = {row.resource: row for row in filter(None, rows)}
        return self._registered[day]

    def cost(self, resource: str, configuration: str, day: date) -> CostRow | None:
        return in_force(self._costs.get(resource, {}).get(configuration, ()), day)

    def costs_of(self, resource: str, day: date) -> list[CostRow]:
        """The row in force for each of its configurations."""
        configurations = sorted(self._costs.get(resource, ()))
        return list(filter(None, (self.cost(resource, each, day) for each in configurations)))

    def prices_at(self, point: str) -> Mapping[Interval, Exact]:
        return self._prices.get(point, {})

    def price(self, point: str, interval: Interval) -> Exact:
        try:
            return self._prices[point][interval]
        except KeyError:
            raise Missing("prices", f"no price for {point}", interval_text(interval)) from None

    def metered(self, resource: str, interval: Interval) -> GenerationRow:
        try:
            return self.meters.by_resource[resource][interval]
        except KeyError:
            raise Missing("generation", f"no row for {resource}", interval_text(interval)) from None

    def generation_of(self, resource: str) -> Mapping[Interval, GenerationRow]:
        return self.meters.by_resource.get(resource, {})

    def fuel_of(self, resource: str) -> Sequence[FuelRow]:
        return self._fuel.get(resource, ())

    def decisions_on(self, resource: str) -> Sequence[DecisionRow]:
        return self._decisions.get(resource, ())

    def aml(self, interval: Interval) -> Mapping[str, Exact]:
        """By QSE: RTAML, summed over its settlement points."""
        return self._aml.get(interval, {})

    def load_meters_missing(self, interval: Interval) -> set[Meter]:
        """Those that have a load row on the day, and none in this interval."""
        return self._load_gaps.get(interval, set())

    def cop_in(self, hour: Hour) -> Sequence[CopRow]:
        return self._cop.get(hour, ())

    def positions_in(self, hour: Hour, quarter: int | None = None) -> Positions:
        """Those for the whole hour, or else those for one quarter of it."""
        return {each: self._positions.get((hour, quarter, each), {}) for each in Determinant}

    @cached_property
    def _registered(self) -> dict[date, dict[str, ResourceRow]]:
        return {}

    @cached_property
    def _resources(self) -> dict[str, list[ResourceRow]]:
        return grouped(self.resources, attrgetter("resource"))

    @cached_property
    def _costs(self) -> dict[str, dict[str, list[CostRow]]]:
        by_resource = grouped(self.costs, attrgetter("resource"))
        return {code: grouped(rows, attrgetter("configuration")) for code, rows in by_resource.items()}

    @cached_property
    def _prices(self) -> dict[str, dict[Interval, Exact]]:
        by_point = grouped(self.prices, attrgetter("settlement_point"))
        return {point: {row.interval: row.price for row in rows} for point, rows in by_point.items()}

    @cached_property
    def meters(self) -> Generation:
        return self.generation if isinstance(self.generation, Generation) else Generation(self.generation)

    @cached_property
    def _aml(self) -> dict[Interval, dict[str, Exact]]:
        return summed_by_qse(self.load, "rtaml", "interval")

    @cached_property
    def _load_gaps(self) -> dict[Interval, set[Meter]]:
        read: dict[Interval, set[Meter]] = defaultdict(set)
        for row in self.load:
            read[row.interval].add((row.qse, row.settlement_point))
        gaps: dict[Interval, set[Meter]] = {}
        for day in set(map(day_of, read)):
            intervals = operating_day(day).intervals
            meters = set().union(*(read[interval] for interval in intervals))
            gaps |= {interval: meters - read[interval] for interval in intervals}
        return gaps

    @cached_property
    def _cop(self) -> dict[Hour, list[CopRow]]:
        return grouped(self.cop, attrgetter("hour"))

    @cached_property
    def _positions(self) -> dict[tuple[Hour, int | None, Determinant], dict[str, Exact]]:
        return summed_by_qse(self.positions, "mw", "hour", "quarter", "determinant")

    @cached_property
    def _fuel(self) -> dict[str, list[FuelRow]]:
        return grouped(self.fuel, attrgetter("resource"))

    @cached_property
    def _decisions(self) -> dict[str, list[DecisionRow]]:
        return grouped(self.decisions, attrgetter("resource"))
