"""The QSE's side: answers, responses and messages, and disputes of invoices."""

from datetime import date

from django.core.files.uploadedfile import SimpleUploadedFile

from accounts.models import Qse
from accounts.roles import Role
from disputes.filing.operations import filing
from disputes.models import Attachment, Letter
from disputes.responses.operations import correspondence
from disputes.workflow import Stage
from invoicing.invoices.operations import Objection, dispute_invoice
from tests.disputes.review.storm import FIRST, fresh, noon
from tests.support.visitor import Visit


def own_page(storm, person):
    return Visit(person, "disputes:dispute", storm.first.pk).words


def test_a_request_is_answered_with_files_that_only_the_two_sides_can_read(storm):
    pk = storm.bring_to(Stage.IN_REVIEW).pk
    asked = correspondence.request_information(pk, question="Send the final bill.", by=storm.reviewer)
    assert "Answer ERCOT's request in dispute D-000001" in Visit(storm.analyst, "home").words
    assert "Send the final bill." in own_page(storm, storm.analyst)
    page, again = (Visit(storm.analyst, "responses:answer", pk, asked.pk) for _ in range(2))
    assert "empty" in page.post(answer="Here it is.", files=[SimpleUploadedFile("a.pdf", b"")]).words
    page.post(answer="Here it is.", files=[SimpleUploadedFile("GAS-1.pdf", b"final")])
    assert "has been answered" in again.post(answer="Twice.").words
    assert "Here it is. GAS-1.pdf" in own_page(storm, storm.reviewer)
    assert not filing.prepare_filing(storm.alpha, [pk], by=storm.officer).entries

    file_id, outsider = Attachment.objects.get().evidence_id, storm.cast(Role.QSE_OFFICER, storm.beta)
    assert Visit(storm.reviewer, "disputes:evidence_file", file_id).response.getvalue() == b"final"
    assert Visit(outsider, "disputes:evidence_file", file_id).response.status_code == 404
    assert Visit(outsider, "responses:answer", pk, asked.pk).response.status_code == 404


def test_a_stale_tab_does_not_accept_exceptions_that_a_colleague_has_rejected(storm):
    pk = storm.bring_to(Stage.EXCEPTIONS_OFFERED).pk
    stale = Visit(storm.officer, "responses:accept_exceptions", pk)
    Visit(storm.officer, "responses:reject_exceptions", pk).post(reason="The bill supports us.")
    assert "moved to “Exceptions rejected”" in stale.press("Accept the").words
    assert fresh(storm.first).stage == Stage.CONTESTED
    stale.press("Accept the")
    assert fresh(storm.first).stage == Stage.GRANTED


def test_the_qse_reads_messages_but_no_note_or_working_paper(storm):
    pk = storm.bring_to(Stage.IN_REVIEW).pk
    storm.override()
    Visit(storm.reviewer, "review:note", pk).post(text="Their trader is new.")
    Visit(storm.reviewer, "review:message", pk).post(text="We will decide on Friday.")
    Visit(storm.analyst, "responses:message", pk).post(text="Thank you.")
    theirs, ours = own_page(storm, storm.analyst), own_page(storm, storm.reviewer)
    for text in ("We will decide on Friday.", "Thank you."):
        assert text in theirs
        assert text in ours
    for text in ("Their trader is new.", "The bill says so."):
        assert text not in theirs
        assert text in ours


def test_only_an_officer_responds_to_exceptions_and_only_in_time(storm):
    pk = storm.bring_to(Stage.EXCEPTIONS_OFFERED).pk
    assert "Accept or reject the exceptions in dispute D-000001" in Visit(storm.officer, "home").words
    words = own_page(storm, storm.analyst)
    assert "$180,400.00 of the $240,400.00 claimed" in words
    assert "Only an officer can respond." in words
    assert Visit(storm.analyst, "responses:accept_exceptions", pk).response.status_code == 403
    assert "Reject the exceptions" in own_page(storm, storm.officer)
    letter_id = Letter.objects.get().pk
    assert "Reject the exceptions" in Visit(storm.officer, "disputes:letter", letter_id).words
    assert "Reject the exceptions" not in Visit(storm.reviewer, "disputes:letter", letter_id).words
    with noon(date(2021, 10, 6)):
        assert "Reject the exceptions" not in own_page(storm, storm.officer)
    assert (
        "“Prepare a request for ADR” is not possible" in Visit(storm.officer, "responses:start_adr", pk).words
    )
    page = Visit(storm.officer, "responses:accept_exceptions", pk)
    assert "The bill says so. −$60,000.00" in page.words
    assert "No action is needed" in page.post().words


def test_a_dispute_of_an_invoice_goes_through_the_same_pages(storm):
    storm.rehearsal.grant(storm.other)
    payer = Qse.objects.get(code="LOAD")
    invoice = storm.rehearsal.issue(storm.rehearsal.run([FIRST])).invoices.get(qse=payer)
    finance = storm.cast(Role.QSE_FINANCE, payer)
    objection = Objection(
        [FIRST], "LCAPCSAMT", 5_000_00, "Our load is overstated.", "Desk", "a@b.example", "1"
    )
    dispute = dispute_invoice(invoice.pk, objection, by=finance)
    assert "An invoice Not Started" in Visit(storm.reviewer, "review:list").words
    storm.start_review(dispute)
    words = Visit(storm.reviewer, "review:request", dispute.pk).post(question="Which meter?").words
    assert f"Invoice {invoice.reference} Operating Days Sep 14, 2021 Amount in dispute $5,000.00" in words
    assert "due by the end of Sep 28, 2021" in words
    page = Visit(finance, "responses:answer", dispute.pk, dispute.requests.get().pk)
    assert "meter.csv" in page.post(answer="This.", files=[SimpleUploadedFile("meter.csv", b"1")]).words

    page = Visit(storm.reviewer, "review:resolve", dispute.pk)
    typed = {"resolution": "granted_with_exceptions", "reasons": "One hour is wrong."}
    assert "A grant names the data to correct" in page.post(**typed).words
    page.post(**typed, correction="Load in hour ending 24.")
    assert "Load in hour ending 24." in Visit(finance, "disputes:letter", Letter.objects.last().pk).words
    Visit(finance, "responses:reject_exceptions", dispute.pk).post(reason="Two hours are.")
    Visit(storm.reviewer, "review:uphold", dispute.pk).post(reason="Only one is.")
    assert fresh(dispute).stage == Stage.UPHELD
    assert "Withdrawn" in Visit(finance, "responses:withdraw", dispute.pk).post(reason="Not worth it.").words
    claimant_finance = storm.cast(Role.QSE_FINANCE, storm.alpha)
    assert Visit(claimant_finance, "responses:message", storm.first.pk).response.status_code == 404
