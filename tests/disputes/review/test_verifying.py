"""A reviewer verifies deals, on the pages, and the letter and the record say where."""

import io
from zipfile import ZipFile

import pytest
from django.urls import reverse

from accounts.models import AuditEntry
from accounts.roles import Role
from disputes.checks.reports import check_dispute
from disputes.models import Letter, Ruling, Verification
from disputes.responses.letters import letter_pdf
from disputes.review.operations.rulings import RulingTerms, rule_on_deal
from settlement.rules.money import Exact
from settlement.tables import Source
from tests.disputes.checks.checking import billed, deal, read_files
from tests.support.forms import form_on
from tests.support.market import signed_in
from tests.support.pdfs import text_of
from tests.support.visitor import Visit, words

DAMAGED = {Source("invoice.pdf", b"%PDF-1.7 and no more"): ["GAS-1"]}
WHOLE = {"PEAKER_1": 280_000_00}


@pytest.fixture
def reviewer(market):
    return signed_in(market.reviewer)


def address(dispute, reference="GAS-1"):
    version_id = dispute.filed.draws.get(version__deal__reference=reference).version_id
    return reverse("review:workspace", args=[dispute.pk], query={"deal": version_id})


def press(client, url, button, **typed):
    return form_on(client.get(url), button).send(client, **typed)


def clean(dispute):
    dispute.refresh_from_db()
    return check_dispute(dispute).clean


def places():
    return [(each["file"], each["page"], each["row"]) for each in Verification.objects.latest("pk").places]


def test_one_click_verifies_a_deal_where_it_was_found_and_is_audited(market, reviewer):
    press(reviewer, address(market.file(deal())), "Mark as verified")
    assert places() == [("GAS-1.csv", 1, 3)]
    assert AuditEntry.objects.get(action="verified").details["place"] == "GAS-1.csv, sheet 1, row 3"


def test_a_page_of_an_unreadable_file_makes_the_line_clean_until_it_is_taken_back(market, reviewer):
    dispute = market.file(deal(), files=DAMAGED)
    press(reviewer, address(dispute), "Verify in this file", page="")
    assert clean(dispute) == {}
    press(reviewer, address(dispute), "Verify in this file", page="2")
    assert (places(), clean(dispute)) == ([("invoice.pdf", 2, None)], WHOLE)
    press(reviewer, address(dispute), "Take back")
    assert clean(dispute) == {}


def test_a_reviewer_points_to_a_line_and_is_told_if_another_deal_rests_on_it(market, reviewer):
    lost = deal("LOST-1", 1300, 380, unit="PEAKER_2")
    dispute = market.file(deal(), lost, files={billed(deal()): ["GAS-1", "LOST-1"]})
    page = reviewer.get(f"{address(dispute, 'LOST-1')}&line=1")
    assert page.context["others_on_line"] == ["GAS-1"]
    form_on(page, "Verify on the line chosen").send(
        reviewer,
    )
    assert places() == [("invoice.csv", 1, 3)]


def test_a_reviewer_is_told_when_the_page_is_of_a_file_that_was_not_filed_with_the_deal(market, reviewer):
    lost = deal("LOST-1", 1300, 380, unit="PEAKER_2")
    dispute = market.file(deal(), lost, files={billed(deal()): ["GAS-1"]})
    pages = (reviewer.get(address(dispute, each)) for each in ("GAS-1", "LOST-1"))
    assert [page.context["is_in_another_file"] for page in pages] == [False, True]


def test_a_deal_is_not_verified_past_a_ruling_that_the_page_did_not_show(market, reviewer):
    dispute = market.file(deal(), files={billed(deal(price=300)): ["GAS-1"]})
    form = form_on(reviewer.get(address(dispute)), "Verify it as filed anyway")
    version_id, colleague = dispute.filed.draws.get().version_id, market.cast(Role.REVIEWER, second=True)
    rule_on_deal(version_id, RulingTerms(price=Exact(300)), reason="As billed.", by=colleague)
    assert "is now price set to $300.00" in words(form.send(reviewer))
    assert not Verification.objects.exists()


def test_a_verification_is_on_one_version(market, reviewer):
    press(reviewer, address(market.file(deal(), files=DAMAGED)), "Verify in this file")
    assert clean(market.file(deal(price=390), files={})) == {}


