"""A reviewer's pages, used as a browser would use them."""

from datetime import date

from django.urls import reverse

from accounts.roles import Role
from disputes.evidence.operations import add_evidence
from disputes.filing.operations import filing
from disputes.models import Dispute, Line, Override
from disputes.responses.operations import correspondence
from disputes.review.operations import resolution
from disputes.workflow import Stage
from jobs.models import Mail
from settlement.rules.money import Exact
from settlement.tables import Source
from tests.disputes.review.storm import FIRST, MIDNIGHT, fresh, noon
from tests.support.market import signed_in
from tests.support.visitor import Visit

WHOLE_HOUR = {"start": MIDNIGHT - 4, "last": MIDNIGHT - 1, "reason": "The bill says so."}
BUTTONS = {
    "start_review": "Start review",
    "resolve": "Resolve the dispute",
    "request": "Ask for information",
    "reject": "Reject as late or incomplete",
    "uphold": "Uphold the exceptions",
    "record_adr": "Record a request for ADR",
    "end_adr": "End ADR with no change",
    "extend_response": "Give the QSE more time",
    "reopen": "Reopen",
}


def line_of(storm, code):
    return storm.first.pk, Line.objects.get(revision=fresh(storm.first).filed, resource=code).pk


def test_a_dispute_shows_claimed_beside_approved_with_evidence_and_attestation(storm):
    storm.bring_to(Stage.IN_REVIEW)
    storm.override(window=storm.rehearsal.case.periods[0].window._replace(start=MIDNIGHT - 2))
    storm.override("AFC", 2400, "BATTERY")
    words = Visit(storm.reviewer, "disputes:dispute", storm.first.pk).words
    assert "Claimed $240,400.00 With ERCOT's values $206,400.00" in words
    assert "Average fuel price (WAFP) 310.0000 280.0000" in words
    assert "250.00 to 310.00" in words
    assert "Heat rate (AHR) 10.0000 10.0000" in words
    assert "Fuel (AMF) 1,000.00 1,000.00" in words
    assert "Charging cost (AFC) 2,500.00 2,400.00" in words
    assert "Variable O&M 10.00 10.00" in words
    assert "The bill says so. −$30,000.00" in words
    assert "bill.pdf" in words[words.index("Deals and their evidence") : words.index("What was filed")]
    assert "authority to bind Alpha Power" in words


def test_buttons_are_those_of_the_stage_and_an_auditor_has_none(storm):
    def buttons(person):
        page = Visit(person, "review:dispute", storm.first.pk).html
        return {name for name, label in BUTTONS.items() if f">{label}<" in page}

    for stage, offered in {
        Stage.NOT_STARTED: {"start_review", "reject"},
        Stage.IN_REVIEW: {"request", "reject"},
        Stage.EXCEPTIONS_OFFERED: {"extend_response", "reopen"},
        Stage.CONTESTED: {"resolve", "request", "uphold", "reopen"},
        Stage.UPHELD: {"record_adr", "extend_response", "reopen"},
        Stage.ADR: {"record_adr", "resolve", "request", "end_adr"},
        Stage.CLOSED: {"reopen"},
        Stage.WITHDRAWN: set(),
    }.items():
        storm.bring_to(stage)
        assert buttons(storm.reviewer) == offered, stage
        if stage == Stage.CONTESTED:
            assert buttons(storm.cast(Role.AUDITOR)) == set()


def test_a_line_shows_the_calculations_of_either_side(storm):
    storm.bring_to(Stage.IN_REVIEW)
    storm.override()
    for query, cost, paid in (("", "2,500", "$50,000.00"), ("?side=claimed", "3,100", "$110,000.00")):
        words = Visit(storm.reviewer, "review:line", *line_of(storm, "GT_1"), query=query).words
        assert f"Marginal cost (AMC) {cost} " in words
        assert f"Paid by ERCOT for the day {paid}" in words


def test_an_override_is_saved_only_as_it_was_shown_in_dollars(storm):
    storm.bring_to(Stage.IN_REVIEW)
    page = Visit(storm.reviewer, "review:override", *line_of(storm, "GT_1"))
    assert "Effect: −$60,000.00" in page.post(input="WAFP", value="$250", **WHOLE_HOUR).words
    words = page.post(input="WAFP", value="260", save="", **WHOLE_HOUR).words
    assert "Effect: −$50,000.00" in words
    assert "nothing was saved" in words
    assert not Override.objects.exists()
    assert "values $190,400.00" in page.post(input="WAFP", value="260", save="", **WHOLE_HOUR).words

    page = Visit(storm.reviewer, "review:remove_override", storm.first.pk, Override.objects.get().pk)
    assert "Effect: +$50,000.00" in page.post(reason="A slip.").words
    assert "values $240,400.00" in page.post(reason="A slip.", save="").words


