"""A QSE reads one letter for many days, and answers, accepts or rejects once."""

import io
from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.template.loader import render_to_string
from pypdf import PdfReader
from weasyprint import HTML

from disputes.lifecycle.operations import pass_time
from disputes.models import Attachment, InformationRequest, Letter
from disputes.responses.letters import letter_context, letter_pdf
from disputes.responses.operations import correspondence, decisions
from disputes.review.operations import assignment, reopening, resolution
from disputes.tasks import send_reminders
from disputes.workflow import Stage
from jobs.models import Mail
from tests.api.support import Api
from tests.disputes.review.storm import FIRST, SECOND, fresh, noon
from tests.support.pdfs import text_of
from tests.support.visitor import Visit


def both(storm):
    return dict.fromkeys([storm.first.pk, storm.second.pk])


def stages(storm):
    return [fresh(each).stage for each in (storm.first, storm.second)]


def mail_to(person):
    return Mail.objects.filter(to=person.email).count()


@pytest.fixture
def asked(storm):
    assignment.start_review.on_days(both(storm), by=storm.reviewer)
    requests = correspondence.request_information.on_days(both(storm), question="Bill?", by=storm.reviewer)
    Mail.objects.all().delete()
    return requests


@pytest.fixture
def offered(storm):
    """GT_2's $110,000 is denied on both days."""
    assignment.start_review.on_days(both(storm), by=storm.reviewer)
    outcomes = {pk: {"GT_2": (False, "No bill.")} for pk in both(storm)}
    resolution.decide_days(both(storm), reasons="On the evidence.", outcomes=outcomes, by=storm.reviewer)
    Mail.objects.all().delete()
    return storm


def test_one_answer_and_its_file_go_on_each_day_and_the_reviewer_gets_one_mail(storm, asked):
    page = Visit(storm.analyst, "home").follow("Answer")
    page.press("Send the answer", answer="Here.", files=[SimpleUploadedFile("bill.txt", b"final")])
    assert [fresh(each).answer.text for each in asked] == ["Here.", "Here."]
    assert {each.event.dispute for each in Attachment.objects.all()} == {storm.first, storm.second}
    assert mail_to(storm.reviewer) == 1


def test_an_answered_request_shows_no_form(storm, asked):
    correspondence.answer_days({storm.first.pk: asked[0].pk}, answer="Here.", by=storm.analyst)
    assert (
        "Send the answer" not in Visit(storm.analyst, "responses:answer", storm.first.pk, asked[0].pk).words
    )


def test_another_question_is_not_answered_with_it(storm, asked):
    other = correspondence.request_information(storm.second.pk, question="Meter?", by=storm.reviewer)
    Visit(storm.analyst, "responses:answer", storm.first.pk, asked[0].pk).press(
        "Send the answer", answer="Here."
    )
    assert InformationRequest.objects.get(closed_at=None) == other


def test_each_days_route_gives_the_one_letter_with_every_account(offered):
    first, second = Letter.objects.order_by("id")
    assert letter_pdf(second) == letter_pdf(first)
    page = Visit(offered.analyst, "disputes:letter", second.pk)
    for words in (text_of(letter_pdf(first).read()), page.words):
        assert "$460,400.00 −$220,000.00 $240,400.00" in words
        assert words.count("No bill.") == 2


def test_the_letter_leads_to_accepting_every_day_at_once(offered):
    Visit(offered.officer, "home").follow("Read the decision").follow("Accept the").press(
        "Accept the exceptions"
    )
    assert stages(offered) == [Stage.GRANTED, Stage.GRANTED]
    assert (mail_to(offered.reviewer), mail_to(offered.analyst)) == (1, 1)


