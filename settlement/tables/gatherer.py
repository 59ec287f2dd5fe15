"""Gathers the rows of one table, a sheet at a time, and where each came from."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Generic

from settlement.rules.faults import Fault, Findings
from settlement.tables import limits
from settlement.tables.body import Body
from settlement.tables.columns import Columns, joined
from settlement.tables.convert import Converter
from settlement.tables.files.archive import Budget
from settlement.tables.files.opening import Opener
from settlement.tables.files.sheet import Sheet, Source, Stream, refusal, too_many_rows
from settlement.tables.header import Header, HeaderFinder
from settlement.tables.header_check import check_header
from settlement.tables.layouts import Mapper
from settlement.tables.repeats import Repeats
from settlement.tables.schema import Row, Table


class _Places:
    """Where each row came from, kept by the block rather than by the row."""

    def __init__(self) -> None:
        self._starts: list[int] = []
        self._blocks: list[tuple[str, Sequence[int]]] = []
        self.kept: Sequence[int] | None = None  # once repeated rows are dropped, each row's former index

    def add(self, start: int, file: str, numbers: Sequence[int]) -> None:
        self._starts.append(start)
        self._blocks.append((file, numbers))

    def of(self, index: int) -> tuple[str, int]:
        index = index if self.kept is None else self.kept[index]
        block = bisect_right(self._starts, index) - 1
        file, numbers = self._blocks[block]
        return file, numbers[index - self._starts[block]]


@dataclass(frozen=True)
class Reading(Generic[Row]):
    columns: Columns[Row]  # in the order of the files
    warnings: tuple[Fault, ...]
    lacking: Mapping[str, str]  # each optional column that some file lacks, and the first such file
    _places: _Places = field(repr=False, compare=False)

    @cached_property
    def rows(self) -> list[Row]:
        return list(self.columns)

    def place(self, index: int) -> tuple[str, int]:
        """The file and row number of `rows[index]`."""
        return self._places.of(index)


class Gatherer(Generic[Row]):
    def __init__(
        self,
        table: Table[Row],
        findings: Findings,
        budget: Budget,
        mapper: Mapper | None,
    ) -> None:
        self._table, self._findings = table, findings
        self._finder, self._mapper = HeaderFinder(table), mapper or Mapper()
        self._opener = Opener(self._finder.rank, budget, findings)
        self._converter = Converter(table, findings)
        self._blocks: list[Columns[Row]] = []
        self._sound = 0
        self._places = _Places()
        self._lacking: dict[str, str] = {}
        self._count = 0

    def read(self, source: Source | Stream) -> None:
        empty = True
        for file, sheets in self._opener.files(source):
            empty = False
            self.read_sheets(file, sheets)
        if empty:
            raise refusal(source.name, "it holds no table")

    def read_sheets(self, file: str, sheets: Sequence[Sheet]) -> None:
        finder = self._mapper.finder(self._table, self._finder, sheets)
        for header in finder.choose(file, sheets, self._findings):
            self._take(header)

    def _take(self, header: Header) -> None:
        self._mapper.meet(header)
        if check_header(self._table, header, self._findings):
            self._read_sheet(header)

    def _read_sheet(self, header: Header) -> None:
        file, positions = header.sheet.name, header.positions
        for column in self._table.columns:
            if column.name not in positions:
                self._lacking.setdefault(column.name, file)
        for warning in header.sheet.warnings:
            self._findings.warn(warning, kind=(self._table.name, warning.message))
        for block in Body(self._table, header, self._findings).blocks():
            self._count += len(block.numbers)
            if self._count > limits.ROWS:
                raise too_many_rows(self._table.name)
            self._add(file, *self._converter.rows(file, positions, block))

    def _add(self, file: str, rows: Columns[Row], numbers: Sequence[int]) -> None:
        self._places.add(self._sound, file, numbers)
        self._sound += len(rows)
        self._blocks.append(rows)

    def finish(self) -> Reading[Row]:
        self._converter.warn_of_day_first()
        rows = joined(self._table.row_type, self._blocks)
        if kept := Repeats(self._table).kept(rows, self._places.of, self._findings):
            rows, self._places.kept = rows.at(kept), kept
        return Reading(rows, self._findings.warnings, self._lacking, self._places)
