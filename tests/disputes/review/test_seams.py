"""Where review meets revisions, market data, people and the checks."""

from dataclasses import replace
from datetime import date

import pytest

from accounts.errors import Refused
from accounts.queries import audit_trail
from accounts.roles import Role
from disputes.checks.queries import clean_lines
from disputes.checks.stored import refresh
from disputes.deals.operations import save_deals
from disputes.evidence.operations import add_evidence
from disputes.lifecycle.operations import pass_time
from disputes.models import StoredFlag
from disputes.review.operations import assignment, second_review
from disputes.review.operations.rulings import RulingTerms, rule_on_deal
from disputes.workflow import Stage
from jobs.models import Mail
from market.series.operations import import_series
from settlement.rules.money import ZERO, Exact
from tests.disputes.checks.checking import billed, read_files
from tests.disputes.review.storm import CASE, fresh, gas, noon
from tests.support.visitor import Visit


def propose(storm):
    second_review.set_review_limit(0, by=storm.cast(Role.SETTLEMENTS))
    storm.resolve(storm.bring_to(Stage.IN_REVIEW))


def test_a_qse_whose_revision_sets_a_proposal_aside_does_not_learn_of_it(storm):
    propose(storm)
    storm.refile(price=Exact(290))
    assert fresh(storm.first).proposed is None
    assert audit_trail(storm.cast(Role.AUDITOR)).filter(action__contains="decision canceled").exists()
    assert not audit_trail(storm.officer).filter(action__contains="decision canceled").exists()


def test_a_second_reviewer_cannot_agree_to_an_amount_that_new_prices_have_changed(storm):
    propose(storm)
    cheaper = [row._replace(price=Exact(2100)) for row in CASE.prices]
    import_series("prices", cheaper, source="prices.csv", by=storm.cast(Role.SETTLEMENTS))
    with pytest.raises(Refused, match=r"now comes to \$216,400.00"):
        second_review.agree(storm.first.pk, by=storm.colleague)


def test_the_disputes_of_a_reviewer_who_has_left_are_nobodys(storm):
    assignment.assign([storm.first.pk], storm.colleague, by=storm.reviewer)
    storm.colleague.is_active = False
    storm.colleague.save()
    assert "Start review of 3 disputes" in Visit(storm.reviewer, "home").words
    assert "D-000001" in Visit(storm.reviewer, "review:queue", query="?assignee=nobody").words
    assert storm.bring_to(Stage.IN_REVIEW).assignee == storm.reviewer


def test_an_absurd_value_does_not_stop_the_checks_of_the_event(storm):
    (beta_deal,) = storm.other.filed.draws.values_list("version", flat=True)
    rule_on_deal(beta_deal, RulingTerms(price=Exact(10**15 - 1)), reason="A slip.", by=storm.reviewer)
    assert refresh() == 3
    assert StoredFlag.objects.get(code="no_evidence", deal="GAS-9").cents is None


def test_a_refused_deal_that_comes_back_under_another_name_is_not_granted_in_bulk(storm):
    rule_on_deal(storm.gas_id, RulingTerms(refused=True), reason="No such trade.", by=storm.reviewer)
    old = gas("GAS-1", "GT_1", "GT_2")
    # With no charges, so that no check flags it.
    shares = tuple(replace(share, variable_charges=ZERO) for share in old.shares)
    new = replace(old, reference="GAS-2", variable_charges=ZERO, shares=shares)
    deals = save_deals(storm.alpha, [replace(old, cancelled=True, shares=()), new], by=storm.analyst)
    add_evidence(storm.alpha, [billed(new)], deals=deals[1:], by=storm.analyst)
    read_files()
    storm.rehearsal.file(storm.alpha, [storm.first, storm.second])
    refresh()
    assert set(fresh(storm.second).checked.clean) == {"GT_1", "GT_2"}
    assert clean_lines(storm.reviewer) == []


def test_the_mail_of_a_decision_says_by_when_to_respond(storm):
    storm.bring_to(Stage.EXCEPTIONS_OFFERED)
    mail = Mail.objects.get(to=storm.officer.email, subject__endswith="has been decided")
    assert "To accept or reject the exceptions, respond by the end of Oct 5, 2021" in mail.body
    assert f"from {storm.first.qse}, about the operating losses of Sep " in mail.body


@pytest.mark.parametrize(("stage", "lapsed"), [(Stage.DENIED, Stage.CLOSED), (Stage.UPHELD, Stage.GRANTED)])
def test_a_request_for_adr_that_came_in_time_can_be_recorded_after_the_time_ran_out(storm, stage, lapsed):
    pk = storm.bring_to(stage).pk
    with noon(date(2021, 11, 8)):
        pass_time()
        assert fresh(storm.first).stage == lapsed
        assert "Record a request for ADR" in Visit(storm.reviewer, "review:dispute", pk).words
        page = Visit(storm.reviewer, "review:record_adr", pk)
        assert "from Sep 21, 2021 to Nov 5, 2021" in page.post(received="2021-11-06", reason="By post.").words
        page.post(received="2021-11-05", reason="By post.")
        assert fresh(storm.first).stage == Stage.ADR
        Visit(storm.reviewer, "review:end_adr", pk).post(reason="No award.")
        assert "is not possible" in Visit(storm.reviewer, "review:record_adr", pk).words
