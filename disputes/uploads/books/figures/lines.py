"""One line's days, volume, price and charges, brought to one unit."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from disputes.deals.measures import price_per_unit
from disputes.deals.quantities import even_flow, rounded
from disputes.deals.terms import mmbtu_in
from disputes.uploads.books.figures.conventions import Conventions
from disputes.uploads.books.figures.heat import heat_of
from disputes.uploads.books.figures.indexes import Indexes
from disputes.uploads.books.figures.prices import ADDED, INCLUDED, Price, inclusion, is_all_in, price_of
from disputes.uploads.books.figures.rates import Rate, rate_in
from disputes.uploads.books.figures.shares import retention_of
from disputes.uploads.books.figures.volumes import Volume, volume_of
from disputes.uploads.books.figures.windows import window_of
from disputes.uploads.books.layout.table import Column, Line
from disputes.uploads.books.words.facts import Fact
from disputes.uploads.books.words.spellings import SIZES
from disputes.uploads.books.words.vocabulary import Role
from disputes.uploads.books.words.wording import wording_of
from settlement.rules.fuel import MMBTU_PER_UNIT
from settlement.rules.intervals import Window
from settlement.rules.money import ONE, ZERO, Exact
from settlement.rules.rows import Unit

_CENT = Exact(11, 1000)


class Charge(NamedTuple):
    per_unit: Exact
    lump: Exact
    is_shared: bool = False  # a lump that is for all the slices of its row


@dataclass(slots=True)
class Figures:
    line: Line
    window: Window
    volume: Volume | None  # as the book measures it
    quantity: Exact | None  # in `unit`, with its sign
    unit: Unit
    heat_content: Exact | None
    price: Exact | None  # $ per unit, on average; None if its index has no price for some day
    index: str
    adder: Exact
    variable: Sequence[Charge]
    fixed: Exact
    retention_pct: Exact
    price_column: Column | None
    days: Exact


def figures_of(line: Line, conventions: Conventions, indexes: Indexes, is_oil: bool) -> Figures | None:
    """None if it has no volume. Raises `CellError`, or `Undecided` for a point that must be asked."""
    window = window_of(line, conventions)
    volume = volume_of(line, window, conventions, is_oil)
    if volume is None and not line.table.is_literal:
        raise line.needs(Role.VOLUME)
    if volume and not volume.quantity and not volume.column.own_name:
        return None
    measured = volume.unit if volume else _own_unit(line)
    column = volume.column if volume else None
    retention, bought = retention_of(line, column, conventions)
    price = price_of(line, window, measured, conventions, indexes)
    unit = _kept_unit(measured, price) if volume else measured
    units = (measured, *(rate.per for rate in price.rates))
    needs_heat = [each for each in units if each and each not in MMBTU_PER_UNIT]
    heat = heat_of(line, needs_heat[0], column) if needs_heat else None
    if needs_heat and heat is None:
        raise line.needs(Role.HEAT, f"the MMBtu in one {needs_heat[0]} is needed")
    quantity = None
    if volume:
        quantity = volume.quantity * bought * mmbtu_in(measured, heat) / mmbtu_in(unit, heat)
        quantity = quantity if bought == 1 and unit == measured else rounded(quantity)
    days = sum(even_flow(window).values(), ZERO)

    def charge(rate: Rate) -> Charge:
        if rate.per is None:
            return Charge(ZERO, rate.dollars * (days if rate.is_daily else ONE))
        if rate.per == measured != unit:
            return Charge(rate.dollars * mmbtu_in(unit, heat) / mmbtu_in(measured, heat), ZERO)
        content = heat or (None if rate.per in MMBTU_PER_UNIT else heat_of(line, rate.per, column))
        return Charge(price_per_unit(rate.dollars, rate.per, unit, content), ZERO)

    parts = list(map(charge, price.rates))
    per_unit = sum(
        (each.per_unit + (rounded(abs(each.lump / quantity)) if quantity else ZERO) for each in parts), ZERO
    )
    for each in line.filled(Role.FIXED) if price.column and not price.column.own_name and quantity else ():
        if _has_fixed_in_it(line, price, each, conventions):
            fixed = charge(rate_in(line, each, measured, conventions))
            per_unit -= fixed.per_unit + rounded(abs(fixed.lump / (quantity or ONE)))
    variable = [
        charge(rate)._replace(is_shared=bool(line.slice.own) and each not in line.slice.own)
        for each in line.filled(Role.VARIABLE)
        if (rate := rate_in(line, each, measured, conventions)).dollars
        and _is_added(price, each, conventions)
    ]
    kept_heat = heat if unit not in MMBTU_PER_UNIT else _stated_heat(line)
    mmbtu = mmbtu_in(unit, kept_heat)
    return Figures(
        line,
        window,
        volume,
        quantity,
        unit,
        kept_heat,
        _average(price.index, per_unit, mmbtu, window, indexes) if price.index else per_unit,
        price.index,
        rounded(per_unit / mmbtu) if price.index else ZERO,
        _without_repeats(variable, abs(quantity or ZERO)) if not line.table.is_literal else variable,
        _fixed(line),
        retention,
        price.column,
        days,
    )


def _own_unit(line: Line) -> Unit:
    written = line.text(Role.VOLUME_UNIT)
    name = wording_of(written).unit or written or line.table.usual_unit or Unit.MMBTU
    if name not in list(Unit):
        raise line.needs(Role.VOLUME_UNIT, f"one of {', '.join(Unit)} is expected")
    return SIZES[name][0]


def _stated_heat(line: Line) -> Exact | None:
    """Our own column is kept as it was given, though the unit needs none."""
    return next((line.figure(each).value for each in line.filled(Role.HEAT) if each.own_name), None)


def _kept_unit(measured: Unit, price: Price) -> Unit:
    """Fuel that is priced by its heat is kept so, as its invoice will have it."""
    per = Unit.MMBTU if price.index else price.rates[0].per
    is_other_heat = per in MMBTU_PER_UNIT and MMBTU_PER_UNIT[per] != MMBTU_PER_UNIT.get(measured)
    return per if per and is_other_heat else measured


def _average(index: str, adder: Exact, mmbtu: Exact, window: Window, indexes: Indexes) -> Exact | None:
    published, flow = indexes.prices_of(index), even_flow(window)
    if not published.keys() >= flow.keys():
        return None
    return adder + mmbtu * sum((published[day] * flow[day] for day in flow), ZERO) / sum(flow.values(), ZERO)


def _is_added(price: Price, charge: Column, conventions: Conventions) -> bool:
    if price.column is None or charge.own_name:
        return True
    words, is_lump = price.column.words, price.rates[0].per is None
    presumed: str | None = ADDED
    if "excl" in words or "excluding" in words or "commodity" in words:
        presumed = ADDED
    elif is_all_in(price.column) and not is_lump:
        presumed = INCLUDED
    elif is_lump or "delivered" in words or "included" in charge.words:
        presumed = None
    return inclusion(price.column, charge, presumed, conventions) == ADDED


def _has_fixed_in_it(line: Line, price: Price, charge: Column, conventions: Conventions) -> bool:
    """An all-in price, or a row's total dollars, may hold a charge that never counts."""
    column = price.column
    if column is None or not line.figure(charge).value or {"commodity", "gas"} & column.words:
        return False
    may_hold = is_all_in(column) or price.rates[0].per is None
    return may_hold and inclusion(column, charge, None, conventions) == INCLUDED


def _without_repeats(charges: list[Charge], quantity: Exact) -> list[Charge]:
    """A charge may be shown as a rate and again in dollars, or as the sum of those before it."""
    kept: list[Charge] = []
    for charge in sorted(charges, key=lambda each: bool(each.lump)):
        dollars = [each.per_unit * quantity + each.lump for each in (charge, *kept)]
        sums = [sum(dollars[1:], ZERO)] if len(kept) > 1 else []
        rates = [each.per_unit * quantity for each in kept if each.per_unit] if charge.lump else []
        if not any(
            abs(abs(dollars[0]) - each) <= (_CENT if not charge.lump else ONE / 2) for each in (*sums, *rates)
        ):
            kept.append(charge)
    return kept


def _fixed(line: Line) -> Exact:
    """They never count, so their measure is not worth a question. Only dollars for the row are recorded."""
    total = ZERO
    for column in line.filled(Role.FIXED):
        is_lump = not (column.wording.is_rate or column.wording.unit or "rate" in column.words)
        if column.own_name or (is_lump and not line.slice.own and Fact.SELL not in line.row.facts):
            total += line.figure(column).value
    return total
