"""What one cell under a status, a side, a product or a remark says, beside the others of its column."""

import re
from collections import Counter
from functools import cache

from disputes.uploads.books.layout.table import Column, Table
from disputes.uploads.books.rows.free_text import (
    EXPECTED,
    GRAVE,
    NONE,
    Label,
    is_marking,
    is_odd_kind,
    of_flag,
    of_free_text,
)
from disputes.uploads.books.words import spellings
from disputes.uploads.books.words.facts import (
    BOUGHT,
    CHARGES,
    FUEL,
    LEFT_OUT,
    SIDES,
    Fact,
    is_contradictory,
    said_in,
)
from disputes.uploads.books.words.vocabulary import Role, Shape
from disputes.uploads.books.words.wording import is_blank, wording_of

_UNITS = (Role.VOLUME_UNIT, Role.PRICE_UNIT)
_STRICT = (Role.STATUS, Role.SIDE, Role.INSTRUMENT, Role.FLAG, Role.CURRENCY)
_MOST_KINDS = 6
_LABELING = (*_STRICT, *_UNITS, Role.DESCRIPTION, Role.NOTE, Role.LEG)
_THEIRS = frozenset(("counterparty", "their", "they", "other"))
_A_WORD = re.compile(r"(?i)(?!un)[a-z][a-z -]{3,}")  # no code, and no denial


