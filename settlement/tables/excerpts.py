"""Reading only some days of a table that has a row for each interval or hour."""

from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

from settlement.rules.intervals import Window, operating_day
from settlement.tables.cells import CellError, parse_date
from settlement.tables.files.sheet import Sieve
from settlement.tables.header import Header


class Excerpt(NamedTuple):
    """Rows outside the window are neither kept nor checked."""

    window: Window
    skimmed: bool = False  # quicker, but warnings may be missed and rows misnumbered

    def of(self, header: Header) -> Header:
        if not (self.skimmed and header.sheet.sieved):
            return header
        sieve = Sieve(header.positions["operating_day"], cache(self._may_touch))
        return replace(header, sheet=replace(header.sheet, below=partial(header.sheet.sieved, sieve)))

    def _may_touch(self, day: str) -> bool:
        try:
            return self.window.overlap(operating_day(parse_date(day))) is not None
        except CellError:
            return True
