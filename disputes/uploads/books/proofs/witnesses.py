"""Holds a reading against the book's amounts, and its other figures that follow from volume and price."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from disputes.deals.measures import GALLONS
from disputes.deals.terms import mmbtu_in
from disputes.uploads.books.figures.heat import HEAT_RANGES
from disputes.uploads.books.figures.lines import Figures
from disputes.uploads.books.layout.rivals import stage_of, unknown_words
from disputes.uploads.books.layout.table import Column
from disputes.uploads.books.words.facts import Fact
from disputes.uploads.books.words.spellings import SIZES
from disputes.uploads.books.words.vocabulary import Role
from disputes.uploads.books.words.wording import DAILY, HOURLY, TOTAL, figure_in
from settlement.rules.fuel import MMBTU_PER_UNIT
from settlement.rules.money import ONE, ZERO, Exact

WITNESSES = (Role.AMOUNT, Role.CHECK, Role.DAYS, Role.VOLUME, Role.PRICE)

_ROUNDING = Exact(1, 10_000)
_HALF_CENT = Exact(51, 10_000)


def testimony(row: Sequence[Figures]) -> dict[Column, bool]:
    """Whether each such figure in the row agrees. One that all slices share is held against their sum."""
    said: dict[Column, bool] = {}
    used = {each.price_column for each in row} | {each.volume.column for each in row if each.volume}
    for figures in row if all(each.volume for each in row) else ():
        line = figures.line
        own = {*line.slice.own}
        for column in (*(each for role in WITNESSES for each in line.columns(role)), *_totals(figures)):
            figure = figure_in(cell := line.row.cells[column.at])
            if figure is None and column.role != Role.PRICE and any(map(str.isdigit, cell)):
                figure = line.figure(column)  # which refuses it
            if figure and column not in used and column not in said and _bears_on(column, figures):
                value = abs(figure.value) * column.wording.scale
                agrees = _agrees(column, value, [figures] if column in own else row)
                if agrees is not None:
                    said[column] = agrees
    if any(agrees for column, agrees in said.items() if column.role == Role.AMOUNT):
        return {c: agrees for c, agrees in said.items() if agrees or c.role not in (Role.VOLUME, Role.PRICE)}
    return said


def _totals(figures: Figures) -> list[Column]:
    """The volumes that stand beside those of each day or plant."""
    table = figures.line.table
    if not figures.line.slice.own:
        return []
    return table.once(
        "totals", lambda: [c for c in table.of(Role.VOLUME) if not any(c in s.own for s in table.slices)]
    )


def _bears_on(column: Column, figures: Figures) -> bool:
    """A nomination need not be what was allocated."""
    if column.role == Role.VOLUME and figures.volume:
        is_lesser = stage_of(column) > max(1, stage_of(figures.volume.column)) and not unknown_words(column)
        return not is_lesser and not (
            figures.line.slice.own and column.wording.period == DAILY and not column.day
        )
    return figures.price_column is not None if column.role == Role.PRICE else True


def _agrees(column: Column, value: Exact, row: Sequence[Figures]) -> bool | None:
    """None if it cannot be told, for want of an index's price."""
    role = column.role
    if (not value and role != Role.AMOUNT) or "cumulative" in column.words:
        return None
    if role == Role.CHECK and value == (
        100 if column.wording.is_percent or "%" in row[0].line.row.cells[column.at] else 1
    ):
        return True
    if role in (Role.DAYS, Role.CHECK) and value == sum(each.days for each in row):
        return True
    if role in (Role.VOLUME, Role.CHECK) and _is_volume(column, value, row):
        return True
    if role in (Role.DAYS, Role.VOLUME):
        return False
    if any(each.price is None for each in row):
        return None
    if role != Role.AMOUNT:
        in_dollars = value / 100 if column.wording.money == "¢" else value
        if any(abs(abs(price) - in_dollars) <= _HALF_CENT for each in row for price in _prices(each)):
            return True
    slack = 1 + value * _ROUNDING + sum(abs(each.price or ZERO) / 2 for each in row if _is_converted(each))
    return any(
        abs(total - value) <= slack for total in _summed(row, lambda each: _amounts(each, column, len(row)))
    )


def _is_converted(figures: Figures) -> bool:
    """The book may have rounded to a whole MMBtu before it multiplied."""
    return figures.quantity is not None and figures.quantity.denominator > 1


