"""The option `--database`, which chooses what the tests run on."""

from contextlib import contextmanager

import pytest
from django.conf import settings
from django.db import connections, transaction

from makewhole.runtime import environment
from tests.support import migrated
from tests.support.services import Postgres

DATABASE_FIXTURES = {"db", "transactional_db", "live_server"}


def pytest_addoption(parser):
    parser.addoption(
        "--database",
        choices=["sqlite", "postgresql"],
        default="sqlite",
        help="postgresql starts a server, and runs only the tests that use a database",
    )


def pytest_collection_modifyitems(config, items):
    def is_chosen(item):
        if config.getoption("database") == "sqlite":
            return not item.get_closest_marker("postgresql_only")
        uses_one = DATABASE_FIXTURES & set(item.fixturenames) or item.get_closest_marker("django_db")
        wanted = uses_one or item.get_closest_marker("postgresql_only")
        return wanted and not item.get_closest_marker("sqlite_only")

    config.hook.pytest_deselected(items=[item for item in items if not is_chosen(item)])
    items[:] = filter(is_chosen, items)


@pytest.fixture(scope="session")
def postgres():
    with Postgres() as server:
        yield server


@pytest.fixture(scope="session")
def django_db_modify_db_settings(request):
    """Each process has a server of its own, so it needs no name of its own for its database."""
    if request.config.getoption("database") == "postgresql":
        config = environment.database(request.getfixturevalue("postgres").url(), settings.DATA_DIR)
        connections.close_all()
        # A connection kept open by a live server's thread would stop the database being dropped.
        connections.settings.update(connections.configure_settings({"default": config | {"CONN_MAX_AGE": 0}}))
        del connections["default"]
    else:
        migrated.copy_to(connections.settings["default"]["TEST"]["NAME"])


@pytest.fixture(scope="session")
def django_db_keepdb(request):
    """So that Django takes the copy as it is."""
    return request.config.getoption("database") == "sqlite"


@contextmanager
def kept_between_tests(django_db_blocker, build):
    """What `build` makes, in a transaction that outlasts each test's own and is rolled back at the end."""
    around = transaction.atomic()
    with django_db_blocker.unblock():
        around.__enter__()
    try:
        with django_db_blocker.unblock():
            built = build()
        yield built
    finally:
        with django_db_blocker.unblock():
            transaction.set_rollback(True)
            around.__exit__(None, None, None)
