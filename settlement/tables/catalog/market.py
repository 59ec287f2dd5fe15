"""ERCOT's market data."""

from dataclasses import replace
from datetime import date
from typing import NamedTuple

from settlement.rules import rows
from settlement.rules.money import Exact
from settlement.tables import fields
from settlement.tables.catalog import reports
from settlement.tables.catalog.shared_fields import (
    CONFIGURATION,
    HSL,
    OPERATING_DAY,
    POINT,
    QSE,
    RESOURCE,
    zero_if_blank,
)
from settlement.tables.cells.clock import check_span
from settlement.tables.fields import HOUR, INTERVAL, choice, code, flag, number
from settlement.tables.schema import Skip, Table

PRICES = Table(
    "prices",
    rows.PriceRow,
    (
        INTERVAL,
        POINT,
        number("price", "Real-time price, $/MWh", aliases=("settlement point price", "price $/MWh", "RTSPP")),
    ),
    unique=("interval", "settlement_point"),
    description="Real-time settlement point prices",
    skip=Skip(
        "settlement_point_type",
        frozenset({"LZEW", "LZ_DCEW", "Load Zone Energy Weighted", "Load Zone DC Tie Energy Weighted"}),
    ),
    many_sheets=True,
    reports=(reports.PRICE_CORRECTIONS, *reports.BY_START_AND_END, reports.GRIDSTATUS_PRICES),
    wrong_file=reports.day_ahead,
    other_report=reports.other_than_prices,
)

GENERATION = Table(
    "generation",
    rows.GenerationRow,
    (
        RESOURCE,
        INTERVAL,
        number("rtmg", "Metered generation, MWh", aliases=("rtmg MWh",)),
        number("lsl", "Low Sustained Limit, MW", aliases=("lsl MW", "low sustained limit")),
        HSL,
        number("base_point", "The interval's average Base Point, MW", aliases=("base point MW",)),
        flag(
            "offer_at_cap",
            "Y if it was offered at the cap",
            if_absent="no interval is eligible unless its price reached the cap",
        ),
        flag("dispatch_instruction", "Y if it had a Dispatch Instruction"),
        flag("ruc_fuel_granted", "Y if a RUC fuel dispute has paid for this interval"),
        CONFIGURATION,
        flag("on_mitigated_cap", "Y if it was dispatched on its Mitigated Offer Cap"),
        zero_if_blank("ebpwapr", "Weighted average price of emergency Base Points, $/MWh"),
    ),
    unique=("resource", "interval"),
    description="Metered generation, limits and dispatch",
    reports=reports.BY_START_AND_END,
)

LOAD = Table(
    "load",
    rows.LoadRow,
    (QSE, POINT, INTERVAL, number("rtaml", "Adjusted Metered Load, MWh", aliases=("rtaml MWh",))),
    unique=("qse", "settlement_point", "interval"),
    description="Adjusted Metered Load",
    reports=reports.BY_START_AND_END,
)

COP = Table(
    "cop",
    rows.CopRow,
    (
        RESOURCE,
        CONFIGURATION,
        HOUR,
        code("status", "The Resource Status, such as ON or OFF"),
        HSL,
        number("hasl", "High Ancillary Service Limit, MW", aliases=("hasl MW",)),
        flag("counts", "Whether its capacity counts; blank goes by the status", blank=None),
    ),
    unique=("resource", "configuration", "hour"),
    description="Current Operating Plans at the end of the Adjustment Period",
    reports=(reports.COP_SNAPSHOT,),
)

POSITIONS = Table(
    "positions",
    rows.PositionRow,
    (
        QSE,
        choice("determinant", "What was bought or sold", rows.Determinant),
        code("settlement_point", "The settlement point", optional=True),
        HOUR,
        fields.QUARTER,
        number("mw", "The quantity, MW"),
    ),
    description="Capacity and energy bought and sold",
)

FUEL_INDEX = Table(
    "fuel_index",
    rows.FuelIndexRow,
    (
        OPERATING_DAY,
        replace(number("fip", "Fuel Index Price, $/MMBtu", optional=True), either=(("fip",), ("fop",))),
        number("fop", "Fuel Oil Price, $/MMBtu", optional=True),
        flag("stand_in", "Y if fip is a market price that stands in for ERCOT's", blank=None, is_later=True),
    ),
    unique=("operating_day",),
    description="Daily fuel indexes",
    wrong_file=reports.unnamed_index,
)


class GasPriceRow(NamedTuple):
    date: date
    price: Exact | None


_EIA_PRICE = ("Henry Hub Natural Gas Spot Price Dollars per Million Btu", "value", "DHHNGSP")
STAND_IN = Table(
    "fuel_index_stand_in",
    GasPriceRow,
    (
        fields.day("date", "The trading day", aliases=("day", "period", "observation date", "operating day")),
        replace(
            number("price", "The spot price, $/MMBtu", optional=True, aliases=_EIA_PRICE),
            either=(("price",),),
        ),
    ),
    unique=("date",),
    description="EIA's daily Henry Hub gas price. It is not ERCOT's Fuel Index Price, and stands in only on "
    "days that lack one",
)

OFFERS = Table(
    "offers",
    rows.OfferRow,
    (RESOURCE, HOUR, number("mw", "The point's output, MW"), number("price", "The point's price, $/MWh")),
    unique=("resource", "hour", "mw"),
    description="Points of energy offer curves",
)

ALERTS = Table(
    "alerts",
    rows.AlertRow,
    (fields.START_MINUTE, fields.END_MINUTE),
    unique=("start", "end"),
    description="Energy Emergency Alerts",
    checks=(lambda row: check_span(row.start, row.end),),
)
