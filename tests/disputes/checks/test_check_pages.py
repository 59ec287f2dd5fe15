"""The checks of the whole event, and granting clean lines in bulk."""

import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from accounts.operations.roles import set_roles
from accounts.roles import Role
from disputes.checks.stored import refresh
from disputes.claims.terms import ClaimTerms
from disputes.filing.operations import filing
from disputes.models import Dispute, LineReview
from disputes.responses.operations import correspondence
from disputes.review.operations import assignment, second_review
from disputes.review.operations.rulings import RulingTerms, rule_on_deal
from jobs.models import Job
from jobs.worker import execute
from settlement.rules.money import Exact
from settlement.rules.rows import FuelIndexRow
from tests.disputes.checks.checking import DAY, billed, deal
from tests.support.forms import form_on
from tests.support.market import signed_in
from tests.support.visitor import words

CHECKS, GRANT = "/review/checks/", "/review/checks/grant/"


@pytest.fixture
def reviewer(market):
    return signed_in(market.reviewer)


def previewed(reviewer):
    """What the browser would post, with every dispute checked."""
    refresh()
    shown = reviewer.get(GRANT).context["shown"]
    digests = {f"digest-{each.dispute.pk}": each.digest for each in shown}
    return {"disputes": [each.dispute.pk for each in shown], "reasons": "As filed.", **digests}


def confirmed(reviewer, form):
    url = reviewer.post(GRANT, form).url
    assert "waiting for a worker" in words(reviewer.get(url))
    execute(Job.objects.filter(title="Grant clean lines").latest("id").pk)
    return words(reviewer.get(url))


def rule(market, dispute, **terms):
    version = dispute.filed.draws.earliest("id").version
    rule_on_deal(version.pk, RulingTerms(**terms), reason="Seen.", by=market.reviewer)


def test_the_event_is_ranked_by_dollars_and_can_be_filtered_and_exported(market, reviewer):
    own = market.file(deal(charges=2800))
    market.file(deal("X", price=300, unit="TWIN"), files={})
    assert "2 disputes have changed since the checks last ran" in words(reviewer.get(CHECKS))
    refresh()
    page = words(reviewer.get(CHECKS))
    assert "have changed" not in page
    assert page.index("$140,000.00 No evidence") < page.index("$2,800.00 Variable charge that looks fixed")
    assert "1 to 1 of 1" in words(reviewer.get(CHECKS, {"words": "cooperative", "sort": "-cents"}))
    export = reviewer.get(CHECKS, {"code": "charge_looks_fixed", "export": "csv"}).content.decode()
    assert export.splitlines()[1].startswith('2800.00,charge_looks_fixed,"Its variable charges come to $2.00')
    assert export.splitlines()[1].endswith("D-000001,Sample Generation,2021-09-14,PEAKER_1,GAS-1")
    assert "$2,800.00 GAS-1 Variable charge that looks fixed" in words(reviewer.get(f"/review/{own.pk}/"))


def test_a_ruling_answers_a_flag_and_makes_the_line_clean(market, reviewer):
    dispute = market.file(deal(charges=2800))
    rule(market, dispute)
    refresh()
    page = words(reviewer.get(CHECKS))
    assert "found nothing for a reviewer" in page
    assert "Clean lines, undecided 1 Claimed on those $282,800.00" in page
    assert "looks fixed Answered" in words(reviewer.get(CHECKS, {"show": "all"}))


def test_only_what_a_change_touches_is_checked_again(market, reviewer):
    first = market.file(deal())
    assert (refresh(), refresh()) == (1, 0)
    market.file(deal("X", price=390, unit="TWIN"))
    assert refresh() == 1
    second = market.file(deal("X", unit="TWIN"), files={billed(deal()): ["X"]})
    assert "Deal used twice" in words(reviewer.get(f"/review/{first.pk}/"))
    assert refresh() == 2
    assert "also claimed by deal X of QLONG" in words(reviewer.get(CHECKS))
    filing.withdraw(second.pk, reason="Not ours.", by=second.filed.signature.signer)
    assert "Deal used twice" not in words(reviewer.get(f"/review/{first.pk}/"))
    assert refresh() == 1
    assert "found nothing" in words(reviewer.get(CHECKS))
    market.load("fuel_index", [FuelIndexRow(DAY, fip=Exact(3))])
    assert refresh() == 1
    assert f"$3.00/MMBtu. {first.reference}" in words(reviewer.get(CHECKS))


