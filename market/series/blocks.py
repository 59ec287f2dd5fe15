"""Interval data in and out of its blocks. Nothing here asks who is reading: callers do."""

from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from datetime import date
from operator import attrgetter
from typing import Any, NamedTuple

from django.db.models import QuerySet

from accounts.models import Qse
from market.models import Block
from settlement.rules.grouping import grouped
from settlement.rules.intervals import day_of, interval_at, operating_day
from settlement.tables import TABLES, unpack
from settlement.tables.packing import Packer
from settlement.tables.writing import in_order

BATCH = 5000


class Series(NamedTuple):
    """How a table is cut into blocks, and which of a block's rows a newer row replaces."""

    entity: Callable[[Any], str]
    when: str  # the field that gives its day
    slot: Callable[[Any], Hashable]
    day: Callable[[Any], date] = day_of

    def blocks(self, rows: Sequence[Any]) -> dict[tuple[str, date], list[Any]]:
        """By entity and day."""
        return grouped(rows, lambda row: (self.entity(row), self.day(getattr(row, self.when))))


SERIES = {
    "prices": Series(attrgetter("settlement_point"), "interval", attrgetter("interval")),
    "generation": Series(attrgetter("resource"), "interval", attrgetter("interval")),
    "load": Series(attrgetter("qse"), "interval", attrgetter("settlement_point", "interval")),
    "cop": Series(attrgetter("resource"), "hour", attrgetter("configuration", "hour")),
    # Positions add up, so a correction replaces the whole hour of its determinant and point.
    "positions": Series(attrgetter("qse"), "hour", attrgetter("determinant", "settlement_point", "hour")),
    "fuel_index": Series(lambda _: "", "operating_day", attrgetter("operating_day"), lambda day: day),
    "alerts": Series(lambda _: "", "start", attrgetter("start"), lambda start: day_of(interval_at(start))),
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

    def as_stored(self) -> "NewBlock":
        entity, day = self.place.entity, self.place.day.isoformat()
        return NewBlock(entity, day, len(self.after), f"{covered(self.place, self.after):x}", self.packed)


class NewBlock(NamedTuple):
    """The fields of a `Block`. A dry run stores them as a JSON list in this order, which never changes."""

    entity: str
    day: str
    row_count: int
    covered: str
    packed: str


def latest_blocks(
    table: str, days: Collection[date], entities: Collection[str] | None = None, private_to: Qse | None = None
) -> dict[Place, int]:
    """The ids of the blocks in use: ERCOT's, or else a QSE's private ones."""
    blocks = Block.objects.filter(table=table, day__in=days, private_to=private_to)
    return _in_use(blocks if entities is None else blocks.filter(entity__in=entities))


def blocks_at(places: Collection[Place], private_to: Qse | None = None) -> dict[Place, int]:
    found = _in_use(loaded_near(places).filter(private_to=private_to)) if places else {}
    return {place: found[place] for place in places if place in found}


def loaded_near(places: Collection[Place]) -> QuerySet[Block]:
    """Every loading of these places, by anyone, and of others that mix their tables, entities and days."""
    return Block.objects.filter(
        table__in={place.table for place in places},
        day__in={place.day for place in places},
        entity__in={place.entity for place in places},
    )


def _in_use(blocks: QuerySet[Block]) -> dict[Place, int]:
    # Sorted here: asked for them in order of id, SQLite passes over the index and reads every block.
    oldest_first = sorted(blocks.values_list("id", "table", "entity", "day", "row_count"))
    latest = {Place(table, entity, day): count and pk for pk, table, entity, day, count in oldest_first}
    return {place: block_id for place, block_id in latest.items() if block_id}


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


def changes(
    table: str, rows: Sequence[Any], private_to: Qse | None = None, *, whole_days: bool = False
) -> list[Change]:
    """The blocks that these rows would add or alter. Rows that say what is there already change nothing.

    With `whole_days`, the rows are all that there is on their days, and whatever else is stored goes.
    """
    given = {Place(table, *where): some for where, some in SERIES[table].blocks(rows).items()}
    if whole_days:
        stored = read_blocks(latest_blocks(table, {place.day for place in given}, None, private_to).values())
    else:
        stored = read_blocks(blocks_at(given.keys(), private_to).values())
    found, packer = [], Packer(TABLES[table])
    for place in sorted(given.keys() | stored.keys()):
        before, newer = stored.get(place, []), given.get(place, [])
        if table == "generation":
            newer = _keeping_known_offers(before, newer)
        after = newer if whole_days else merged(table, before, newer)
        if not before or in_order(after) != before:
            found.append(Change(place, before, after, packer.pack(after)))
    return found


def _keeping_known_offers(before: Sequence[Any], newer: Sequence[Any]) -> list[Any]:
    """A file with no `offer_at_cap` agrees with a stored N, so sending it again makes no run stale."""
    known = {row.interval for row in before if row.offer_at_cap is False}
    return [
        row._replace(offer_at_cap=False) if row.offer_at_cap is None and row.interval in known else row
        for row in newer
    ]


def covered(place: Place, rows: Sequence[Any]) -> int:
    """The intervals of the day that the rows speak for, as bits from the first. Load needs every meter."""
    day = operating_day(place.day)
    if place.table in ("cop", "positions"):
        return sum(0b1111 << (hour - day.start) for hour in set(map(attrgetter("hour"), rows)))
    if place.table not in ("prices", "generation", "load") or not rows:
        return 0
    meters = len(set(map(attrgetter("settlement_point"), rows))) if place.table == "load" else 1
    if len(rows) == meters * len(day.intervals):
        return (1 << len(day.intervals)) - 1
    counts = Counter(map(attrgetter("interval"), rows))
    return sum(1 << (interval - day.start) for interval, count in counts.items() if count == meters)
