"""Exact numbers, as they are written in the United States."""

import re
from contextlib import suppress

from settlement.rules.money import ZERO, Exact
from settlement.tables import limits
from settlement.tables.cells.error import CellError
from settlement.tables.cells.words import parse_text, tidied

PLAIN = re.compile(
    rf"-?[0-9]{{1,{limits.DIGITS_BEFORE_POINT}}}(?:\.[0-9]{{1,{limits.DIGITS_AFTER_POINT}}})?",
)
_DRESSED = re.compile(r"\$? ?(?:\( ?\$? ?(?P<owed>[^()]+?) ?\)|(?P<sign>[-+]?) ?\$? ?(?P<size>.+))")
_HOUR_ENDING = re.compile(r"(?:he|hour ending)? ?0?(\d{1,2})(?::00){0,2}|(\d\d)00", re.ASCII)
_CLOCK_HOUR = re.compile(r"(0?[1-9]|1[0-2])(?::00){0,2} ?([ap])m")
_SIZE = re.compile(r"(?=\.?\d)(\d*|[1-9]\d{0,2}(?:,\d{3})+)(?:\.(\d*))?(?:[eE]([-+]?\d+))?", re.ASCII)
_PADDED_DASH = re.compile(r"\s*[-\N{EN DASH}]\s+")  # zero, in the comma format; a bare dash may mean unknown
_DECIMAL_COMMA = re.compile(r"[\d. ]*,\d+")
_LONGEST = 100
_HOUR_25 = (
    "an hour ending from 1 to 24 is expected. If the day the clocks go back is numbered 1 to 25, do not "
    "delete this row: make hour 3 a second hour 2 with repeated_hour Y, and number hours 4 to 25 as 3 to 24"
)
_TOO_LONG = (
    f"a number may have {limits.DIGITS_BEFORE_POINT} digits before the point "
    f"and {limits.DIGITS_AFTER_POINT} after it"
)


def parse_number(text: str) -> Exact:
    if PLAIN.fullmatch(text):
        return Exact(text)
    if _PADDED_DASH.fullmatch(text):
        return ZERO
    text = tidied(text).replace("\N{MINUS SIGN}", "-").replace("\N{EN DASH}", "-")
    if len(text) > _LONGEST:
        raise CellError(_TOO_LONG)
    if text.replace(" ", "") == "$-":  # zero, in a spreadsheet's accounting format
        return ZERO
    if text.endswith("-") and text[0] in "$.0123456789":  # as ledgers print it
        text = f"-{text[:-1].rstrip()}"
    dressed = _DRESSED.fullmatch(text)
    if not dressed or text.count("$") > 1:
        raise CellError(_wanted(text))
    size = _size(dressed["owed"] or dressed["size"])
    return -size if dressed["owed"] or dressed["sign"] == "-" else size


def parse_percent(text: str) -> Exact:
    """1.5 and 1.5% are both one and a half percent."""
    return parse_number(text.strip()[:-1] if text.strip().endswith("%") else text)


def parse_hour_ending(text: str) -> int:
    wanted = "an hour ending from 1 to 24 is expected; the hour that ends at midnight is 24"
    text = tidied(text).lower()
    if found := _HOUR_ENDING.fullmatch(text):
        text = found[1] or found[2]
    elif found := _CLOCK_HOUR.fullmatch(text):
        text = str(int(found[1]) % 12 + (12 if found[2] == "p" else 0))
    return _ordinal(text, 24, _HOUR_25 if text == "25" else wanted)


def parse_quarter(text: str) -> int:
    return _ordinal(text, 4, "the quarter of the hour, from 1 to 4, is expected")


def parse_digits(text: str) -> str:
    """An identifier such as a DUNS number, which a spreadsheet may have dressed as a quantity."""
    text = tidied(parse_text(text))
    if (closed_up := text.replace(" ", "")).isdigit():
        return closed_up
    found = _SIZE.fullmatch(text)
    if not found:
        return text
    number = parse_number(text)
    if number.denominator != 1 or (found[3] and len(found[2] or "") < int(found[3])):
        raise CellError(
            "a spreadsheet has changed these digits; format the column as text and type them again"
        )
    return str(number)


def _ordinal(text: str, last: int, wanted: str) -> int:
    with suppress(CellError):
        number = parse_number(text)
        if number.denominator == 1 and 1 <= number <= last and "$" not in text:
            return int(number)
    raise CellError(wanted)


def _size(text: str) -> Exact:
    found = _SIZE.fullmatch(text)
    if not found:
        raise CellError(_wanted(text))
    whole, fraction, exponent = found[1].replace(",", ""), (found[2] or "").rstrip("0"), int(found[3] or 0)
    digits, places = (whole + fraction).lstrip("0"), len(fraction) - exponent
    if places > limits.DIGITS_AFTER_POINT or len(digits) - places > limits.DIGITS_BEFORE_POINT:
        raise CellError(_TOO_LONG)
    return Exact(int(digits or 0) * 10 ** max(0, -places), 10 ** max(0, places))


def _wanted(text: str) -> str:
    if _DECIMAL_COMMA.fullmatch(text):
        return "this looks like a decimal comma; write the number with a point, such as 1234.50"
    if text.endswith("%"):
        return "a plain number is expected here, not a percentage"
    if text.startswith("#"):
        return "this is a spreadsheet's error; fix the formula, or type the number"
    return "a number is expected, such as 1234.50"
