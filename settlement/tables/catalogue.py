"""The tables of a case."""

from collections.abc import Set
from typing import Any

from settlement.rules import parameters, rows
from settlement.rules.decisions import value_problem
from settlement.rules.fuel import MMBTU_PER_UNIT
from settlement.rules.money import ZERO
from settlement.tables import fields
from settlement.tables.cells import CellError, parse_code
from settlement.tables.cells.clock import check_span
from settlement.tables.fields import HOUR, INTERVAL, WINDOW, choice, code, day, flag, number, text
from settlement.tables.schema import Field, Skip, Table


def _zero_if_blank(name: str, description: str, *parse: Any, **options: Any) -> Field:
    return number(name, description, *parse, optional=True, blank=ZERO, **options)


def _day_ahead(found: Set[str]) -> str | None:
    if {"operating_day", "hour_ending", "settlement_point", "price"} <= found and "interval" not in found:
        return (
            "these are hourly prices with no interval column, as in a Day-Ahead Market file; "
            "real-time 15-minute prices are wanted (ERCOT's report NP6-905-CD)"
        )
    return None


def _check_heat_content(row: rows.FuelRow) -> None:
    if row.unit not in MMBTU_PER_UNIT and row.heat_content is None:
        raise CellError(f"the MMBtu in one {row.unit} is needed", "heat_content")


def _check_decided_value(row: rows.DecisionRow) -> None:
    if problem := value_problem(row.input, row.value):
        raise CellError(problem, "value")


_QSE = code("qse", "The QSE's code", aliases=("qse code",))
_RESOURCE = code("resource", "The Resource's code", aliases=("resource name", "resource code"))
_POINT = code("settlement_point", "The settlement point", aliases=("settlement point name",))
_ZONE = code("zone", "The zone")
_CONFIGURATION = code("configuration", "The configuration of a combined-cycle train", optional=True)
_EFFECTIVE_FROM = day("effective_from", "The first day that the row applies; blank is always", optional=True)
_OPERATING_DAY = day("operating_day", "The Operating Day")
_HSL = number("hsl", "High Sustained Limit, MW", aliases=("hsl MW", "high sustained limit"))

QSES = Table(
    "qses",
    rows.QseRow,
    (_QSE, text("name", "The company's name", optional=True), text("duns", "Its DUNS number", optional=True)),
    unique=("qse",),
    description="Qualified Scheduling Entities",
)

RESOURCES = Table(
    "resources",
    rows.ResourceRow,
    (
        _RESOURCE,
        _QSE,
        _POINT,
        choice("category", "The kind of Resource", rows.Category),
        fields.single(
            "fuel", "gas, oil or another word", lambda cell: parse_code(cell).lower(), optional=True, blank=""
        ),
        day("online_since", "The day it first came on line", optional=True),
        _EFFECTIVE_FROM,
    ),
    unique=("resource", "effective_from"),
    description="Resources, and the QSE that represents each",
)

COSTS = Table(
    "costs",
    rows.CostRow,
    (
        _RESOURCE,
        _CONFIGURATION,
        number("rom", "Approved variable O&M, $/MWh; blank means no verifiable costs", optional=True),
        _zero_if_blank("io_a", "Input-output curve: the constant, MMBtu an hour"),
        _zero_if_blank("io_b", "Input-output curve: the coefficient of MW"),
        _zero_if_blank("io_c", "Input-output curve: the coefficient of MW squared"),
        _zero_if_blank("io_d", "Input-output curve: the coefficient of MW cubed"),
        number("pahr", "Proxy heat rate, MMBtu/MWh", optional=True),
        _EFFECTIVE_FROM,
    ),
    unique=("resource", "configuration", "effective_from"),
    description="Verifiable costs and proxy heat rates",
)

PERIODS = Table(
    "periods",
    rows.PeriodRow,
    (
        choice("kind", "Which cap was in force", rows.PeriodKind),
        WINDOW,
        choice("rules", "The rule set; blank is the one in force each day", rows.RuleSet, optional=True),
    ),
    unique=("kind", "window"),
    description="Effective periods of the low cap",
)

