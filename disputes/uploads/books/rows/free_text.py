"""What a remark, a flag or a heading says of a row."""

import re
from functools import lru_cache
from typing import NamedTuple

from disputes.uploads.books.layout.table import Column
from disputes.uploads.books.words import spellings
from disputes.uploads.books.words.facts import BOUGHT, FUEL, LEFT_OUT, Fact, is_contradictory, said_in
from disputes.uploads.books.words.spellings import word_set
from disputes.uploads.books.words.vocabulary import COMPANIES
from disputes.uploads.books.words.wording import has_money, is_blank, wording_of

NONE: frozenset[Fact] = frozenset()
GRAVE = frozenset((*LEFT_OUT, Fact.SELL, Fact.REVERSAL, Fact.VARIABLE_CHARGE, Fact.CUT, Fact.DOUBT))
_GRAVE_IN_A_NOTE = frozenset((Fact.CUT, Fact.DEAD, Fact.FINANCIAL, Fact.SELL, Fact.REVERSAL))
_ALARMS = word_set(
    "spec speculative weekday weekdays bookout ignore disputed injection injected reversed parked indicative"
)
_OTHER_TERMS = re.compile(
    r"(?i)\bonly [\d,]{3,}|\d ?% (?:to|for)\b|\b(?:to|into|for) storage|\bmon\w*-fri|\bquote only|\bin cents"
    r"|\b(?:sat|sun)\w* only|^over index|^(?:moved|redirected|diverted) to|^flows? (?:thru|through|until)"
    r"|(?:n['’]t|\bnot|failed to) (?:count|flow|deliver|ours|a purchase)|fell through|deal pulled|^no gas"
    r"|info(?:rmation)? only|already (?:counted|included)|^included in \S*\d|^test$|^unconfirmed$"
)
REPLACING = re.compile(r"(?:REPLACE|SUPERSEDE|AMEND|CORRECT)S (?:DEAL |TRADE |TICKET )?#?([\w./-]*\w)")
_WHOLLY_CANCELED = re.compile(
    r"(?i)(?:cancell?ed|voided|busted)(?: by (?:the )?[a-z]+)?(?: (?:before|prior to) (?:flow|delivery))?\.?"
)
_OF_A_SENTENCE = word_set("are is negative excludes excluding includes including template net shown taxes")
_OF_A_COMPANY = COMPANIES | {"statement", "invoice"}
EXPECTED = word_set("delivered flowed received confirmed approved")
_WANTED = word_set("active current latest include included valid live physical")


class Label(NamedTuple):
    """One cell's word on its row. With `doubts`, it stands only if the row's other cells settle those."""

    column: str
    text: str
    facts: frozenset[Fact]
    doubts: frozenset[Fact] = NONE


def of_free_text(text: str, *, is_note: bool) -> tuple[frozenset[Fact], frozenset[Fact]]:
    """A remark is taken at its word only if it says one thing, and nothing else."""
    facts, is_whole = said_in(text)
    wording, grave = wording_of(text), _GRAVE_IN_A_NOTE if is_note else GRAVE
    is_alarming = _ALARMS.intersection(wording.words) or _OTHER_TERMS.search(text)
    if is_alarming or (wording.period and "volume" in wording.words):
        return NONE, frozenset((Fact.DOUBT,))
    if Fact.DEAD in facts and _WHOLLY_CANCELED.fullmatch(text):
        return frozenset((Fact.DEAD,)), NONE
    if Fact.CUT in facts:
        return NONE, frozenset((Fact.CUT,))
    is_of_fuel = not is_note or is_whole or facts & FUEL or any(map(str.isdigit, text))
    if Fact.RETURN in facts and is_of_fuel:
        return NONE, (facts & grave) | {Fact.SELL}
    if is_note and Fact.VARIABLE_CHARGE in facts and has_money(text) and "incl" not in text:
        return NONE, frozenset((Fact.DOUBT,))
    if is_note:
        is_bare = is_whole and not any(map(str.isdigit, text)) and not facts - {*grave, Fact.PLAIN, Fact.GAS}
        is_plain = is_bare and len(facts & grave) == 1 and Fact.FINANCIAL not in facts
        is_lone = is_whole and len(wording.words) < 3 and Fact.OF_A_MARKET not in facts
        lone = facts & {Fact.FIXED_CHARGE, Fact.OTHER_COMMODITY} if is_lone else NONE
        return (facts & grave, NONE) if is_plain else (NONE, (facts & grave) | lone)
    if facts & BOUGHT:
        facts -= {Fact.VARIABLE_CHARGE}
    if is_whole and not facts & {Fact.DOUBT, Fact.OTHER_COMMODITY} and not is_contradictory(facts):
        return facts - {Fact.LIVE}, NONE
    return facts & (FUEL if facts & grave else {*FUEL, *BOUGHT}), facts & grave


def is_marking(column: Column) -> bool:
    """Such as "Rescinded on" or "Strike", under which a purchase that stands has nothing."""
    header = column.header.lower()
    facts = said_in(header).facts & {Fact.DEAD, Fact.REVERSAL, Fact.RETURN}
    return bool(facts) or "strike" in header or "withdrawn" in header


def is_odd_kind(text: str) -> bool:
    """Whether one of the few words that sort a table's rows may set some apart from its purchases."""
    facts, is_whole = said_in(text)
    return is_whole and bool(facts & GRAVE) and Fact.OF_A_MARKET not in facts


def of_flag(column: Column, text: str) -> frozenset[Fact]:
    words, is_no = column.words, is_blank(text) or text.lower() in spellings.NO
    if words & _WANTED:
        return frozenset([Fact.FINANCIAL if "physical" in words else Fact.DEAD] * (is_no and bool(text)))
    if "buy" in words:
        return frozenset((Fact.SELL if is_no else Fact.BUY,))
    if is_no or words & EXPECTED:
        return NONE
    facts = said_in(" ".join(words)).facts
    return frozenset(
        [Fact.FINANCIAL] if "hedge" in words else facts & {Fact.SELL, Fact.FINANCIAL} or [Fact.DEAD]
    )


@lru_cache(maxsize=1024)
def of_heading(text: str, shared: frozenset[Fact]) -> Label:
    """Such as "Sales" or "Canceled deals", over some rows or on their tab. "Buys and sells" says nothing.

    What is `shared` by the headings of all the book's rows is more likely its title than a kind of row.
    """
    facts, is_whole = said_in(text)
    words, label = set(wording_of(text).words), Label("the heading", text, NONE)
    if facts & BOUGHT or words & _OF_A_SENTENCE:
        return label
    if words & _OF_A_COMPANY or is_contradictory(facts):  # a supplier's sales are the QSE's purchases
        return label._replace(doubts=(facts - shared) & {Fact.SELL})
    if Fact.RETURN in facts:
        return label._replace(doubts=frozenset((Fact.SELL,)))
    if not is_whole:
        return label._replace(doubts=facts & _GRAVE_IN_A_NOTE)
    if Fact.DOUBT in facts or Fact.OTHER_COMMODITY in facts or facts & shared & GRAVE:
        return label._replace(doubts=facts & GRAVE)
    return label._replace(facts=facts & {*GRAVE, Fact.INDEXED, Fact.FIXED_PRICE, Fact.OIL})
