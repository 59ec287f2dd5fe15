"""One table of a book, which each stage of the reading adds to."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Any, TypeVar, cast

from disputes.deals.details import DETAILS
from disputes.uploads.books.entry import Entry
from disputes.uploads.books.questions import Asker, Topic, digest
from disputes.uploads.books.words.days import Calendar
from disputes.uploads.books.words.facts import Fact
from disputes.uploads.books.words.names import Place
from disputes.uploads.books.words.vocabulary import Role, Shape
from disputes.uploads.books.words.wording import Figure, Wording, is_blank, parse_figure, wording_of
from settlement.tables.cells import CellError
from settlement.tables.files.sheet import Sheet

Found = TypeVar("Found")

_KEPT_AS_WRITTEN = frozenset(("deal", *DETAILS))  # in our own columns, "N/A" is a supplier's name
_TELLING = (Role.DEAL, Role.DAY, Role.FIRST_DAY, Role.START, Role.VOLUME, Role.PRICE, Role.AMOUNT)


@dataclass(eq=False)
class Column:
    at: int
    header: str
    wording: Wording
    shape: Shape | None  # None if it is empty
    role: Role = Role.UNREAD
    rank: int = 0  # among columns of one role, the lowest is the likeliest
    rest: tuple[str, ...] = ()  # the header's words that say more than its role
    own_name: str = ""  # which of our own columns it is, or was said to be
    is_open: bool = False  # it has been asked about, and there is no answer yet
    is_answered: bool = False
    day: date | None = None  # where there is a column for each day
    place: Place | None = None  # where there is a column for each plant

    @cached_property
    def words(self) -> frozenset[str]:
        return frozenset(self.wording.words)


@dataclass(eq=False, slots=True)
class Row:
    number: int
    cells: list[str]  # a merged cell has its value in every place that it covers
    shown: list[str]  # as they are in the file
    left_out: str = ""
    is_total: bool = False
    may_be_total: bool = False  # it has no label, and has a price
    is_remark: bool = False  # a heading or a note
    is_held: bool = False  # by a question or a fault
    facts: frozenset[Fact] = frozenset()
    headings: tuple[str, ...] = ()  # those over it that say what kind of row it is
    place_heading: str = ""
    day_heading: str = ""
    entries: list[Entry] = field(default_factory=list)

    @property
    def is_live(self) -> bool:
        return not (self.left_out or self.is_held)


@dataclass(eq=False)
class Slice:
    """The columns that give one purchase. A row has several if it has a volume for each day or plant."""

    by_role: Mapping[Role, Sequence[Column]]
    own: Sequence[Column] = ()  # those that it shares with no other slice
    name: str = ""
    day: date | None = None
    place: Place | None = None
    side: Fact | None = None


@dataclass(eq=False)
class Table:
    sheet: Sheet
    header_rows: Sequence[Sequence[str]]
    number: int  # of the header's last row
    titles: list[Row]  # the rows between the table before, or the top, and its header
    rows: list[Row]
    asker: Asker = field(init=False)
    columns: list[Column] = field(default_factory=list)
    slices: list[Slice] = field(default_factory=list)
    calendar: Calendar = field(default_factory=Calendar)
    remarks: tuple[str, ...] = ()  # the sheet's titles and footnotes
    is_literal: bool = False  # its columns are our own, or were named one by one
    usual_unit: str = ""
    usual_index: str = ""  # the one that its titles or headers name
    is_reshaped: bool = False  # so its cells are not where the sheet has them
    _known: dict[object, Any] = field(default_factory=dict)

    @property
    def file(self) -> str:
        return self.sheet.name

    @property
    def live(self) -> list[Row]:
        return [row for row in self.rows if row.is_live]

    @property
    def kept(self) -> list[Row]:
        """With those that wait for an answer."""
        return [row for row in self.rows if not row.left_out]

    @property
    def names(self) -> list[str]:
        """What it is called, the nearest name first."""
        return [*(text_of(row) for row in reversed(self.titles)), *filter(None, [self.sheet.title])]

    @cached_property
    def _by_role(self) -> dict[Role, list[Column]]:
        return by_role(self.columns)

    def of(self, *roles: Role) -> list[Column]:
        """Ask only once every column has its role."""
        if roles not in self._known:
            self._known[roles] = [column for role in roles for column in self._by_role.get(role, ())]
        return cast(list[Column], self._known[roles])

    def once(self, key: object, work: Callable[[], Found]) -> Found:
        """For what takes a look at every row, and is wanted by each."""
        if key not in self._known:
            self._known[key] = work()
        return cast(Found, self._known[key])

    def text(self, row: Row, role: Role) -> str:
        """Under the likeliest column of that role."""
        columns = self._by_role.get(role)
        return "" if not columns or is_blank(cell := row.cells[columns[0].at]) else cell

    def ask_about(
        self,
        rows: Sequence[Row],
        about: str,
        question: str,
        choices: Mapping[str, str],
        column: str = "",
        taken: str | None = None,
    ) -> str | None:
        """The answer holds only for rows that say just what these do."""
        telling = sorted(self.of(*_TELLING), key=lambda each: each.header)
        content = digest(*sorted(str([row.cells[each.at] for each in telling]) for row in rows))
        return self.asker.settle(
            Topic.ROW,
            f"{about}:{content}",
            choices,
            subject=rows_text(rows),
            taken=taken,
            why=about,
            question=question,
            row=rows[0].number,
            column=column,
        )


@dataclass(eq=False, slots=True)
class Line:
    """One slice of one row."""

    table: Table
    row: Row
    slice: Slice

    def columns(self, role: Role) -> Sequence[Column]:
        return self.slice.by_role.get(role, ())

    def filled(self, role: Role) -> list[Column]:
        columns = self.slice.by_role.get(role)
        return [each for each in columns if not is_blank(self.row.cells[each.at])] if columns else []

    def text(self, role: Role) -> str:
        for column in self.slice.by_role.get(role, ()):
            cell = self.row.cells[column.at]
            if not is_blank(cell) or (cell and column.own_name in _KEPT_AS_WRITTEN):
                return cell
        return ""

    def figure(self, column: Column) -> Figure:
        try:
            figure = parse_figure(self.row.cells[column.at])
        except CellError as error:
            raise CellError(str(error), column.header) from None
        if not self.table.is_reshaped and (
            shown := self.table.sheet.marks.units.get((self.row.number, column.at))
        ):
            return Figure(figure.value, figure.wording.or_else(wording_of(shown)))
        return figure

    def needs(self, role: Role, message: str = "a value is needed") -> CellError:
        columns = self.columns(role)
        return CellError(message, columns[0].header if columns else role.value)


def by_role(columns: Iterable[Column]) -> dict[Role, list[Column]]:
    found: dict[Role, list[Column]] = {}
    for column in sorted(columns, key=lambda each: (each.shape is None, each.rank, each.at)):
        found.setdefault(column.role, []).append(column)
    return found


def text_of(row: Row) -> str:
    return " ".join(filter(None, row.shown))


def rows_text(rows: Sequence[Row], most: int = 6) -> str:
    numbers = [str(row.number) for row in rows[:most]]
    more = f" and {len(rows) - most:,} more" if len(rows) > most else ""
    return f"Row{'s' * (len(rows) > 1)} {', '.join(numbers)}{more}"
