from functools import partial

import pytest

from accounts.roles import Role
from disputes.lifecycle.locks import Stale
from disputes.models import Letter, LineReview
from disputes.review.operations import assignment, resolution, rulings
from disputes.workflow import Stage
from tests.services.racing import race
from tests.support.market import file_all

pytestmark = pytest.mark.both_databases


@pytest.fixture
def dispute(market):
    (filed,) = file_all(market)
    return assignment.start_review(filed.pk, by=market.cast(Role.REVIEWER))


def deny_and_grant(market, dispute):
    deciding = partial(
        resolution.decide_lines, dispute.pk, ["PEAKER_1"], reason="Why.", change_count=dispute.change_count
    )
    deny = partial(deciding, granted=False, by=market.cast(Role.REVIEWER))
    grant = partial(deciding, granted=True, by=market.cast(Role.REVIEWER, second=True))
    return race(deny, grant, at=(resolution, "require_lines"))


def test_of_two_reviewers_on_one_line_the_second_is_told_and_overwrites_nothing(market, dispute):
    first, second = deny_and_grant(market, dispute)

    assert first is None
    assert isinstance(second, Stale)
    assert LineReview.objects.get().granted is False


@pytest.mark.postgresql_only
def test_without_locks_both_reviewers_believe_that_they_decided_the_line(market, dispute, no_locks):
    assert deny_and_grant(market, dispute) == (None, None)


def test_a_ruling_made_during_a_grant_sends_the_dispute_back(market, dispute):
    by, colleague = market.cast(Role.REVIEWER), market.cast(Role.REVIEWER, second=True)
    resolution.decide_lines(dispute.pk, ["PEAKER_1"], granted=True, by=by)
    deal, refusal = dispute.filed.draws.first().version_id, rulings.RulingTerms(refused=True)

    race(
        partial(resolution.resolve, dispute.pk, reasons="Sound.", by=by),
        partial(rulings.rule_on_deal, deal, refusal, reason="No bill.", by=colleague),
        at=(resolution, "_decide"),
    )

    dispute.refresh_from_db()
    assert (dispute.stage, Letter.objects.count()) == (Stage.IN_REVIEW, 1)
