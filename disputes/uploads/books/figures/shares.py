"""The percents in a row: its plant's share of a deal, and what the pipeline keeps."""

from disputes.uploads.books.figures.conventions import Conventions, Point, about
from disputes.uploads.books.layout.table import Column, Line, Row, Table
from disputes.uploads.books.words.vocabulary import Role
from disputes.uploads.books.words.wording import figure_in
from settlement.rules.grouping import grouped
from settlement.rules.money import ONE, ZERO, Exact
from settlement.tables.cells import CellError

WHOLE, OWN = "whole", "own"
BEFORE, AFTER, IN_PRICE = "before", "after", "in_price"

_LEAST_RETENTION_PCT = Exact(1, 10)


def percent_in(line: Line, column: Column, conventions: Conventions) -> Exact:
    """With no % sign, 0.6 may be three fifths."""
    value, beside = line.figure(column)
    if beside.is_percent or column.own_name or not value:
        return value
    is_fraction = conventions.of(f"percents in {column.header}", lambda: _as_written(line.table, column))
    return value * 100 if is_fraction == "fraction" else value


def _as_written(table: Table, column: Column) -> Point:
    columns = table.of(column.role) if column.place else [column]
    figures = [
        figure.value for row in table.kept for each in columns if (figure := figure_in(row.cells[each.at]))
    ]
    presumed: str | None = "percent"
    if column.role == Role.SHARE and max(figures) <= 1:
        presumed = "fraction"
    elif column.role == Role.RETENTION and max(figures) < _LEAST_RETENTION_PCT:
        presumed = None if column.wording.is_percent else "fraction"
    choices = {"percent": "Percents: 1.5 is 1.5%", "fraction": "Fractions: 0.015 is 1.5%"}
    return about(column, f"Is “{column.header}” in percents or in fractions?", choices, presumed)


def share_pct_of(line: Line, conventions: Conventions) -> Exact | None:
    if not (filled := line.filled(Role.SHARE)):
        return None
    percent = percent_in(line, filled[0], conventions)
    if not 0 <= percent <= 100 or (filled[0].own_name and not percent):
        raise CellError("a percentage above 0, and up to 100, is expected", filled[0].header)
    return percent


def share_of(line: Line, volume: Column, conventions: Conventions) -> tuple[Exact, Exact]:
    """The part of the volume that is the plant's, and the plant's part of the deal."""
    if (percent := share_pct_of(line, conventions)) is None:
        return ONE, ONE
    column = line.filled(Role.SHARE)[0]
    if column.own_name and volume.own_name:
        raise CellError("either a quantity or a percent is expected, not both", column.header)
    if percent == 100 or volume.place:
        return ONE, percent / 100 or ONE
    is_whole = (
        conventions.of(f"share of {volume.header}", lambda: _whose(line.table, volume, column)) == WHOLE
    )
    return (percent / 100 if is_whole or not percent else ONE), percent / 100 or ONE


def _whose(table: Table, volume: Column, share: Column) -> Point:
    def deal(row: Row) -> tuple[str, ...]:
        return tuple(table.text(row, role) for role in (Role.DEAL, Role.DAY, Role.FIRST_DAY, Role.PRICE))

    split = [
        own for own in grouped(table.kept, deal).values() if len({row.cells[share.at] for row in own}) > 1
    ]
    is_repeated = {len({row.cells[volume.at] for row in own}) == 1 for own in split}
    presumed: str | None = WHOLE
    if is_repeated == {False} or (not split and {"allocated", "share", "plant", "net"} & volume.words):
        presumed = OWN
    elif len(is_repeated) > 1:
        presumed = None
    choices = {
        WHOLE: f"The whole deal's, of which the plant took “{share.header}”",
        OWN: "The plant's share already",
    }
    question = f"Is “{volume.header}” the whole deal's volume, or already the plant's “{share.header}” of it?"
    return Point(choices, f"“{volume.header}”, beside “{share.header}”", question, volume.header, presumed)


def retention_of(line: Line, volume: Column | None, conventions: Conventions) -> tuple[Exact, Exact]:
    """The percent that the pipeline keeps, and how much was bought for each unit of the volume."""
    if not (filled := line.filled(Role.RETENTION)):
        return ZERO, ONE
    column = filled[0]
    if not 0 <= (percent := percent_in(line, column, conventions)) < 100:
        raise CellError("a percentage from 0 to below 100 is expected", column.header)
    if not percent or volume is None or column.own_name:
        return percent, ONE
    point = Point(
        {
            BEFORE: "What was bought, before the pipeline kept its part",
            AFTER: "What arrived; more was bought at that price",
            IN_PRICE: "What arrived, and all that was paid for",
        },
        f"“{volume.header}”, beside “{column.header}”",
        f"Is “{volume.header}” measured before or after the pipeline keeps “{column.header}”?",
        volume.header,
        None if {"delivered", "delivery", "net"} & volume.words else BEFORE,
    )
    stage = conventions.of(f"retention from {volume.header}", lambda: point)
    return (ZERO, ONE) if stage == IN_PRICE else (percent, 100 / (100 - percent) if stage == AFTER else ONE)
