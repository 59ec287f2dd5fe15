"""Exact numbers, as they are written in the United States."""

import re

from settlement.rules.money import ZERO, Exact
from settlement.tables import limits
from settlement.tables.cells.error import CellError
from settlement.tables.cells.words import tidied

PLAIN = re.compile(
    rf"-?[0-9]{{1,{limits.DIGITS_BEFORE_POINT}}}(?:\.[0-9]{{1,{limits.DIGITS_AFTER_POINT}}})?",
)
_DRESSED = re.compile(r"\$? ?(?:\( ?\$? ?(?P<owed>[^()]+?) ?\)|(?P<sign>[-+]?) ?\$? ?(?P<size>.+))")
_SIZE = re.compile(r"(?=\.?\d)(\d*|[1-9]\d{0,2}(?:,\d{3})+)(?:\.(\d*))?(?:[eE]([-+]?\d+))?", re.ASCII)
_DECIMAL_COMMA = re.compile(r"[\d. ]*,\d+")
_LONGEST = 100
_TOO_LONG = (
    f"a number may have {limits.DIGITS_BEFORE_POINT} digits before the point "
    f"and {limits.DIGITS_AFTER_POINT} after it"
)


def parse_number(text: str) -> Exact:
    if PLAIN.fullmatch(text):
        return Exact(text)
    text = tidied(text).replace("\N{MINUS SIGN}", "-").replace("\N{EN DASH}", "-")
    if len(text) > _LONGEST:
        raise CellError(_TOO_LONG)
    if text.replace(" ", "") == "$-":  # zero, in a spreadsheet's accounting format
        return ZERO
    dressed = _DRESSED.fullmatch(text)
    if not dressed or text.count("$") > 1:
        raise CellError(_wanted(text))
    size = _size(dressed["owed"] or dressed["size"])
    return -size if dressed["owed"] or dressed["sign"] == "-" else size


def parse_percent(text: str) -> Exact:
    """1.5 and 1.5% are both one and a half percent."""
    return parse_number(text.strip().removesuffix("%"))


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
        return "a plain number is wanted here, not a percentage"
    if text.startswith("#"):
        return "this is a spreadsheet's error; mend the formula, or type the number"
    return "a number is wanted, such as 1234.50"