PARAMETERS = Table(
    "parameters",
    rows.ParameterRow,
    (choice("name", "The parameter", parameters.NAMES), number("value", "Its value"), _EFFECTIVE_FROM),
    unique=("name", "effective_from"),
    description="Changes to the built-in parameters",
)

PRICES = Table(
    "prices",
    rows.PriceRow,
    (
        INTERVAL,
        _POINT,
        number("price", "Real-time price, $/MWh", aliases=("settlement point price", "price $/MWh", "RTSPP")),
    ),
    unique=("interval", "settlement_point"),
    description="Real-time settlement point prices",
    skip=Skip("settlement_point_type", frozenset({"LZEW", "LZ_DCEW"})),
    many_sheets=True,
    wrong_file=_day_ahead,
)

GENERATION = Table(
    "generation",
    rows.GenerationRow,
    (
        _RESOURCE,
        INTERVAL,
        number("rtmg", "Metered generation, MWh", aliases=("rtmg MWh",)),
        number("lsl", "Low Sustained Limit, MW", aliases=("lsl MW", "low sustained limit")),
        _HSL,
        number("base_point", "The interval's average Base Point, MW", aliases=("base point MW",)),
        flag("offer_at_cap", "Y if it was offered at the cap"),
        flag("dispatch_instruction", "Y if it had a Dispatch Instruction"),
        flag("ruc_fuel_granted", "Y if a RUC fuel dispute has paid for this interval"),
        _CONFIGURATION,
        flag("on_mitigated_cap", "Y if it was dispatched on its Mitigated Offer Cap"),
        _zero_if_blank("ebpwapr", "Weighted average price of emergency Base Points, $/MWh"),
    ),
    unique=("resource", "interval"),
    description="Metered generation, limits and dispatch",
)

LOAD = Table(
    "load",
    rows.LoadRow,
    (_QSE, _POINT, INTERVAL, number("rtaml", "Adjusted Metered Load, MWh", aliases=("rtaml MWh",))),
    unique=("qse", "settlement_point", "interval"),
    description="Adjusted Metered Load",
)

COP = Table(
    "cop",
    rows.CopRow,
    (
        _RESOURCE,
        _CONFIGURATION,
        HOUR,
        code("status", "The Resource Status, such as ON or OFF"),
        _HSL,
        number("hasl", "High Ancillary Service Limit, MW", aliases=("hasl MW",)),
        flag("counts", "Whether its capacity counts; blank goes by the status", blank=None),
    ),
    unique=("resource", "configuration", "hour"),
    description="Current Operating Plans at the end of the Adjustment Period",
)

POSITIONS = Table(
    "positions",
    rows.PositionRow,
    (
        _QSE,
        choice("determinant", "What was bought or sold", rows.Determinant),
        code("settlement_point", "The settlement point", optional=True),
        HOUR,
        fields.QUARTER,
        number("mw", "The quantity, MW"),
    ),
    description="Capacity and energy bought and sold",
)

CLAIMS = Table(
    "claims",
    rows.ClaimRow,
    (
        _RESOURCE,
        _OPERATING_DAY,
        choice("program", "The programme; blank is OPL", rows.Program, optional=True, blank=rows.Program.OPL),
        number("afc", "Storage: the charging cost, $ per MWh discharged", optional=True),
        number("om_rate", "The O&M rate or incremental variable cost claimed, $/MWh", optional=True),
    ),
    unique=("resource", "operating_day"),
    description="The Resources and days that are granted",
)

