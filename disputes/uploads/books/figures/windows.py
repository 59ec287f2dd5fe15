"""When a row's fuel flows."""

import calendar
import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from itertools import pairwise

from disputes.deals.delivery import delivery_window
from disputes.uploads.books.figures.conventions import Conventions, Point, about
from disputes.uploads.books.layout.table import Column, Line, Table
from disputes.uploads.books.words.days import parse_days
from disputes.uploads.books.words.vocabulary import OF_PAPERWORK, Role, Shape
from settlement.rules.grouping import grouped
from settlement.rules.intervals import GAS_DAY_BEGINS, Window
from settlement.tables import limits
from settlement.tables.cells import CellError
from settlement.tables.cells.dates import Written, parse_written

_DAY = timedelta(days=1)
_NINE = timedelta(hours=GAS_DAY_BEGINS.hour)
_A_RUN = re.compile(r"\b(?:weekend|wknd|week|month|balmo|evergreen|baseload|\d[- ]days?)\b", re.IGNORECASE)
_NO_COLON = re.compile(r"^(\d\d?)(\d\d)$")
_LAST_MINUTE = timedelta(hours=23, minutes=59)
_OWN_NAMES = {
    "gas_day": (Role.DAY, Role.FIRST_DAY),
    "last_gas_day": (Role.LAST_DAY,),
    "start": (Role.START, Role.FIRST_DAY),
    "end": (Role.END, Role.LAST_DAY),
}

_window = lru_cache(maxsize=8192)(delivery_window)


def window_of(line: Line, conventions: Conventions) -> Window:
    try:
        window = _window(*_edges(line, conventions))
    except CellError as error:
        columns = [each for role in _OWN_NAMES.get(error.column, ()) for each in line.columns(role)]
        raise CellError(str(error), columns[0].header if columns else error.column) from None
    if window is None:
        columns = line.table.of(Role.DAY, Role.FIRST_DAY, Role.START)
        raise CellError(
            "a Gas Day is needed, or else a start and an end", columns[0].header if columns else ""
        )
    return window


def _edges(line: Line, conventions: Conventions) -> tuple[str | None, str | None, date | None, date | None]:
    """A start and an end, or a first and a last Gas Day."""
    if line.slice.day:
        return None, None, line.slice.day, None
    start, end = line.text(Role.START) or None, line.text(Role.END) or None
    column, first, last = _days(line)
    if first is None or start or end:
        return start, end, first.day if first else None, last.day if last else None
    is_gas_day = column is not None and "gas" in column.words
    if line.text(Role.START_TIME) and line.text(Role.END_TIME):
        first = first._replace(time=_time(line, Role.START_TIME))
        last = (last or first)._replace(time=_time(line, Role.END_TIME))
        return _between(first, last, is_gas_day)
    if last and (first.time or (last.time and last.time < _LAST_MINUTE)):
        return _between(first, last, is_gas_day=False)
    moment = None if last or is_gas_day else first.time or _time_of_delivery(line)
    if moment is not None and moment < _NINE:
        first = first._replace(
            day=first.day - _DAY * (conventions.of("small hours", _small_hours) == "before")
        )
    if last is None and (counted := line.filled(Role.DAYS)):
        count = line.figure(counted[0]).value
        if count.denominator != 1 or not 0 < count <= limits.WINDOW_DAYS:
            raise CellError("a count of whole days is expected", counted[0].header)
        return None, None, first.day, first.day + _DAY * (int(count) - 1)
    if last is None and column and _lacks_its_end(line, column, first.day):
        raise CellError("this row speaks of several days, but gives only one; add its last", column.header)
    operating = column if column and "operating" in column.words and not column.own_name else None
    if operating and conventions.of("operating day", lambda: _which_day(operating)) == "calendar":
        return str(first.day), str((last or first).day), None, None
    has_end = line.text(Role.LAST_DAY)
    if last and has_end and conventions.of("last day", lambda: _last_day(line.table)) == "after":
        return None, None, first.day, last.day - _DAY
    return None, None, first.day, last.day if last else None


def _time_of_delivery(line: Line) -> timedelta | None:
    """From a column of its own, which may have 06:30 as 630."""
    for column in line.table.once("clocks", lambda: _clocks(line.table)):
        text = _NO_COLON.sub(r"\1:\2", line.row.cells[column.at])
        with suppress(CellError):
            return parse_written(f"2000-01-01 {text}", "a time of day is expected").time
    return None


def _clocks(table: Table) -> list[Column]:
    """Beside the date of a trade, a bare "Time" is that of the trade."""
    return [
        column
        for column in table.of(Role.START_TIME, Role.END_TIME, Role.UNREAD)
        if (column.shape == Shape.TIME or (column.shape == Shape.NUMBER and "time" in column.words))
        and not (table.is_literal or column.words & OF_PAPERWORK)
        and not (column.words <= {"time"} and table.of(Role.TRADE_DATE))
    ]


