"""The one reader: any number of files, in any format, to the rows of one table."""

from collections.abc import Iterable, Sequence
from typing import Any

from settlement.rules.case import Case
from settlement.rules.faults import BadInput, Findings
from settlement.tables.assembler import Assembler
from settlement.tables.cells.words import tidied
from settlement.tables.files.archive import Budget
from settlement.tables.files.opening import Opener
from settlement.tables.files.sheet import Sheet, Source, Stream, refusal
from settlement.tables.gatherer import Gatherer, Reading
from settlement.tables.header import HeaderFinder
from settlement.tables.layouts import Mapper
from settlement.tables.published.sifting import ASSEMBLIES
from settlement.tables.published.wanted import Wanted
from settlement.tables.schema import Row, Table

__all__ = ["Reading", "headers", "read_sheet", "read_sound_rows", "read_table"]


def read_table(
    table: Table[Row],
    sources: Sequence[Source | Stream],
    *,
    mapper: Mapper | None = None,
    budget: Budget | None = None,
    registers: Case | None = None,
) -> Reading[Row]:
    """Raises `BadInput` with all the faults. `mapper` takes a user's own headers to our columns."""
    findings = Findings()
    reading = read_sound_rows(table, sources, findings, budget or Budget(), mapper, registers=registers)
    findings.raise_if_faulty()
    return reading


def headers(table: Table[Any], source: Source) -> list[str]:
    """The header cells of a file, whether or not they are ours. Raises `BadInput` if it has none."""
    finder, findings = HeaderFinder(table), Findings()
    for file, sheets in Opener(finder.rank, Budget(), findings).files(source):
        return list(filter(None, map(tidied, finder.choose(file, sheets, findings)[0].cells)))
    raise refusal(source.name, "it holds no table")


def read_sound_rows(
    table: Table[Row],
    sources: Iterable[Source | Stream],
    findings: Findings,
    budget: Budget,
    mapper: Mapper | None = None,
    *,
    registers: Case | None = None,
) -> Reading[Row]:
    """The rows that can be read. What is wrong with the rest goes to `findings`.

    `registers` say which Resources to keep from ERCOT's files of the whole market.
    """
    gatherer = (
        Assembler(table, findings, budget, mapper, Wanted(registers))
        if table.name in ASSEMBLIES
        else Gatherer(table, findings, budget, mapper)
    )
    for source in sources:
        try:
            gatherer.read(source)
        except BadInput as refused:
            for fault in refused.faults:
                findings.fault(fault)
    return gatherer.finish()


def read_sheet(
    table: Table[Row], sheet: Sheet, findings: Findings, mapper: Mapper | None = None
) -> Reading[Row]:
    """As `read_sound_rows`, for a caller that has opened a workbook of several tables and chosen a sheet."""
    gatherer = Gatherer(table, findings, Budget(), mapper)
    gatherer.read_sheets(sheet.name, [sheet])
    return gatherer.finish()
