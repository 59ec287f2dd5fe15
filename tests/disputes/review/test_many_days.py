"""A reviewer acts once on many days of one QSE. The amounts are calculated in the storm's docstring."""

import pytest

from accounts.errors import Refused
from accounts.roles import Role
from disputes.lifecycle.locks import Stale
from disputes.models import Event, Letter, Override, Verdict
from disputes.responses.operations import correspondence
from disputes.review.operations import assignment, overrides, resolution, second_review
from disputes.workflow import Stage
from jobs.models import Mail
from settlement.rules.money import Exact
from tests.disputes.review.storm import fresh


def seen(storm):
    return {each.pk: fresh(each).change_count for each in (storm.second, storm.first)}


def stages(storm):
    return [fresh(each).stage for each in (storm.first, storm.second)]


def decide(storm, **more):
    return resolution.decide_days(seen(storm), reasons="On the evidence.", by=storm.reviewer, **more)


@pytest.fixture
def started(storm):
    assignment.start_review.on_days(seen(storm), by=storm.reviewer)
    Mail.objects.all().delete()
    return storm


def test_one_question_starts_a_clock_on_each_day_and_sends_one_mail(started):
    asked = correspondence.request_information.on_days(seen(started), question="Bill?", by=started.reviewer)
    assert [each.dispute for each in asked] == [started.first, started.second]
    (mail,) = Mail.objects.filter(to=started.officer.email)
    assert started.first.reference in mail.body
    assert started.second.reference in mail.body


def test_a_heat_rate_replaces_the_one_before_on_every_day(started):
    for rate in (8, 9):
        overrides.set_heat_rate.on_days(
            seen(started), "GT_1", Exact(rate), reason="Test.", by=started.reviewer
        )
    # One MMBtu less for each of 100 MWh, at $310.
    assert [each.change_cents for each in decide(started)] == [-31_000_00, -31_000_00]


def test_a_blank_heat_rate_takes_the_overrides_away(started):
    for rate in (Exact(9), None):
        overrides.set_heat_rate.on_days(seen(started), "GT_1", rate, reason="Test.", by=started.reviewer)
    assert not Override.objects.exists()


def test_each_day_gets_its_own_resolution_and_the_qse_one_mail(started):
    verdicts = decide(started, outcomes={started.second.pk: {"GT_2": (False, "No bill.")}})
    assert [each.granted_cents for each in verdicts] == [240_400_00, 110_000_00]
    assert stages(started) == [Stage.GRANTED, Stage.EXCEPTIONS_OFFERED]
    assert Mail.objects.filter(to=started.officer.email).count() == 1


def test_a_refusal_on_the_last_day_names_it_and_undoes_the_others(storm):
    storm.start_review(storm.second)
    before = (Event.objects.count(), Mail.objects.count())
    with pytest.raises(Refused, match="Sep 15, 2021"):
        assignment.start_review.on_days(seen(storm), by=storm.reviewer)
    assert fresh(storm.first).stage == Stage.NOT_STARTED
    assert (Event.objects.count(), Mail.objects.count()) == before


@pytest.mark.parametrize("outcome", [{"GT_2": (False, " ")}, {"BATTERY": (True, "")}])
def test_a_denial_with_no_reason_or_a_line_that_is_not_there_decides_nothing(started, outcome):
    with pytest.raises(Refused):
        decide(started, outcomes={started.second.pk: outcome})
    assert not Verdict.objects.exists()


def test_a_change_to_one_day_or_to_its_amount_refuses_them_all(started):
    with pytest.raises(Stale):
        decide(started, seen_cents={started.first.pk: 240_400_00, started.second.pk: 1})
    before = seen(started)
    correspondence.add_note(started.second.pk, text="Wait.", by=started.colleague)
    with pytest.raises(Stale):
        resolution.decide_days(before, reasons="Sound.", by=started.reviewer)
    assert not Verdict.objects.exists()


def test_days_of_two_qses_or_none_are_refused(storm):
    for days in ({}, dict.fromkeys([storm.first.pk, storm.other.pk])):
        with pytest.raises(Refused):
            assignment.start_review.on_days(days, by=storm.reviewer)


def test_one_day_over_the_limit_holds_them_all_for_a_second_reviewer(started):
    second_review.set_review_limit(230_000_00, by=started.cast(Role.SETTLEMENTS))
    decide(started)
    assert not Letter.objects.exists()
    assert Mail.objects.filter(to=started.colleague.email).count() == 1
    with pytest.raises(Refused):
        second_review.agree_to_days(seen(started), by=started.reviewer)
    second_review.agree_to_days(seen(started), by=started.colleague)
    assert stages(started) == [Stage.GRANTED, Stage.GRANTED]
    assert Letter.objects.filter(sent_with=None).count() == 1
