"""One row of a statement, whatever format it came in."""

import hashlib
import re
from datetime import date
from typing import NamedTuple

from settlement.rules.money import Cents
from settlement.tables.cells import CellError, parse_label

LONGEST_TEXT = 2_000
LONGEST_REFERENCE = 60  # leaves room for a suffix, where a bank uses one reference twice
_NO_REFERENCE = re.compile(r"[\W0]*|NONREF|NONE|N/?A|NOT ?PROVIDED")
_TRACE = re.compile(r"\b(?:IMAD|TRN|TRACE|FED ?REF)\b[#:= ]+(?=[A-Z]*\d)([A-Z0-9]{8,40})\b", re.IGNORECASE)


class Transfer(NamedTuple):
    day: date | None  # only one that is left out may lack it
    cents: Cents  # money in is positive
    reference: str
    text: str = ""
    account: str = ""
    left_out: str = ""  # why it can be neither a receipt nor a payout
    invoice: int | None = None  # its number, where a file of receipts states it


def transfer_of(
    day: date | None, cents: Cents, reference: str, text: str, *, account: str, currency: str, left_out: str
) -> Transfer:
    text = " ".join("".join(each if each.isprintable() else " " for each in text[:LONGEST_TEXT]).split())
    if currency.upper() not in ("", "USD", "US$", "$", "US DOLLAR", "US DOLLARS"):
        left_out = left_out or f"It is in {currency}, and not in US dollars."
    left_out = left_out or ("" if cents else "It moves no money.")
    return Transfer(day, cents, _reference(reference, day, cents, text), text, account, left_out)


def direction_of(type_code: int) -> int:
    """By the ranges of BAI's codes: 1 for a credit, -1 for a debit, and 0 for a balance or a message."""
    if 100 <= type_code < 400 or 920 <= type_code < 960:
        return 1
    return -1 if 400 <= type_code < 700 or type_code >= 960 else 0


def _reference(given: str, day: date | None, cents: Cents, text: str) -> str:
    """The bank's, or a trace number in the text, or else one that the same row will get in any file."""
    for each in (given, *_TRACE.findall(text)):
        try:
            label = parse_label(each.strip()[-LONGEST_REFERENCE:])
        except CellError:  # blank, or ruined by a spreadsheet
            continue
        if not _NO_REFERENCE.fullmatch(label):
            return label
    return f"ROW-{hashlib.sha256(f'{day} {cents} {text.upper()}'.encode()).hexdigest()[:10].upper()}"