def test_clean_lines_are_previewed_and_then_granted(market, reviewer):
    mixed = market.file(deal(), deal("B", price=300, unit="PEAKER_2", charges=2800))
    whole = market.file(deal("X", price=390, unit="TWIN"))
    form = previewed(reviewer)
    preview = words(reviewer.get(GRANT))
    assert "PEAKER_1 $280,000.00 Stays in review, for 1 other line" in preview
    assert "TWIN $266,000.00 Granted, and the QSE is told" in preview
    assert not LineReview.objects.exists()

    assert "Lines granted 2 Their total $546,000.00 Disputes skipped 0" in confirmed(reviewer, form)
    assert "Lines granted 0 Their total $0.00 Disputes skipped 2" in confirmed(reviewer, form)
    whole.refresh_from_db()
    assert (whole.stage, whole.verdict.granted_cents, whole.verdict.reasons) == (
        "granted",
        266_000_00,
        "As filed.",
    )
    assert Dispute.objects.get(pk=mixed.pk).stage == "in_review"
    assert list(mixed.line_reviews.values_list("resource", "granted")) == [("PEAKER_1", True)]


def test_a_bulk_grant_can_be_narrowed_or_start_unchecked(market, reviewer):
    first, twin = market.file(deal()), market.file(deal("X", price=390, unit="TWIN"))
    refresh()
    assert reviewer.get(GRANT).context["picked"] == {first.pk, twin.pk}
    narrowed = reviewer.get(GRANT, {"words": "twin"})
    assert narrowed.context["picked"] == {twin.pk}
    assert "Their disputes 1 Their total $266,000.00" in words(narrowed)
    assert "No clean line matches" in words(reviewer.get(GRANT, {"since": "2099-01-01"}))
    unchecked = reviewer.get(GRANT, {"pick": "none"}).context
    assert (len(unchecked["shown"]), unchecked["picked"]) == (2, set())


def test_uncheck_all_keeps_the_reasons(market, reviewer):
    market.file(deal()), market.file(deal("X", price=390, unit="TWIN"))
    refresh()
    answer = form_on(reviewer.get(GRANT), "Uncheck all").send(reviewer, reasons="Typed with care.")
    values = form_on(answer, "Grant selected lines").values
    assert (values["reasons"], values.get("disputes")) == (["Typed with care."], None)


def test_a_first_try_with_an_error_does_not_pick_what_has_changed_since(market, reviewer):
    changing, twin = market.file(deal()), market.file(deal("X", price=390, unit="TWIN"))
    refresh()
    form = form_on(reviewer.get(GRANT), "Grant selected lines")
    market.file(deal(price=410), files={})
    refresh()
    answer = form.send(reviewer, reasons="")
    assert form_on(answer, "Grant selected lines").values["disputes"] == [str(twin.pk)]
    assert f"no longer selected: {changing.reference}" in words(answer)


def test_among_many_lines_only_those_worth_a_look_start_unfolded(market, reviewer, monkeypatch):
    dispute = market.file(deal(), deal("B", price=300, unit="PEAKER_2", charges=2800))
    page = reverse("review:dispute", args=[dispute.pk])
    assert reviewer.get(page).text.count('sheet" open>') == 2
    monkeypatch.setattr("disputes.review.views.dispute.MOST_UNFOLDED", 1)
    folded = reviewer.get(page)
    assert re.findall(r'sheet" open>\s*<summary><h3>(\w+)', folded.text) == ["PEAKER_2"]
    assert "PEAKER_2 Flagged" in words(folded)


def test_a_bulk_grant_above_the_limit_needs_a_second_reviewer(market, reviewer):
    second_review.set_review_limit(100_000_00, by=market.cast(Role.SETTLEMENTS))
    dispute = market.file(deal())
    form = previewed(reviewer)
    assert "Goes to a second reviewer" in words(reviewer.get(GRANT))
    result = confirmed(reviewer, form)
    assert "Lines granted 0 Their total $0.00 Lines proposed 1 Their total $280,000.00" in result
    dispute.refresh_from_db()
    assert (dispute.verdict, dispute.proposed.granted_cents) == (None, 280_000_00)


