import pytest

from tests.security.visits import Prober
from tests.security.world import World
from tests.support.databases import kept_between_tests


@pytest.fixture(scope="package")
def _built_once(django_db_setup, django_db_blocker):
    with kept_between_tests(django_db_blocker, lambda: Prober(World())) as visitor:
        yield visitor


@pytest.fixture
def visitor(_built_once, db):
    with _built_once.world.now():
        yield _built_once


@pytest.fixture
def world(visitor):
    return visitor.world
