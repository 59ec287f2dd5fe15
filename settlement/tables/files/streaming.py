"""A CSV file that is too large to hold, read a line at a time for the few rows that are wanted."""

import csv
import io
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice

from settlement.tables import limits
from settlement.tables.files.archive import Budget
from settlement.tables.files.sheet import Block, Sheet, Stream, blocks_of, refusal, too_many_rows

_ROWS_IN_A_BLOCK = 2_000
_LONGEST_HEADER = 1 << 14


def first_row(file: Stream) -> list[str]:
    with file.open() as data:
        start = data.read(_LONGEST_HEADER).decode("utf-8-sig", "replace")
    return _cells(start.splitlines()[0]) if start and "\0" not in start else []


def streamed_sheet(
    file: Stream, header: Sequence[str], at: int, is_wanted: Callable[[str], bool], budget: Budget
) -> Sheet:
    """The header is on the first line. Only lines with a wanted cell in column `at` are split whole."""

    def rows() -> Iterator[tuple[int, list[str]]]:
        line, number = "\n", 0
        for number, line in enumerate(_lines(file), start=1):
            if len(line) == limits.LINE_CHARACTERS:
                raise refusal(file.name, f"this line is over {len(line):,} characters long", number)
            if number > limits.ROWS:
                raise too_many_rows(file.name)
            start = line.split(",", at + 1)
            if number > 1 and len(start) > at and is_wanted(start[at].strip('"\n ')):
                budget.count_text(file.name, len(line))
                yield number, _cells(line)
        is_whole = line.endswith("\n") or (len(_cells(line)) >= len(header) and line.count('"') % 2 == 0)
        if not is_whole and "," in line:
            raise refusal(
                file.name, "the file stops in the middle of this row, so it seems to be cut short", number
            )

    def below(_: int) -> Iterator[Block]:
        wanted = rows()
        while some := list(islice(wanted, _ROWS_IN_A_BLOCK)):
            numbers, cells = zip(*some, strict=True)
            yield from (block._replace(numbers=numbers) for block in blocks_of(file.name, cells, numbers[0]))

    return Sheet(file.name, [header], below, height=0)


def _lines(file: Stream) -> Iterator[str]:
    with file.open() as data:
        text = io.TextIOWrapper(data, "utf-8-sig", "replace")
        try:
            yield from iter(partial(text.readline, limits.LINE_CHARACTERS), "")
        finally:
            text.detach()  # an upload may be read again, so it must stay open


def _cells(line: str) -> list[str]:
    return next(csv.reader([line], skipinitialspace=True), [])
