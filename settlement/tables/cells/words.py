"""Codes, text and flags."""

import re
import unicodedata
from collections.abc import Iterable
from difflib import get_close_matches

from settlement.tables import limits
from settlement.tables.cells.error import CellError

_LONGEST_NAME = 200
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\u202a\u202c\u00ad"))
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_CODE = re.compile(r"\w([\w.&-]*\w)?")
_FORMULA_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?]|#+)")
_SHORTENED_NUMBER = re.compile(r"\d\.\d+E\+\d+")
_FLAGS = {
    **dict.fromkeys(("y", "yes", "t", "true", "1", "1.0"), True),
    **dict.fromkeys(("n", "no", "f", "false", "0", "0.0"), False),
}


def tidied(text: str) -> str:
    """With single plain spaces, and without the characters that a paste brings along unseen."""
    if len(text) > limits.TEXT_CHARACTERS:  # too long for any parser, and costly to split
        return text.strip()
    return " ".join((text if text.isascii() else text.translate(_INVISIBLE)).split())


def squeezed(text: str) -> str:
    """What is left of a name when case, spacing and punctuation do not count."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text[:_LONGEST_NAME]).casefold()))


def nearest(name: str, known: Iterable[str]) -> str:
    by_squeezed = {squeezed(each): each for each in known}
    return by_squeezed[get_close_matches(squeezed(name), by_squeezed, n=1, cutoff=0)[0]]


def parse_text(text: str) -> str:
    if len(text) > limits.TEXT_CHARACTERS:
        raise CellError(f"the limit is {limits.TEXT_CHARACTERS:,} characters")
    if _CONTROL.search(text.strip()):
        raise CellError("text without control characters is expected")
    return text.strip().replace("\r\n", "\n").replace("\r", "\n")


def parse_label(text: str) -> str:
    """A user's own reference, such as a deal's: any characters, in capitals."""
    text = parse_text(text)
    if "\n" in text or "\t" in text:
        raise CellError("a value without a line break or a tab is expected")
    label = tidied(unicodedata.normalize("NFKC", text).upper())
    if not 0 < len(label) <= limits.CODE_CHARACTERS:
        raise CellError(f"from 1 to {limits.CODE_CHARACTERS} characters are expected")
    if _FORMULA_ERROR.fullmatch(label):
        raise CellError("this is a spreadsheet's error; fix the formula, or type the value")
    if _SHORTENED_NUMBER.fullmatch(label):
        raise CellError("a spreadsheet has shortened this; format the column as text and type it again")
    return label


def parse_code(text: str) -> str:
    code = parse_label(text).replace(" ", "_")
    if not _CODE.fullmatch(code):
        raise CellError("a code of letters, digits and _ . & - is expected, such as UNIT_1")
    return code


def parse_flag(text: str) -> bool:
    try:
        return _FLAGS[tidied(text).lower()]
    except KeyError:
        raise CellError("Y or N is expected") from None
