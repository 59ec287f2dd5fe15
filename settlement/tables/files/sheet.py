"""A file as it arrives, and the grid of text that every format becomes."""

import io
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field
from functools import partial
from itertools import compress, islice, zip_longest
from pathlib import Path
from typing import IO, NamedTuple

from settlement.rules.faults import BadInput, Fault
from settlement.tables import limits
from settlement.tables.columns import taken

_ROWS_IN_A_BLOCK = 2_000


@dataclass(frozen=True)
class Source:
    """A file, or pasted text. Its content says what it is; the name is for messages."""

    name: str
    data: bytes = field(repr=False)
    is_literal: bool = False  # as we wrote it: every row is data, and no cell needs fixing

    @property
    def size(self) -> int:
        return len(self.data)

    def open(self) -> AbstractContextManager[IO[bytes]]:
        return io.BytesIO(self.data)

    @classmethod
    def from_path(cls, path: Path, name: str = "") -> "Source":
        name = name or str(path)
        try:
            check_size(name, path.stat().st_size, limits.FILE_BYTES)
            with path.open("rb") as file:
                # A pipe has no size to check beforehand.
                return cls(name, file.read() if path.is_file() else file.read(limits.FILE_BYTES + 1))
        except OSError as error:
            raise refusal(name, f"it cannot be read: {error.strerror}") from None


class Stream(NamedTuple):
    """A file that is not read yet, since it may be too large to hold."""

    name: str
    open: Callable[[], AbstractContextManager[IO[bytes]]]
    whole: Callable[[], Source]

    @classmethod
    def of(cls, source: Source) -> "Stream":
        return cls(source.name, source.open, lambda: source)

    @classmethod
    def from_path(cls, path: Path, name: str = "") -> "Stream":
        name = name or str(path)
        if not path.is_file():  # a pipe can be read only once
            return cls.of(Source.from_path(path, name))
        return cls(name, partial(_opened, path, name), partial(Source.from_path, path, name))


@contextmanager
def _opened(path: Path, name: str) -> Iterator[IO[bytes]]:
    try:
        with path.open("rb") as file:
            yield file
    except OSError as error:
        raise refusal(name, f"it cannot be read: {error.strerror}") from None


def refusal(file: str, message: str, row: int | None = None) -> BadInput:
    return BadInput([Fault(message, file, row)])


class PastLimit(BadInput):
    pass


class Damaged(BadInput):
    pass


def past_limit(file: str, message: str, row: int | None = None) -> PastLimit:
    return PastLimit([Fault(message, file, row)])


def damaged(file: str, message: str) -> Damaged:
    return Damaged([Fault(message, file)])


def check_size(file: str, size: int, limit: int) -> None:
    if size > limit:
        raise past_limit(file, f"it is larger than the limit of {limit // limits.MB:,} MB; split it")


def check_width(file: str, width: int, row: int | None = None) -> None:
    if width > limits.COLUMNS:
        raise past_limit(file, f"it has more than the limit of {limits.COLUMNS} columns", row)


def too_many_rows(file: str) -> BadInput:
    return past_limit(file, f"it has more than the limit of {limits.ROWS:,} rows")


class Block(NamedTuple):
    """Some rows, by column. `widths` is each row's count of cells, unless all have every column."""

    numbers: Sequence[int]
    columns: Sequence[Sequence[str]]
    widths: Sequence[int] | None = None

    def row(self, index: int) -> list[str]:
        return [column[index] for column in self.columns]

    def where(self, kept: Sequence[bool]) -> "Block":
        places = list(compress(range(len(kept)), kept))
        columns = [taken(column, places) for column in self.columns]
        return Block(taken(self.numbers, places), columns, self.widths and taken(self.widths, places))


class Flaw(NamedTuple):
    """Cells that cannot be taken at face value. It matters only under a column that is read."""

    rows: range
    columns: range
    message: str


class Merge(NamedTuple):
    """Cells shown as one. The value is in the first, and the others are blank."""

    rows: range
    columns: range


@dataclass
class Marks:
    """What a workbook shows beyond its values. A cell is its row, from 1, and its column, from 0."""

    flaws: list[Flaw] = field(default_factory=list)
    merged: list[Merge] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: list[range] = field(default_factory=list)
    unseen: set[tuple[int, int]] = field(default_factory=set)  # white on white, or formatted to show nothing
    struck: set[tuple[int, int]] = field(default_factory=set)
    sums: set[tuple[int, int]] = field(default_factory=set)  # formulas that add up their own column
    units: dict[tuple[int, int], str] = field(default_factory=dict)  # shown by a number's format
    covered: dict[tuple[int, int], str] = field(default_factory=dict)  # what each merged cell shows


@dataclass
class Sheet:
    """Rows are numbered from 1, as a spreadsheet shows them."""

    name: str
    top: Sequence[Sequence[str]]  # the first rows, among which is the header
    below: Callable[[int], Iterable[Block]]  # the rows after this many
    height: int
    title: str = ""  # the tab's name, in a workbook
    hidden: bool = False
    marks: Marks = field(default_factory=Marks)
    warnings: Sequence[Fault] = ()
    is_literal: bool = False
    ends_in_mid_line: bool = False
    comma_may_be_decimal: bool = False
    row_offset: int = 0  # JSON has no header row, so its first record is row 1

    def rows(self, *, filled: bool = False) -> Iterator[tuple[int, list[str]]]:
        """Each row that is not blank, with its number. If `filled`, merged cells all have their value."""
        covered = self.marks.covered if filled else {}
        for block in self.below(0):
            for number, *cells in zip(block.numbers, *block.columns, strict=True):
                if any(map(str.strip, cells)):
                    yield number, [covered.get((number, at), cell) for at, cell in enumerate(cells)]


def sheet_of(name: str, rows: Sequence[Sequence[str]], row_offset: int = 0) -> Sheet:
    def below(skipped: int) -> Iterator[Block]:
        return blocks_of(name, islice(rows, skipped, None), skipped + 1 + row_offset)

    return Sheet(name, rows[: limits.ROWS_ABOVE_HEADER + 1], below, len(rows), row_offset=row_offset)


def blocks_of(name: str, rows: Iterable[Sequence[str]], number: int) -> Iterator[Block]:
    rows = iter(rows)
    while True:
        some: list[Sequence[str]] = []
        for row in islice(rows, _ROWS_IN_A_BLOCK):
            if len(row) > limits.COLUMNS:
                check_width(name, len(row), number + len(some))
            some.append(row)
        if not some:
            return
        widths = list(map(len, some))
        columns = list(zip_longest(*some, fillvalue=""))
        if any(map(any, columns)):  # a spreadsheet may leave a million blank rows
            numbers = range(number, number + len(some))
            yield Block(numbers, columns, widths if min(widths) < len(columns) else None)
        number += len(some)
