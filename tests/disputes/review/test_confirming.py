"""A step does what its page showed, warns of likely slips, and loses nothing that was typed."""

from datetime import date

import pytest

from accounts.errors import Refused
from accounts.roles import Role
from disputes.models import Override, Ruling
from disputes.review.operations import assignment, reopening, second_review
from disputes.workflow import Stage
from tests.disputes.review.storm import fresh, noon
from tests.disputes.review.test_amounts import approve_heat_rate, raise_prices
from tests.support.forms import form_on, go_ahead
from tests.support.visitor import Visit, words


def press(response, button, **typed):
    return form_on(response, button).send(response.client, **typed)


def overriding(storm, **typed):
    line = storm.first.filed.lines.get(resource="GT_1")
    opened = Visit(storm.reviewer, "review:override", storm.first.pk, line.pk).response
    return press(opened, "Show the effect", reason="As found.", **typed)


def test_a_resolution_tells_of_a_new_amount_whatever_else_is_wrong(storm):
    storm.start_review(storm.first)
    storm.decide(storm.first)
    opened = Visit(storm.reviewer, "review:resolve", storm.first.pk).response
    raise_prices(storm)
    answer = press(opened, "Resolve as", reasons="")
    assert "Granted: was $240,400.00, and is now $216,400.00" in words(answer)
    press(answer, "Resolve as", reasons="On the evidence.")
    assert fresh(storm.first).verdict.granted_cents == 216_400_00


def test_a_proposal_does_not_take_effect_at_once_because_the_limit_has_gone(storm):
    administrator = storm.cast(Role.ADMINISTRATOR)
    second_review.set_review_limit(1, by=administrator)
    storm.start_review(storm.first)
    storm.decide(storm.first)
    opened = Visit(storm.reviewer, "review:resolve", storm.first.pk).response
    second_review.set_review_limit(None, by=administrator)
    press(opened, "Propose", reasons="On the evidence.")
    assert fresh(storm.first).verdict is None


def test_lines_are_not_granted_at_an_amount_that_was_not_shown(storm):
    storm.start_review(storm.first)
    opened = Visit(storm.reviewer, "review:dispute", storm.first.pk).response
    raise_prices(storm)
    assert "GT_1: was $110,000.00, and is now $100,000.00" in words(press(opened, "Grant selected lines"))
    assert not storm.first.line_reviews.exists()


def test_a_step_tells_of_a_colleagues_change_whatever_else_is_wrong(storm):
    opened = Visit(storm.reviewer, "review:reject", storm.first.pk).response
    assignment.assign([storm.first.pk], storm.colleague, by=storm.colleague)
    assert f"Assigned to {storm.colleague}" in words(press(opened, "Reject as", reason=""))


def test_a_response_tells_of_a_new_decision_whatever_else_is_wrong(storm):
    storm.bring_to(Stage.EXCEPTIONS_OFFERED)
    opened = Visit(storm.officer, "responses:reject_exceptions", storm.first.pk).response
    approve_heat_rate(storm, 9)
    assert "ERCOT has made a new decision" in words(press(opened, "Reject the", reason=""))


def test_a_stale_tab_does_not_put_back_the_old_limit(storm):
    administrator = storm.cast(Role.ADMINISTRATOR)
    opened = Visit(administrator, "review:limit").response
    second_review.set_review_limit(5_000_00, by=administrator)
    assert form_on(press(opened, "Save the limit"), "Save the limit").values["limit"] == ["5000"]


@pytest.mark.parametrize(
    "stage",
    [Stage.GRANTED, Stage.EXCEPTIONS_OFFERED, Stage.CONTESTED, Stage.UPHELD, Stage.DENIED, Stage.CLOSED],
)
def test_a_mistaken_reopening_can_be_undone(storm, stage):
    dispute = storm.bring_to(stage)
    before = (stage, dispute.due, dispute.verdict_id)
    reopening.reopen(dispute.pk, reason="The wrong one.", by=storm.reviewer)
    press(Visit(storm.reviewer, "review:undo_reopening", dispute.pk).response, "Undo", reason="A slip.")
    assert (fresh(dispute).stage, dispute.due, dispute.verdict_id) == before


def test_undoing_a_reopening_gives_the_qse_back_the_days_that_it_lost(storm):
    dispute = storm.bring_to(Stage.DENIED)  # on September 21, so ADR is open until November 5
    reopening.reopen(dispute.pk, reason="The wrong one.", by=storm.reviewer)
    with noon(date(2021, 9, 24)):
        reopening.undo_reopening(dispute.pk, reason="A slip.", by=storm.reviewer)
    assert fresh(dispute).due == date(2021, 11, 8)


def test_a_reopening_is_not_undone_over_a_change_that_nobody_decided(storm):
    reopening.reopen(storm.bring_to(Stage.GRANTED).pk, reason="A second look.", by=storm.reviewer)
    storm.override()
    with pytest.raises(Refused, match="inputs of GT_1 have changed"):
        reopening.undo_reopening(storm.first.pk, reason="A slip.", by=storm.reviewer)


def test_an_adjustment_that_makes_a_grant_negative_needs_a_second_look(storm):
    storm.start_review(storm.first)
    answer = press(overriding(storm, input="ADJOPL", value="-50000"), "Save")  # in each of 4 intervals
    assert "would be charged $90,000.00" in words(answer)
    assert not Override.objects.exists()
    go_ahead(answer, "Save")
    assert Override.objects.exists()


def test_an_adjustment_that_only_lowers_a_grant_needs_none(storm):
    storm.start_review(storm.first)
    press(overriding(storm, input="ADJOPL", value="-5000"), "Save")
    assert Override.objects.exists()


def test_a_negative_grant_is_not_resolved_without_a_second_look(storm):
    storm.start_review(storm.first)
    storm.override("ADJOPL", -50_000)
    storm.decide(storm.first)
    opened = Visit(storm.reviewer, "review:resolve", storm.first.pk).response
    answer = press(opened, "Resolve as", reasons="As found.")
    assert fresh(storm.first).verdict is None
    go_ahead(answer, "Resolve as")
    assert fresh(storm.first).verdict.granted_cents == 40_400_00


def test_a_negative_fuel_price_needs_a_second_look(storm):
    storm.start_review(storm.first)
    assert "is negative: -300" in words(press(overriding(storm, input="WAFP", value="-300"), "Save")).replace(
        "−", "-"
    )
    assert not Override.objects.exists()


def test_a_ruling_of_a_negative_price_needs_a_second_look(storm):
    opened = Visit(storm.reviewer, "review:rule", storm.gas_id).response
    answer = press(
        press(opened, "Show the effect", outcome="change", price="-300", reason="As billed."), "Save"
    )
    assert not Ruling.objects.exists()
    go_ahead(answer, "Save")
    assert Ruling.objects.get().price == -300


def test_a_negative_om_rate_is_refused(storm):
    storm.start_review(storm.first)
    line = storm.first.filed.lines.get(resource="BATTERY")
    opened = Visit(storm.reviewer, "review:om_rate", storm.first.pk, line.pk).response
    assert "zero or more" in words(press(opened, "Show the effect", rate="-5", reason="As billed."))
