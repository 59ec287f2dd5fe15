"""The rows under a header: which are data, and whether their cells line up with it."""

import re
from collections.abc import Callable, Iterator
from functools import cache, partial
from statistics import mode
from typing import Any

from settlement.rules.faults import Fault, Findings
from settlement.tables import limits
from settlement.tables.cells import CellError
from settlement.tables.cells.words import squeezed, tidied
from settlement.tables.columns import distinct, mapped, paired
from settlement.tables.convert import shortened
from settlement.tables.data_rows import DataRows
from settlement.tables.files.sheet import Block, past_limit
from settlement.tables.header import Header
from settlement.tables.schema import Table
from settlement.tables.shown_cells import ShownCells

_COMMA_OR_THOUSANDS = re.compile(r"[-( ]*[1-9]\d{0,2},\d{3}[) ]*")
_TOO_MANY_CELLS = "this row has more cells than the header; put quotation marks around any value with a comma"


class Body:
    def __init__(self, table: Table[Any], header: Header, findings: Findings) -> None:
        self._table, self._header, self._findings = table, header, findings
        self._positions = header.positions
        self._width = len(header.cells)
        self._last_row, self._narrowest_before = (0, self._width), self._width

    def blocks(self) -> Iterator[Block]:
        """Only rows of data, with a column for each of the header's positions."""
        sheet, cells = self._header.sheet, 0
        self._check_cells(sheet.height * self._width)
        shown = ShownCells(self._table, self._header, self._findings)
        data_rows = DataRows(self._table, self._header, self._findings)
        for block in sheet.below(self._header.depth):
            cells += len(block.numbers) * len(block.columns)
            self._check_cells(cells)
            block = shown.filled(self._padded(block))
            block = block if sheet.is_literal else data_rows.of(block)
            if block.numbers:
                self._report_unheaded(block)
                self._note_widths(block)
                block = self._without_skipped(self._with_derived(self._lined_up(block)))
                self._report_doubtful_commas(block)
                shown.check(block)
                yield block if sheet.is_literal else self._restored(block)
        data_rows.finish()
        shown.finish(data_rows.left_out)
        self._report_if_cut_short()

    def _check_cells(self, count: int) -> None:
        if count > limits.CELLS:
            raise past_limit(self._header.sheet.name, f"it has more than the limit of {limits.CELLS:,} cells")

    def _report_if_cut_short(self) -> None:
        number, width = self._last_row
        if self._header.sheet.ends_in_mid_line and width < self._narrowest_before:
            self._fault("the file stops in the middle of this row, so it seems to be cut short", number)

    def _padded(self, block: Block) -> Block:
        if (lacking := self._width - len(block.columns)) <= 0:
            return block
        count = len(block.numbers)
        widths = block.widths or [len(block.columns)] * count
        return Block(block.numbers, [*block.columns, *[[""] * count] * lacking], widths)

    def _report_unheaded(self, block: Block) -> None:
        for at, cell in enumerate(self._header.cells):
            if not cell.strip() and any(map(str.strip, block.columns[at])):
                message = f"column {at + 1} has values but no heading, and is not read"
                self._findings.warn(
                    Fault(message, self._header.sheet.name, kind=f"{self._table.name}: {message}")
                )

    def _note_widths(self, block: Block) -> None:
        """For `_report_if_cut_short`. Where all rows are alike, two stand for them."""
        widths = block.widths or [len(block.columns)] * min(2, len(block.numbers))
        self._narrowest_before = min(self._narrowest_before, self._last_row[1], *set(widths[:-1]))
        self._last_row = block.numbers[-1], widths[-1]

    def _lined_up(self, block: Block) -> Block:
        if block.widths is None and len(block.columns) == self._width:
            return block
        widths = block.widths or [len(block.columns)] * len(block.numbers)
        # Blank cells past the header are harmless if the rows have them alike; in one row they mean a shift.
        usual = max(self._width, mode([self._width, *widths]))
        kept = [True] * len(widths)
        for index, width in enumerate(widths):
            number = block.numbers[index]
            if width > usual or any(column[index].strip() for column in block.columns[self._width :]):
                self._fault(_TOO_MANY_CELLS, number)
                kept[index] = False
            elif any(self._header.names[width:]):
                self._warn("this row has fewer cells than the header; the last are taken as blank", number)
        return block.where(kept)

    def _with_derived(self, block: Block) -> Block:
        """Those that are made from a report's cells go after the header's own."""
        if not self._header.derived:
            return block
        columns, sound = list(block.columns[: self._width]), [True] * len(block.numbers)
        for _, places, make in self._header.derived:
            sources = [columns[at] for at in places]
            made = mapped(paired(*sources), cache(partial(_made, make)))
            columns.append(made)
            if any(isinstance(each, CellError) for each in distinct(made)):
                for index, each in enumerate(made):
                    if sound[index] and isinstance(each, CellError):
                        heading, cell = tidied(self._header.cells[places[0]]), shortened(sources[0][index])
                        self._fault(str(each), block.numbers[index], heading, cell)
                        sound[index] = False
        block = block._replace(columns=columns)
        return block if all(sound) else block.where(sound)

    def _without_skipped(self, block: Block) -> Block:
        skip = self._table.skip
        if not skip or skip.column not in self._positions:
            return block
        values = set(map(squeezed, skip.values))
        is_kept = cache(lambda cell: squeezed(cell) not in values)
        kept = list(map(is_kept, block.columns[self._positions[skip.column]]))
        return block if all(kept) else block.where(kept)

    def _report_doubtful_commas(self, block: Block) -> None:
        if not self._header.sheet.comma_may_be_decimal:
            return
        message = "in a file with semicolons this comma could be a decimal one; write 1234 or 1.234"
        for column in self._table.columns:
            if column.numeric and column.name in self._positions:
                for number, cell in zip(
                    block.numbers, block.columns[self._positions[column.name]], strict=True
                ):
                    if _COMMA_OR_THOUSANDS.fullmatch(cell):
                        self._fault(message, number, column.name, cell)

    def _restored(self, block: Block) -> Block:
        columns = list(block.columns)
        for column in self._table.columns:
            if column.restore and (at := self._positions.get(column.name)) is not None:
                columns[at] = mapped(columns[at], column.restore)
                for number, was, now in zip(block.numbers, block.columns[at], columns[at], strict=True):
                    if was != now:
                        message = (
                            f"this {column.name.upper()} has lost its leading zeros, and is read as {now}"
                        )
                        warning = Fault(message, self._header.sheet.name, number, column.name, was)
                        self._findings.warn(warning, kind=(self._table.name, column.name, "zeros"))
        return block._replace(columns=columns)

    def _fault(self, message: str, row: int, column: str = "", value: str | None = None) -> None:
        fault = Fault(message, self._header.sheet.name, row, column, value)
        self._findings.fault(fault, kind=(self._table.name, column, message))

    def _warn(self, message: str, row: int) -> None:
        self._findings.warn(Fault(message, self._header.sheet.name, row), kind=(self._table.name, message))


def _made(make: Callable[..., str], cells: tuple[str, ...]) -> Any:
    try:
        return make(*cells)
    except CellError as error:
        return error
