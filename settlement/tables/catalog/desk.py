"""The tables that are read with a gas desk's book. They are no part of a case."""

from datetime import date
from typing import Any, NamedTuple

from settlement.rules.money import Exact
from settlement.tables import fields
from settlement.tables.catalog.shared_fields import RESOURCE
from settlement.tables.cells import CellError, parse_percent
from settlement.tables.schema import Table


class PlantRow(NamedTuple):
    plant: str
    resource: str
    share_pct: Exact | None = None


class GasPriceRow(NamedTuple):
    index: str  # type: ignore[assignment]  # the column's name hides the tuple's method
    gas_day: date
    price: Exact


def share_percent(cell: str) -> Exact:
    if not 0 < (percent := parse_percent(cell)) <= 100:
        raise CellError("a percentage above 0, and up to 100, is expected")
    return percent


PLANTS = Table(
    "plants",
    PlantRow,
    (
        fields.reference(
            "plant",
            "A name or a meter number, as the desk writes it",
            aliases=("plant name", "meter", "meter no", "meter number"),
        ),
        RESOURCE,
        fields.number(
            "share_pct",
            "The Resource's percent of the plant's fuel; blank on all of a plant's rows is by metered burn",
            share_percent,
            optional=True,
            aliases=("share", "share percent", "percent"),
        ),
    ),
    unique=("plant", "resource"),
    description="The Resources that each plant or pipeline meter feeds",
)

GAS_PRICES = Table(
    "gas_prices",
    GasPriceRow,
    (
        fields.reference("index", "The index, as the desk writes it", aliases=("index name", "hub")),
        fields.day("gas_day", "The Gas Day on which the gas flows", aliases=("flow date", "flow day")),
        fields.number(
            "price", "$/MMBtu", aliases=("index price", "midpoint", "price $/MMBtu"), unit="$/MMBtu"
        ),
    ),
    unique=("index", "gas_day"),
    description="The published price of each gas index on each Gas Day",
)

DESK_TABLES: dict[str, Table[Any]] = {table.name: table for table in (PLANTS, GAS_PRICES)}
