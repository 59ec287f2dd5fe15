"""The cells of a row that are taken as they are: references, details, and the rest of our own columns."""

import unicodedata
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from typing import Any

from disputes.deals.details import DETAILS
from disputes.uploads.books.entry import Entry
from disputes.uploads.books.figures.volumes import Volume
from disputes.uploads.books.layout.table import Line
from disputes.uploads.books.words.days import parse_days
from disputes.uploads.books.words.facts import Fact
from disputes.uploads.books.words.spellings import word_set
from disputes.uploads.books.words.vocabulary import Role
from settlement.tables import TABLES, fields
from settlement.tables.cells import CellError, parse_date, parse_flag, parse_label, parse_text

_NO_REFERENCE = word_set("TBD TBA PENDING ? 0")
_SPREAD = next(column for column in TABLES["fuel"].columns if column.name == "spread")


@lru_cache(maxsize=4096)
def _name(cell: str) -> str:
    """One name however it was pasted, so that a deal that is sent again is seen to be the same."""
    return unicodedata.normalize("NFC", parse_text(cell))


_PARSERS: dict[Role, Callable[[str], Any]] = {
    Role.DEAL: parse_label,
    Role.SELLS_BACK: parse_label,
    Role.DEAL_QUANTITY: fields.above_zero,
    Role.DEAL_DAILY_QUANTITY: fields.above_zero,
    Role.SPREAD: _SPREAD.parse,
    Role.ONLY_ON: parse_date,
    Role.PROVISIONAL: parse_flag,
}
_DETAILS = {Role(name): parse_date if each.is_day else _name for name, each in DETAILS.items()}


def take_own_cells(entry: Entry, line: Line, volume: Volume | None) -> None:
    for role, parse in _PARSERS.items():
        if text := line.text(role):
            setattr(entry, role.value, _parsed(line, role, parse, text))
    for role, parse in _DETAILS.items():
        if (text := line.text(role)) and (parse is _name or line.columns(role)[0].own_name):
            entry.details[role.value] = _parsed(line, role, parse, text)
        elif text:
            with suppress(CellError):  # it changes no amount
                entry.details[role.value] = parse_days(text, line.table.calendar)[0].day
    entry.provisional |= Fact.PROVISIONAL in line.row.facts and not entry.is_literal
    if entry.is_literal:
        entry.has_blank_unit = not (line.text(Role.VOLUME_UNIT) or line.table.usual_unit)
        _check_own(entry, line, volume)
        return
    entry.deal, entry.sells_back = (
        "" if each in _NO_REFERENCE else each for each in (entry.deal, entry.sells_back)
    )


def _parsed(line: Line, role: Role, parse: Callable[[str], Any], text: str) -> Any:
    try:
        return parse(text)
    except CellError as error:
        raise line.needs(role, str(error)) from None


def _check_own(entry: Entry, line: Line, volume: Volume | None) -> None:
    if not entry.deal and line.columns(Role.DEAL):
        raise line.needs(Role.DEAL)
    if volume and not volume.quantity:
        raise CellError("a number above zero is expected", volume.column.header)
    has_own, has_whole = volume or entry.share_pct, entry.deal_quantity or entry.deal_daily_quantity
    is_sale = entry.sells_back or Fact.SELL in line.row.facts
    if not has_own and not (has_whole and (is_sale or not entry.resource)):
        raise line.needs(Role.VOLUME, "a quantity, or a percent of the deal, is needed")
