"""A reading: what was found in one of a supplier's documents, as plain values."""

from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum
from typing import NamedTuple

from settlement.rules.money import Exact

# Raise it when the same bytes would be read differently, so that stored readings are made again.
READER_VERSION = 1


class State(StrEnum):
    READ = "read"
    NEEDS_OCR = "needs_ocr"  # some page is a scan and the OCR engine is absent; the others are read
    LOCKED = "locked"
    DAMAGED = "damaged"
    TOO_LARGE = "too_large"
    TOO_SLOW = "too_slow"
    UNSUPPORTED = "unsupported"


class Medium(StrEnum):
    TEXT = "text"
    SCAN = "scan"
    SHEET = "sheet"


class LineKind(StrEnum):
    PURCHASE = "purchase"  # gas that the supplier sold
    SALE = "sale"  # gas that it bought back
    ADJUSTMENT = "adjustment"  # a credit or change to gas billed elsewhere, which is not a whole line
    VARIABLE_CHARGE = "variable_charge"
    FIXED_CHARGE = "fixed_charge"  # a demand or reservation charge
    PENALTY = "penalty"
    OTHER = "other"  # such as interest, a payment or a swap


class Box(NamedTuple):
    """A place on a page's picture, in fractions of its width and height from the top left."""

    left: float
    top: float
    right: float
    bottom: float


class Word(NamedTuple):
    text: str
    box: Box


@dataclass(frozen=True)
class Page:
    """A page has words, and a size that gives its shape. A sheet has a title and rows of cells instead."""

    number: int  # from 1
    medium: Medium
    width: int = 0
    height: int = 0
    turn: int = 0  # the degrees clockwise by which its picture is turned to stand upright
    words: tuple[Word, ...] = ()
    hidden_words: int = 0  # in the file and not on the page as it is rendered; no line rests on them
    title: str = ""
    rows: tuple[tuple[str, ...], ...] = ()


@dataclass(frozen=True)
class Line:
    """One purchase, sale or charge. The quantity is that of all its days; a reversal's is below zero."""

    number: int  # from 1, through the whole document
    kind: LineKind
    page: int
    text: str
    box: Box | None = None  # on a page
    row: int | None = None  # in a sheet, from 1
    first_day: date | None = None
    last_day: date | None = None
    quantity: Exact | None = None
    unit: str = "MMBtu"  # or Mcf, gal or bbl, if it is priced so
    heat_content: Exact | None = None  # MMBtu in one of those
    price: Exact | None = None
    included_rate: Exact | None = None  # the part of the price that is shown to be variable charges
    amount: Exact | None = None
    references: tuple[str, ...] = ()  # whatever on the line or its heading may be a deal's number
    invoice_number: str = ""
    table: int = 0  # lines under other column headings may show the same gas again
    buyer: str = ""  # as the document names them, if it does
    seller: str = ""
    side: str = ""  # "bought" or "sold", if it is called so, by whichever party
    is_confirmation: bool = False  # it says what was agreed, and not what was billed
    is_rebill: bool = False  # it is called a correction of something billed before
    doubt: str = ""  # why no deal can match on it unless a person looks

    @property
    def days(self) -> list[date]:
        if not (self.first_day and self.last_day):
            return []
        return [self.first_day + timedelta(n) for n in range((self.last_day - self.first_day).days + 1)]

    @property
    def daily_quantity(self) -> Exact | None:
        return self.quantity / len(self.days) if self.quantity is not None and self.days else None


@dataclass(frozen=True)
class Reading:
    state: State
    problem: str = ""  # a sentence for people, unless the state is READ
    pages: tuple[Page, ...] = ()
    lines: tuple[Line, ...] = ()
    is_complete: bool | None = None  # whether the lines add up to the document's total; None if it has none
    issued_on: date | None = None
    is_replacement: bool = False  # it calls itself a revised or corrected document
    cited_invoices: tuple[str, ...] = ()  # the numbers of those that it says it replaces or corrects
    names: tuple[str, ...] = ()  # the first of its words, among which is the supplier's name
    version: int = READER_VERSION
