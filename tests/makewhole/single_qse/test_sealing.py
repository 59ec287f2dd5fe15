"""Signing sends nothing, so the deadline runs until ERCOT's number is recorded."""

import io
import re
import zipfile
from datetime import date

import pytest
from django.test import Client
from django.urls import reverse

from accounts.roles import Role
from api.operations.tokens import make_token
from api.scopes import Scope
from disputes.claims.operations.drafting import describe_dispute
from disputes.filing.operations.entering import record_number
from disputes.filing.operations.filing import prepare_filing
from disputes.filing.operations.reminders import send_reminders
from disputes.models import Dispute
from jobs.models import Mail
from makewhole.demo.rehearsal.steps import finish_jobs, morning_of
from market.costs.operations import set_costs
from tests.support.crawl import crawl
from tests.support.market import signed_in
from tests.support.pdfs import text_of
from tests.support.visitor import Visit, words

# The example's day is Tuesday, September 14, 2021. Its Initial Statement is on the 20th.
DEADLINE = date(2021, 11, 19)
# Words that say or imply that ERCOT has the claim, or will act on it here.
FALSE_CLAIM = re.compile(
    r"ERCOT (received|sees|keeps|is reviewing|has (received|this|it|seen|decided|approved))"
    r"|\breceived\b|(?<!/)receipts?\b|\bfiled\b|\bsubmitted (to|on)\b|Not Started"
    r"|review has not started|No action is needed"
    r"|a reviewer (can|may|sees)|message to ERCOT|Market Notice (has announced|is being)",
    re.IGNORECASE,
)


def false_claims(text):
    return [text[max(each.start() - 50, 0) : each.end() + 30] for each in FALSE_CLAIM.finditer(text)]


def due_dates(person):
    return [each.due for each in signed_in(person).get("/").context["to_dos"]]


def reminders_on(day):
    before = Mail.objects.count()
    with morning_of(day):
        send_reminders()
    return Mail.objects.count() - before


def record(company, number="1-2345678"):
    return Visit(company.person, "home").follow("See how").press("Record the number", number=number)


def sign_a_change(company, dispute):
    contact = {"contact_name": "Desk", "contact_email": "desk@gen.example", "contact_phone": ""}
    describe_dispute(dispute.pk, **contact, reasons="Gas cost more than the cap.", by=company.person)
    return company.sign()


def test_the_deadline_and_its_reminders_last_until_the_number_is_recorded(single_qse):
    single_qse.seal()
    assert (due_dates(single_qse.person), reminders_on(date(2021, 11, 5))) == ([DEADLINE], 1)
    record(single_qse)
    assert Dispute.objects.get().ercot_number == "1-2345678"
    assert (due_dates(single_qse.person), reminders_on(date(2021, 11, 18))) == ([], 0)


def test_a_late_claim_is_sealed_and_stays_on_the_home_page(single_qse):
    single_qse.draft()
    with morning_of(date(2021, 11, 22)):
        assert single_qse.sign().stage == "sealed"
        assert due_dates(single_qse.person) == [DEADLINE]


def test_a_new_revision_has_to_go_to_ercot_again(single_qse):
    dispute = single_qse.seal()
    record(single_qse)
    assert sign_a_change(single_qse, dispute).ercot_number == "1-2345678"
    assert due_dates(single_qse.person) == [DEADLINE]


def test_a_cost_that_is_fixed_after_signing_can_be_sealed_again(single_qse):
    sealed, package = single_qse.seal().filed, single_qse.qse.packages.get()
    assert not prepare_filing(single_qse.qse, by=single_qse.person).entries
    set_costs(
        [row._replace(rom=row.rom + 1) for row in single_qse.rehearsal.case.costs], by=single_qse.person
    )
    Visit(single_qse.person, "single_qse:ercot_number", single_qse.qse.pk).follow("Sign again")
    assert single_qse.sign().filed.claimed_cents > sealed.claimed_cents
    assert single_qse.qse.packages.latest("id").digest != package.digest


def test_removing_a_number_brings_the_deadline_back(single_qse):
    dispute = single_qse.seal()
    record(single_qse).get(dispute.get_absolute_url()).follow("change it").press("Remove it")
    assert (Dispute.objects.get().ercot_number, due_dates(single_qse.person)) == ("", [DEADLINE])


@pytest.mark.parametrize("number", ["", "D-000001"])
def test_a_blank_or_our_own_number_is_not_taken_for_ercots(single_qse, number):
    single_qse.seal()
    assert "Nothing was saved" in record(single_qse, number).words
    assert Dispute.objects.get().stage == "sealed"


def test_a_number_is_not_recorded_for_a_revision_that_its_page_did_not_show(single_qse):
    dispute = single_qse.seal()
    tab = Visit(single_qse.person, "home").follow("See how")
    sign_a_change(single_qse, dispute)
    assert "Nothing was saved" in tab.press("Record the number", number="1-2345678").words


def texts_in(name, data):
    if name.endswith(".pdf"):
        yield name, text_of(data)
    elif name.endswith(".zip"):
        archive = zipfile.ZipFile(io.BytesIO(data))
        for member in archive.namelist():
            yield from texts_in(member, archive.read(member))


def everything_read_by(person, *more):
    """The words of each page, PDF and PDF in a zip that links lead to. No link may be dead."""
    client, texts = signed_in(person), {}

    def html_of(path):
        response = client.get(path, follow=True)
        assert response.status_code == 200, path
        if "text/html" not in response["Content-Type"]:
            texts.update(texts_in(getattr(response, "filename", ""), response.getvalue()))
            return None
        texts[path] = words(response)
        return response.text

    list(crawl(html_of))
    for path in more:
        html_of(path)
    return texts


def test_no_page_mail_pdf_or_answer_of_the_api_says_that_ercot_has_the_claim(single_qse):
    person, qse = single_qse.person, single_qse.qse
    single_qse.draft()
    before = [reverse(route, args=[qse.pk]) for route in ("filing:sign", "claims:estimate")]
    texts = {f"unsigned {path}": words(signed_in(person).get(path)) for path in ("/", *before)}
    dispute = single_qse.sign()
    record_number({dispute.pk: None}, "1-2345678", by=person)
    dispute = sign_a_change(single_qse, dispute)
    reminders_on(date(2021, 11, 12))
    finish_jobs()
    texts |= everything_read_by(
        person, reverse("filing:receipt_pdf", args=[qse.pk, dispute.filed.signature_id])
    )
    texts |= {f"mail {each.pk}": f"{each.subject} {each.body}" for each in Mail.objects.all()}
    _, secret = make_token(name="Desk", qse=qse, scopes=[Scope.CLAIMS_READ], days=7, by=person)
    answer = (
        Client()
        .get(f"/api/v1/disputes/QGEN:{dispute.day}", headers={"Authorization": f"Bearer {secret}"})
        .json()
    )
    texts["API"] = str([answer["status"], *((each["title"], each["text"]) for each in answer["timeline"])])

    assert {place: found for place, text in texts.items() if (found := false_claims(text))} == {}
    assert len(texts) > 50
    assert sum(place.endswith(".pdf") for place in texts) >= 4


def test_that_search_finds_what_an_operators_site_says(slides, filed):
    person = slides.cast(Role.QSE_OFFICER, filed.qse)
    assert false_claims(Visit(person, "filing:dispute", filed.qse_id, filed.pk).words)
    assert false_claims(Mail.objects.latest("id").body)
