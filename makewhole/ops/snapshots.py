"""Copies a whole database to a file as it stood at one moment, and back, with each database's own tools."""

import os
import shutil
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

from django.db import connection, transaction

from settlement.rules.faults import BadInput, Fault


def dump(path: Path) -> None:
    """Work goes on meanwhile."""
    if connection.vendor == "postgresql":
        _run("pg_dump", "--format=custom", f"--file={path}")
    else:
        connection.ensure_connection()
        with closing(sqlite3.connect(path)) as copy, connection.wrap_database_errors:
            connection.connection.backup(copy)


def load(path: Path) -> None:
    """It takes the place of Makewhole's tables, so the caller makes sure that they are empty."""
    if connection.vendor == "postgresql":
        _drop_tables()
        _run(
            "pg_restore",
            "--single-transaction",
            "--clean",
            "--if-exists",
            "--no-owner",
            "--no-acl",
            str(path),
        )
    else:
        connection.ensure_connection()
        with closing(sqlite3.connect(path)) as copy, connection.wrap_database_errors:
            copy.backup(connection.connection)
    connection.close()


@transaction.atomic
def _drop_tables() -> None:
    """An older backup knows nothing of the tables that were added since, and would leave them."""
    with connection.cursor() as cursor:
        for table in connection.introspection.django_table_names(only_existing=True):
            cursor.execute(f"DROP TABLE {connection.ops.quote_name(table)} CASCADE")


def _run(program: str, *options: str) -> None:
    if not shutil.which(program):
        raise BadInput([Fault(f"Install {program} (postgresql-client), no older than the server.")])
    # The password goes by the environment, where other users cannot read it. The database's name is last.
    client, secrets = connection.client.settings_to_cmd_args_env(
        connection.settings_dict, [*options, "--dbname"]
    )
    command = [program, "--no-password", *client[1:]]
    done = subprocess.run(command, env={**os.environ, **(secrets or {})}, capture_output=True, text=True)
    if done.returncode:
        raise BadInput([Fault(f"{program} failed: {done.stderr.strip()}")])
