import pytest

from tests.disputes.filing.storm import THIRD, Desk, storm_case
from tests.support.market import in_time_for


@pytest.fixture
def desk(db):
    with in_time_for(THIRD):
        yield Desk(storm_case())
