"""What an analyst sees of the invoice check, and does about it."""

import pytest

from disputes.deals.queries import deal_book
from disputes.evidence.operations import link_evidence
from disputes.models import EvidenceLink
from disputes.tracing import queries, stored
from disputes.tracing.purchases import Purchase
from disputes.tracing.summary import unlisted_on
from jobs.worker import drain
from tests.disputes.tracing.invoices import BILLED, CHEAP, DEALS, RAISED, csv_invoice, send
from tests.support.visitor import Visit, words


@pytest.fixture
def raised(desk):
    """One price is 40% over its invoice, which also has a purchase that is in no deal."""
    desk.save(RAISED)
    return send(desk, csv_invoice(*BILLED, CHEAP))


def beside(desk, reference):
    return Visit(desk.analyst, "tracing:deal", desk.qse.pk, desk.qse.deals.get(reference=reference).pk)


def overview(desk):
    return Visit(desk.analyst, "tracing:overview", desk.qse.pk)


def test_the_deals_the_dispute_and_the_signing_page_warn_before_anyone_signs(desk, raised, officer):
    desk.draft()
    pages = [
        officer.get("deals:deals"),
        officer.get("filing:dispute", desk.disputes()[1].pk),
        officer.get("sign"),
    ]
    for page in pages:
        assert "1 of 2 deals match your invoices; 1 differs; 1 purchase is on an invoice" in words(page)


def test_a_dispute_counts_only_its_own_deals_and_days(desk, raised, analyst):
    desk.draft()
    assert "0 of 1 deal matches your invoices; 1 differs." in words(
        analyst.get("filing:dispute", desk.disputes()[0].pk)
    )


def test_a_file_that_is_still_being_read_is_said_to_be(desk, analyst):
    desk.save(DEALS)
    send(desk, csv_invoice(), read=False)
    assert "still being read" in words(analyst.get("deals:deals"))
    drain()
    assert "still being read" not in words(analyst.get("deals:deals"))


def test_a_large_book_is_matched_after_the_page_has_opened(desk, raised, analyst, monkeypatch):
    monkeypatch.setattr(queries, "MOST_DEALS_MATCHED_IN_PASSING", 1)
    assert "1 differs" not in words(analyst.get("deals:deals"))
    assert "1 differs" in words(
        analyst.client.get(analyst.url("tracing:summary"), headers={"HX-Request": "true"})
    )
    assert "1 differs" in words(analyst.get("deals:deals"))


def test_a_deal_stands_beside_both_figures_and_the_dollars_at_stake(desk, raised):
    said = beside(desk, "G-100").words
    assert all(figure in said for figure in ("$420.00", "$300.00", "$1,152,000.00", "genuine"))


def test_a_sale_that_no_invoice_shows_is_not_said_to_be_claimed(desk, raised):
    desk.save("deal,gas_day,quantity,price,sells_back\nS-1,2021-02-15,100,350,G-100")
    assert "$35,000.00 of this sale" in beside(desk, "S-1").words


def test_a_deal_with_no_file_opens_beside_the_newest(desk, raised):
    newest = send(desk, csv_invoice(CHEAP), "z.csv")
    desk.save("deal,resource,gas_day,quantity,price\nX-1,PEAKER_1,2021-02-17,123,351")
    assert beside(desk, "X-1").response.context["viewer"].file == newest


def test_a_finding_writes_its_day_as_the_rest_of_the_page_does(desk, raised):
    assert "$420.00 for Feb 15, 2021" in overview(desk).words


def test_one_click_takes_the_invoices_price(desk, raised):
    page = beside(desk, "G-100").press("Take the invoice's figure")
    assert deal_book(desk.qse)["G-100"].price == 300
    assert "Matches the invoice" in page.words


def test_a_figure_is_not_taken_for_a_deal_that_has_changed_since_it_was_shown(desk, raised):
    page = beside(desk, "G-100")
    desk.save(RAISED.replace(",420,", ",410,"))
    assert "Nothing was saved" in page.press("Take the invoice's figure").words
    assert deal_book(desk.qse)["G-100"].price == 410