def test_a_day_that_is_unchecked_or_was_rejected_is_left_as_it_is(offered):
    page = Visit(offered.officer, "responses:reject_exceptions", offered.first.pk)
    page.post(reason="Wrong.")
    assert stages(offered) == [Stage.EXCEPTIONS_OFFERED] * 2
    page.post(reason="Wrong.", days=[offered.second.pk])
    Visit(offered.officer, "responses:accept_exceptions", offered.first.pk).press("Accept the exceptions")
    assert stages(offered) == [Stage.GRANTED, Stage.CONTESTED]


def test_exceptions_that_were_rejected_once_are_upheld_once(offered):
    Visit(offered.officer, "responses:reject_exceptions", offered.first.pk).press("Reject", reason="Wrong.")
    Mail.objects.all().delete()
    page = Visit(offered.reviewer, "review:workspace", offered.first.pk).follow("Uphold the exceptions")
    page.press("Uphold them", reason="")
    assert stages(offered) == [Stage.CONTESTED] * 2
    page.press("Uphold them", reason="The invoice is plain.")
    assert (stages(offered), mail_to(offered.officer)) == ([Stage.UPHELD] * 2, 1)


def test_a_post_that_never_opened_the_page_acts_on_its_own_day(offered):
    page = Visit(offered.officer, "responses:accept_exceptions", offered.second.pk)
    page.send(page.url, {})
    assert stages(offered) == [Stage.EXCEPTIONS_OFFERED, Stage.GRANTED]


def test_a_new_decision_on_another_day_is_not_accepted_unread(offered):
    page = Visit(offered.officer, "responses:accept_exceptions", offered.first.pk)
    reopening.reopen(offered.second.pk, reason="Again.", by=offered.reviewer)
    resolution.resolve(offered.second.pk, reasons="Again.", by=offered.reviewer)
    page.press("Accept the exceptions")
    assert stages(offered) == [Stage.EXCEPTIONS_OFFERED] * 2


def test_days_with_one_clock_share_their_reminder_and_the_news_of_silence(offered):
    for day, work in ((date(2021, 10, 4), send_reminders), (date(2021, 10, 6), pass_time)):
        with noon(day):
            work()
            work()
        assert Mail.objects.filter(to=offered.officer.email, written_at__date=day).count() == 1


def test_the_api_responds_for_other_days_of_the_same_letter_only(offered):
    api, path = Api(offered.officer), f"disputes/ALPHA:{FIRST}/reject-exceptions"
    sent = {"decision": 1, "reason": "Wrong."}
    api.post(path, sent | {"other_days": ["2021-09-16"]}, expect=422)
    api.post(path, sent | {"other_days": [str(SECOND)]})
    assert stages(offered) == [Stage.CONTESTED, Stage.CONTESTED]


def test_the_api_changes_no_day_if_one_cannot_be_accepted(offered):
    decisions.accept_exceptions(offered.second.pk, by=offered.officer)
    sent = {"decision": 1, "other_days": [str(SECOND)]}
    Api(offered.officer).post(f"disputes/ALPHA:{FIRST}/accept-exceptions", sent, expect=409)
    assert fresh(offered.first).stage == Stage.EXCEPTIONS_OFFERED


def test_the_api_answers_for_other_days(storm, asked):
    sent = {"request": 1, "answer": "Here.", "other_days": [str(SECOND)]}
    Api(storm.analyst).post(f"disputes/ALPHA:{FIRST}/answers", sent)
    assert not InformationRequest.objects.filter(closed_at=None).exists()


def test_a_total_takes_a_line_with_it_to_the_next_page(offered):
    """However the account falls. The page is made short, so that it breaks at a different row each time."""
    context = letter_context(Letter.objects.earliest("id")) | {"deals": [], "dated": FIRST}
    html = render_to_string("disputes/responses/letter_days_pdf.html", context)
    for height in range(72, 102, 6):
        short = html.replace("size: Letter", f"size: 216mm {height}mm")
        for page in PdfReader(io.BytesIO(HTML(string=short).write_pdf())).pages:
            words = " ".join(page.extract_text().split())
            assert "GT_2: granted" in words or "Granted in all" not in words
