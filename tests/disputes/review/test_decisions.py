"""Rulings, the second reviewer, letters and mail."""

import re

import pytest

from accounts.errors import Refused
from accounts.roles import Role
from disputes.lifecycle.queries import granted_lines, letters
from disputes.models import Letter, Ruling
from disputes.responses.letters import letter_pdf
from disputes.responses.operations import correspondence, decisions
from disputes.review.operations import second_review
from disputes.review.operations.rulings import RulingTerms, rule_on_deal, try_ruling
from disputes.workflow import Stage
from jobs.models import Mail
from settlement.rules.money import Exact
from tests.disputes.review.storm import FIRST, fresh
from tests.support.pdfs import text_of
from tests.support.visitor import Visit


def rule(storm, **terms):
    return rule_on_deal(storm.gas_id, RulingTerms(**terms), reason="The bill differs.", by=storm.reviewer)


def test_each_kind_of_ruling_is_worth_its_dollars_on_every_line_of_every_day(storm):
    for terms, dollars in [
        ({"price": Exact(250)}, -50_000),
        ({"quantity": Exact(3000)}, -27_500),  # fuel for 75 MWh of the 100
        ({"struck_cents": 20_000_00}, -5_000),
        ({"refused": True}, -110_000),
    ]:
        effects = try_ruling(storm.gas_id, RulingTerms(**terms), by=storm.reviewer)
        assert [effect.cents for effect in effects] == [dollars * 100] * 4
    assert try_ruling(storm.gas_id, RulingTerms(), by=storm.reviewer) == []


def test_a_ruling_sends_a_decided_dispute_back_and_alters_no_amount(storm):
    storm.bring_to(Stage.GRANTED)
    page = Visit(storm.reviewer, "review:rule", storm.gas_id)
    typed = {"outcome": "change", "price": "250", "reason": "The bill differs."}
    words = page.post(**typed).words
    assert "Effect: −$200,000.00" in words
    assert words.count("Goes back into review") == 2
    assert not Ruling.objects.exists()
    assert "Price set to $250.00/MMBtu (filed at $300.00) Stands" in page.post(**typed, save="").words
    assert fresh(storm.first).stage == Stage.IN_REVIEW
    assert sum(each.granted_cents for each in granted_lines([FIRST])) == 240_400_00
    assert dict(storm.first.line_reviews.values_list("resource", "granted")) == {
        "BATTERY": True,
        "GT_1": None,
        "GT_2": None,
    }
    assert storm.resolve(storm.first).granted_cents == 140_400_00


def test_accepting_a_deal_leaves_a_decided_dispute_alone(storm):
    storm.bring_to(Stage.GRANTED)
    rule(storm)
    assert fresh(storm.first).stage == Stage.GRANTED


def test_a_bad_or_overtaken_ruling_is_explained(storm):
    page = Visit(storm.colleague, "review:rule", storm.gas_id)
    for typed, problem in [
        ({"outcome": "change"}, "give a quantity, a price or charges"),
        ({"outcome": "refuse", "price": "1"}, "clear the values"),
        ({"outcome": "change", "quantity": "4000"}, "less than the 4,000"),
        ({"outcome": "change", "price": "300"}, "price as filed"),
        ({"outcome": "change", "struck": "40000.01"}, "$40,000.00 of variable charges"),
    ]:
        assert problem in page.post(**typed, reason="Why.").words
    page.post(outcome="refuse", reason="Why.")
    rule(storm)
    assert "Someone has ruled on this deal" in page.post(outcome="refuse", reason="Why.", save="").words
    assert Ruling.objects.get().accepts


def test_a_qse_cannot_shed_a_ruling_by_editing_the_deal(storm):
    storm.bring_to(Stage.IN_REVIEW)
    rule(storm, price=Exact(250))
    storm.refile(supplier="Sample Gas, Inc.")
    with pytest.raises(Refused, match="Rule on version 2"):
        storm.resolve(storm.first)
    rule(storm, price=Exact(250))
    assert storm.resolve(storm.first).granted_cents == 140_400_00


def test_an_input_that_the_resource_lacks_and_an_absurd_amount_are_refused(storm):
    storm.bring_to(Stage.IN_REVIEW)
    with pytest.raises(Refused, match="AFC has no part in the payment of GT_1"):
        storm.override("AFC")
    storm.override(value=10**15 - 1)
    with pytest.raises(Refused, match="a trillion dollars"):
        storm.resolve(storm.first)