def _summed(row: Sequence[Figures], of: Callable[[Figures], Iterable[Exact]]) -> Iterator[Exact]:
    if len(row) == 1:
        yield from map(abs, of(row[0]))
        return
    signs = [-1 if each.line.slice.side == Fact.SELL or (each.quantity or 0) < 0 else 1 for each in row]
    for parts in zip(*map(of, row), strict=False):
        yield abs(sum((sign * part for sign, part in zip(signs, parts, strict=True)), ZERO))


def _in_period(figures: Figures, column: Column, totals: Iterable[Exact], is_open: bool) -> Iterator[Exact]:
    """For the period that the header names, and for the plant's share as well as the whole deal."""
    period, share = column.wording.period, figures.volume.share if figures.volume else ONE
    if period in (DAILY, HOURLY):
        counts = [figures.days if period == DAILY else Exact(len(figures.window.intervals), 4)]
    else:
        counts = [ONE, figures.days] if is_open and period != TOTAL else [ONE]
    return (total / count / part for total in totals for count in counts for part in (ONE, share))


def _is_volume(column: Column, value: Exact, row: Sequence[Figures]) -> bool:
    unit, size = SIZES.get(column.wording.unit, (None, ONE))

    def volumes(figures: Figures) -> Iterable[Exact]:
        if not (figures.volume and figures.quantity):
            return []
        measured, bought = abs(figures.volume.quantity), abs(figures.quantity)
        mmbtu, kept = bought * mmbtu_in(figures.unit, figures.heat_content), figures.retention_pct / 100
        if unit is None:
            bases = [measured, measured / figures.volume.size, mmbtu]
        elif unit in GALLONS and figures.volume.unit in GALLONS:
            bases = [measured * GALLONS[figures.volume.unit] / GALLONS[unit] / size]
        else:
            bases = [
                (measured if unit == figures.volume.unit else mmbtu / MMBTU_PER_UNIT.get(unit, ONE)) / size
            ]
        parts = (ONE, 1 - kept, 1 / (1 - kept), kept)
        return _in_period(figures, column, (base * part for base in bases for part in parts), is_open=True)

    measured = row[0].volume.unit if row[0].volume else None
    if unit in HEAT_RANGES and measured in MMBTU_PER_UNIT and unit:
        low, high = HEAT_RANGES[unit] if unit in GALLONS else (Exact(9, 10), Exact(125, 100))
        return any(low <= total / value <= high for total in _summed(row, volumes))
    slack = value * _ROUNDING + (ONE if value.denominator == 1 and value > 200 else Exact(6, 100))
    return any(abs(total - value) <= slack for total in _summed(row, volumes))


def dollars_of(figures: Figures) -> tuple[Exact, list[Exact]]:
    """Of the fuel, and of each variable charge."""
    quantity = abs(figures.quantity or ZERO)
    return quantity * (figures.price or ZERO), [
        each.per_unit * quantity + each.lump for each in figures.variable
    ]


def _amounts(figures: Figures, column: Column, slices: int) -> Iterator[Exact]:
    fuel, charges = dollars_of(figures)
    charges = [
        each / (slices if charge.is_shared else 1)
        for each, charge in zip(charges, figures.variable, strict=True)
    ]
    variable, first = sum(charges, ZERO), sum(charges[:1], ZERO)
    totals = [
        fuel + extra for extra in (ZERO, variable, first, -variable, figures.fixed, variable + figures.fixed)
    ]
    totals.append(fuel + variable * (1 - figures.retention_pct / 100))
    if column.role == Role.CHECK or unknown_words(column):
        totals += [variable or fuel, first or fuel, variable + figures.fixed or fuel]
    return _in_period(figures, column, totals, is_open=column.role == Role.CHECK)


def _prices(figures: Figures) -> Iterator[Exact]:
    quantity, price = abs(figures.quantity or ONE), figures.price or ZERO
    mmbtu, kept = mmbtu_in(figures.unit, figures.heat_content), 1 - figures.retention_pct / 100
    charges = sum(dollars_of(figures)[1], ZERO) / quantity
    measured = abs(figures.volume.quantity or ONE) if figures.volume else quantity
    delivered = (price + charges) / kept, price / kept + charges
    for each in (price, price + charges, *delivered, price - figures.adder):
        yield from (each, each / mmbtu, each * quantity / measured)
