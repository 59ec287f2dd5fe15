from copy import deepcopy

import pytest

from tests.disputes.review.storm import FILED_ON, Storm, noon
from tests.support.databases import kept_between_tests


@pytest.fixture(scope="module")
def _filed_once(django_db_setup, django_db_blocker):
    with kept_between_tests(django_db_blocker, noon(FILED_ON)(Storm)) as built:
        yield built


@pytest.fixture
def storm(_filed_once, db):
    """Both QSEs have filed, and nobody has looked."""
    with noon(FILED_ON):
        yield deepcopy(_filed_once)