def test_a_proposal_is_hidden_from_the_qse_and_from_runs_and_falls_with_any_change(storm):
    second_review.set_review_limit(220_000_00, by=storm.cast(Role.ADMINISTRATOR))
    storm.start_review(storm.second)
    assert storm.resolve(storm.second).dispute.stage == Stage.GRANTED  # at the limit, and not above it
    storm.resolve(storm.bring_to(Stage.IN_REVIEW), deny=["GT_1", "GT_2"])
    assert not granted_lines([FIRST]).exists()
    assert not letters(storm.officer).filter(verdict__dispute=storm.first).exists()
    storm.override("AFC", 2400, "BATTERY")
    with pytest.raises(Refused, match="No decision"):
        second_review.agree(storm.first.pk, by=storm.colleague)
    storm.resolve(storm.first)
    Visit(storm.colleague, "review:disagree", storm.first.pk).post(reason="Check GT_1.")
    assert (fresh(storm.first).proposed, storm.first.verdict) == (None, None)


def test_the_letter_accounts_for_each_dollar_and_never_changes(storm):
    storm.bring_to(Stage.IN_REVIEW)
    rule(storm, price=Exact(280))
    storm.override("AHR", 9)
    letter = storm.resolve(storm.first, deny=["BATTERY"]).letter
    storm.alpha.name = "Renamed"
    storm.alpha.save()
    pdf = b"".join(Visit(storm.analyst, "disputes:letter_pdf", letter.pk).response.streaming_content)
    text = text_of(pdf)
    assert "You claimed $240,400.00. We grant $151,000.00, which is $89,400.00 less." in text
    account = text[text.index("BATTERY: claimed") : text.index("Claimed in all")]
    assert re.findall(r"−?\$[\d,]+,\d{3}\.\d\d|\$0\.00", account) == [
        *("$20,400.00", "−$20,400.00", "$0.00"),
        *("$110,000.00", "−$20,000.00", "−$29,000.00", "$61,000.00"),
        *("$110,000.00", "−$20,000.00", "$90,000.00"),
    ]
    for words in ("Alpha Power", "The bill differs.", "until the end of Oct 5, 2021", "SAMPLE"):
        assert words in text
    storm.override("AMF", 1)
    assert letter_pdf(Letter.objects.get()).read() == pdf
    outsider = storm.cast(Role.QSE_OFFICER, storm.beta)
    for route in ("disputes:letter", "disputes:letter_pdf"):
        assert Visit(outsider, route, letter.pk).response.status_code == 404


def test_each_step_is_mailed_with_a_link_and_no_figure(storm):
    Mail.objects.all().delete()
    storm.bring_to(Stage.CLOSED)
    correspondence.send_message(storm.first.pk, text="You were paid $180,400.", by=storm.reviewer)
    told = {
        person: [
            mail.subject.partition("D-000001 ")[2]
            for mail in Mail.objects.filter(to=person.email).order_by("id")
        ]
        for person in (storm.analyst, storm.reviewer, storm.colleague)
    }
    assert told[storm.analyst] == [
        "is being reviewed",
        "has been decided",
        "has had its exceptions rejected",
        "has had its exceptions upheld",
        "is held open for ADR",
        "needs ERCOT's form for ADR by Nov 5, 2021",
        "is closed after ADR",
        "has a new message",
    ]
    assert told[storm.reviewer] == ["has had its exceptions rejected", "is held open for ADR"]
    assert told[storm.colleague] == []
    for mail in Mail.objects.all():
        assert f"/disputes/{storm.first.pk}/" in mail.body
        assert not re.search(r"\$|400|250|@beta", mail.to + mail.subject + mail.body)


def test_every_reviewer_hears_from_a_qse_whose_dispute_is_nobodys(storm):
    correspondence.send_message(storm.first.pk, text="Any news?", by=storm.analyst)
    told = Mail.objects.filter(subject__endswith="has a new message").values_list("to", flat=True)
    assert set(told) == {storm.reviewer.email, storm.colleague.email}


def test_a_response_to_a_decision_that_was_replaced_is_refused(storm):
    seen = storm.bring_to(Stage.EXCEPTIONS_OFFERED).verdict_id
    storm.override("AHR", 9)
    storm.resolve(storm.first)
    with pytest.raises(Refused, match="made a new decision"):
        decisions.accept_exceptions(storm.first.pk, verdict_id=seen, by=storm.officer)