def test_an_adjustment_and_an_om_rate_are_worth_what_they_add(storm):
    storm.bring_to(Stage.IN_REVIEW)
    page, typed = Visit(storm.reviewer, "review:override", *line_of(storm, "GT_1")), {"input": "ADJOPL"}
    assert "Effect: +$1,000.00" in page.post(value="250", **typed, **WHOLE_HOUR).words
    assert "Above the claim $111,000.00" in page.post(value="250", save="", **typed, **WHOLE_HOUR).words
    page = Visit(storm.reviewer, "review:om_rate", *line_of(storm, "BATTERY"))
    assert "Effect: −$320.00" in page.post(rate="2", reason="Too high.").words
    assert "Variable O&M 10.00 2.00" in page.post(rate="2", reason="Too high.", save="").words


def test_a_bad_override_is_explained_and_what_was_typed_is_kept(storm):
    storm.bring_to(Stage.IN_REVIEW)
    storm.override("AMF", 200)
    page = Visit(storm.reviewer, "review:override", *line_of(storm, "GT_1"))
    for typed, problem in [
        ({"input": "AHR", "value": "0"}, "must be above zero"),
        ({"input": "WAFP", "value": ""}, "needs a value"),
        ({"input": "WAFP", "value": "1e99"}, "15 digits"),
        ({"input": "WAFP", "value": "1\0"}, "Null characters"),
        ({"input": "AFC", "value": "1"}, "Select a valid choice"),
        ({"input": "AMF", "value": "1"}, "Remove that first"),
        ({"input": "EXCLUDE", "value": "1"}, "takes no value"),
        ({"input": "WAFP", "value": "1", "last": MIDNIGHT - 5}, "or a later one"),
    ]:
        words = page.post(**{**WHOLE_HOUR, **typed}, save="").words
        assert problem in words
        assert "The bill says so." in words
    assert Override.objects.count() == 1


def test_lines_are_decided_one_by_one_and_the_resolution_follows(storm):
    client, pk = signed_in(storm.reviewer), storm.first.pk
    assert client.get(reverse("review:start_review", args=[pk])).status_code == 405
    client.post(reverse("review:start_review", args=[pk]))
    assert "status is “In review”" in client.post(reverse("review:start_review", args=[pk]), follow=True).text
    Visit(storm.reviewer, "review:decide_lines", pk).post(resources=["GT_1", "GT_2"], outcome="grant")
    assert "Grant or deny the line for BATTERY first" in Visit(storm.reviewer, "review:resolve", pk).words
    page = Visit(storm.reviewer, "review:decide_lines", pk)
    assert "Give a reason" in page.post(resources=["BATTERY"], outcome="deny").words
    page.post(resources=["BATTERY"], outcome="deny", reason="No charging records.")
    page = Visit(storm.reviewer, "review:resolve", pk)
    assert "Line denied No charging records. −$20,400.00" in page.words
    assert "Granted with Exceptions. The QSE has been told." in page.post(reasons="See the lines.").words
    assert fresh(storm.first).verdict.granted_cents == 220_000_00


def test_two_reviewers_never_overwrite_each_other(storm):
    pk = storm.bring_to(Stage.IN_REVIEW).pk
    page = Visit(storm.colleague, "review:decide_lines", pk)
    resolution.decide_lines(pk, ["GT_1"], granted=False, reason="No fuel.", by=storm.reviewer)
    words = page.post(resources=["GT_1"], outcome="grant", reason="Looks right.").words
    assert "GT_1: line denied (ERCOT reviewer)" in words
    assert "Looks right." in words
    assert storm.first.line_reviews.get().granted is False
    page.post(resources=["GT_1"], outcome="grant")
    assert storm.first.line_reviews.get().granted is True


def test_a_second_reviewer_agrees_above_the_limit_that_staff_set(storm):
    page = Visit(storm.cast(Role.SETTLEMENTS), "review:limit")
    assert "whole cents" in page.post(limit="0.001").words
    assert "below a trillion" in page.post(limit="999999999999999").words
    assert "$200,000.00" in page.post(limit="200,000").words
    pk = storm.bring_to(Stage.IN_REVIEW).pk
    storm.decide(storm.first)
    page = Visit(storm.reviewer, "review:resolve", pk)
    assert "when a second reviewer agrees" in page.post(reasons="Sound.").words
    assert "another reviewer must agree" in Visit(storm.reviewer, "review:proposal", pk).post().words
    assert "Be the second reviewer" not in Visit(storm.reviewer, "home").words
    assert "Be the second reviewer on a dispute" in Visit(storm.colleague, "home").words
    assert "Granted. The QSE has been told." in Visit(storm.colleague, "review:proposal", pk).post().words