FUEL = Table(
    "fuel",
    rows.FuelRow,
    (
        fields.reference("deal", "Your reference for the deal"),
        _RESOURCE,
        fields.WINDOW_OR_GAS_DAY,
        number("quantity", "This Resource's quantity over the whole window", fields.above_zero),
        choice(
            "unit",
            "The unit of the quantity; blank is MMBtu",
            rows.Unit,
            also={
                **dict.fromkeys(("dekatherm", "dekatherms"), rows.Unit.DTH),
                **dict.fromkeys(("gallon", "gallons"), rows.Unit.GAL),
                **dict.fromkeys(("barrel", "barrels"), rows.Unit.BBL),
                "therms": rows.Unit.THERM,
            },
            optional=True,
            blank=rows.Unit.MMBTU,
        ),
        number("heat_content", "MMBtu per unit, for Mcf, gal and bbl", fields.above_zero, optional=True),
        number("price", "$ per unit"),
        _zero_if_blank("variable_charges", "Charges that vary with the quantity, $ for the row"),
        _zero_if_blank("fixed_charges", "Fixed charges, $ for the row; recorded and never counted"),
        _zero_if_blank(
            "retention_pct",
            "Percent of the fuel that the pipeline keeps",
            fields.percent_below_100,
            aliases=("retention", "retention percent"),
        ),
        choice(
            "spread",
            "How it is spread over the window; blank is even",
            rows.Spread,
            optional=True,
            blank=rows.Spread.EVEN,
        ),
        day("only_on", "The one Operating Day on which the row counts", optional=True),
    ),
    description="Each Resource's shares of fuel deals",
    checks=(_check_heat_content,),
)

DECISIONS = Table(
    "decisions",
    rows.DecisionRow,
    (
        _RESOURCE,
        WINDOW,
        choice("input", "What is decided", rows.Input),
        number("value", "The value decided; EXCLUDE needs none", optional=True),
        text("reason", "The reviewer's reason", optional=True),
    ),
    unique=("resource", "window", "input"),
    description="Reviewers' decisions",
    checks=(_check_decided_value,),
)

FUEL_INDEX = Table(
    "fuel_index",
    rows.FuelIndexRow,
    (
        _OPERATING_DAY,
        number("fip", "Fuel Index Price, $/MMBtu", optional=True),
        number("fop", "Fuel Oil Price, $/MMBtu", optional=True),
    ),
    unique=("operating_day",),
    description="Daily fuel indexes",
)

OFFERS = Table(
    "offers",
    rows.OfferRow,
    (_RESOURCE, HOUR, number("mw", "The point's output, MW"), number("price", "The point's price, $/MWh")),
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

RESERVE = Table(
    "reserve",
    rows.ReserveRow,
    (
        _ZONE,
        HOUR,
        number("procured_mw", "Replacement Reserve bought, MW"),
        number("mcpc", "Market Clearing Price for Capacity, $/MW"),
        number("cost", "What it cost, $", fields.whole_cents),
        _zero_if_blank("local_cost", "The cost of local congestion, $", fields.whole_cents),
        flag("congested", "Y if the zone was congested"),
    ),
    unique=("zone", "hour"),
    description="Replacement Reserve bought",
)

SCHEDULES = Table(
    "schedules",
    rows.ScheduleRow,
    (
        _QSE,
        _ZONE,
        HOUR,
        number("aml_mw", "Adjusted Metered Load, MW"),
        number("scheduled_mw", "Scheduled load, MW"),
        _zero_if_blank("mismatch_mw", "Mismatched trades, MW; positive if they left the QSE short"),
    ),
    unique=("qse", "zone", "hour"),
    description="Zonal schedules",
)

CONSTRAINTS = Table(
    "constraints",
    rows.ConstraintRow,
    (
        code("csc", "The Commercially Significant Constraint"),
        HOUR,
        number("tcr_mw", "Transmission Congestion Rights, MW"),
        number("shadow_price", "The constraint's shadow price, $/MW"),
        _zero_if_blank("impact_charges", "Impact charges collected, $", fields.whole_cents),
    ),
    unique=("csc", "hour"),
    description="Zonal constraints",
)

_ALL: tuple[Table[Any], ...] = (
    *(QSES, RESOURCES, COSTS, PERIODS, PARAMETERS),
    *(PRICES, GENERATION, LOAD, COP, POSITIONS),
    *(CLAIMS, FUEL, DECISIONS),
    *(FUEL_INDEX, OFFERS, ALERTS, RESERVE, SCHEDULES, CONSTRAINTS),
)
TABLES = {table.name: table for table in _ALL}
