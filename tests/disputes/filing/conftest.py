import pytest

from tests.disputes.filing.storm import THIRD, Desk, storm_case
from tests.disputes.filing.visitor import Visitor
from tests.support.market import in_time_for


@pytest.fixture
def desk(db):
    with in_time_for(THIRD):
        yield Desk(storm_case())


@pytest.fixture
def analyst(desk):
    return Visitor(desk.analyst, desk.qse)


@pytest.fixture
def officer(desk):
    return Visitor(desk.officer, desk.qse)
