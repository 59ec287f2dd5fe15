"""Each column's meaning, from its header, its cells, and what a person has said."""

from collections import Counter
from collections.abc import Mapping, Sequence

from disputes.uploads.books.desk import MappedColumns
from disputes.uploads.books.layout.guesses import guess_column
from disputes.uploads.books.layout.levels import SAMPLED, joined_headers
from disputes.uploads.books.layout.rivals import settle_rivals
from disputes.uploads.books.layout.table import Column, Table
from disputes.uploads.books.questions import Asker, Inquiry, Topic
from disputes.uploads.books.words.headers import OWN_COLUMNS, column_shape, header_wording, own_name
from disputes.uploads.books.words.names import Places
from disputes.uploads.books.words.vocabulary import Role

_CHOICES = {role.value: role.label for role in Role}
# A layout that was named column by column had no name for these, so their being unread was no choice.
_NEVER_OFFERED = frozenset((
    Role.STATUS, Role.SIDE, Role.INSTRUMENT, Role.FLAG, Role.VERSION, Role.PERIOD, Role.SHARE, Role.INDEX,
    Role.HUB, Role.ADDER, Role.PRICE_UNIT, Role.VOLUME_UNIT, Role.DESCRIPTION,
))  # fmt: skip


def name_columns(table: Table, places: Places, mapped: Sequence[MappedColumns], inquiry: Inquiry) -> None:
    """By what the book says and what was answered. `settle_column` then asks about the rest."""
    rows = [row for row in table.rows if sum(map(bool, row.shown)) > 2 and not row.left_out] or table.rows
    sample = rows[:: len(rows) // SAMPLED + 1]
    values = {}
    for at, (header, day) in enumerate(joined_headers(table)):
        cells = [r.cells[at] for r in sample if r.shown[at]] or [r.cells[at] for r in rows if r.shown[at]]
        if header or day or cells:
            wording = header_wording(header)
            name = " ".join(filter(None, (header, day))) or f"Column {at + 1}"
            column = Column(at, name, wording, column_shape(wording, cells))
            guess_column(column, header, day, cells, places, table.calendar)
            table.columns.append(column)
            values[column] = cells
    _tell_apart(table.columns)
    table.asker = Asker(inquiry, table.file, (each.header for each in table.columns if not each.day))
    _take_own_names(table, mapped)
    settle_rivals(table, values)
    for column in table.columns:
        answer = table.asker.answered(Topic.COLUMN, column.header)
        if answer in _CHOICES:
            column.is_open, column.is_answered = False, True
            if answer != column.role:
                column.role, column.rank, column.rest, column.own_name = Role(answer), -1, (), ""


def settle_column(table: Table, column: Column) -> None:
    """Records its meaning or, if it is open, asks for it."""
    cells = dict.fromkeys(row.shown[column.at] for row in table.rows[:SAMPLED] if row.shown[column.at])
    table.asker.settle(
        Topic.COLUMN,
        column.header,
        _CHOICES,
        subject=f"Column “{column.header}”",
        taken=None if column.is_open else column.role.value,
        why="by its header" if column.own_name else "by its header and its cells",
        question=f"What is “{column.header}”, which has {'; '.join(each[:30] for each in [*cells][:3])}? "
        "It could change an amount.",
        row=table.number,
        column=column.header,
    )


def _tell_apart(columns: Sequence[Column]) -> None:
    seen: Counter[str] = Counter()
    for column in columns:
        seen[key := column.header.casefold()] += 1
        if seen[key] > 1:
            column.header += f" ({seen[key]})"


def _take_own_names(table: Table, mapped: Sequence[MappedColumns]) -> None:
    """Our own columns are a book whose every meaning is stated, and so are those that a person has named."""
    for level in reversed(table.header_rows):
        fitting = [
            each for each in mapped if set(level).issuperset(each.columns) and any(each.columns.values())
        ]
        if fitting:
            layout = max(fitting, key=lambda each: len(each.columns))
            table.usual_unit = layout.unit
            return _take(
                table, {at: layout.columns[cell] for at, cell in enumerate(level) if cell in layout.columns}
            )
    names = {each.at: name for each in table.columns if (name := own_name(each.header))}
    as_we_write = {each.header for each in table.columns if each.header in OWN_COLUMNS}
    is_all_ours = all(each.at in names or each.header == f"Column {each.at + 1}" for each in table.columns)
    if (is_all_ours and {"deal", "resource"} <= {*names.values()}) or {"deal", "price"} <= as_we_write:
        return _take(table, names)
    # Elsewhere these names may mean other things, but no other book has the ones with several words.
    for column in table.columns:
        if "_" in (name := names.get(column.at, "")) and not name.startswith("deal_"):
            column.role, column.rest, column.is_open = OWN_COLUMNS[name], (), False
    return None


def _take(table: Table, names: Mapping[int, str]) -> None:
    table.is_literal = True
    taken = {OWN_COLUMNS[name] for name in names.values() if name in OWN_COLUMNS}
    for column in (each for each in table.columns if each.at in names):
        name, column.is_open = names[column.at], False
        if name in OWN_COLUMNS:
            column.role, column.own_name, column.rank, column.rest = OWN_COLUMNS[name], name, -1, ()
            column.day = column.place = None
        elif column.role not in _NEVER_OFFERED - (taken - {Role.SIDE}):
            column.role, column.day, column.place = Role.UNREAD, None, None
