"""The building blocks of a table. Each makes the `Field` for the row's field of that name."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from datetime import date
from typing import Any

from settlement.rules.intervals import Hour, Interval, Window, gas_day, label, time_text
from settlement.rules.money import Exact, decimal_text
from settlement.tables import cells
from settlement.tables.cells import CellError, squeezed
from settlement.tables.cells.clock import labeled_interval, moment_text
from settlement.tables.schema import Column, Field

_UNIT = re.compile(r", (\$/\w+|\$|MWh|MW|MMBtu/MWh)(?:;|$| for the row)")


def single(
    name: str, description: str, parse: Callable[[str], Any], show: Callable[[Any], str] = str, **options: Any
) -> Field:
    """A field of one column. `options` are those of `Column`, here and below."""
    column = Column(name, description, parse, **options)
    return Field(
        name, (column,), lambda value: ("" if value is None and not column.if_absent else show(value),)
    )


def code(name: str, description: str, **options: Any) -> Field:
    return single(name, description, cells.parse_code, blank="", **options)


def reference(name: str, description: str, **options: Any) -> Field:
    """Like a code, but the user's own, so any character will do."""
    return single(name, description, cells.parse_label, blank="", **options)


def text(name: str, description: str, **options: Any) -> Field:
    return single(name, description, cells.parse_text, blank="", **options)


def day(name: str, description: str, **options: Any) -> Field:
    return single(name, description, cells.parse_date, date.isoformat, **options)


def flag(name: str, description: str, *, blank: bool | None = False, **options: Any) -> Field:
    return single(
        name,
        description,
        cells.parse_flag,
        flag_text,
        optional=True,
        blank=blank,
        choices=("Y", "N"),
        **options,
    )


def number(
    name: str, description: str, parse: Callable[[str], Exact] = cells.parse_number, **options: Any
) -> Field:
    """`parse` may be `above_zero`, `whole_cents` or `percent_below_100`.

    Its unit is the one that its description gives after a comma, unless `options` has another.
    """
    described = _UNIT.search(description)
    options.setdefault("unit", described[1] if described else "")
    return single(name, description, parse, decimal_text, numeric=True, **options)


def choice(
    name: str, description: str, values: Iterable[str], also: Mapping[str, str] | None = None, **options: Any
) -> Field:
    """One of `values`, such as the members of a StrEnum, or of the other spellings in `also`."""
    choices = tuple(values)
    spellings = {squeezed(each): each for each in choices}
    spellings |= {squeezed(spelling): each for spelling, each in (also or {}).items()}

    def parse(cell: str) -> str:
        try:
            return spellings[squeezed(cell)]
        except KeyError:
            raise CellError(f"one of {', '.join(choices)} is expected") from None

    return single(name, description, parse, choices=tuple(map(str, choices)), **options)


def above_zero(cell: str) -> Exact:
    if (value := cells.parse_number(cell)) <= 0:
        raise CellError("a number above zero is expected")
    return value


def whole_cents(cell: str) -> Exact:
    if 100 % (value := cells.parse_number(cell)).denominator:
        raise CellError("dollars and whole cents are expected")
    return value


def percent_below_100(cell: str) -> Exact:
    if not 0 <= (value := cells.parse_percent(cell)) < 100:
        raise CellError("a percentage from 0 to below 100 is expected")
    return value


def flag_text(value: bool) -> str:
    return "Y" if value else "N"


_OPERATING_DAY = Column("operating_day", "The Operating Day", cells.parse_date, aliases=("delivery date",))
_HOUR_ENDING = Column(
    "hour_ending", "The hour ending, 1 to 24", cells.parse_hour_ending, aliases=("delivery hour", "HE")
)
_QUARTER = Column(
    "interval", "The quarter of the hour, 1 to 4", cells.parse_quarter, aliases=("delivery interval",)
)
(_REPEATED,) = flag(
    "repeated_hour",
    "Y in the second hour ending 2 of the day the clocks go back",
    aliases=("repeated hour flag", "repeat hour flag", "DST flag"),
).columns


def _interval_cells(interval: Interval) -> tuple[str, str, str, str]:
    operating_day, hour_ending, quarter, repeated = label(interval)
    return operating_day.isoformat(), str(hour_ending), str(quarter), flag_text(repeated)


def _hour_cells(hour: Hour) -> tuple[str, str, str]:
    operating_day, hour_ending, _, repeated = _interval_cells(hour)
    return operating_day, hour_ending, repeated


def _hour(operating_day: date, hour_ending: int, repeated: bool) -> Hour:
    return labeled_interval(operating_day, hour_ending, 1, repeated)


INTERVAL = Field(
    "interval",
    (_OPERATING_DAY, _HOUR_ENDING, _QUARTER, _REPEATED),
    _interval_cells,
    labeled_interval,
    is_interval=True,
)
HOUR = Field("hour", (_OPERATING_DAY, _HOUR_ENDING, _REPEATED), _hour_cells, _hour, is_interval=True)
QUARTER = Field(
    "quarter",
    (replace(_QUARTER, description=f"{_QUARTER.description}; blank is all four", optional=True),),
    lambda quarter: (str(quarter or ""),),
)

_START = Column("start", "When it starts, in Central Prevailing Time", str)
_END = Column("end", "When it ends; a bare date takes in that whole day", str)
_GAS_DAY = Column(
    "gas_day", "The Gas Day, 09:00 to 09:00, in place of start and end", cells.parse_date, optional=True
)


def _window_cells(window: Window) -> tuple[str, str]:
    return time_text(window.start), time_text(window.end)


def _window_or_gas_day(start: str | None, end: str | None, day: date | None) -> Window:
    if day and (start or end):
        if start and end and cells.parse_window(start, end) == gas_day(day):
            return gas_day(day)
        raise CellError("either a gas_day or a start and an end is expected, not both", "gas_day")
    if day:
        return gas_day(day)
    if not (start and end):
        raise CellError("a start and an end are needed, or else a gas_day", "end" if start else "start")
    return cells.parse_window(start, end)


WINDOW = Field("window", (_START, _END), _window_cells, cells.parse_window)
WINDOW_OR_GAS_DAY = Field(
    "window",
    (replace(_START, optional=True), replace(_END, optional=True), _GAS_DAY),
    lambda window: (*_window_cells(window), ""),
    _window_or_gas_day,
    either=(("start", "end"), ("gas_day",)),
)
START_MINUTE = single("start", _START.description, cells.parse_moment, moment_text)
END_MINUTE = single("end", _END.description, lambda cell: cells.parse_moment(cell, is_end=True), moment_text)
