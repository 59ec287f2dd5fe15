"""One cell's text to a value. Each parser takes what people type, and refuses what it would have to guess."""

from settlement.tables.cells.clock import parse_moment, parse_window
from settlement.tables.cells.dates import parse_date
from settlement.tables.cells.error import CellError
from settlement.tables.cells.numbers import (
    parse_digits,
    parse_hour_ending,
    parse_number,
    parse_percent,
    parse_quarter,
)
from settlement.tables.cells.words import parse_code, parse_flag, parse_label, parse_text, squeezed

__all__ = [
    "CellError",
    "parse_code",
    "parse_date",
    "parse_digits",
    "parse_flag",
    "parse_hour_ending",
    "parse_label",
    "parse_moment",
    "parse_number",
    "parse_percent",
    "parse_quarter",
    "parse_text",
    "parse_window",
    "squeezed",
]
