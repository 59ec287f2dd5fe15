"""The clocks, against dates counted by hand on a calendar."""

from datetime import UTC, date, datetime

import pytest

from accounts import clock
from accounts.errors import Refused
from disputes.filing.operations import filing
from disputes.lifecycle.operations import pass_time
from disputes.responses.operations import correspondence, decisions
from disputes.review.operations import appeals, extensions
from disputes.workflow import TO_ANSWER, TO_ANSWER_ON_AN_INVOICE, Stage
from jobs.models import Mail
from market.models import Holiday
from tests.disputes.review.storm import FIRST, fresh, noon
from tests.support.visitor import Visit


def utc(*parts):
    return clock.at(datetime(*parts, tzinfo=UTC))


@pytest.mark.parametrize(
    ("start", "five", "seven", "ten"),
    [
        ("2021-09-24", "2021-10-01", "2021-10-05", "2021-10-08"),  # from a Friday
        ("2021-09-25", "2021-10-01", "2021-10-05", "2021-10-08"),  # from a Saturday
        ("2021-10-08", "2021-10-15", "2021-10-19", "2021-10-22"),  # ERCOT works on Columbus Day
        ("2021-11-19", "2021-11-30", "2021-12-02", "2021-12-07"),  # Thanksgiving, and the day after
        ("2024-12-20", "2024-12-31", "2025-01-03", "2025-01-08"),  # Christmas, and New Year's Day
    ],
)
def test_business_days_skip_weekends_and_holidays(db, start, five, seven, ten):
    start = date.fromisoformat(start)
    assert str(TO_ANSWER_ON_AN_INVOICE.last_day(start)) == five
    assert str(Stage.NOT_STARTED.due_from(start)) == seven
    assert str(TO_ANSWER.last_day(start)) == str(Stage.EXCEPTIONS_OFFERED.due_from(start)) == ten


def test_a_day_that_staff_close_counts_for_business_days_but_not_for_adr(db):
    Holiday.objects.create(calendar=Holiday.Calendar.BUSINESS, day=date(2021, 9, 28), is_closed=True)
    assert TO_ANSWER.last_day(date(2021, 9, 24)) == date(2021, 10, 11)
    assert Stage.DENIED.due_from(date(2021, 9, 22)) == date(2021, 11, 6)  # a Saturday


@pytest.mark.parametrize(
    ("denied", "due", "midnight"),
    [
        (date(2021, 9, 22), date(2021, 11, 6), (2021, 11, 7, 5)),  # still summer time
        (date(2021, 9, 23), date(2021, 11, 7), (2021, 11, 8, 6)),  # the day of 25 hours
        (date(2022, 1, 27), date(2022, 3, 13), (2022, 3, 14, 5)),  # the day of 23 hours
    ],
)
def test_the_time_for_adr_ends_at_midnight_central_time(storm, denied, due, midnight):
    with noon(denied):
        assert storm.bring_to(Stage.DENIED).due == due
    *day, hour = midnight
    with utc(*day, hour, 0, 0), pytest.raises(Refused, match="ran out"):
        decisions.start_adr(storm.first.pk, reason="Wrong.", by=storm.officer)
    with utc(*day, hour - 1, 59, 59):
        pass_time()
        assert decisions.start_adr(storm.first.pk, reason="Wrong.", by=storm.officer).stage == Stage.ADR


def test_a_decision_late_in_the_evening_counts_from_that_central_day(storm):
    with utc(2021, 9, 24, 4, 30):  # Thursday the 23rd, 23:30
        assert storm.bring_to(Stage.EXCEPTIONS_OFFERED).due == date(2021, 10, 7)
    with utc(2021, 10, 8, 5, 1):
        pass_time()
        assert fresh(storm.first).stage == Stage.EXCEPTIONS_OFFERED
        with pytest.raises(Refused, match="end of Oct 7, 2021"):
            decisions.reject_days({storm.first.pk: None}, reason="Wrong.", by=storm.officer)
    with utc(2021, 10, 8, 5, 6):
        pass_time()
    assert fresh(storm.first).stage == Stage.GRANTED


