"""The grid and the workspace, without a script. The amounts are those of tests/disputes/review/storm.py."""

import json

import pytest
from django.urls import reverse

from accounts.roles import Role
from disputes.checks import stored
from disputes.models import Letter, Override, Ruling, Verdict
from disputes.models.checks import Check, Flag
from disputes.responses.operations import correspondence
from disputes.review.flag_groups import flag_groups
from disputes.review.operations.second_review import set_review_limit
from disputes.workflow import Stage
from tests.disputes.review.storm import fresh
from tests.support.forms import form_on, go_ahead, tags_in
from tests.support.market import signed_in
from web import wording

CLAIMED = 460_400_00
WHY = {"reason": "The bill says so."}


class Tab:
    """One reviewer in Alpha's workspace."""

    def __init__(self, storm, person):
        self.client, self.at = signed_in(person), storm.first.pk

    def open(self, route="workspace", **query):
        return self.client.get(reverse(f"review:{route}", args=[self.at]), query)

    def press(self, page, button, **typed):
        return form_on(page, button).send(self.client, follow=True, **typed)

    def rule(self, page, price):
        return self.press(page, "Show the effect", outcome="change", price=price, **WHY)

    def heat_rate(self, rate, **more):
        return self.press(self.open("units", unit="GT_1"), "Show the effect", rate=rate, **WHY, **more)

    def decide(self, page, **typed):
        """Alpha's bill cannot be read, so its deal is flagged."""
        answer = form_on(page, " days: ").send(self.client, reasons="On the evidence.", **typed)
        return go_ahead(answer, " days: ") if 'name="go_ahead"' in answer.text else answer


@pytest.fixture
def mine(storm):
    tab = Tab(storm, storm.reviewer)
    tab.press(tab.open(), "Start review of 2 days")
    return tab


@pytest.fixture
def theirs(storm):
    return Tab(storm, storm.colleague)


def approved(page):
    return page.context["workspace"].approved


def stages(storm):
    return [fresh(each).stage for each in (storm.first, storm.second, storm.other)]


def test_a_deal_stands_once_and_each_of_its_lines_counts_at_its_largest_doubt():
    def flag(check, unit, cents, **more):
        return Flag(check, unit, "", cents, **{"deal": "G-1", "version_id": 1, **more})

    groups = flag_groups(
        [
            (1, flag(Check.PRICE_ROSE, "A", 200)),
            (1, flag(Check.DIFFERS_FROM_INVOICE, "A", 300)),
            (2, flag(Check.DIFFERS_FROM_INVOICE, "A", 50)),
            (2, flag(Check.DIFFERS_FROM_INVOICE, "B", 900, is_waiting=False)),
            (1, flag(Check.TOO_MUCH_FUEL, "A", 400, deal="", version_id=None)),
            (1, flag(Check.NO_FIGURE, "B", None, deal="", version_id=None)),
        ]
    )
    assert [(each.name, each.cents, len(each.flags)) for each in groups] == [
        ("B", None, 1),
        ("A", 400, 1),
        ("G-1", 350, 2),
    ]


def test_the_grid_has_each_qses_days_with_dollars_flags_and_reviewer(storm, mine):
    before = mine.client.get(reverse("review:queue")).context["rows"]
    assert [qse.traced for qse, _ in before] == [0, None]  # nobody has checked Beta's yet
    stored.refresh()
    (alpha, days), (beta, others) = mine.client.get(reverse("review:queue")).context["rows"]
    assert (alpha.claimed, alpha.reviewers, beta.reviewers) == (CLAIMED, [storm.reviewer.name], [])
    assert [each and each.claimed for each in (*days, *others)] == [240_400_00, 220_000_00, 110_000_00, None]
    assert alpha.flags == len(mine.open().context["workspace"].flags) > 0


def test_the_grid_gives_no_granted_amount_until_something_is_decided(mine):
    assert mine.client.get(reverse("review:queue")).context["whole"].granted is None
    mine.decide(mine.open("decide_days"))
    assert mine.client.get(reverse("review:queue")).context["whole"].granted == CLAIMED


def test_the_queues_address_with_a_filter_is_still_the_list(storm):
    page = signed_in(storm.reviewer).get("/review/?words=beta")
    assert [row.record for row in page.context["table"].rows] == [storm.other]


def test_review_starts_on_all_of_one_qses_days(storm, mine):
    assert stages(storm) == [Stage.IN_REVIEW, Stage.IN_REVIEW, Stage.NOT_STARTED]


def test_a_ruling_shows_its_dollars_and_comes_back_to_the_same_deal_and_zoom(storm, mine):
    shown = mine.rule(mine.open(zoom=150), "250")
    assert (shown.context["preview"].net, approved(shown)) == (-200_000_00, CLAIMED)
    saved = mine.press(shown, "Save the ruling")
    assert approved(saved) == CLAIMED - 200_000_00
    assert saved.wsgi_request.GET.dict() == {"zoom": "150", "deal": str(storm.gas_id)}


def test_a_ruling_for_a_deal_that_was_filed_again_falls_on_no_other(storm, mine):
    shown = mine.rule(mine.open(), "250")
    storm.refile(supplier="Another")
    assert mine.press(shown, "Save the ruling").status_code == 409
    assert not Ruling.objects.exists()


