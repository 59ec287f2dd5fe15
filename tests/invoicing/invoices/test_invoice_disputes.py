from datetime import datetime, time, timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from accounts import clock
from accounts.errors import Refused
from accounts.roles import Role
from disputes.filing.operations import filing
from disputes.models import Attachment, Dispute
from disputes.review.operations import assignment
from disputes.review.operations import resolution as resolving
from disputes.workflow import Resolution, Stage
from invoicing.invoices.operations import Objection, dispute_invoice
from invoicing.models import Run
from invoicing.runs.operations.runs import run_again, start_run
from jobs.worker import drain
from settlement.rules.intervals import CENTRAL
from tests.invoicing.billed import controller, correct, invoice_to
from tests.invoicing.issued_once import *  # noqa: F403
from tests.invoicing.support import load_again
from tests.support.forms import form_on, go_ahead
from tests.support.market import signed_in
from tests.support.visitor import page_for, words

pytestmark = pytest.mark.usefixtures("plain_pdfs")

TYPED = {
    "days": ["2021-09-14"],
    "charge_type": "LCAPCSAMT",
    "amount": "52,061.44",
    "reasons": "Our load was 65 MWh in each interval, not 75.",
    "contact_name": "Controller",
    "contact_email": "controller@retail.example",
    "contact_phone": "512-555-0101",
}
OF_INVOICES = Dispute.objects.filter(kind="invoice")


@pytest.fixture
def invoice(issued):
    return invoice_to("QSHORT1")


@pytest.fixture
def file_it(slides, invoice):
    client, url = controller(slides, "QSHORT1"), reverse("invoices:dispute", args=[invoice.pk])
    return lambda **changes: client.post(url, TYPED | changes)


def decide(slides, resolution, correction=""):
    reviewer, dispute = slides.cast(Role.REVIEWER), OF_INVOICES.get()
    assignment.start_review(dispute.pk, by=reviewer)
    resolving.resolve_invoice_dispute(
        dispute.pk, resolution, reasons="So.", correction=correction, by=reviewer
    )


def start(slides, answer=""):
    typed = {"days": slides.days, f"correction_{OF_INVOICES.get().verdict_id}": answer}
    response = signed_in(slides.cast(Role.SETTLEMENTS)).post(reverse("runs:start"), typed)
    drain()
    return response


def test_a_granted_dispute_closes_when_its_correction_is_invoiced(slides, invoice, file_it):
    own, staff = controller(slides, "QSHORT1"), signed_in(slides.cast(Role.SETTLEMENTS))
    assert "Dispute this invoice" in words(own.get(invoice.get_absolute_url()))
    assert "still due" in words(own.get(reverse("invoices:dispute", args=[invoice.pk])))
    file_it(evidence=SimpleUploadedFile("meter.csv", b"interval,mwh\n1,65\n"))
    assert Attachment.objects.get().evidence.document.name == "meter.csv"
    assert (OF_INVOICES.get().stage, OF_INVOICES.get().filed.claimed_cents) == (Stage.NOT_STARTED, 52_061_44)
    page = words(own.get(invoice.get_absolute_url()))
    assert "D-000002 was filed" in page
    assert "$83,298.28 is left to pay" in page

    decide(slides, Resolution.GRANTED, "Load of 65 MWh")
    assert "Make the correction granted in dispute D-000002" in words(staff.get("/"))
    correct(slides, "prices", lambda row: True, price=2100)
    assert OF_INVOICES.get().stage == Stage.GRANTED

    load_again(slides, "load", lambda row: row.qse == "QSHORT1", rtaml=65)
    assert "D-000002: Say whether" in words(start(slides))
    start(slides, "made")
    run = run_again(Run.objects.first().pk, by=slides.cast(Role.SETTLEMENTS))
    drain()
    assert "Load of 65 MWh" in page_for(slides.cast(Role.APPROVER), "runs:run", run.pk)
    slides.issue(run)
    assert OF_INVOICES.get().stage == Stage.CLOSED
    page = words(own.get(OF_INVOICES.get().get_absolute_url(), follow=True))
    assert f"The difference is billed on {invoice_to('QSHORT1').reference}." in page
    assert "Make the correction" not in words(staff.get("/"))


