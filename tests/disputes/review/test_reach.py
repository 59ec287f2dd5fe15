"""A ruling, an override or a new cost reaches only what it changes."""

from dataclasses import replace
from datetime import date

import pytest

from accounts.errors import Refused
from disputes.checks.reports import check_dispute
from disputes.deals.operations import save_deals
from disputes.lifecycle.operations import record_invoiced
from disputes.responses.operations import decisions
from disputes.review.operations import admission, appeals, reopening
from disputes.review.operations.rulings import RulingTerms, rule_on_deal, try_ruling
from disputes.workflow import Stage
from settlement.rules.money import Exact
from tests.disputes.review.storm import fresh, gas, noon
from tests.disputes.review.test_amounts import approve_heat_rate
from tests.support.visitor import Visit

CUT = RulingTerms(price=Exact(250))  # $50,000 from each turbine on each day
TURBINES = ("GT_1", "GT_2")


def rule(storm, terms=CUT):
    rule_on_deal(storm.gas_id, terms, reason="The bill differs.", by=storm.reviewer)


def dollars_on_first(storm, terms=CUT):
    found = try_ruling(storm.gas_id, terms, by=storm.reviewer)
    return sum(each.cents for each in found if each.dispute == storm.first) / 100


def close(storm):
    record_invoiced([fresh(storm.bring_to(Stage.GRANTED)).verdict_id])
    assert fresh(storm.first).stage == Stage.CLOSED


@pytest.mark.parametrize("stage", [Stage.DENIED, Stage.CLOSED])
def test_a_cut_leaves_a_denial_and_the_outcome_of_adr_and_counts_nothing_on_them(storm, stage):
    due = fresh(storm.bring_to(stage)).due
    assert dollars_on_first(storm) == 0
    rule(storm)
    assert (fresh(storm.first).stage, storm.first.due) == (stage, due)
    assert not storm.first.line_reviews.filter(granted=None).exists()


def test_the_timeline_says_that_a_ruling_left_the_outcome_of_adr(storm):
    storm.bring_to(Stage.CLOSED)
    rule(storm)
    assert "GT_1 stays closed after ADR" in Visit(storm.reviewer, "review:dispute", storm.first.pk).words


def test_the_page_counts_only_the_days_that_are_reached(storm):
    storm.bring_to(Stage.DENIED)
    page = Visit(storm.reviewer, "review:rule", storm.gas_id)
    words = page.post(outcome="change", price="250", reason="The bill differs.").words
    assert "Effect: −$100,000.00" in words
    assert words.count("Stays denied") == 2


def test_a_cut_that_falls_only_on_denied_lines_leaves_the_rest_of_a_grant(storm):
    storm.resolve(storm.bring_to(Stage.IN_REVIEW), deny=TURBINES)
    rule(storm)
    assert fresh(storm.first).stage == Stage.EXCEPTIONS_OFFERED


def test_a_denied_line_stays_denied_beside_one_that_is_decided_again(storm):
    storm.resolve(storm.bring_to(Stage.IN_REVIEW), deny=["GT_2"])
    assert dollars_on_first(storm) == -50_000
    rule(storm)
    lines = dict(storm.first.line_reviews.values_list("resource", "granted"))
    assert lines == {"BATTERY": True, "GT_1": None, "GT_2": False}


def test_a_denial_can_stand_at_the_end_of_adr_after_a_cut(storm):
    pk = storm.bring_to(Stage.DENIED).pk
    decisions.start_adr(pk, reason="We disagree.", by=storm.officer)
    rule(storm)
    appeals.end_adr(pk, reason="No award.", by=storm.reviewer)
    assert fresh(storm.first).stage == Stage.CLOSED


def test_a_reopening_that_is_undone_leaves_the_outcome_of_adr_out_of_reach(storm):
    pk = storm.bring_to(Stage.CLOSED).pk
    reopening.reopen(pk, reason="The wrong one.", by=storm.reviewer)
    reopening.undo_reopening(pk, reason="A slip.", by=storm.reviewer)
    rule(storm)
    assert fresh(storm.first).stage == Stage.CLOSED


def test_a_closed_dispute_is_reopened_only_if_its_payment_would_change(storm):
    close(storm)
    rule(storm, RulingTerms(price=Exact(305), struck_cents=20_000_00))  # $5 more for gas, $5 less in charges
    assert fresh(storm.first).stage == Stage.CLOSED
    rule(storm)
    assert fresh(storm.first).stage == Stage.IN_REVIEW


@pytest.mark.parametrize("stage", [Stage.DENIED, Stage.CLOSED])
def test_an_override_does_not_reopen_a_denial_or_the_outcome_of_adr(storm, stage):
    storm.bring_to(stage)
    with pytest.raises(Refused, match="Reopen"):
        storm.override(resource="GT_2")
    assert fresh(storm.first).stage == stage
    assert not storm.first.overrides.filter(resource="GT_2").exists()


def test_new_costs_of_a_denied_line_leave_the_decision(storm):
    verdict = storm.resolve(storm.bring_to(Stage.IN_REVIEW), deny=["GT_1"])
    assert approve_heat_rate(storm, 9).verdict == verdict


def revise_late(storm):
    """Both days offer a costlier version of the deal, and only the second day's is admitted."""
    storm.bring_to(Stage.IN_REVIEW)
    with noon(date(2022, 3, 1)):
        save_deals(storm.alpha, [replace(gas("GAS-1", *TURBINES), price=Exact(301))], by=storm.analyst)
        storm.rehearsal.file(storm.alpha, [storm.first, storm.second])
        admission.admit_revision(storm.second.pk, reason="A late invoice.", by=storm.reviewer)


def test_a_day_on_another_version_is_named_as_not_following(storm):
    revise_late(storm)
    page = Visit(storm.reviewer, "review:rule", storm.gas_id)
    assert "D-000001, Sep 14, 2021: version 1" in page.words
    page.post(outcome="refuse", reason="No such trade.")
    words = page.post(outcome="refuse", reason="No such trade.", save="").words
    assert "D-000001 draws on another version" in words


def test_a_day_on_another_version_is_flagged_until_that_version_is_ruled_on(storm):
    def waiting():
        flags = check_dispute(fresh(storm.first)).flags
        return [each.cents for each in flags if each.code == "other_version_ruled" and each.is_waiting]

    old = storm.gas_id
    revise_late(storm)
    assert waiting() == []
    count = fresh(storm.first).change_count
    rule(storm, RulingTerms(refused=True))
    assert waiting() == [110_000_00] * 2
    assert storm.first.change_count > count  # so the stored flags are recalculated
    rule_on_deal(old, RulingTerms(), reason="This one is sound.", by=storm.reviewer)
    assert waiting() == []