def test_a_late_revision_shows_what_it_changes_and_is_admitted(storm):
    storm.bring_to(Stage.IN_REVIEW)
    with noon(date(2021, 12, 1)):
        add_evidence(storm.alpha, [Source("final.pdf", b"final")], disputes=[storm.first], by=storm.analyst)
        storm.refile(price=Exact(320), provisional=True)
        words = Visit(storm.reviewer, "review:dispute", storm.first.pk).words
        assert "Revision 2 was signed after the deadline" in words
        assert "Deal GAS-1 · Price 300 320" in words
        assert "Deal GAS-1 · Provisional No Yes" in words
        assert "only in other revisions final.pdf" in words
        assert Mail.objects.filter(to=storm.reviewer.email, subject__contains="late revision").exists()
        assert "At this stage since Sep 21, 2021" in words
        assert "Amount claimed $240,400.00 $280,400.00" in words
        page = Visit(storm.reviewer, "review:admit_revision", storm.first.pk)
        assert "Revision 2 claims $280,400.00, where revision 1 claims $240,400.00" in page.words
        assert "Claimed $280,400.00" in page.post(reason="The final bill.").words
        page = Visit(storm.reviewer, "review:decline_revision", storm.second.pk)
        assert "Claimed $220,000.00" in page.post(reason="Too late.").words


def test_requests_are_extended_and_canceled_and_odd_dates_are_refused(storm):
    pk = storm.bring_to(Stage.IN_REVIEW).pk
    words = Visit(storm.reviewer, "review:request", pk).post(question="Send the bill.").words
    assert "due by the end of Oct 5, 2021" in words
    asked = storm.first.requests.get().pk
    page = Visit(storm.reviewer, "review:extend_request", pk, asked)
    assert "after the present deadline" in page.post(until="0001-01-01", reason="Asked for.").words
    assert "a year at most" in page.post(until="9999-12-31", reason="Asked for.").words
    assert "due by the end of Oct 20, 2021" in page.post(until="2021-10-20", reason="Asked for.").words
    words = Visit(storm.reviewer, "review:cancel_request", pk, asked).post(reason="Found it.").words
    assert "Waiting for the QSE's answer" not in words
    assert Visit(storm.reviewer, "review:cancel_request", storm.other.pk, asked).response.status_code == 404


def test_a_step_that_is_not_open_leads_back_to_the_dispute(storm):
    assert "“Reopen” is not possible" in Visit(storm.reviewer, "review:reopen", storm.first.pk).words


def test_more_time_to_file_lets_a_late_dispute_in(storm):
    filing.withdraw(storm.first.pk, reason="A slip.", by=storm.officer)
    with noon(date(2021, 12, 1)):
        storm.rehearsal.file(storm.alpha, [storm.first])
        assert "Give more time to file" in Visit(storm.reviewer, "review:dispute", storm.first.pk).words
        typed = {"qse": storm.alpha.pk, "first_day": FIRST, "last_day": FIRST, "reason": "A late bill."}
        words = Visit(storm.reviewer, "review:extensions").post(until="2021-12-10", **typed).words
        assert "Alpha Power Sep 14, 2021 Dec 10, 2021 A late bill." in words
        storm.rehearsal.file(storm.alpha, [storm.first])
    assert fresh(storm.first).stage == Stage.NOT_STARTED


def test_ercot_never_sees_a_draft_and_no_other_role_sees_these_pages(storm):
    Dispute.objects.filter(pk=storm.other.pk).update(stage=Stage.DRAFT)
    assert Visit(storm.reviewer, "review:dispute", storm.other.pk).response.status_code == 404
    assert "Beta" not in Visit(storm.reviewer, "review:queue").words
    for person in (storm.officer, storm.cast(Role.FINANCE), storm.cast(Role.ADMINISTRATOR)):
        assert Visit(person, "review:dispute", storm.first.pk).response.status_code == 403


def test_what_people_write_stays_text(storm):
    pk, markup = storm.bring_to(Stage.IN_REVIEW).pk, "<b>bold</b>"
    correspondence.add_note(pk, text=markup, by=storm.reviewer)
    correspondence.send_message(pk, text=markup, by=storm.analyst)
    storm.decide(storm.first)
    letter = resolution.resolve(pk, reasons=markup, by=storm.reviewer).letter
    for page in (
        Visit(storm.reviewer, "review:dispute", pk),
        Visit(storm.officer, "disputes:letter", letter.pk),
    ):
        assert markup not in page.html
        assert markup in page.words