def test_a_correction_is_not_taken_as_made_until_the_data_differs(slides, file_it):
    file_it()
    decide(slides, Resolution.GRANTED, "Load of 65 MWh")
    assert "has changed since invoice MW-000003" in words(start(slides, "made"))

    load_again(slides, "load", lambda row: row.qse == "QSHORT1", rtaml=65)
    start(slides, "not_yet")
    slides.issue(Run.objects.first())
    assert OF_INVOICES.get().stage == Stage.GRANTED

    start(slides, "made")
    assert slides.issue(Run.objects.first()) is None
    assert OF_INVOICES.get().stage == Stage.CLOSED


@pytest.mark.parametrize(
    ("table", "values"), [("prices", {"price": 2100}), ("load", {"rtaml": 80})], ids=["anyone's", "its own"]
)
def test_a_resettlement_before_the_grant_is_not_taken_for_the_correction(slides, file_it, table, values):
    file_it()
    correct(slides, table, lambda row: True, **values)
    decide(slides, Resolution.GRANTED, "Load of 65 MWh")

    assert "would not make the correction" in words(start(slides, "made"))
    assert Run.objects.count() == 2


def test_a_later_resettlement_for_another_cause_is_not_taken_for_it_either(slides, file_it):
    file_it()
    decide(slides, Resolution.GRANTED, "Load of 65 MWh")
    correct(slides, "prices", lambda row: True, price=2100)

    with pytest.raises(Refused, match="would not make the correction"):
        start_run(slides.days, corrections=[OF_INVOICES.get().verdict_id], by=slides.cast(Role.SETTLEMENTS))


def test_staff_can_say_that_an_earlier_run_billed_the_correction(slides, file_it):
    file_it()
    correct(slides, "prices", lambda row: True, price=2100)
    decide(slides, Resolution.GRANTED, "A price of $2,100")

    start(slides, "billed_earlier")
    run = run_again(Run.objects.first().pk, by=slides.cast(Role.SETTLEMENTS))
    drain()
    assert "an earlier run has billed" in page_for(slides.cast(Role.APPROVER), "runs:run", run.pk)
    slides.issue(run)

    assert OF_INVOICES.get().stage == Stage.CLOSED
    told = OF_INVOICES.get().events.get(title="Correction settled").text
    assert told.endswith(f"These days were resettled on {invoice_to('QSHORT1').reference}.")


def test_an_amount_above_the_invoice_is_filed_only_after_a_warning(file_it):
    warned = file_it(amount="83,298.29")

    assert "more than the whole of invoice MW-000003, which is for $83,298.28" in words(warned)
    assert not OF_INVOICES.exists()
    go_ahead(warned)
    assert OF_INVOICES.get().filed.claimed_cents == 83_298_29


def test_the_whole_invoice_can_be_disputed_with_no_warning(file_it):
    assert file_it(amount="83,298.28").status_code == 302


def opened(slides, invoice, button):
    client = controller(slides, "QSHORT1")
    return client, form_on(client.get(reverse("invoices:dispute", args=[invoice.pk])), button)


def test_a_colleagues_filing_is_shown_before_it_is_replaced(slides, invoice, file_it):
    client, form = opened(slides, invoice, "File the dispute")
    file_it(amount="700")

    told = form.send(client, **TYPED | {"contact_phone": ""})

    assert "Its amount: was not there, and is now $700.00" in words(told)
    assert OF_INVOICES.get().filed.claimed_cents == 700_00
    form_on(told, "File the amendment").send(client, contact_phone="512-555-0101")
    assert OF_INVOICES.get().filed.claimed_cents == 52_061_44


def test_an_amendment_does_not_revive_a_dispute_that_was_withdrawn_meanwhile(slides, invoice, file_it):
    file_it()
    client, form = opened(slides, invoice, "File the amendment")
    filing.withdraw(OF_INVOICES.get().pk, reason="A slip.", by=slides.cast(Role.QSE_FINANCE, invoice.qse))

    assert "(Withdrawn)" in words(form.send(client, amount="100"))
    assert OF_INVOICES.get().stage == Stage.WITHDRAWN


