"""Rows with the same key: dropped if they agree, an error if they differ, a warning where rows add up."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Sequence
from operator import attrgetter
from typing import Any, Generic

from settlement.rules.faults import Fault, Findings
from settlement.tables.convert import shortened
from settlement.tables.records import to_cells
from settlement.tables.schema import Row, Table

_NAMED = 3


class Repeats(Generic[Row]):
    """A large table is a series of intervals for each entity. Where no series has an interval twice, which
    is cheap to see, no key can be repeated."""

    def __init__(self, table: Table[Row]) -> None:
        self._table = table
        self._key = [field for field in table.fields if table.adds_up or field.name in table.unique]
        when = [field.name for field in self._key if field.is_interval]
        who = [field.name for field in self._key if not field.is_interval and not field.columns[0].numeric]
        self._getters = (attrgetter(*who), attrgetter(*when)) if who and when else None
        self._series: dict[Hashable, list[Any]] = defaultdict(list)

    def note(self, rows: Sequence[Row]) -> None:
        if self._getters:
            who, when = self._getters
            deque(map(list.append, map(self._series.__getitem__, map(who, rows)), map(when, rows)), maxlen=0)

    def kept(
        self, rows: Sequence[Row], place: Callable[[int], tuple[str, int]], findings: Findings
    ) -> list[int] | None:
        """The indexes of the rows to keep, or None for all of them."""
        if self._getters and all(len(set(each)) == len(each) for each in self._series.values()):
            return None
        adds_up, repeats = self._table.adds_up, []
        first_with: dict[Hashable, int] = {}
        for index, key in enumerate(map(self._table.key, rows)):
            first = first_with.setdefault(key, index)
            if first != index and (adds_up or rows[first] != rows[index]):
                repeats.append((first, index))
        for rank, (first, again) in enumerate(repeats[:_NAMED], start=1):
            (first_file, first_row), (file, row) = place(first), place(again)
            other = f"row {first_row}" if first_file == file else f"row {first_row} of {first_file}"
            count = 1 if rank < _NAMED else 1 + len(repeats) - rank
            if adds_up:
                message = f"this row is the same as {other}, and both count; remove one if it is a copy"
                findings.warn(Fault(message, file, row, count=count))
            else:
                message, column, value = self._difference(rows[first], rows[again])
                findings.fault(Fault(f"{other} {message}", file, row, column, value, count))
        return None if adds_up or len(first_with) == len(rows) else list(first_with.values())

    def _difference(self, first: Row, again: Row) -> tuple[str, str, str | None]:
        before, now = to_cells(self._table, first), to_cells(self._table, again)
        column = next(name for name in now if now[name] != before[name])
        naming = [each.name for field in self._key for each in field.columns]
        key = ", ".join(f"{name} {now[name]}" for name in naming if now[name])
        message = f"has {shortened(before[column]) or 'a blank'!r} for the same {key}; keep one of the two"
        return message, column, shortened(now[column])
