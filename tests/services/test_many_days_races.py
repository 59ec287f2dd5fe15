"""Two reviewers decide the same days at the same moment."""

from functools import partial

import pytest

from disputes.lifecycle.locks import Stale
from disputes.models import Dispute, Letter
from disputes.review.operations import assignment, resolution
from tests.disputes.review.storm import FILED_ON, Storm, noon
from tests.services.racing import race

pytestmark = pytest.mark.both_databases


@pytest.fixture
def storm(transactional_db):
    with noon(FILED_ON):
        yield Storm()


def deny_a_line_and_grant_all(storm):
    days = assignment.start_review.on_days(
        dict.fromkeys([storm.first.pk, storm.second.pk]), by=storm.reviewer
    )
    decide = partial(resolution.decide_days, {each.pk: each.change_count for each in days}, reasons="Why.")
    denial = {each.pk: {"GT_1": (False, "No bill.")} for each in days}
    return race(
        partial(decide, outcomes=denial, by=storm.reviewer),
        partial(decide, by=storm.colleague),
        at=(resolution, "_decide"),
    )


def test_the_second_is_told_and_changes_no_day(storm):
    first, second = deny_a_line_and_grant_all(storm)

    assert isinstance(second, Stale)
    assert [each.verdict for each in Dispute.objects.filter(qse=storm.alpha).order_by("number")] == first
    assert Letter.objects.count() == 2


@pytest.mark.postgresql_only
def test_without_locks_each_day_is_decided_twice(storm, no_locks):
    deny_a_line_and_grant_all(storm)

    assert Letter.objects.count() == 4