def _lacks_its_end(line: Line, column: Column, day: date) -> bool:
    """A weekend's gas that is dated Friday is dated by its trade."""
    runs = {found[0].lower() for cell in line.row.cells if (found := _A_RUN.search(cell))}
    if column.role == Role.FIRST_DAY:
        return bool(runs)
    return bool(runs & {"weekend", "wknd"}) and day.weekday() == calendar.FRIDAY and not column.own_name


def _which_day(column: Column) -> Point:
    choices = {"gas": "A Gas Day, from 09:00 to 09:00", "calendar": "A day from midnight to midnight"}
    return about(column, f"What kind of day is “{column.header}”?", choices)


def _days(line: Line) -> tuple[Column | None, Written | None, Written | None]:
    """A row for each day may give its deal's whole term as well."""
    single, firsts, lasts = line.filled(Role.DAY), line.filled(Role.FIRST_DAY), line.filled(Role.LAST_DAY)
    if single and firsts and not (line.table.is_literal or _has_row_for_each_day(line.table)):
        single = []
    elif single and firsts:
        lasts = []
    if not (single or firsts):
        heading, term = line.row.day_heading, line.filled(Role.TERM)
        first, last = parse_days(heading, line.table.calendar) if heading else (None, None)
        first, last = _read(line, term[0]) if term and not heading else (first, last)
        return None, first, _read(line, lasts[0])[0] if lasts else last
    column = (single or firsts)[0]
    first, last = _read(line, column)
    if lasts:
        closing = _read(line, lasts[0])
        last = closing[1] or closing[0]
    return column, first, last


def _read(line: Line, column: Column) -> tuple[Written, Written | None]:
    try:
        return parse_days(line.row.cells[column.at], line.table.calendar)
    except CellError as error:
        raise CellError(str(error), column.header) from None


def _has_row_for_each_day(table: Table) -> bool:
    days = (
        (table.text(row, Role.DAY), table.text(row, Role.FIRST_DAY)) for row in table.rows if not row.left_out
    )
    return table.once("row for each day", lambda: any(day not in ("", first) for day, first in days))


def _time(line: Line, role: Role) -> timedelta | None:
    try:
        return parse_written(f"2000-01-01 {line.text(role)}", "a time of day is expected, such as 14:00").time
    except CellError as error:
        raise line.needs(role, str(error)) from None


def _between(first: Written, last: Written, is_gas_day: bool) -> tuple[str, str, None, None]:
    start, end = (datetime.combine(each.day, time()) + (each.time or timedelta()) for each in (first, last))
    if last.time is None:
        end += _DAY + _NINE
    if first.time is None:
        start += _NINE
    if end.minute == 59:
        end = end.replace(second=0) + timedelta(minutes=1)
    if is_gas_day:  # its small hours are on the next date
        start += _DAY * (start.time() < GAS_DAY_BEGINS)
        end += _DAY * (end.time() <= GAS_DAY_BEGINS and end.date() == last.day)
    elif first.day == last.day and end <= start:
        end += _DAY
    return f"{start:%Y-%m-%d %H:%M}{first.zone}", f"{end:%Y-%m-%d %H:%M}{last.zone}", None, None


def _small_hours() -> Point:
    return Point(
        {"before": "The Gas Day before, which ends at 09:00", "same": "The Gas Day of that date"},
        "A delivery before 09:00",
        "To which Gas Day does a delivery before 09:00 belong?",
    )


def _last_day(table: Table) -> Point:
    column = table.of(Role.LAST_DAY)[0]
    presumed: str | None = "included"
    if {"exclusive", "excl", "excluded"} & column.words:
        presumed = "after"
    elif not (column.own_name or {"inclusive", "incl"} & column.words) and _may_end_a_day_late(table):
        presumed = None
    choices = {"included": "The last Gas Day of flow", "after": "The morning on which flow stops"}
    question = f"Is “{column.header}” the last Gas Day of flow, or the morning after it?"
    return about(column, question, choices, presumed)


def _may_end_a_day_late(table: Table) -> bool:
    """No row starts and ends on one date, and either each has two, or one deal's rows share their ends."""
    runs = []
    for row in table.kept:
        start, end = (
            table.text(row, Role.FIRST_DAY) or table.text(row, Role.DAY),
            table.text(row, Role.LAST_DAY),
        )
        with suppress(CellError):
            first, last = (parse_days(text, table.calendar)[0].day for text in (start, end))
            runs.append(((table.text(row, Role.DEAL), table.text(row, Role.PLANT)), first, last))
    lengths = {(last - first).days for _, first, last in runs}
    by_deal = grouped(sorted(set(runs)), lambda run: run[0]).items()
    is_chained = any(
        deal and one[2] == other[1] for (deal, _), own in by_deal for one, other in pairwise(own)
    )
    return 0 not in lengths and (is_chained or (lengths == {1} and len({run[1] for run in runs}) > 2))
