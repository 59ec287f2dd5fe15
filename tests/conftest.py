from functools import cache

import pytest

from accounts import triggers
from accounts.models import site
from disputes.evidence import tasks
from makewhole.runtime.warming import warm_up
from tests.support.pdfs import typeset_each_once

pytest_plugins = [
    "tests.support.databases",
    "tests.support.market",
    "tests.support.browser",
    "tests.support.single_qse",
]


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """The security tests share one long crawl. An idle worker steals from the end of another's queue, so at
    the start they stay together, and the crawl is made once."""
    items.sort(key=lambda item: not item.nodeid.startswith("tests/security/"))


def pytest_collection_finish():
    site.remembered = False  # so a test needs no database to learn it; `single_qse` makes it forget
    warm_up()
    # Each reading starts a process, and tests send the same few files again and again.
    tasks.read_document = cache(tasks.read_document)
    typeset_each_once()


@pytest.fixture(autouse=True)
def _lift_triggers_for_the_flush(request):
    """A test with real transactions ends by emptying every table, after which Django puts them back."""
    marker = request.node.get_closest_marker("django_db")
    flushes = {"transactional_db", "live_server"} & set(request.fixturenames)
    if not (flushes or (marker and marker.kwargs.get("transaction"))):
        yield
        return
    request.getfixturevalue("transactional_db")
    yield
    triggers.drop()
