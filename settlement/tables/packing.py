"""Rows as compact, exact text for a database. Stored text is never rewritten, so this format cannot change.

It is a JSON object. `#` is the count of rows. Each other key is a column, and holds its clean cells as a
list, or as one string if all rows have the same. A column that is blank throughout is left out, so one that
is added later reads as blank. An interval or an hour is instead stored under `@` and its field's name, in
quarter hours since 1970, as runs of `[first, step, count]`.
"""

import json
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from typing import Any

from settlement.rules.money import Exact
from settlement.tables.schema import Field, Row, Table
from settlement.tables.writing import in_order

_REMEMBERED = 1 << 15


def pack(table: Table[Row], rows: Iterable[Row]) -> str:
    """The same text for the same rows, in any order."""
    ordered = in_order(rows)
    packed: dict[str, Any] = {"#": len(ordered)}
    values = dict(zip(table.row_fields, zip(*ordered, strict=True), strict=False))
    for field in table.fields if ordered else ():
        column = values[field.name]
        if field.is_interval:
            packed[f"@{field.name}"] = _runs(column)
            continue
        same = column[0] == column[-1] and column.count(column[0]) == len(column)
        cells = zip(*map(_writer(field), column[:1] if same else column), strict=True)
        for each, texts in zip(field.columns, cells, strict=True):
            if any(texts):
                packed[each.name] = texts[0] if same else texts
    return json.dumps(packed, separators=(",", ":"), sort_keys=True)


def unpack(table: Table[Row], text: str) -> list[Row]:
    packed = json.loads(text)
    count, values = packed["#"], {}
    if not count:
        return []
    for field in table.fields:
        if field.is_interval:
            runs = packed[f"@{field.name}"]
            values[field.name] = [first + step * at for first, step, length in runs for at in range(length)]
            continue
        read, stored = _reader(field), [packed.get(column.name, "") for column in field.columns]
        if all(isinstance(texts, str) for texts in stored):
            values[field.name] = [read(*stored)] * count
        else:
            columns = ([texts] * count if isinstance(texts, str) else texts for texts in stored)
            values[field.name] = list(map(read, *columns))
    return table.make_rows(values)


@cache
def _writer(field: Field) -> Any:
    return lru_cache(maxsize=_REMEMBERED)(field.cells)


@cache
def _reader(field: Field) -> Any:
    if field.columns[0].numeric:
        blank = field.columns[0].blank
        return lru_cache(maxsize=_REMEMBERED)(lambda text: Exact(text) if text else blank)

    @lru_cache(maxsize=_REMEMBERED)
    def read(*texts: str) -> Any:
        value, errors = field.read(texts)
        if errors:
            raise errors[0]
        return value

    return read


def _runs(numbers: Sequence[int]) -> list[list[int]]:
    if numbers == tuple(range(numbers[0], numbers[0] + len(numbers))):
        return [[numbers[0], 1, len(numbers)]]
    runs = [[numbers[0], 1, 1]]
    for number in numbers[1:]:
        first, step, count = run = runs[-1]
        if count == 1:
            run[1:] = number - first, 2
        elif number == first + step * count:
            run[2] += 1
        else:
            runs.append([number, 1, 1])
    return runs
