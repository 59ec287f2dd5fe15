import pytest

from tests.disputes.review.storm import FILED_ON, Storm, noon


@pytest.fixture
def storm(db):
    """Both QSEs have filed, and nobody has looked."""
    with noon(FILED_ON):
        yield Storm()
