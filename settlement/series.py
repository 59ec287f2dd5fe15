"""Interval data in and out of its blocks. Nothing here asks who is reading: callers do."""

from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from datetime import date
from operator import attrgetter
from typing import Any, NamedTuple

from accounts.models import Qse
from settlement.models import Block
from settlement.rules.case import grouped
from settlement.rules.intervals import day_of, interval_at
from settlement.tables import TABLES, pack, unpack

BATCH = 5000


class Series(NamedTuple):
    """How a table is cut into blocks, and which of a block's rows a newer row replaces."""

    place: Callable[[Any], tuple[str, date]]
    slot: Callable[[Any], Hashable]


SERIES = {
    "prices": Series(lambda row: (row.settlement_point, day_of(row.interval)), attrgetter("interval")),
    "generation": Series(lambda row: (row.resource, day_of(row.interval)), attrgetter("interval")),
    "load": Series(lambda row: (row.qse, day_of(row.interval)), attrgetter("settlement_point", "interval")),
    "cop": Series(lambda row: (row.resource, day_of(row.hour)), attrgetter("configuration", "hour")),
    # Positions add up, so a correction replaces the whole hour of its determinant and point.
    "positions": Series(
        lambda row: (row.qse, day_of(row.hour)), attrgetter("determinant", "settlement_point", "hour")
    ),
    "fuel_index": Series(lambda row: ("", row.operating_day), attrgetter("operating_day")),
    "alerts": Series(lambda row: ("", day_of(interval_at(row.start))), attrgetter("start")),
}


class Place(NamedTuple):
    table: str
    entity: str
    day: date


class Change(NamedTuple):
    """What an import does to one block."""

    place: Place
    before: Sequence[Any]
    after: Sequence[Any]
    packed: str


def latest_blocks(
    table: str, days: Collection[date], entities: Collection[str] | None = None, private_to: Qse | None = None
) -> dict[Place, int]:
    """The ids of the blocks in use: ERCOT's, or else a QSE's private ones."""
    blocks = Block.objects.filter(table=table, day__in=days, private_to=private_to)
    if entities is not None:
        blocks = blocks.filter(entity__in=entities)
    in_order = blocks.order_by("id").values_list("entity", "day", "id")
    return {Place(table, entity, day): block_id for entity, day, block_id in in_order}


def blocks_at(places: Collection[Place], private_to: Qse | None = None) -> dict[Place, int]:
    found: dict[Place, int] = {}
    for table, wanted in grouped(places, attrgetter("table")).items():
        days, entities = {place.day for place in wanted}, {place.entity for place in wanted}
        found |= latest_blocks(table, days, entities, private_to)
    return {place: found[place] for place in places if place in found}


def read_blocks(block_ids: Iterable[int]) -> dict[Place, list[Any]]:
    ids, rows = sorted(block_ids), {}
    for first in range(0, len(ids), BATCH):
        blocks = Block.objects.filter(pk__in=ids[first : first + BATCH]).order_by("id")
        for table, entity, day, packed in blocks.values_list("table", "entity", "day", "packed"):
            rows[Place(table, entity, day)] = unpack(TABLES[table], packed)
    return rows


def by_table(blocks: Mapping[Place, Sequence[Any]]) -> dict[str, list[Any]]:
    """Rows under their table's name, as `Case` takes them."""
    tables: dict[str, list[Any]] = {}
    for place, rows in blocks.items():
        tables.setdefault(place.table, []).extend(rows)
    return tables


def merged(table: str, older: Sequence[Any], newer: Sequence[Any]) -> Sequence[Any]:
    if not older:
        return newer
    slot = SERIES[table].slot
    replaced = set(map(slot, newer))
    return [*(row for row in older if slot(row) not in replaced), *newer]


def changes(table: str, rows: Iterable[Any], private_to: Qse | None = None) -> list[Change]:
    """The blocks that these rows would add or alter. Rows that say what is there already change nothing."""
    given = {Place(table, *where): some for where, some in grouped(rows, SERIES[table].place).items()}
    stored = read_blocks(blocks_at(given.keys(), private_to).values())
    found = []
    for place, newer in sorted(given.items()):
        before = stored.get(place, ())
        after = merged(table, before, newer)
        packed = pack(TABLES[table], after)
        if not before or packed != pack(TABLES[table], before):
            found.append(Change(place, before, after, packed))
    return found
