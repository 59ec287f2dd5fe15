"""The registers' tables, where they are not those of a case or hold more than a case needs."""

import re
from collections import namedtuple
from dataclasses import replace
from datetime import date, datetime
from typing import Any, NamedTuple

from market.models import Holiday, StatementDate
from settlement.rules.money import Exact
from settlement.rules.rows import CostRow, ParameterRow
from settlement.tables import TABLES, Table
from settlement.tables.cells import CellError, parse_moment, parse_text
from settlement.tables.cells.clock import moment_text
from settlement.tables.fields import choice, code, day, flag, number, single, text
from settlement.tables.schema import Field

LONGEST_HOLIDAY_NAME = 100


class ConfigurationRow(NamedTuple):
    resource: str
    configuration: str
    units: str = ""
    effective_from: date | None = None


class NodeRow(NamedTuple):
    resource: str
    settlement_point: str
    is_train: bool = False


class HolidayRow(NamedTuple):
    calendar: str
    day: date
    name: str
    closed: bool = True


class StatementRow(NamedTuple):
    operating_day: date
    statement: str
    posted: date


class MarginRow(NamedTuple):
    as_of: datetime
    margin: Exact


def _holiday_name(cell: str) -> str:
    if len(name := parse_text(cell)) > LONGEST_HOLIDAY_NAME:
        raise CellError(f"the limit is {LONGEST_HOLIDAY_NAME} characters")
    return name


def _minute(cell: str) -> datetime:
    """ERCOT's report is sometimes taken a second or two after the hour."""
    return parse_moment(re.sub(r"(?<=\d:\d\d):[0-5]\d\b", "", cell, count=1))


def _check_weekday(row: HolidayRow) -> None:
    if row.day.isoweekday() > 5:
        raise CellError(f"this is a {row.day:%A}; give the weekday on which the holiday is kept", "day")


def _check_posted(row: StatementRow) -> None:
    if row.posted <= row.operating_day:
        raise CellError("a day after the Operating Day is expected", "posted")


def _check_parameter(row: ParameterRow) -> None:
    if row.value < 0:
        raise CellError("zero or more is expected", "value")


def _check_costs(row: CostRow) -> None:
    if row.rom is None and row.pahr is None:
        raise CellError("either a ROM with its curve or a proxy heat rate is needed", "rom")
    if row.pahr is not None and row.pahr <= 0:
        raise CellError("a heat rate above zero is expected", "pahr")


def _with_column(table: Table[Any], last: Field) -> Table[Any]:
    """A case's table, whose rows have one more field."""
    row_type = namedtuple("Entry", [*table.row_type._fields, last.name])  # type: ignore[misc]
    return replace(table, row_type=row_type, fields=(*table.fields, last))


_RESOURCE = TABLES["resources"].fields[0]

QSES = _with_column(TABLES["qses"], text("address", "Its postal address, for invoices", optional=True))
RESOURCES = _with_column(
    TABLES["resources"],
    text("owner", "Who owns the plant, if not the QSE", optional=True, aliases=("plant owner",)),
)
COSTS = replace(TABLES["costs"], checks=(_check_costs,))
PARAMETERS = replace(TABLES["parameters"], checks=(_check_parameter,))
CONFIGURATIONS = Table(
    "configurations",
    ConfigurationRow,
    (
        code("resource", "The train's code", aliases=("train", "resource name")),
        code("configuration", "The configuration's code, as it is in generation and COP"),
        text("units", "The turbines that run in it", optional=True),
        day("effective_from", "The first day that it can run; blank is always", optional=True),
    ),
    unique=("resource", "configuration"),
    description="The configurations of combined-cycle trains",
)
NODES = Table(
    "nodes",
    NodeRow,
    (
        _RESOURCE,
        code("settlement_point", "Its Resource Node"),
        flag("is_train", "Y for a combined-cycle train"),
    ),
    unique=("resource",),
    description="ERCOT's lists of units and trains, with their Resource Nodes",
)
HOLIDAYS = Table(
    "holidays",
    HolidayRow,
    (
        choice("calendar", "ERCOT's Business Days, or the banks'", Holiday.Calendar.values),
        day("day", "The weekday", aliases=("date",)),
        single("name", "What the day is called", _holiday_name),
        flag("closed", "N if a built-in holiday is worked; blank is Y", blank=True),
    ),
    unique=("calendar", "day"),
    description="Changes to the built-in holidays",
    checks=(_check_weekday,),
)
STATEMENT_DATES = Table(
    "statement_dates",
    StatementRow,
    (
        day("operating_day", "The Operating Day"),
        choice("statement", "Which statement", StatementDate.Statement.values),
        day("posted", "The day on which it was in fact posted"),
    ),
    unique=("operating_day", "statement"),
    description="The actual dates of statements. ERCOT's settlement calendar also loads, as XML or CSV",
    checks=(_check_posted,),
)
PUBLISHED_MARGIN = Table(
    "published_margin",
    MarginRow,
    (
        single("as_of", "When the total was taken", _minute, moment_text, aliases=("as of date",)),
        number("margin", "The total since January 1, $/MW", aliases=("peaker net margin",)),
    ),
    unique=("as_of",),
    description="ERCOT's published Peaker Net Margin (report NP4-790-CD)",
)
