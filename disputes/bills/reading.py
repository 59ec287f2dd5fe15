"""Reads ERCOT's miscellaneous invoice. Its schema leaves a line's four descriptions free, and we have seen no
real one, so all that is assumed about them is here. The page and docs/claim-package.md say the same."""

import re
from collections.abc import Callable, Sequence
from datetime import date
from typing import NamedTuple, TypeVar
from xml.etree.ElementTree import Element

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import ParseError, fromstring

from settlement.rules.money import Cents, round_cents
from settlement.rules.operating_loss import LALCAPAMT, LCAPCSAMT, OPLPAMT
from settlement.tables import Source
from settlement.tables.cells import CellError, parse_date, parse_number
from settlement.tables.cells.dates import MONTHS
from settlement.tables.files.sheet import refusal
from web import wording

Value = TypeVar("Value")

LONGEST_NUMBER = 32
DESCRIPTIONS = ("DescriptionOne", "DescriptionTwo", "DescriptionThree", "DescriptionFour")
ENTER_IT = "If this is the right invoice, enter its figures instead"

_MONTH = rf"(?:{'|'.join(MONTHS)})\.?"
_DATE = re.compile(
    r"(?<![\w/.])(?:\d{4}-\d\d-\d\d|\d\d?/\d\d?/(?:\d{4}|\d\d)"
    rf"|\d\d?[- ]?{_MONTH}(?:[- ]?\d{{4}}|-\d\d)|{_MONTH} \d\d?,? \d{{4}})(?![\w/])",
    re.IGNORECASE,
)
# What is left of a run of days, such as "02/13 to 02/19/2021", once its whole dates are taken out.
_PART_OF_A_DATE = re.compile(
    rf"\d/\d|\b{_MONTH} \d|\b\d\d? ?(?:-|–|to|through|thru|and|&|,) ?@", re.IGNORECASE
)
_LOSS = re.compile(r"operating[- ]loss", re.IGNORECASE)
_CHARGE = re.compile(f"{LCAPCSAMT}|{LALCAPAMT}", re.IGNORECASE)
_NOT_THE_PAYMENT = re.compile(r"\wAMT\b|\b(?:charge|uplift|interest|fee)s?\b", re.IGNORECASE)


class LineTerms(NamedTuple):
    text: str
    cents: Cents  # negative is paid by ERCOT
    is_payment: bool
    day: date | None  # the last that it names
    is_of_one_day: bool


class BillTerms(NamedTuple):
    number: str
    dated: date
    lines: Sequence[LineTerms]


class Recipient(NamedTuple):
    name: str
    account: str


def read_invoice(file: Source) -> tuple[Recipient, BillTerms]:
    """Raises `BadInput`."""
    try:
        root = fromstring(file.data)
    except (ParseError, DefusedXmlException, LookupError, ValueError) as error:
        why = f" ({error})" if isinstance(error, ParseError) else ""
        raise refusal(file.name, f"it cannot be read as XML{why}. {ENTER_IT}") from None
    if (kind := root.tag.rpartition("}")[2]) != "Misc_Invoice":
        raise refusal(file.name, f"it is a {kind[:64]}, and not ERCOT's miscellaneous invoice (Misc_Invoice)")
    try:
        return Recipient(_text(root, "RecipientAccountName"), _text(root, "RecipientAccountID")), _terms(root)
    except CellError as error:
        raise refusal(file.name, str(error)) from None


def line_of(text: str, cents: Cents, category: str = "") -> LineTerms:
    """Without its charge type, only money that ERCOT pays for an operating loss is taken for the payment."""
    is_in_words = cents < 0 and _LOSS.search(f"{text} {category}") and not _NOT_THE_PAYMENT.search(text)
    is_payment = bool(OPLPAMT in text.upper() or is_in_words) and not _CHARGE.search(text)
    try:
        days = {parse_date(each) for each in _DATE.findall(text)}
    except CellError:
        days = set()
    is_of_one_day = len(days) == 1 and not _PART_OF_A_DATE.search(_DATE.sub("@", text))
    return LineTerms(text, cents, is_payment, max(days, default=None), is_of_one_day)


def _terms(root: Element) -> BillTerms:
    number, category = _text(root, "InvoiceID"), _text(root, "Category")
    if not 0 < len(number) <= LONGEST_NUMBER:
        raise CellError(f"its InvoiceID must have 1 to {LONGEST_NUMBER} characters")
    total = round_cents(_value(root, "InvoiceTotal", parse_number))
    lines = [
        line_of(
            " · ".join(filter(None, (_text(detail, name) for name in DESCRIPTIONS))),
            round_cents(_value(detail, "DetailAmount", parse_number, f" of line {place}")),
            category,
        )
        for place, detail in enumerate(root.iterfind(".//{*}InvoiceDetail"), start=1)
    ] or [line_of(category, total)]
    if (summed := sum(line.cents for line in lines)) != total:
        raise CellError(
            f"its lines add up to {wording.money(summed)}, but its total is {wording.money(total)}"
        )
    if not any(line.is_payment or _CHARGE.search(line.text) for line in lines):
        raise CellError(f"none of its lines is recognized as an operating-loss payment or charge. {ENTER_IT}")
    return BillTerms(number, _value(root, "InvoiceDate", parse_date), lines)


def _value(parent: Element, name: str, parse: Callable[[str], Value], where: str = "") -> Value:
    text = _text(parent, name)
    try:
        return parse(text)
    except CellError as error:
        found = f"“{text[:40]}”" if text else "missing"
        raise CellError(f"the {name}{where} is {found}: {error}") from None


def _text(parent: Element, name: str) -> str:
    return " ".join(parent.findtext(f".//{{*}}{name}", "").split())
