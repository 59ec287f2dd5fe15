import pytest

from accounts.roles import Role
from tests.api.support import Api


@pytest.fixture
def analyst(slides, claimant):
    return Api(slides.cast(Role.QSE_ANALYST, claimant))


@pytest.fixture
def officer(slides, claimant):
    return Api(slides.cast(Role.QSE_OFFICER, claimant))


@pytest.fixture
def settlements(slides):
    return Api(slides.cast(Role.SETTLEMENTS))


@pytest.fixture
def finance(slides):
    return Api(slides.cast(Role.FINANCE))
