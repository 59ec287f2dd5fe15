"""Fuel: from shares of deals to each interval's quantity (AMF) and price (WAFP). Protocols 6.8.1, 6.8.2."""

from collections.abc import Iterable, Iterator
from datetime import date
from functools import cached_property
from operator import attrgetter, itemgetter
from typing import NamedTuple

from settlement.rules.case import Case
from settlement.rules.faults import Fault, Findings, Missing
from settlement.rules.grouping import grouped
from settlement.rules.intervals import Interval, Window, day_of, interval_text, operating_day
from settlement.rules.money import ONE, ZERO, Exact
from settlement.rules.rows import FuelRow, Spread, Unit

MMBTU_PER_UNIT = {Unit.MMBTU: ONE, Unit.DTH: ONE, Unit.THERM: Exact(1, 10)}


class _Quantities(NamedTuple):
    mmbtu: Exact = ZERO
    cost: Exact = ZERO


class Fuel(_Quantities):
    """A subclass, so that it can keep its price: one of these serves a long run of intervals."""

    @cached_property
    def price(self) -> Exact | None:
        return self.cost / self.mmbtu if self.mmbtu else None

    def plus(self, other: "Fuel", times: Exact = ONE) -> "Fuel":
        return Fuel(self.mmbtu + other.mmbtu * times, self.cost + other.cost * times)


NO_FUEL = Fuel()


def delivered(row: FuelRow) -> Fuel:
    """What arrives and its cost. Retained fuel raises the price of the rest; fixed charges never count."""
    mmbtu_per_unit = MMBTU_PER_UNIT.get(row.unit, row.heat_content)
    if mmbtu_per_unit is None:
        raise Missing("fuel", f"no heat_content for the unit {row.unit}", f"deal {row.deal}")
    return Fuel(
        mmbtu=row.quantity * mmbtu_per_unit * (1 - row.retention_pct / 100),
        cost=row.quantity * row.price + row.variable_charges,
    )


def counted_window(row: FuelRow) -> Window | None:
    return row.window.overlap(operating_day(row.only_on)) if row.only_on else row.window


def hours_on(row: FuelRow, day: date) -> Window | None:
    """The part of the day in which the row counts."""
    return row.window.overlap(operating_day(day)) if row.only_on in (None, day) else None


def metered_span(rows: Iterable[FuelRow], day: date) -> Window:
    """The days whose meters are needed: this one, and those of its fuel that follows output."""
    windows = [operating_day(day), *(row.window for row in rows if row.spread == Spread.OUTPUT)]
    first, last = day_of(min(each.start for each in windows)), day_of(max(each.end for each in windows) - 1)
    return Window(operating_day(first).start, operating_day(last).end)


def weight_of(case: Case, row: FuelRow, window: Window) -> Exact | None:
    """What the row is spread in proportion to: intervals, or MWh. None where a meter reading is missing."""
    return (
        Exact(len(window.intervals))
        if row.spread == Spread.EVEN
        else case.meters.output(row.resource, window)
    )


def portion(case: Case, row: FuelRow, day: date) -> Exact | None:
    """The part of a row that falls in the day. None where a meter reading is missing."""
    if (today := hours_on(row, day)) is None:
        return ZERO
    whole = weight_of(case, row, row.window)
    return whole and (weight_of(case, row, today) or ZERO) / whole


def fuel_by_interval(case: Case, resource: str, day: date, findings: Findings) -> dict[Interval, Fuel]:
    return spread_out(case, case.fuel_of(resource), day, findings)


def spread_out(case: Case, rows: Iterable[FuelRow], day: date, findings: Findings) -> dict[Interval, Fuel]:
    """Of one Resource. Rows with the same hours in the day are summed first, so each row is one step."""
    rates: dict[tuple[Window, Spread, str], Fuel] = {}  # for each unit of weight
    counting = [(row, today) for row in rows if (today := hours_on(row, day))]
    for row, today in sorted(counting, key=lambda pair: (pair[0].window, pair[0].deal)):
        weight = weight_of(case, row, row.window)
        if weight is None:
            findings.fault(_unmetered(case, row))
        elif weight:
            try:
                key = today, row.spread, row.resource
                rates[key] = rates.get(key, NO_FUEL).plus(delivered(row), 1 / weight)
            except Missing as missing:
                findings.fault(missing.fault)
    fuel: dict[Interval, Fuel] = {}
    for (today, spread, resource), rate in rates.items():
        if spread == Spread.EVEN:
            _add(fuel, rate, dict.fromkeys(today.intervals, ONE))
        else:
            _add(fuel, rate, {each: max(ZERO, case.metered(resource, each).rtmg) for each in today.intervals})
    return fuel


def _add(fuel: dict[Interval, Fuel], rate: Fuel, weights: dict[Interval, Exact]) -> None:
    """A run of intervals that had the same fuel and have the same weight is calculated once."""
    last_before, last_weight, after = None, None, NO_FUEL
    for interval, weight in weights.items():
        before = fuel.get(interval, NO_FUEL)
        if before is not last_before or weight is not last_weight:
            last_before, last_weight, after = before, weight, before.plus(rate, weight)
        fuel[interval] = after


def _unmetered(case: Case, row: FuelRow) -> Fault:
    first, count = case.meters.gaps(row.resource, row.window)
    message = (
        f"no row for {row.resource} in {interval_text(first)}, "
        f"which is needed to spread deal {row.deal} by output ({row.window})"
    )
    return Fault(message, file="generation", count=count)


def spread_conflicts(rows: Iterable[FuelRow]) -> Iterator[Fault]:
    """Rows that meet must be spread alike, or costly fuel could be steered into the hours that are paid."""
    in_order = sorted(rows, key=attrgetter("resource", "window", "deal"))
    for resource, shares in grouped(in_order, attrgetter("resource")).items():
        counted = [(row, window) for row in shares if (window := counted_window(row))]
        even = grouped((pair for pair in counted if pair[0].spread == Spread.EVEN), itemgetter(1))
        for by_output, window in (pair for pair in counted if pair[0].spread == Spread.OUTPUT):
            for other, other_window in (alike[0] for alike in even.values()):
                if both := window.overlap(other_window):
                    yield Fault(
                        f"{resource} has deal {other.deal} spread even and deal {by_output.deal} spread by "
                        f"output from {both}; spread them the same way",
                        file="fuel",
                        column="spread",
                    )
                    break