def test_a_verification_falls_when_a_document_that_is_read_later_differs(market, reviewer):
    dispute = market.file(deal(), files={billed(deal(price=300)): ["GAS-1"]}, read=False)
    press(reviewer, address(dispute), "Verify in this file")
    assert clean(dispute) == WHOLE
    read_files()
    assert clean(dispute) == {}
    press(reviewer, address(dispute), "Verify it as filed anyway")
    assert clean(dispute) == WHOLE


def test_a_deal_whose_finding_changed_after_its_page_was_opened_is_not_verified(market, reviewer):
    dispute = market.file(deal(), files={billed(deal(price=300)): ["GAS-1"]}, read=False)
    form = form_on(reviewer.get(address(dispute)), "Verify in this file")
    read_files()
    assert "is now Differs" in words(form.send(reviewer))
    assert not Verification.objects.exists()


def test_all_that_match_are_verified_at_once_but_only_as_they_were_shown(market, reviewer):
    deals = deal("A-1", 700), deal("B-1", 700, 390)
    dispute = market.file(*deals, files={billed(deals[0], deal("B-1", 700, 300)): ["A-1", "B-1"]})
    page = reverse("review:workspace", args=[dispute.pk])
    form = form_on(reviewer.get(page), "Verify the one that matches")
    market.file(deal("C-1", price=380, unit="PEAKER_2"))
    answer = form.send(reviewer, follow=True)
    assert not Verification.objects.exists()
    form_on(answer, "Verify all 2").send(reviewer)
    assert set(Verification.objects.values_list("version__deal__reference", flat=True)) == {"A-1", "C-1"}


def test_a_ruling_at_the_invoices_figure_needs_no_typing(market, reviewer):
    dispute = market.file(deal(price=420), files={billed(deal(price="299.5")): ["GAS-1"]})
    page = reviewer.get(address(dispute))
    assert page.context["preview"].net == -120_50 * 1400
    form_on(page, "Rule at the invoice's figure").send(reviewer)
    ruling = Ruling.objects.get()
    assert (ruling.price, ruling.quantity, "invoice.csv" in ruling.reason) == (Exact("299.5"), None, True)


def test_in_a_large_book_the_invoices_figure_is_priced_only_when_asked(market, reviewer, monkeypatch):
    monkeypatch.setattr("disputes.review.views.workspace.deals.MOST_DEALS_PRICED_IN_PASSING", 0)
    dispute = market.file(deal(price=420), files={billed(deal(price=300)): ["GAS-1"]})
    page = Visit(market.reviewer, "review:workspace", dispute.pk)
    assert page.response.context["preview"] is None
    page.follow("Price the invoice's figure").press("Rule at the invoice's figure")
    assert Ruling.objects.get().price == 300


def test_the_letter_and_the_record_keep_the_file_and_page_though_it_is_taken_back_later(market, reviewer):
    dispute = market.file(deal(), files=DAMAGED)
    press(reviewer, address(dispute), "Verify in this file", page="2")
    market.rehearsal.grant(dispute)
    press(reviewer, address(dispute), "Take back")
    assert "invoice.pdf, page 2" in text_of(letter_pdf(Letter.objects.get()).read())

    def record(client, route):
        archive = ZipFile(io.BytesIO(client.get(reverse(route, args=[dispute.pk])).getvalue()))
        return {name.partition("/")[2]: archive.read(name) for name in archive.namelist()}

    qses = record(signed_in(market.cast(Role.QSE_ANALYST, dispute.qse)), "records:record")
    assert b"GAS-1,1,verified,ERCOT reviewer," in qses["decisions/1/deals.csv"]
    assert "verifications.csv" not in qses
    history = record(reviewer, "records:ercots_record")["verifications.csv"]
    assert b"verified,not_found,invoice.pdf,2" in history
    assert b"taken_back" in history


def test_a_letter_of_the_release_says_nothing_of_deals(market, monkeypatch):
    monkeypatch.setattr("disputes.review.operations.resolution.deals_for_letter", lambda verdict: None)
    market.rehearsal.grant(market.file(deal()))
    assert "GAS-1" not in text_of(letter_pdf(Letter.objects.get()).read())
