"""A storage unit's charging records, and the cost for each MWh discharged (AFC) that they give."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import NamedTuple

from settlement.rules.money import ZERO, Exact, fixed_text
from settlement.tables import Table, fields, from_cells, to_cells
from settlement.tables.catalog.shared_fields import RESOURCE
from settlement.tables.cells import CellError, parse_percent

AFC_PLACES = 4


class ChargeRow(NamedTuple):
    resource: str
    operating_day: date
    charged_at: str
    mwh: Exact
    price: Exact
    efficiency_pct: Exact


def _efficiency(cell: str) -> Exact:
    # Below this it is surely a fraction, and would multiply the claim by a hundred.
    if not 10 <= (percent := parse_percent(cell)) <= 100:
        raise CellError("a percentage from 10 to 100 is expected, such as 85")
    return percent


CHARGING = Table(
    "charging",
    ChargeRow,
    (
        RESOURCE,
        fields.day("operating_day", "The Operating Day on which this energy was discharged"),
        fields.text("charged_at", "When it was charged, for the record", optional=True),
        fields.number("mwh", "The energy drawn to charge, MWh", fields.above_zero),
        fields.number("price", "What it cost, $/MWh"),
        fields.number(
            "efficiency_pct", "Round-trip efficiency: the percent that comes out again", _efficiency
        ),
    ),
    description="Storage: charging records",
)


def cost_of(records: Iterable[ChargeRow]) -> Exact:
    return sum((each.mwh * each.price for each in records), ZERO)


def dischargeable_mwh(records: Iterable[ChargeRow]) -> Exact:
    return sum((each.mwh * each.efficiency_pct / 100 for each in records), ZERO)


def cost_per_mwh_discharged(records: Sequence[ChargeRow]) -> Exact:
    """It includes the losses of charging. A case holds decimals, so it is rounded."""
    return Exact(fixed_text(cost_of(records) / dischargeable_mwh(records), AFC_PLACES))


def cells_of(records: Iterable[ChargeRow]) -> list[dict[str, str]]:
    """As a `Claim` or a `Line` keeps them."""
    return [to_cells(CHARGING, each) for each in records]


def records_in(cells: Iterable[Mapping[str, str]]) -> tuple[ChargeRow, ...]:
    return tuple(from_cells(CHARGING, each) for each in cells)
