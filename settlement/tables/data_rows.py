"""Sorts the rows under a header into data and what a report puts among it: headers, totals and notes."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from settlement.rules.faults import Fault, Findings
from settlement.tables.asides import is_note, is_page_number, is_total, says_subtotal, total_label
from settlement.tables.cells import CellError
from settlement.tables.cells.units import measures, units_named
from settlement.tables.cells.words import squeezed, tidied
from settlement.tables.columns import distinct
from settlement.tables.convert import shortened
from settlement.tables.files.sheet import Block
from settlement.tables.header import Header
from settlement.tables.records import to_cells
from settlement.tables.running_sum import RunningSum, number_in
from settlement.tables.schema import Column, Table

_CELLS_OF_A_ROW = 3
_MOST_ROWS_ADDED = 200_000  # to prove a total, a column's text is kept until the sheet ends
_NOTE_AMONG_ROWS = "this looks like a note, and may affect the rows below; if it does not, remove it"


class DataRows:
    """For the blocks of one sheet, in order."""

    def __init__(self, table: Table[Any], header: Header, findings: Findings) -> None:
        self._table, self._header, self._findings = table, header, findings
        positions = header.own_positions
        columns = [each for each in table.columns if each.name in positions]
        self._columns = {positions[each.name]: each for each in columns}
        needed = [each for each in columns if not each.optional]
        self._naming = [positions[each.name] for each in needed if not each.numeric]
        self._naming += {places[0] for _, places, _ in header.derived}.difference(self._naming)
        # A look at these is enough to find the few rows that may not be data.
        self._needed = {min((positions[each.name] for each in needed), default=0), *self._naming}
        self._telling = set(self._needed)
        self._figures = [positions[each.name] for each in columns if each.numeric]
        quantities = [positions[each.name] for each in needed if each.is_quantity]
        self._amount = quantities[0] if quantities and header.sheet.height <= _MOST_ROWS_ADDED else None
        if table.adds_up:  # where a total would count, its label may be in any column
            self._telling |= {*range(len(header.cells))}.difference(self._figures)
        self._header_lines = [list(filter(None, map(tidied, line))) for line in header.lines]
        headings = {"", *(squeezed(cell) for line in header.lines for cell in line)}
        self._is_odd = cache(
            lambda cell: squeezed(cell) in headings or total_label(cell) is not None or is_note([cell])
        )
        self._summing = {row for row, at in header.sheet.marks.sums if at in self._figures}
        self._usual_units = measures(" ".join(each.unit.format(unit="MMBtu") for each in table.columns))
        self._sums = RunningSum()
        self._last_row: Sequence[str] = ()
        self._last_number = 0
        self._labeled_first: tuple[int, Sequence[str]] | None = None
        self._notes: list[tuple[int, str]] = []
        self.left_out: set[int] = set()  # the numbers of the totals and notes

    def of(self, block: Block) -> Block:
        suspects = self._suspects(block)
        kept, start = [True] * len(block.numbers) if suspects else [], 0
        for index in suspects:
            self._count_as_data(block, start, index)
            kept[index] = self._is_data(block.numbers[index], list(map(tidied, block.row(index))))
            start = index if kept[index] else index + 1
        self._count_as_data(block, start, len(block.numbers))
        return block if all(kept) else block.where(kept)

    def finish(self) -> None:
        if self._labeled_first and self._amount is not None:
            number, cells = self._labeled_first
            if (amount := number_in(cells[self._amount])) and self._sums.rows_that_make(2 * amount) > 2:
                self._fault("this row is the total of those below it; remove it", number, "")
        for number, text in self._notes:
            if other := ", ".join(sorted(units_named(text) - self._usual_units)):
                self._fault(
                    f"this note speaks of {other}; check the figures' units, then remove it", number, text
                )
            else:
                self._warn("this looks like a report's footer, and is not read", number, text)

    def _suspects(self, block: Block) -> list[int]:
        found: set[int] = set()
        for at in self._telling:
            column = block.columns[at]
            if odd := set(filter(self._is_odd if at in self._needed else says_subtotal, distinct(column))):
                found.update(index for index, cell in enumerate(column) if cell in odd)
        if self._summing:
            found.update(index for index, number in enumerate(block.numbers) if number in self._summing)
        return sorted(found)

    def _count_as_data(self, block: Block, start: int, end: int) -> None:
        if start == end:
            return
        if self._amount is not None:
            self._sums.add(block.columns[self._amount], start, end)
        self._last_row, self._last_number = block.row(end - 1), block.numbers[end - 1]
        for number, text in self._notes:
            self._fault(_NOTE_AMONG_ROWS, number, text)
        self._notes.clear()

    def _is_data(self, number: int, cells: Sequence[str]) -> bool:
        filled = list(filter(None, cells))
        if number not in self._summing and (not filled or filled in self._header_lines):
            return False
        row = self._header.read(self._table, cells)
        if self._is_total(number, cells, row):
            self._sums.close()
            self.left_out.add(number)
            self._warn("this row looks like a total, and is not read", number)
            return False
        if self._is_note(number, cells, row):
            self.left_out.add(number)
            if any(map(squeezed, filled)) and not is_page_number(" ".join(filled)):
                self._notes.append((number, " ".join(filled)))
            return False
        if row is None:
            return True
        if self._is_labeled(cells) and not self._last_row and not self._is_as_we_write_it(cells, row):
            self._labeled_first = number, cells
        if (self._is_labeled(cells) and self._last_row) or number in self._summing or is_total(cells):
            self._warn("this row looks like a total, but is read as a row", number)
        return True

    def _is_labeled(self, cells: Sequence[str]) -> bool:
        return any(total_label(cells[at]) is not None for at in self._naming)

    def _is_note(self, number: int, cells: Sequence[str], row: Any) -> bool:
        first, *others = filter(None, cells)
        if row is not None:  # where a code is all that a row needs, "End of report" would pass for one
            return " " in first and not others and is_note(cells)
        is_set_apart = 0 < self._last_number < number - 1
        is_prose = ":" in first or first.count(" ") > bool(others)
        has_figure = any(number_in(cells[at]) is not None for at in self._figures)
        if not (is_note(cells) or (is_set_apart and is_prose and not has_figure)):
            return False
        # A deal called "Run 2" that lacks its price is a fault, and no note.
        sound = [at for at, column in self._columns.items() if cells[at] and _reads(column, cells[at])]
        return len(sound) < _CELLS_OF_A_ROW

    def _is_as_we_write_it(self, cells: Sequence[str], row: Any) -> bool:
        """Then it is from a run's case, unzipped."""
        return to_cells(self._table, row) == dict(zip(self._header.cells, cells, strict=False))

    def _is_total(self, number: int, cells: Sequence[str], row: Any) -> bool:
        """A deal may be called TOTAL, so a row that could be data needs more than that word against it."""
        names = [cells[at] for at in self._naming]
        if row is None:
            if number in self._summing or is_total(cells):
                return True
            has_label = any(total_label(cell) is not None for cell in cells)
            may_be = not any(names) or self._is_labeled(cells) or (has_label and not all(names))
            return may_be and self._adds_up(cells)
        if self._is_as_we_write_it(cells, row):
            return False
        if any(map(says_subtotal, names)):
            return True
        above = set(map(squeezed, self._last_row))
        # "Total 4471" is the total of something above, or else a supplier's number for a deal.
        labels = (label for label in map(total_label, names) if label is not None)
        has_label = any(squeezed(label) in above or not any(map(str.isdigit, label)) for label in labels)
        has_label = has_label or any(map(says_subtotal, cells))
        return has_label and (number in self._summing or self._adds_up(cells))

    def _adds_up(self, cells: Sequence[str]) -> bool:
        if self._amount is None or (amount := number_in(cells[self._amount])) is None:
            return False
        rows = self._sums.rows_that_make(amount)
        if rows == 1:  # two deals are often of one size
            return all(number_in(cells[at]) in (None, number_in(self._last_row[at])) for at in self._figures)
        return rows > 1

    def _fault(self, message: str, row: int, text: str) -> None:
        fault = Fault(message, self._header.sheet.name, row, value=shortened(text))
        self._findings.fault(fault, kind=(self._table.name, message))

    def _warn(self, message: str, row: int, text: str = "") -> None:
        warning = Fault(message, self._header.sheet.name, row, value=shortened(text))
        self._findings.warn(warning, kind=(self._table.name, message))


def _reads(column: Column, cell: str) -> bool:
    try:
        column.read(cell)
    except CellError:
        return False
    return True
