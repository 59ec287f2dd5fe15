"""Inserts very many rows, several times as fast as `bulk_create`, while a transaction holds others up."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections, models


def insert_rows(model: type[models.Model], rows: Sequence[Mapping[str, Any]]) -> None:
    """Each row names every column but the id, since no default is filled in."""
    if not rows:
        return
    connection, names = connections[DEFAULT_DB_ALIAS], list(rows[0])

    def as_stored(name: str) -> Iterator[Any]:
        field: Any = model._meta.get_field(name)
        stored, is_json = {}, isinstance(field, models.JSONField)  # most values of a column repeat
        for value in (row[name] for row in rows):
            key = repr(value) if is_json else value
            if key not in stored:
                stored[key] = field.get_db_prep_save(value, connection)
            yield stored[key]

    columns, placeholders = ", ".join(map(connection.ops.quote_name, names)), ", ".join(["%s"] * len(names))
    with connection.cursor() as cursor:
        cursor.executemany(
            f"INSERT INTO {model._meta.db_table} ({columns}) VALUES ({placeholders})",
            list(zip(*map(as_stored, names), strict=True)),
        )