def test_a_heat_rate_is_overridden_on_the_days_chosen_and_stands_beside_the_claim(storm, mine):
    shown = mine.heat_rate("9", days=[storm.second.pk])
    assert shown.context["preview"].net == -31_000_00
    saved = mine.press(shown, "Save the heat rate")
    assert approved(saved) == CLAIMED - 31_000_00
    assert dict(saved.context["unit"].inputs) == {
        "WAFP": [("310.00", "310.00")] * 2,
        "AHR": [("10.00", "10.00"), ("10.00", "9.00")],
    }


def test_two_reviewers_never_overwrite_each_others_ruling(mine, theirs):
    first, second = mine.rule(mine.open(), "250"), theirs.rule(theirs.open(), "200")
    mine.press(first, "Save the ruling")
    refused = theirs.press(second, "Save the ruling")
    assert [each.price for each in Ruling.objects.all()] == [250]
    assert form_on(refused, "Show the effect").values["price"] == ["200"]


def test_two_reviewers_never_overwrite_each_others_heat_rate(mine, theirs):
    first, second = mine.heat_rate("9"), theirs.heat_rate("8")
    mine.press(first, "Save the heat rate")
    theirs.press(second, "Save the heat rate")
    assert [each.value for each in Override.objects.all()] == [9, 9]


def test_a_decision_is_refused_if_a_colleague_changed_a_day_even_by_no_dollar(storm, mine):
    page = mine.open("decide_days")
    correspondence.add_note(storm.second.pk, text="Wait for me.", by=storm.colleague)
    refused = form_on(page, " days: ").send(mine.client, reasons="Typed.")
    refused = form_on(page, " days: ").send(
        mine.client, reasons="Typed.", go_ahead=refused.context["form"].cautions.digest
    )
    assert not Verdict.objects.exists()
    assert form_on(refused, " days: ").values["reasons"] == ["Typed."]


def test_the_days_are_decided_together_with_a_line_denied(storm, mine):
    denying = {"denied": [f"{storm.first.pk}:BATTERY"]}
    page = mine.press(mine.open("decide_days"), "Update the account", **denying)
    assert (page.context["granted"], Verdict.objects.count()) == (440_000_00, 0)
    assert "denial" in mine.decide(page).context["form"].errors
    mine.decide(page, denial="It never charged.")
    assert stages(storm) == [Stage.EXCEPTIONS_OFFERED, Stage.GRANTED, Stage.NOT_STARTED]
    assert approved(mine.open()) == 440_000_00


def test_a_line_that_is_denied_after_the_account_was_shown_is_shown_first(storm, mine):
    page = mine.open("decide_days")
    answer = form_on(page, " days: ").send(mine.client, reasons="Typed.")
    answer = go_ahead(answer, " days: ", denied=[f"{storm.first.pk}:BATTERY"], denial="No.")
    assert (answer.context["granted"], Verdict.objects.count()) == (440_000_00, 0)


def test_one_day_that_cannot_be_decided_stops_them_all(storm, mine):
    mine.press(mine.open("ask_days"), "Send the request", days=[storm.second.pk], question="Which pipe?")
    assert [each.requests.count() for each in (storm.first, storm.second)] == [0, 1]
    answer = mine.decide(mine.open("decide_days"), denied=[f"{storm.second.pk}:GT_1"], denial="No.")
    assert storm.second.reference in str(answer.context["refusal"])
    assert not Verdict.objects.exists()


def test_only_another_reviewer_agrees_and_does_so_once_for_all_the_days(storm, mine, theirs):
    set_review_limit(230_000_00, by=storm.cast(Role.SETTLEMENTS))
    mine.decide(mine.open("decide_days"))
    agreeing = form_on(theirs.open("proposed_days"), "Agree")
    agreeing.send(mine.client, csrfmiddlewaretoken=None)
    assert not Letter.objects.exists()
    agreeing.send(theirs.client)
    assert stages(storm)[:2] == [Stage.GRANTED] * 2


def test_the_second_reviewer_sees_the_flags_that_the_proposal_answered(storm, mine, theirs):
    set_review_limit(0, by=storm.cast(Role.SETTLEMENTS))
    deciding = mine.open("decide_days")
    mine.decide(deciding)
    flagged = [each.name for each in theirs.open("proposed_days").context["flagged"]]
    assert flagged == [each.name for each in deciding.context["workspace"].flags] != []


def test_the_prices_are_those_of_its_own_deals(storm, mine):
    page = mine.open("prices")
    assert [(each.day, each.own, each.market) for each in page.context["days"] if each.own] == [
        (storm.first.day, [(300, storm.gas_id)], None)
    ]
    (layout,) = (attrs["data-layout"] for tag, attrs in tags_in(page.text) if tag == "figure")
    (readout,) = (text for _, text in json.loads(layout)["places"] if "$300.00" in text)
    assert readout.startswith(wording.day(storm.first.day))


def test_a_workspace_that_is_up_to_date_estimates_nothing(storm, mine, monkeypatch):
    monkeypatch.setattr("settlement.rules.engine.estimate", None)
    assert [approved(mine.open(route)) for route in ("workspace", "units", "prices")] == [CLAIMED] * 3


def test_a_day_that_a_page_checked_still_sets_off_the_next_pass(storm):
    stored.refresh()
    storm.start_review(storm.first)
    Tab(storm, storm.reviewer).open()
    assert [stored.refresh(), stored.refresh()] == [1, 0]