@pytest.mark.parametrize("change", ["another reviewer", "a new price", "a twin"])
def test_a_dispute_that_changed_after_the_preview_is_left_alone(market, reviewer, change):
    dispute = market.file(deal())
    form = previewed(reviewer)
    if change == "another reviewer":
        assignment.start_review(dispute.pk, by=market.cast(Role.REVIEWER, second=True))
    elif change == "a new price":
        market.load("prices", [row._replace(price=Exact(2100)) for row in market.case.prices])
    else:
        market.file(deal(unit="TWIN"))
    assert "had changed since the preview" in confirmed(reviewer, form)
    assert not LineReview.objects.exists()


@pytest.mark.parametrize("why", ["note", "stated", "cut", "request"])
def test_a_line_that_needs_a_person_is_not_clean(market, reviewer, why):
    entered = {"note": {"note": "The meter is wrong."}, "stated": {"stated_cents": 5_00}}.get(why, {})
    dispute = market.file(deal(), claims=[ClaimTerms("PEAKER_1", DAY, **entered)])
    assignment.start_review(dispute.pk, by=market.reviewer)
    if why == "cut":
        rule(market, dispute, price=Exact(399))
    elif why == "request":
        correspondence.request_information(dispute.pk, question="Which pipeline?", by=market.reviewer)
    assert previewed(reviewer)["disputes"] == []


def test_anothers_dispute_starts_unchecked_and_a_grant_needs_a_pick_and_reasons(market, reviewer):
    dispute = market.file(deal())
    assignment.assign([dispute.pk], market.cast(Role.REVIEWER, second=True), by=market.reviewer)
    form = previewed(reviewer)
    assert reviewer.get(GRANT).context["picked"] == set()
    assert "Select at least one" in words(reviewer.post(GRANT, form | {"disputes": ["x", "9" * 30, 77]}))
    assert "required" in words(reviewer.post(GRANT, form | {"reasons": " "}))


def test_a_qse_sees_none_of_it_and_only_a_reviewer_grants(market):
    officer = signed_in(market.file(deal()).filed.signature.signer)
    auditor = signed_in(market.cast(Role.AUDITOR))
    assert [officer.get(url).status_code for url in (CHECKS, GRANT)] == [403, 403]
    assert [auditor.get(url).status_code for url in (CHECKS, GRANT)] == [200, 403]


def test_the_pages_make_as_many_queries_for_more_disputes_and_deals(market, reviewer):
    def counts():
        refresh()
        made = []
        for url in (CHECKS, GRANT, reverse("records:reports")):
            with CaptureQueriesContext(connection) as queries:
                words(reviewer.get(url))
            made.append(len(queries))
        return made

    market.file(deal(), deal("B", price=300, unit="PEAKER_2", charges=2800))
    few = counts()
    market.file(*(deal(f"X{number}", 300 + number, unit="TWIN") for number in range(5)), files={})
    assert counts() == few


def test_a_bulk_grant_stops_granting_when_its_reviewer_loses_the_role(market, reviewer, cast, monkeypatch):
    first, second = market.file(deal()), market.file(deal("X", price=390, unit="TWIN"))

    def leave_after_one(job, done, of):
        if done == 1:
            set_roles(job.started_by, [Role.AUDITOR], by=cast(Role.ADMINISTRATOR))

    monkeypatch.setattr(Job, "report", leave_after_one)
    reviewer.post(GRANT, previewed(reviewer))
    execute(Job.objects.get(title="Grant clean lines").pk)

    assert [Dispute.objects.get(pk=each.pk).stage for each in (first, second)] == ["granted", "not_started"]


def test_a_claim_that_was_just_filed_is_offered_without_waiting_for_the_checks(market, reviewer):
    dispute = market.file(deal())
    assert [each.dispute for each in reviewer.get(GRANT).context["shown"]] == [dispute]