def test_what_was_shown_is_checked_again_under_the_lock(slides, invoice, file_it):
    file_it()
    objection = Objection(slides.days, "LCAPCSAMT", 100, "Wrong.", "Controller", "c@retail.example", "1")
    by = slides.cast(Role.QSE_FINANCE, invoice.qse)

    with pytest.raises(Refused, match="has just changed"):
        dispute_invoice(invoice.pk, objection, shown={"The dispute": "not filed"}, by=by)


def test_amending_a_decided_dispute_says_first_that_it_will_be_decided_again(slides, invoice, file_it):
    file_it()
    decide(slides, Resolution.GRANTED, "Load of 65 MWh")

    page = page_for(slides.cast(Role.QSE_FINANCE, invoice.qse), "invoices:dispute", invoice.pk)

    assert "sends it back for a new decision" in page
    file_it(amount="100")
    assert OF_INVOICES.get().stage == Stage.IN_REVIEW


def test_a_reviewer_sees_an_amendment_before_deciding_it_even_after_another_error(slides, file_it):
    file_it()
    reviewer, dispute = slides.cast(Role.REVIEWER), OF_INVOICES.get()
    assignment.start_review(dispute.pk, by=reviewer)
    client = signed_in(reviewer)
    form = form_on(client.get(reverse("review:resolve", args=[dispute.pk])), "Resolve")
    file_it(amount="700")

    first_try = form.send(client, resolution="denied", reasons="")
    assert "Amount in dispute $700.00" in words(first_try)
    assert OF_INVOICES.get().verdict is None


def test_new_contact_details_reopen_nothing(slides, file_it):
    file_it()
    decide(slides, Resolution.GRANTED, "Load of 65 MWh")

    file_it(contact_phone="512-555-0199")

    assert (OF_INVOICES.get().stage, OF_INVOICES.get().contact_phone) == (Stage.GRANTED, "512-555-0199")


def test_a_correction_does_not_close_a_denied_dispute(slides, file_it):
    file_it()
    decide(slides, Resolution.DENIED)
    correct(slides, "prices", lambda row: True, price=2100)
    assert OF_INVOICES.get().stage == Stage.DENIED


def test_the_deadline_is_the_end_of_the_tenth_business_day(issued, file_it):
    assert (clock.today().isoformat(), issued.dispute_by.isoformat()) == ("2021-09-20", "2021-10-04")
    last = datetime.combine(issued.dispute_by, time(23, 59, 59), CENTRAL)
    with clock.at(last + timedelta(seconds=1)):
        assert "The last day to dispute invoice MW-000003 was Oct 4, 2021" in words(file_it())
    assert not OF_INVOICES.exists()
    with clock.at(last):
        assert file_it().status_code == 302


def test_it_is_amended_or_filed_again_and_never_doubled(slides, invoice, file_it):
    file_it()
    assert "filed already" in words(file_it())
    file_it(amount="100")
    filing.withdraw(
        OF_INVOICES.get().pk, reason="Our mistake.", by=slides.cast(Role.QSE_FINANCE, invoice.qse)
    )
    file_it(amount="200")
    dispute = OF_INVOICES.get()
    assert [each.claimed_cents for each in dispute.revisions.all()] == [52_061_44, 100_00, 200_00]
    assert dispute.stage == Stage.NOT_STARTED


def test_bad_input_is_refused_and_kept(file_it):
    for change, cause in [
        ({"amount": "0"}, "above zero"),
        ({"amount": "1.005"}, "whole cents"),
        ({"amount": "9" * 30}, "Amount in dispute"),
        ({"days": ["2021-09-15"]}, "Select a valid choice"),
        ({"charge_type": "OPLPAMT"}, "Select a valid choice"),
        ({"contact_name": "a\0"}, "Null characters"),
        ({"evidence": SimpleUploadedFile("empty.pdf", b"")}, "empty"),
    ]:
        text = words(file_it(**change))
        assert cause in text.split("Nothing was saved")[1][:200], change
        assert TYPED["reasons"] in text
    assert not OF_INVOICES.exists()


def test_only_the_invoiced_qse_disputes_it(slides, invoice):
    url = reverse("invoices:dispute", args=[invoice.pk])
    assert controller(slides, "QLONG").post(url, TYPED).status_code == 404
    for person in (slides.cast(Role.FINANCE), slides.cast(Role.QSE_ANALYST, invoice.qse)):
        assert signed_in(person).post(url, TYPED).status_code == 403
