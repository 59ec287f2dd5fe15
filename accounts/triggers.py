"""The triggers that guard every `AppendOnly` table, on both databases."""

from typing import Any

from django.apps import apps
from django.db import DEFAULT_DB_ALIAS, connections, transaction

from accounts.models import AppendOnly

MESSAGE = "rows of this table are only ever added"
REFUSED = {"sqlite": ("update", "delete"), "postgresql": ("update", "delete", "truncate")}

_ONLY_IF = {"update": "TRUE", "delete": "{kept_if}", "truncate": "TRUE"}
INSTALL = {
    "sqlite": [
        f"CREATE TRIGGER IF NOT EXISTS {{table}}_no_{verb} BEFORE {verb} ON {{table}} WHEN {_ONLY_IF[verb]} "
        f"BEGIN SELECT RAISE(ABORT, '{{table}}: {MESSAGE}'); END"
        for verb in REFUSED["sqlite"]
    ],
    "postgresql": [
        "CREATE OR REPLACE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN "
        f"RAISE integrity_constraint_violation USING MESSAGE = TG_TABLE_NAME || ': {MESSAGE}'; END $$",
        *(
            f"CREATE OR REPLACE TRIGGER {{table}}_no_{verb} BEFORE {verb} ON {{table}} "
            f"FOR EACH {'STATEMENT' if verb == 'truncate' else 'ROW'} WHEN ({_ONLY_IF[verb]}) "
            "EXECUTE FUNCTION refuse_change()"
            for verb in REFUSED["postgresql"]
        ),
    ],
}
DROP = {
    "sqlite": [f"DROP TRIGGER IF EXISTS {{table}}_no_{verb}" for verb in REFUSED["sqlite"]],
    "postgresql": [
        f"DROP TRIGGER IF EXISTS {{table}}_no_{verb} ON {{table}}" for verb in REFUSED["postgresql"]
    ],
}
IN_FORCE = {
    "sqlite": "SELECT name FROM sqlite_master WHERE type = 'trigger'",
    "postgresql": "SELECT tgname FROM pg_trigger WHERE tgenabled <> 'D' AND pg_table_is_visible(tgrelid)",
}


def guarded_tables() -> list[str]:
    return list(_kept_if())


def _kept_if() -> dict[str, str]:
    return {
        model._meta.db_table: model.KEPT_IF for model in apps.get_models() if issubclass(model, AppendOnly)
    }


def unguarded_tables(using: str = DEFAULT_DB_ALIAS) -> list[str]:
    """Those that lack a trigger which they should have."""
    connection = connections[using]
    with connection.cursor() as cursor:
        cursor.execute(IN_FORCE[connection.vendor])
        present = {name for (name,) in cursor.fetchall()}
    verbs = REFUSED[connection.vendor]
    return [table for table in guarded_tables() if not {f"{table}_no_{verb}" for verb in verbs} <= present]


def install(using: str = DEFAULT_DB_ALIAS, **_: Any) -> None:
    """It leaves a guarded table alone, so it takes no lock on a site that is running."""
    _on_each(unguarded_tables(using), INSTALL, using)


def drop(using: str = DEFAULT_DB_ALIAS, plan: list[Any] | None = None, **_: Any) -> None:
    """An empty `plan` is a start-up with nothing to migrate, which leaves the guards up."""
    if plan != []:
        _on_each(guarded_tables(), DROP, using)


def _on_each(tables: list[str], statements: dict[str, list[str]], using: str) -> None:
    connection = connections[using]
    existing, kept_if = connection.introspection.table_names(), _kept_if()
    with transaction.atomic(using), connection.cursor() as cursor:
        for table in tables:
            for statement in statements[connection.vendor] if table in existing else ():
                cursor.execute(statement.format(table=table, kept_if=kept_if[table]))
