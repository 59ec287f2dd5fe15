"""Gathers a table whose rows can also be put together from ERCOT's published files."""

from collections.abc import Sequence
from functools import partial
from itertools import groupby
from typing import Any

from settlement.rules.faults import Fault, Findings
from settlement.tables.columns import Columns, column
from settlement.tables.files.archive import Budget
from settlement.tables.files.opening import Opener
from settlement.tables.files.sheet import Sheet
from settlement.tables.gatherer import Gatherer, Reading
from settlement.tables.header import Header
from settlement.tables.layouts import Mapper
from settlement.tables.published.parts import Part, Read
from settlement.tables.published.sifting import ASSEMBLIES, as_part, sifted
from settlement.tables.published.wanted import Wanted
from settlement.tables.schema import Row, Table


class _PartGatherer(Gatherer[Any]):
    """For one kind of ERCOT's files."""

    def __init__(self, part: Part, findings: Findings, wanted: Wanted, file: str) -> None:
        super().__init__(part.table, findings, Budget(), None)
        self._part, self._wanted, self._first_file = part, wanted, file

    def _take(self, header: Header) -> None:
        super()._take(as_part(header, self._part, self._wanted))

    def whole(self) -> Read:
        reading = self.finish()
        return Read(self._first_file, reading.rows, reading.place)


class Assembler(Gatherer[Row]):
    """Each kind of published file has a gatherer of its own. Their rows are joined once all are read."""

    def __init__(
        self, table: Table[Row], findings: Findings, budget: Budget, mapper: Mapper | None, wanted: Wanted
    ) -> None:
        super().__init__(table, findings, budget, mapper)
        self._assembly, self._wanted = ASSEMBLIES[table.name], wanted
        self._opener = Opener(
            self._finder.rank, budget, findings, partial(sifted, self._assembly, wanted, budget)
        )
        self._parts: dict[str, _PartGatherer] = {}
        self._passed_over = ""
        self._faults_before = findings.faults

    def read_sheets(self, file: str, sheets: Sequence[Sheet]) -> None:
        if not sheets:
            self._passed_over = self._passed_over or file
        elif part := self._part_among(sheets):
            if part.table.name not in self._parts:
                self._parts[part.table.name] = _PartGatherer(part, self._findings, self._wanted, file)
            self._parts[part.table.name].read_sheets(file, sheets)
        else:
            super().read_sheets(file, sheets)

    def _part_among(self, sheets: Sequence[Sheet]) -> Part | None:
        headers = (row for sheet in sheets for row in sheet.top if row and not row[0][:1].isdigit())
        return next(filter(None, map(self._assembly.part_of, headers)), None)

    def finish(self) -> Reading[Row]:
        parts = {name: gatherer.whole() for name, gatherer in self._parts.items()}
        if self._findings.faults != self._faults_before:
            return super().finish()  # joining would only tell of the gaps that those faults leave
        if self._passed_over and not (parts or self._count):
            message = f"this is another of ERCOT's 60-day files; {self._assembly.source}"
            self._findings.fault(Fault(message, self._passed_over))
        made = self._assembly.join(parts, self._wanted, self._findings) if parts else ()
        for file, some in groupby(made, key=lambda each: each[1][0]):
            rows, places = zip(*some, strict=True)
            values = {name: column(rows, name) for name in self._table.row_fields}
            self._add(file, Columns(self._table.row_type, values), [number for _, number in places])
        return super().finish()
