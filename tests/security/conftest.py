from functools import cache

import pytest
from django.db import transaction

from documents import pdf
from tests.security.visits import Visitor
from tests.security.world import World


@pytest.fixture(scope="package")
def _built_once(django_db_setup, django_db_blocker):
    """In a transaction that outlasts each test's own, and is rolled back after the last."""
    around, patch = transaction.atomic(), pytest.MonkeyPatch()
    # Each role is handed the same PDFs, so each is typeset once.
    typeset = cache(lambda html, dated, attach, real=pdf._typeset: real(html, dated, dict(attach)))
    patch.setattr(pdf, "_typeset", lambda html, dated, attach: typeset(html, dated, tuple(attach.items())))
    with django_db_blocker.unblock():
        around.__enter__()
    try:
        with django_db_blocker.unblock():
            visitor = Visitor(World())
        yield visitor
    finally:
        patch.undo()
        with django_db_blocker.unblock():
            transaction.set_rollback(True)
            around.__exit__(None, None, None)


@pytest.fixture
def visitor(_built_once, db):
    with _built_once.world.now():
        yield _built_once


@pytest.fixture
def world(visitor):
    return visitor.world
