"""A request that is not answered in time leads to a denial, unless a reviewer records an extension."""

from datetime import date

import pytest

from accounts.errors import Refused
from disputes.responses.operations import correspondence
from disputes.review.operations import appeals, reopening, second_review
from disputes.workflow import Stage
from tests.disputes.review.storm import fresh, noon

LAST_DAY, TOO_LATE = date(2021, 10, 5), date(2021, 10, 6)  # asked on September 21
UNANSWERED = "not answered by Oct 5, 2021"


def ask(storm, stage=Stage.IN_REVIEW):
    if stage:
        storm.bring_to(stage)
    return correspondence.request_information(storm.first.pk, question="Which bill?", by=storm.reviewer)


@pytest.mark.parametrize("deny", [[], ["GT_1"]])
def test_nothing_is_granted_after_silence(storm, deny):
    ask(storm)
    with noon(TOO_LATE), pytest.raises(Refused, match=UNANSWERED):
        storm.resolve(storm.first, deny=deny)


def test_a_grant_on_the_last_day_needs_no_extension(storm):
    ask(storm)
    with noon(LAST_DAY):
        assert storm.resolve(storm.first).resolution == "granted"


def test_silence_can_be_denied(storm):
    ask(storm)
    with noon(TOO_LATE):
        assert storm.resolve(storm.first, deny=["GT_1", "GT_2", "BATTERY"]).resolution == "denied"


def test_a_recorded_extension_allows_a_grant(storm):
    asked = ask(storm)
    with noon(TOO_LATE):
        correspondence.extend_request(
            storm.first.pk, asked.pk, until=TOO_LATE, reason="Ice.", by=storm.reviewer
        )
        assert storm.resolve(storm.first).resolution == "granted"


def test_canceling_the_request_is_no_way_around(storm):
    asked = ask(storm)
    with noon(TOO_LATE), pytest.raises(Refused, match="first give more time"):
        correspondence.cancel_request(storm.first.pk, asked.pk, reason="Never mind.", by=storm.reviewer)


def test_a_grant_that_was_proposed_in_time_cannot_be_agreed_after_silence(storm):
    second_review.set_review_limit(0, by=storm.cast(second_review.SETS_THE_LIMIT[0]))
    ask(storm)
    storm.resolve(storm.first)
    with noon(TOO_LATE), pytest.raises(Refused, match=UNANSWERED):
        second_review.agree(storm.first.pk, by=storm.colleague)


def test_undoing_a_reopening_is_no_way_around(storm):
    pk = storm.bring_to(Stage.GRANTED).pk
    reopening.reopen(pk, reason="A second look.", by=storm.reviewer)
    ask(storm, None)
    with noon(TOO_LATE), pytest.raises(Refused, match=UNANSWERED):
        reopening.undo_reopening(pk, reason="Never mind.", by=storm.reviewer)


def test_silence_about_rejected_exceptions_lets_them_be_upheld(storm):
    ask(storm, Stage.CONTESTED)
    with noon(TOO_LATE):
        appeals.uphold(storm.first.pk, reason="No answer.", by=storm.reviewer)
    assert fresh(storm.first).stage == Stage.UPHELD
