import pytest

from accounts.models import Qse
from accounts.roles import Role


@pytest.fixture
def north(db):
    return Qse.objects.create(code="NORTH", name="North Power")


@pytest.fixture
def south(db):
    return Qse.objects.create(code="SOUTH", name="South Energy")


@pytest.fixture
def administrator(cast):
    return cast(Role.ADMINISTRATOR)


@pytest.fixture
def officer(cast, north):
    return cast(Role.QSE_OFFICER, north)


@pytest.fixture
def analyst(cast, north):
    return cast(Role.QSE_ANALYST, north)
