"""The triggers that guard every `AppendOnly` table, on both databases."""

from typing import Any

from django.apps import apps
from django.db import DEFAULT_DB_ALIAS, connections

from accounts.models import AppendOnly

MESSAGE = "rows of this table are only ever added"

INSTALL = {
    "sqlite": [
        f"CREATE TRIGGER IF NOT EXISTS {{table}}_no_{verb} BEFORE {verb} ON {{table}} "
        f"BEGIN SELECT RAISE(ABORT, '{{table}}: {MESSAGE}'); END"
        for verb in ("update", "delete")
    ],
    "postgresql": [
        "CREATE OR REPLACE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN "
        f"RAISE integrity_constraint_violation USING MESSAGE = TG_TABLE_NAME || ': {MESSAGE}'; END $$",
        "CREATE OR REPLACE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON {table} "
        "FOR EACH STATEMENT EXECUTE FUNCTION refuse_change()",
    ],
}
DROP = {
    "sqlite": [f"DROP TRIGGER IF EXISTS {{table}}_no_{verb}" for verb in ("update", "delete")],
    "postgresql": ["DROP TRIGGER IF EXISTS append_only ON {table}"],
}


def guarded_tables() -> list[str]:
    return [model._meta.db_table for model in apps.get_models() if issubclass(model, AppendOnly)]


def install(using: str = DEFAULT_DB_ALIAS, **_: Any) -> None:
    _on_each_table(INSTALL, using)


def drop(using: str = DEFAULT_DB_ALIAS, plan: list[Any] | None = None, **_: Any) -> None:
    """An empty `plan` is a start-up with nothing to migrate, which leaves the guards up."""
    if plan != []:
        _on_each_table(DROP, using)


def _on_each_table(statements: dict[str, list[str]], using: str) -> None:
    connection = connections[using]
    existing = connection.introspection.table_names()
    with connection.cursor() as cursor:
        for table in guarded_tables():
            for statement in statements[connection.vendor] if table in existing else ():
                cursor.execute(statement.format(table=table))