class Values:
    def __init__(self, table: Table) -> None:
        self._table, rows = table, table.live
        others = (each for each in table.of(Role.UNREAD) if not (each.is_answered or each.is_open))
        unread = (each for each in others if each.shape == Shape.TEXT or is_marking(each))
        self.columns = [*table.of(*_LABELING), *(() if table.is_literal else unread)]
        self._values = {each: Counter(row.cells[each.at] for row in rows) for each in self.columns}
        self.label, self._row_count = cache(self._read), len(rows)

    def _read(self, column: Column, text: str) -> Label:
        facts, doubts = self._facts(column, text)
        return Label(column.header, text, facts - {Fact.PLAIN}, doubts)

    def _facts(self, column: Column, text: str) -> tuple[frozenset[Fact], frozenset[Fact]]:
        role, unknown = column.role, (NONE, frozenset((Fact.DOUBT,)))
        if column not in self._values:
            return NONE, NONE
        if role == Role.FLAG:
            is_denied = EXPECTED & column.words and text.lower() in spellings.NO
            return unknown if is_denied else (of_flag(column, text), NONE)
        if is_blank(text):
            is_always_said = role == Role.SIDE and not column.own_name and self._has_purchases(column)
            return unknown if is_always_said else (NONE, NONE)
        if role == Role.UNREAD:
            return self._of_a_kind(column, text)
        if role in _UNITS:
            return frozenset([Fact.OTHER_COMMODITY] * (wording_of(text).unit == spellings.POWER_UNIT)), NONE
        if role == Role.CURRENCY:
            return (NONE, NONE) if wording_of(text).money and {*wording_of(text).words} <= {"us"} else unknown
        if role == Role.SIDE and column.words & _THEIRS and not column.own_name:
            return unknown  # the other party's purchase is the QSE's sale
        if (role == Role.STATUS or "status" in column.words) and text.lower() == "withdrawn":
            return unknown if self._speaks_of_storage() else (frozenset((Fact.DEAD,)), NONE)
        if role == Role.SIDE and text.lower() in SIDES:
            return frozenset((SIDES[text.lower()],)), NONE
        if len(text) == 1 and role == Role.INSTRUMENT:  # as F, under "Fixed/Index"
            spelled = [word for word in column.words - {text.lower()} if word[0] == text.lower()]
            if len(spelled) == 1 and "/" in column.header and said_in(spelled[0]).is_whole:
                return self._facts(column, spelled[0])
        if role != Role.SIDE and Fact.SELL in said_in(text).facts:
            others = (said_in(each).facts for each in self._values[column] if each != text)
            if len(self._values[column]) == 1:
                return NONE, frozenset((Fact.SELL,))  # they may be the supplier's sales
            if all(Fact.FIXED_CHARGE in each for each in others) and not self._table.of(
                Role.DEAL, Role.SUPPLIER
            ):
                return NONE, NONE  # with its own fees beside them, this is one supplier's bill
        if role in (Role.DESCRIPTION, Role.LEG):
            return of_free_text(text, is_note=False)
        if role == Role.NOTE:
            return said if any(said := of_free_text(text, is_note=True)) else self._of_a_kind(column, text)
        if role == Role.STATUS and text.lower() == "reversed" and not self._has_a_mirror(column, text):
            return frozenset((Fact.DEAD,)), NONE
        facts, is_whole = said_in(text)
        if facts & {Fact.DOUBT, Fact.CUT} or is_contradictory(facts):
            return unknown
        if role == Role.STATUS and facts & {Fact.STORAGE, Fact.RETURN}:  # a deal may be withdrawn too
            return unknown
        if Fact.RETURN in facts:
            return NONE, frozenset((Fact.SELL,))
        if facts & BOUGHT:
            facts -= CHARGES
        if facts & LEFT_OUT.keys() or (is_whole and (role != Role.SIDE or facts & {Fact.SELL, *BOUGHT})):
            return facts, NONE
        if self._is_the_usual(column, text):
            return facts, NONE
        if role != Role.INSTRUMENT:
            return unknown
        is_plain = (
            facts & {Fact.PHYSICAL, Fact.SELL, *BOUGHT, Fact.OIL, Fact.INDEXED}
            or len(self._values[column]) == 1
        )
        if is_plain or (facts & FUEL and said_in(self._without_names(text)).is_whole):
            return facts, NONE
        return (NONE, frozenset((Fact.FINANCIAL,))) if facts & FUEL else unknown

    def _is_the_usual(self, column: Column, text: str) -> bool:
        """Most rows have this word, and all the others are sales or are left out, so these are the fuel."""
        counts = self._values[column]
        if counts[text] <= max(2, self._row_count / 2) or (len(counts) == 1 and self._table.sheet.title):
            return False
        is_word = _A_WORD.fullmatch(text) and not said_in(text).facts & GRAVE
        return bool(is_word) and all(
            said_in(each).facts & {Fact.SELL, *LEFT_OUT} for each in {*counts} - {text}
        )

    def _of_a_kind(self, column: Column, text: str) -> tuple[frozenset[Fact], frozenset[Fact]]:
        kinds = self._values[column]
        is_free = self._table.is_literal or column.words & {"comment", "status", "company", "entity"}
        is_sorting = 1 < len(kinds) <= _MOST_KINDS and "" not in kinds and not is_free
        is_marked = len(kinds) > 1 and not is_free and is_marking(column) and text.lower() not in spellings.NO
        return NONE, frozenset([Fact.DOUBT] * (is_marked or (is_sorting and is_odd_kind(text))))

    def _speaks_of_storage(self) -> bool:
        return any("storage" in cell.lower() for row in self._table.rows for cell in row.cells)

    def _has_a_mirror(self, column: Column, text: str) -> bool:
        """Whether a row that is so marked is negative, or has the figures of one that is not."""
        figures, marked, others = self._table.of(Role.VOLUME, Role.PRICE), set[object](), set[object]()
        for row in self._table.rows:
            cells = [row.cells[each.at] for each in figures]
            sizes = tuple(cell.strip("-()") for cell in cells)
            if row.cells[column.at] == text and sizes != tuple(cells):
                return True
            (marked if row.cells[column.at] == text else others).add(sizes)
        return not marked.isdisjoint(others)

    def _without_names(self, text: str) -> str:
        """A product may be called after a supplier, a hub or a plant that the table has."""
        table = self._table
        cells = (row.cells[c.at] for c in table.of(Role.SUPPLIER, Role.HUB, Role.PLANT) for row in table.rows)
        names = table.once("names", lambda: {word for cell in {*cells} for word in wording_of(cell).words})
        return " ".join(word for word in wording_of(text).words if word not in names or said_in(word).facts)

    def _has_purchases(self, column: Column) -> bool:
        return any(
            self.label(column, cell).facts & BOUGHT for cell in self._values[column] if not is_blank(cell)
        )
