"""Tells ERCOT's files from ours, and lets through only the rows of the wanted Resources."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import PurePosixPath

from settlement.tables.files.archive import Budget, is_disclosure
from settlement.tables.files.sheet import Block, Sheet, Stream
from settlement.tables.files.streaming import first_row, streamed_sheet
from settlement.tables.header import Header
from settlement.tables.published.generation import GENERATION
from settlement.tables.published.operating_plans import PLANS
from settlement.tables.published.parts import Assembly, Part, name_column
from settlement.tables.published.system_lambda import PRICES
from settlement.tables.published.wanted import Wanted

ASSEMBLIES = {"generation": GENERATION, "prices": PRICES, "cop": PLANS}


def sifted(assembly: Assembly, wanted: Wanted, budget: Budget, file: Stream) -> list[Sheet] | None:
    """No sheets for a 60-day file of another kind, and None for a file that must be opened whole."""
    names = assembly.file_names
    if is_disclosure(file.name) and not (names and re.search(names, PurePosixPath(file.name).name.lower())):
        return []
    header = first_row(file) if names else ()
    if not assembly.part_of(header) or (at := name_column(header)) is None:
        return None
    return [streamed_sheet(file, header, at, lambda name: wanted.resource(name) is not None, budget)]


def as_part(header: Header, part: Part, wanted: Wanted) -> Header:
    """The header of a part's sheet, with no unknown columns and only the wanted rows under it."""
    sheet, at = header.sheet, name_column(header.cells)

    def below(skipped: int) -> Iterator[Block]:
        for block in sheet.below(skipped):
            if at is not None and at < len(block.columns):
                kept = [wanted.resource(name) is not None for name in block.columns[at]]
                block = block if all(kept) else block.where(kept)
            if block.numbers:
                yield block

    return replace(
        header,
        sheet=replace(sheet, below=below),
        names=[name or "" for name in header.names],
        derived=[*header.derived, *part.derive(header.cells)],
    )
