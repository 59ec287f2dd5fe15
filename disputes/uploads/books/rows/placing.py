"""Which plant or Resource each row is for: by its own cells, its heading, or its sheet's name."""

from collections import Counter
from functools import cache
from pathlib import PurePosixPath

from disputes.deals.names import name_key
from disputes.uploads.books.layout.table import Column, Row, Table
from disputes.uploads.books.questions import LEAVE_OUT, Asker, Question, Topic, digest
from disputes.uploads.books.words.names import Place, Places
from disputes.uploads.books.words.spellings import word_set
from disputes.uploads.books.words.vocabulary import Role
from disputes.uploads.books.words.wording import is_blank
from settlement.tables.cells import CellError

NOWHERE = Place()
NOT_YOURS = "it is not for one of your Resources"

_VAGUE = word_set("location point meter destination delivered")
_OF_A_UNIT = frozenset(("resource", "unit", "generator"))
_MOST_CHOICES = 200


class Strangers:
    """Names that are none of the QSE's plants. Each is asked about once, in whatever book it comes."""

    def __init__(self, asker: Asker, *, own_only: bool) -> None:
        self._asker, self.own_only = asker, own_only
        self.rows: Counter[str] = Counter()

    def meet(self, name: str, file: str, row: Row, column: str = "") -> None:
        self.rows[name.upper()] += 1
        choices, about = {LEAVE_OUT: "It is not ours; leave its rows out"}, name_key(name)
        if self._asker.answered(Topic.PLANT, about) == LEAVE_OUT:
            self._asker.settle(Topic.PLANT, about, choices, subject=f"The plant “{name}”")
        elif not self.own_only:
            text = f"Which of your Resources does “{name}” feed, and how do they share its fuel?"
            self.ask(name, text, choices, file, row.number, column)
            row.is_held = True
            return
        row.left_out = f"“{name}” is not one of your plants or Resources"

    def ask(
        self, name: str, text: str, choices: dict[str, str], file: str, row: int, column: str = ""
    ) -> None:
        key = self._asker.key(Topic.PLANT, name_key(name))
        self._asker.ask(Question(key, Topic.PLANT, text, choices, file, row, column, name))


class Placing:
    def __init__(self, table: Table, places: Places, strangers: Strangers, *, is_alone: bool) -> None:
        self._table, self._places, self._strangers, self._is_alone = table, places, strangers, is_alone
        self._in_title, self._unsaid = cache(places.in_title), cache(self._ask_where)
        columns, rows = [each for each in table.of(Role.PLANT) if each.shape], table.live
        self._units = [each for each in columns if _OF_A_UNIT & each.words]
        knowing = [
            c for c in columns if any(map(places.named_or_any, {row.cells[c.at] for row in rows} - {""}))
        ]
        has_title = any(self._in_title(row.place_heading) for row in rows) or any(
            s.place for s in table.slices
        )
        has_tab = places.in_title(table.sheet.title) is not None
        # On a plant's own tab, a location that names none is only a point on the pipeline.
        fixed = (each for each in columns if has_tab or len({row.cells[each.at] for row in rows}) == 1)
        vague = [each for each in fixed if _VAGUE & each.words]
        needed = [each for each in columns if not (has_title and each in (*self._units, *vague))]
        self._columns = knowing or needed

    def of(self, row: Row, *, is_needed: bool) -> Place | None:
        """None if the row is held or left out for want of one."""
        named = [(each, row.cells[each.at]) for each in self._columns if not is_blank(row.cells[each.at])]
        found = [place for _, cell in named if (place := self._places.named_or_any(cell))]
        if named and not (
            found and (self._places.named_or_any(named[0][1]) or named[0][0] not in self._units)
        ):
            # People know a plant by its name, sooner than by its meter's number.
            column, name = named[0] if found else min(named, key=lambda pair: pair[1].isdecimal())
            self._strangers.meet(name, self._table.file, row, column.header)
            return None
        if found and not all(found[0].units & each.units for each in found):
            raise CellError(f"this row names both {found[0].name} and {found[-1].name}", named[0][0].header)
        needs_cell = self._columns and self._table.is_literal
        if place := found[0] if found else None if needs_cell else self._by_title(row):
            return self._narrowed(place, row)
        if not is_needed:
            return NOWHERE
        if self._table.is_literal and (columns := self._table.of(Role.PLANT)):
            raise CellError("the Resource that took this fuel is needed", columns[0].header)
        return self._elsewhere(row)

    def _by_title(self, row: Row) -> Place | None:
        if self._columns and not row.place_heading:
            return None
        if row.place_heading:
            tab, heading = self._in_title(self._table.sheet.title), self._in_title(row.place_heading)
            is_title = row.place_heading in self._table.names
            return None if is_title and tab and heading and not tab.units & heading.units else heading
        is_one_of_tabs = self._table.sheet.title and not self._is_alone
        return None if is_one_of_tabs else self._in_title(_stem(self._table.file))

    def _narrowed(self, place: Place, row: Row) -> Place | None:
        """Beside a plant, "CT1" is one of its units."""
        column: Column | None = next((each for each in self._units if each not in self._columns), None)
        cell = row.cells[column.at] if column else ""
        if column is None or len(place.units) == 1 or is_blank(cell) or cell.lower() == "all":
            return place
        if not (
            unit := self._places.unit_of(cell, place.units) or self._places.named(f"{place.name} {cell}")
        ):
            self._strangers.meet(f"{place.name} {cell}", self._table.file, row, column.header)
        return unit

    def _elsewhere(self, row: Row) -> Place | None:
        table, heading = self._table, row.place_heading
        if not self._columns and heading and not self._in_title(heading):
            self._strangers.meet(heading[:60], table.file, row)
            return None
        if not (self._columns or self._is_alone or heading) and table.sheet.title:
            self._strangers.meet(table.sheet.title, table.file, row)
            return None
        answer = self._unsaid()
        row.is_held, row.left_out = answer is None, "it names no plant" if answer == LEAVE_OUT else ""
        return next((place for place in self._places.all if place.name == answer), None)

    def _ask_where(self) -> str | None:
        table, only = self._table, self._places.only
        column = self._columns[0].header if self._columns else ""
        rows = f"The rows with no {column}" if column else "The rows of this table"
        choices = {place.name: place.name for place in self._places.all[:_MOST_CHOICES]}
        return table.asker.settle(
            Topic.VALUE,
            f"plant of {column or digest(table.file, *table.names)}",
            {**choices, LEAVE_OUT: "None; leave them out"},
            subject=rows,
            taken=only.name if only and not column else None,
            why="you have no other plant",
            question=f"{rows} name no plant or Resource. Which is their fuel for?",
            column=column,
        )


def _stem(file: str) -> str:
    return PurePosixPath(file.partition(", sheet ")[0]).stem
