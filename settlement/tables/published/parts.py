"""How a table is put together from somebody else's files."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from settlement.rules.faults import Findings
from settlement.tables.cells.words import squeezed
from settlement.tables.derived import Derivation
from settlement.tables.published.wanted import Wanted
from settlement.tables.schema import Table

Place = tuple[str, int]  # a file and a row
_NAME_HEADERS = ("resourcename", "resourcecode")


class Part(NamedTuple):
    """A kind of file. It is read as `table`, and its other columns are passed over."""

    signs: tuple[str, ...]  # the squeezed headers that it is known by
    table: Table[Any]
    derive: Callable[[Sequence[str]], list[Derivation]] = lambda headers: []


class Read(NamedTuple):
    """All the files of one part."""

    file: str  # the first
    rows: Sequence[Any]
    place: Callable[[int], Place]


class Assembly(NamedTuple):
    """`join` is given the parts that were met, by their tables' names."""

    parts: tuple[Part, ...]
    join: Callable[[Mapping[str, Read], Wanted, Findings], Iterable[tuple[Any, Place]]]
    source: str  # the files to use, in words
    own_column: str  # a file that has this is in our layout, whatever else it has
    file_names: str = ""  # a pattern for those of ERCOT's 60-day files that it reads

    def part_of(self, header: Sequence[str]) -> Part | None:
        found = set(map(squeezed, header))
        parts = () if self.own_column in found else self.parts
        return next((part for part in parts if found.issuperset(part.signs)), None)


def name_column(header: Sequence[str]) -> int | None:
    """Where a file names each row's Resource."""
    return next((at for at, cell in enumerate(header) if squeezed(cell) in _NAME_HEADERS), None)
