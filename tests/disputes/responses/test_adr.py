"""A request for ADR, the Market Notice of its outcome, and the warning about a large award."""

from datetime import date

import pytest
from django.urls import reverse

from accounts.errors import Refused
from accounts.roles import Role
from disputes.filing.operations.reminders import send_reminders
from disputes.lifecycle.operations import pass_time
from disputes.models import AdrStatement
from disputes.responses import adr
from disputes.responses.operations import correspondence, decisions
from disputes.review.operations import adr_notice, appeals, reopening
from disputes.review.queries import to_dos
from disputes.workflow import Stage
from jobs.models import Mail
from makewhole.demo.rehearsal.steps import finish_jobs
from market.models import MarketNotice
from tests.disputes.review.storm import FILED_ON, fresh, noon
from tests.support.market import signed_in
from tests.support.pdfs import text_of
from tests.support.visitor import Visit

LAST_DAY = date(2021, 11, 5)  # 45 days after September 21
WEEK_LATER = date(2021, 9, 28)
SAVE = "Save, and make the PDF"
CONTENTS = {
    "relief": "Pay the whole claim.",
    "reason": "The gas was burned <b>that</b> day.",
    "provisions": "Protocols 6.8.1(3)",
    "representative": "The General Counsel",
}
NOTICE = {"parties": "Alpha and ERCOT.", "facts": "A claim.", "disposition": "Denied.", "reasoning": "Late."}
UNRECORDED = "ERCOT has not recorded a request for ADR"


def prepare(storm, **changes):
    return Visit(storm.officer, "responses:start_adr", storm.first.pk).press(SAVE, **CONTENTS | changes)


def test_the_pdf_holds_all_that_a_request_must_say(storm):
    storm.bring_to(Stage.UPHELD)
    prepare(storm)
    text = text_of(adr.latest_pdf(storm.officer, storm.first).read())
    known = ("Alpha Power", "D-000001", "Sep 14, 2021", "$60,000.00", "section 6.8.3", "Nov 5, 2021")
    assert [each for each in (*known, *CONTENTS.values()) if each not in text] == []


def test_the_statement_is_in_the_disputes_record(storm):
    pk = storm.bring_to(Stage.ADR).pk
    record = b"".join(signed_in(storm.officer).get(reverse("records:record", args=[pk])).streaming_content)
    assert b"adr/statement-1.pdf" in record


@pytest.mark.parametrize("name", [*CONTENTS, "cents", "other_parties"])
def test_the_page_takes_no_incomplete_statement(storm, name):
    storm.bring_to(Stage.DENIED)
    assert "is required" in prepare(storm, **{name: " "}).words
    assert not AdrStatement.objects.exists()


def test_preparing_stops_no_clock(storm):
    storm.bring_to(Stage.DENIED)
    assert UNRECORDED in prepare(storm).words
    with noon(date(2021, 11, 6)):
        pass_time()
        assert fresh(storm.first).stage == Stage.CLOSED


def test_a_statement_that_is_sent_after_the_last_day_is_refused_and_its_words_are_kept(storm):
    storm.bring_to(Stage.DENIED)
    page = Visit(storm.officer, "responses:start_adr", storm.first.pk)
    with noon(date(2021, 11, 6)):
        assert CONTENTS["relief"] in page.press(SAVE, **CONTENTS).html
    assert not AdrStatement.objects.exists()


def test_the_next_days_statement_starts_from_the_last_but_has_its_own_amount(storm):
    storm.bring_to(Stage.DENIED)
    prepare(storm)
    storm.start_review(storm.second)
    storm.resolve(storm.second, deny=["GT_1", "GT_2"])
    Visit(storm.officer, "responses:start_adr", storm.second.pk).press(SAVE)
    said = AdrStatement.objects.values_list("representative", "cents")
    assert list(said) == [("The General Counsel", 240_400_00), ("The General Counsel", 220_000_00)]


