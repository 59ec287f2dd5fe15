"""Reading only some days of a table that has a row for each interval or hour."""

from dataclasses import replace
from functools import partial

from settlement.rules.intervals import Window, operating_day
from settlement.tables.cells import CellError, parse_date
from settlement.tables.files.sheet import Sieve
from settlement.tables.header import Header


def skimmed(header: Header, window: Window) -> Header:
    """Its sheet drops most rows of other days unread, if its format can. The converter drops the rest."""
    if not header.sheet.sieved:
        return header
    is_wanted: dict[str, bool] = {}

    def keeps(day: str) -> bool:
        if day in is_wanted:
            return is_wanted[day]
        is_wanted[day] = _may_touch(day, window)
        return True  # each way of writing a day gets through once, for the warning of day-first dates

    below = partial(header.sheet.sieved, Sieve(header.positions["operating_day"], keeps))
    return replace(header, sheet=replace(header.sheet, below=below))


def _may_touch(day: str, window: Window) -> bool:
    try:
        return window.overlap(operating_day(parse_date(day))) is not None
    except CellError:
        return True
