"""The days on which a unit could have an operating loss, which are few of a long LCAP period's.

Only what is known rules a loss out: data that is missing never does.
"""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from enum import IntEnum
from typing import Any, NamedTuple

from market import cases as market
from market.series import blocks as series
from market.series.blocks import Place
from settlement.rules.case import Case
from settlement.rules.claims import cost_row
from settlement.rules.exceptional_fuel import INDEX_OF_FUEL
from settlement.rules.faults import Missing
from settlement.rules.fuel import delivered
from settlement.rules.grouping import grouped
from settlement.rules.money import ZERO, Exact
from settlement.rules.parameters import parameter
from settlement.rules.payments import is_eligible, output_level
from settlement.rules.periods import effective_intervals
from settlement.rules.rows import FuelRow, GenerationRow, ResourceRow

WORST_HEAT_RATE = Exact(100)  # MMBtu/MWh: about ten times a peaker's, to leave room for a very low output


class Loss(IntEnum):
    NONE = 0  # ERCOT's data shows that it made nothing in any interval that could be paid
    POSSIBLE = 1  # it did, or data is missing
    PROBABLE = 2  # it did, and its costliest fuel, or the index, cost more than it earned


class UnitDay(NamedTuple):
    resource: ResourceRow
    day: date
    fuel: Sequence[FuelRow] = ()  # what the QSE has entered, which may not be all that it bought


def losses(unit_days: Sequence[UnitDay]) -> list[Loss]:
    """One for each, in order, on ERCOT's data and in a fixed number of queries."""
    return _losses(unit_days, _registers(unit_days)) if unit_days else []


def days_to_propose(unit_days: Sequence[UnitDay]) -> set[date]:
    """Those on which some unit could have a loss on the fuel that is entered for it."""
    if not unit_days:
        return set()
    registers = _registers(unit_days)
    costly = grouped(
        (each for each in unit_days if _could_exceed_cap(each, registers)), lambda each: each.day
    )
    found: set[date] = set()
    # In a storm one unit settles its day, so the others' data is read only where it does not.
    for part in (slice(1), slice(1, None)):
        asked = [each for day, units in costly.items() if day not in found for each in units[part]]
        found |= {each.day for each, loss in zip(asked, _losses(asked, registers), strict=True) if loss}
    return found


def _registers(unit_days: Sequence[UnitDay]) -> Case:
    return market.registers({each.resource.resource for each in unit_days})


def _could_exceed_cap(unit: UnitDay, registers: Case) -> bool:
    prices = _fuel_prices(unit)
    if prices is None:
        return True
    costs = [row for row in registers.costs if row.resource == unit.resource.resource]
    stom = parameter(registers.parameters, f"STOM.{unit.resource.category}", unit.day)
    vom = max([stom, *(row.rom or ZERO for row in costs)])
    return WORST_HEAT_RATE * max([ZERO, *prices]) + vom > parameter(registers.parameters, "LCAP", unit.day)


def _fuel_prices(unit: UnitDay) -> list[Exact] | None:
    """Delivered, in $/MMBtu. None if one is not known."""
    try:
        return [price for row in unit.fuel if (price := delivered(row).price) is not None]
    except Missing:
        return None


def _losses(unit_days: Sequence[UnitDay], registers: Case) -> list[Loss]:
    ids = series.blocks_at({place for each in unit_days for place in _places(each)})
    blocks = series.read_blocks(ids.values())
    return [max(_by_interval(each, registers, blocks), default=Loss.NONE) for each in unit_days]


def _places(unit: UnitDay) -> tuple[Place, Place, Place]:
    return (
        Place("generation", unit.resource.resource, unit.day),
        Place("prices", unit.resource.settlement_point, unit.day),
        Place("fuel_index", "", unit.day),
    )


def _by_interval(unit: UnitDay, registers: Case, blocks: Mapping[Place, Sequence[Any]]) -> Iterator[Loss]:
    generation, prices, index = (blocks.get(place, ()) for place in _places(unit))
    meters, rtspp = {row.interval: row for row in generation}, {row.interval: row.price for row in prices}
    cap, column = (
        parameter(registers.parameters, "LCAP", unit.day),
        INDEX_OF_FUEL.get(unit.resource.fuel.lower()),
    )
    indexed = [getattr(row, column) or ZERO for row in index if column]
    highest = max([ZERO, *(_fuel_prices(unit) or ()), *indexed])
    for interval in effective_intervals(registers.periods, unit.day):
        metered, price = meters.get(interval), rtspp.get(interval)
        if metered and metered.rtmg <= 0:
            continue
        if metered is None or price is None:
            yield Loss.POSSIBLE
        elif is_eligible(price, cap, metered):
            is_loss = _heat_rate(unit, metered, registers) * highest > max(cap, price)
            yield Loss.PROBABLE if is_loss else Loss.POSSIBLE
        elif metered.offer_at_cap is None and is_eligible(price, cap, metered._replace(offer_at_cap=True)):
            yield Loss.POSSIBLE


def _heat_rate(unit: UnitDay, metered: GenerationRow, registers: Case) -> Exact:
    """Zero where the register has none, so that nothing is called probable on a guess."""
    cost, level = cost_row(registers, unit.resource, metered.configuration, unit.day), output_level(metered)
    if cost is None or not level:
        return ZERO
    return (cost.pahr or ZERO) if cost.rom is None else cost.hourly_fuel(level) / level