@pytest.mark.parametrize("operation", [decisions.prepare_adr, decisions.start_adr])
def test_the_qse_is_chased_for_the_form_until_a_reviewer_records_it(storm, operation):
    def is_chased():
        page = Visit(storm.officer, "disputes:dispute", pk).words
        return UNRECORDED in page, LAST_DAY in [each.due for each in to_dos.for_qse(storm.officer)]

    pk = storm.bring_to(Stage.DENIED).pk
    operation(pk, reason="Wrong.", by=storm.officer)
    assert is_chased() == (True, True)
    appeals.record_adr(pk, received=FILED_ON, reason="Legal has it.", by=storm.reviewer)
    assert is_chased() == (False, False)


def test_a_dispute_that_is_held_open_keeps_its_date_and_its_reminder(storm):
    pk = storm.bring_to(Stage.ADR).pk
    asked = correspondence.request_information(pk, question="Which bill?", by=storm.reviewer)
    correspondence.answer_days({pk: asked.pk}, answer="That one.", by=storm.officer)
    with noon(date(2021, 11, 4)):
        send_reminders()
    assert Mail.objects.filter(subject__contains="ADR in dispute D-000001 is due tomorrow").exists()


def propose(storm, issue_on=WEEK_LATER, **changes):
    return adr_notice.propose_notice(storm.first.pk, issue_on=issue_on, **NOTICE | changes, by=storm.reviewer)


def test_the_notice_is_published_in_the_words_that_the_qse_saw(storm, client):
    pk = storm.bring_to(Stage.CLOSED).pk
    page = Visit(storm.reviewer, "review:dispute", pk).follow("Propose the Market Notice")
    page.press("Send the QSE its copy", reasoning="The meter was right.")
    assert "Reasoning: The meter was right." in Visit(storm.officer, "disputes:dispute", pk).words
    with noon(WEEK_LATER):
        (to_do,) = [each for each in to_dos.for_reviewer(storm.reviewer) if "Notice" in each.title]
        page.get(to_do.url).press("Issue the notice")
        finish_jobs()
    public = client.get(MarketNotice.objects.get().get_absolute_url()).text
    assert "Alpha Power and ERCOT" in public
    assert "The meter was right." in public
    assert "$" not in public


def test_the_qse_has_seven_days_with_the_latest_words(storm):
    pk = storm.bring_to(Stage.CLOSED).pk
    with pytest.raises(Refused, match="Sep 28, 2021 or later"):
        propose(storm, date(2021, 9, 27))
    propose(storm)
    with noon(WEEK_LATER):
        propose(storm, date(2021, 10, 5), facts="Other facts.")
        with pytest.raises(Refused, match="before Oct 5, 2021"):
            adr_notice.issue_notice(pk, by=storm.reviewer)


def test_an_outcome_is_announced_once(storm):
    pk = storm.bring_to(Stage.CLOSED).pk
    propose(storm)
    with noon(WEEK_LATER):
        adr_notice.issue_notice(pk, by=storm.reviewer)
        with pytest.raises(Refused, match="announced already"):
            adr_notice.issue_notice(pk, by=storm.reviewer)


def test_there_is_no_notice_without_an_outcome_that_stands(storm):
    pk = storm.bring_to(Stage.ADR).pk
    with pytest.raises(Refused, match="no outcome"):
        propose(storm)
    storm.bring_to(Stage.CLOSED)
    propose(storm)
    reopening.reopen(pk, reason="A second look.", by=storm.reviewer)
    with noon(WEEK_LATER), pytest.raises(Refused, match="Propose the notice"):
        adr_notice.issue_notice(pk, by=storm.reviewer)


@pytest.mark.parametrize(("each_interval", "is_warned"), [("1250000", False), ("1250000.01", True)])
def test_reviewer_and_approver_are_warned_of_an_award_above_five_million(storm, each_interval, is_warned):
    """The $180,400 that was granted before ADR is no part of the award, which adds to four intervals."""
    pk = storm.bring_to(Stage.ADR).pk
    storm.override("ADJOPL", each_interval, "GT_2")
    storm.decide(storm.first)
    assert ("20.11.1(3)" in Visit(storm.reviewer, "review:resolve", pk).words) == is_warned
    storm.resolve(storm.first)
    run = storm.rehearsal.run([storm.first.day])
    page = signed_in(storm.cast(Role.APPROVER)).get(reverse("runs:run", args=[run.pk])).text
    assert ("$5,000,000.04" in page, "20.11.1(3)" in page) == (is_warned, is_warned)