def test_one_pass_catches_up_on_downtime_and_a_second_does_nothing(storm):
    storm.bring_to(Stage.EXCEPTIONS_OFFERED)
    for dispute in (storm.second, storm.other):
        storm.start_review(dispute)
    storm.resolve(storm.second, deny=["GT_1", "GT_2"])
    correspondence.request_information(storm.other.pk, question="The bill?", by=storm.reviewer)
    with noon(date(2022, 6, 1)):
        pass_time()
        mails = Mail.objects.count()
        pass_time()
    assert Mail.objects.count() == mails
    stages = [fresh(each).stage for each in (storm.first, storm.second, storm.other)]
    assert stages == [Stage.GRANTED, Stage.CLOSED, Stage.IN_REVIEW]
    assert storm.other.events.last().title == "Request not answered in time"
    assert storm.second.events.last().text == "The time ran out at the end of Nov 5, 2021."


def test_a_claim_is_not_denied_while_the_qse_has_time_to_answer(storm):
    storm.start_review(storm.other)
    correspondence.request_information(storm.other.pk, question="The bill?", by=storm.reviewer)
    with noon(date(2021, 10, 5)), pytest.raises(Refused, match="has until Oct 5, 2021"):
        storm.resolve(storm.other, deny=["GT_9"])
    with noon(date(2021, 10, 6)):
        assert storm.resolve(storm.other, deny=["GT_9"]).resolution == "denied"
    assert storm.other.requests.get().closed_at


def test_a_late_answer_is_taken_and_marked_and_starts_ercots_target_again(storm):
    pk = storm.bring_to(Stage.IN_REVIEW).pk
    asked = correspondence.request_information(pk, question="The bill?", by=storm.reviewer)
    with noon(date(2021, 10, 6)):
        (answered,) = correspondence.answer_days({pk: asked.pk}, answer="Here.", by=storm.analyst)
    assert answered.answer.title == "Request answered, after its deadline"
    assert fresh(storm.first).due == date(2021, 10, 15)


def test_more_time_to_respond_holds_off_silence(storm):
    pk = storm.bring_to(Stage.EXCEPTIONS_OFFERED).pk
    Visit(storm.reviewer, "review:extend_response", pk).post(until="2021-10-20", reason="Asked for.")
    with noon(date(2021, 10, 20)):
        pass_time()
        (dispute,) = decisions.reject_days({pk: None}, reason="Wrong.", by=storm.officer)
        assert dispute.stage == Stage.CONTESTED


def test_a_posted_request_for_adr_counts_only_if_it_came_in_time(storm):
    pk = storm.bring_to(Stage.DENIED).pk
    with noon(date(2021, 11, 6)):
        for received in (date(2021, 9, 20), date(2021, 11, 6)):
            with pytest.raises(Refused, match="from Sep 21, 2021 to Nov 5, 2021"):
                appeals.record_adr(pk, received=received, reason="By post.", by=storm.reviewer)
        Visit(storm.reviewer, "review:record_adr", pk).post(received="2021-11-05", reason="By post.")
    assert fresh(storm.first).stage == Stage.ADR


def test_no_extension_promises_a_day_on_which_a_filing_would_be_rejected(storm):
    """The True-Up of Sep 14 is on Monday Mar 14, and the 20 Business Days before it begin on Feb 14."""

    def extend(until):
        extensions.extend_filing(
            storm.first.qse, [FIRST], until=until, reason="A late bill.", by=storm.reviewer
        )

    extend(date(2022, 2, 13))
    for barred in (date(2022, 2, 14), date(2022, 3, 13)):
        with pytest.raises(Refused, match="from Feb 14, 2022 until the True-Up Statement on Mar 14, 2022"):
            extend(barred)
    extend(date(2022, 3, 14))

    filing.withdraw(storm.first.pk, reason="To be redone.", by=storm.officer)
    with noon(date(2022, 3, 1)):
        storm.rehearsal.file(storm.first.qse, [storm.first])
    rejection = storm.first.events.last()
    assert rejection.title == "Rejected as late"
    assert rejection.text.endswith("on Mar 14, 2022. File again from that day.")
