"""Inserts very many rows, several times as fast as `bulk_create`, while a transaction holds others up."""

from collections.abc import Iterator, Mapping, Sequence
from operator import itemgetter
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections, models


def insert_rows(model: type[models.Model], rows: Sequence[Mapping[str, Any]]) -> None:
    """Each row names every column but the id, since no default is filled in."""
    if not rows:
        return
    connection, names = connections[DEFAULT_DB_ALIAS], list(rows[0])

    def as_stored(name: str) -> Iterator[Any]:
        field: Any = model._meta.get_field(name)
        values = list(map(itemgetter(name), rows))
        keys = list(map(repr, values)) if isinstance(field, models.JSONField) else values
        distinct = dict(zip(keys, values, strict=True))  # most values of a column repeat
        stored = {key: field.get_db_prep_save(value, connection) for key, value in distinct.items()}
        return map(stored.__getitem__, keys)

    columns, placeholders = ", ".join(map(connection.ops.quote_name, names)), ", ".join(["%s"] * len(names))
    with connection.cursor() as cursor:
        cursor.executemany(
            f"INSERT INTO {model._meta.db_table} ({columns}) VALUES ({placeholders})",
            list(zip(*map(as_stored, names), strict=True)),
        )