def test_no_file_is_tied_until_a_person_ties_it(desk, raised):
    page = overview(desk)
    assert not EvidenceLink.objects.exists()
    page.press("Tie it to its deals")
    assert sorted(raised.links.values_list("deal__reference", flat=True)) == ["G-100", "G-200"]


def test_only_the_ties_that_were_shown_are_made(desk, raised):
    page = overview(desk)
    desk.save(f"{RAISED}\nG-300,PEAKER_1,2021-02-16,2000,45.25,Gulf Gas")
    assert "Nothing was saved" in page.press("Tie it to its deals").words
    assert not EvidenceLink.objects.exists()


def test_files_are_tied_from_the_signing_page_and_then_are_signed_for(desk, raised):
    desk.draft()
    page = (
        Visit(desk.officer, "filing:sign", desk.qse.pk).follow("Tie the files").press("Tie it to its deals")
    )
    assert "with 2 deals and 1 file." in page.words


def test_an_officer_can_sign_though_the_matching_fails(desk, raised, officer, monkeypatch):
    desk.draft()
    monkeypatch.setattr(stored, "match_deals", None)
    assert "Sign and file 3 disputes" in words(officer.get("sign"))


def test_a_file_can_be_tied_to_one_deal_from_its_page(desk, raised):
    beside(desk, "G-100").press("Tie the file to this deal")
    assert [link.deal.reference for link in raised.links.all()] == ["G-100"]
    assert deal_book(desk.qse)["G-100"].price == 420


def test_a_missing_purchase_becomes_a_deal_once_it_is_confirmed(desk, raised):
    form = overview(desk).follow("Add it as a deal")
    assert "G-300" not in deal_book(desk.qse)
    form.press("Save")
    added = deal_book(desk.qse)["G-300"]
    assert (added.quantity, added.price, added.supplier, added.shared) == (2000, 45.25, "Gulf Gas", 2000)
    assert [link.deal.reference for link in raised.links.all()] == ["G-300"]


def test_a_dismissed_purchase_leaves_the_qses_count_until_that_is_taken_back(desk, raised):
    page = overview(desk).follow("Go through them").follow("Next ›")
    page.press("Dismiss the purchase", reason=" ")
    assert "1 purchase is on an invoice" in overview(desk).words
    page.press("Dismiss the purchase", reason="It fed our boiler.")
    assert "1 purchase is on an invoice" not in overview(desk).words
    page.press("Take back the dismissal")
    assert "1 purchase is on an invoice" in overview(desk).words


def test_ercot_still_finds_a_dismissed_purchase_and_has_the_reason(desk, raised):
    page = overview(desk).follow("Go through them").follow("Next ›")
    page.press("Dismiss the purchase", reason="It fed our boiler.")
    link_evidence(raised, deals=list(desk.qse.deals.all()), by=desk.analyst)
    desk.draft()
    desk.sign()
    (found,) = unlisted_on(stored.filed_tracings([desk.qse.pk])[desk.qse.pk], None)
    assert Purchase(found).dismissal.reason == "It fed our boiler."


def test_next_leads_through_what_differs_then_what_is_missing_then_what_matches(desk, raised):
    page = overview(desk).follow("Go through them")
    assert "Deal G-100" in page.words
    assert "$90,500.00" in page.follow("Next ›").words
    assert "Deal G-200" in page.follow("Next ›").words


def test_next_leads_on_from_a_deal_that_was_just_corrected(desk, raised):
    page = beside(desk, "G-100").press("Take the invoice's figure").follow("Next ›")
    assert "$90,500.00" in page.words


def test_the_list_exports_each_verdict_with_its_dollars(raised, analyst):
    _, worst, _ = analyst.get("tracing:overview", export="csv").text.splitlines()
    assert worst.startswith("G-100,differs,")
    assert worst.endswith(",1152000.00")
