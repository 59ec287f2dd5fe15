import hashlib

import pytest

from disputes.deals.queries import deal_book
from disputes.models import Deal, EvidenceLink
from settlement.rules.money import Exact
from tests.disputes.filing.storm import HEADER, ONE_DEAL
from tests.support.visitor import Visit, file, words

TYPED = {
    "deal": "wk-1",
    "kind": "purchase",
    "gas_day": "2021-02-15",
    "last_gas_day": "2021-02-17",
    "quantity": "20,000",
    "per": "day",
    "unit": "Dth",
    "price": "$300",
    "variable_charges": "1000",
    "fixed_charges": "500",
    "share_PEAKER_1": "50%",
    "share_PEAKER_2": "5,000",
}


def test_a_deal_is_typed_once_and_shared_with_its_charges(desk, analyst):
    page = words(analyst.post("new_deal", **TYPED, evidence=file("confirm.pdf", "%PDF")))
    shares = {
        each.resource: (each.quantity, each.variable_charges) for each in deal_book(desk.qse)["WK-1"].shares
    }
    assert shares == {"PEAKER_1": (30_000, 500), "PEAKER_2": (15_000, 250)}
    assert "$500.00 Left out of the claim" in page
    assert "Not allocated, and not claimed 15,000" in page
    assert hashlib.sha256(b"%PDF").hexdigest() in page


@pytest.mark.parametrize(
    ("typed", "error"),
    [
        ({"share_PEAKER_2": "51%"}, "are more than the 60,000 Dth that was bought"),
        ({"share_PEAKER_2": "-5"}, "above zero"),
        ({"share_PEAKER_1": "", "share_PEAKER_2": ""}, "Allocate the deal"),
        ({"gas_day": "", "last_gas_day": ""}, "Give a Gas Day"),
        ({"gas_day": "0001-01-01"}, "1900"),
        ({"trade_date": "9999-12-31"}, "2100"),
        (
            {"gas_day": "", "last_gas_day": "", "start": "2021-02-15 10:07", "end": "2021-02-15 12:00"},
            "quarter hour",
        ),
        (
            {"gas_day": "", "last_gas_day": "", "start": "2021-02-15 10:00", "end": "2021-02-15 12:00"},
            "not of whole days",
        ),
        ({"unit": "bbl"}, "MMBtu in one bbl"),
        ({"quantity": "0"}, "above zero"),
        ({"retention_pct": "100"}, "below 100"),
        ({"kind": "sell_back"}, "purchase that it sells back"),
        ({"supplier": "a\x00b"}, "Null characters"),
    ],
)
def test_a_bad_deal_is_refused_and_what_was_typed_is_kept(desk, analyst, typed, error):
    page = analyst.post("new_deal", **TYPED | typed)
    assert error in words(page)
    assert 'value="wk-1"' in page.text
    assert not Deal.objects.exists()


def as_shown(page):
    return {
        field.name: value for field in page.context["form"] if (value := field.value()) not in (None, False)
    } | {"kind": "purchase", "per": "total"}


def test_saving_a_deal_untouched_changes_nothing_and_a_stale_form_is_refused(desk, analyst):
    desk.save(
        f"{HEADER},variable_charges,spread\nA,PEAKER_1,2021-02-15,10,5,0.125,output\nA,PEAKER_2,2021-02-15,10,5,9,"
    )
    deal = Deal.objects.get()
    typed = as_shown(analyst.get("change_deal", deal.pk))
    analyst.post("change_deal", deal.pk, **typed)
    assert deal.versions.count() == 1
    assert "price 5 → 6.5" in words(analyst.post("change_deal", deal.pk, **typed | {"price": "6.5"}))
    assert "Someone has changed this deal" in words(
        analyst.post("change_deal", deal.pk, **typed | {"price": "7"})
    )
    assert deal_book(desk.qse)["A"].price == Exact("6.5")


def test_a_sell_backs_gain_is_shown_and_its_purchase_cannot_be_canceled_under_it(desk, analyst):
    desk.save(f"{HEADER},deal_quantity,sells_back\nA,PEAKER_1,2021-02-15,70,5,100,\nS,,2021-02-15,30,9,,A")
    purchase, sale = Deal.objects.order_by("reference")
    assert "Gain on the sale $120.00 Never counted" in words(analyst.get("deal", sale.pk))
    for page in (analyst.get("cancel_deal", purchase.pk), analyst.post("cancel_deal", purchase.pk)):
        assert "Cancel or change sale S first" in words(page)
    assert not deal_book(desk.qse)["A"].cancelled
    for deal in (sale, purchase):
        analyst.post("cancel_deal", deal.pk)
    assert all(terms.cancelled for terms in deal_book(desk.qse).values())


def test_evidence_is_tied_and_untied_and_deals_without_any_are_named(desk, analyst):
    desk.save(f"{ONE_DEAL}\nG-200,PEAKER_2,2021-02-15,1,300")
    page = analyst.post("evidence", evidence=[file("G-100.pdf", "one"), file("statement.pdf", "two")])
    assert "1 deal has no evidence G-200" in words(page)
    assert "G-100" not in words(analyst.get("deals", state="bare"))
    loose = desk.qse.evidence.get(links=None)
    analyst.post("file", loose.pk, deals=Deal.objects.get(reference="G-200").pk, disputes=desk.draft()[0].pk)
    assert "no evidence" not in words(analyst.get("evidence"))
    analyst.post("file", loose.pk, untie=EvidenceLink.objects.get(deal__reference="G-200").pk)
    assert "1 deal has no evidence G-200" in words(analyst.get("evidence"))


def test_the_deals_without_evidence_that_are_too_many_to_name_are_a_link_away(desk):
    desk.save("\n".join([HEADER, *(f"G-{100 + number},PEAKER_1,2021-02-15,1,300" for number in range(42))]))
    page = Visit(desk.analyst, "evidence:evidence", desk.qse.pk)
    page.press("Add the files", evidence=file("G-100.pdf", "one")).follow("more")
    assert "G-141" in page.words
    assert "G-100" not in page.words


def test_a_statement_is_tied_to_every_deal_without_evidence_in_one_step(desk, analyst):
    desk.save("\n".join([HEADER, *(f"G-10{number},PEAKER_1,2021-02-15,1,300" for number in range(8))]))
    analyst.post("evidence", evidence=file("G-100.pdf", "one"))
    page = words(analyst.post("evidence", evidence=file("statement.pdf", "two"), every_bare_deal="on"))
    assert "statement.pdf deal G-101, deal G-102, deal G-103, deal G-104 and 3 more" in page
    assert "deal G-107" in analyst.get("evidence", export="csv").text
    assert EvidenceLink.objects.count() == 8
    statement = desk.qse.evidence.latest("id")
    offered = analyst.get("file", statement.pk).context["form"]["deals"]
    assert [box.choice_label for box in offered] == ["G-100"]
    assert "Tie it to more" in words(analyst.get("file", statement.pk))
    analyst.post("file", statement.pk, deals=desk.qse.deals.get(reference="G-100").pk)
    assert "Tie it to more" not in words(analyst.get("file", statement.pk))


def test_the_deal_book_exports_exact_numbers_and_no_formula(desk, analyst):
    desk.save(f"{HEADER},supplier\nA,PEAKER_1,2021-02-15,1234.5,-0.125,=1+1")
    row = analyst.get("deals", export="csv").text.splitlines()[1]
    assert row == 'A,Purchase,\'=1+1,"Gas Day Feb 15, 2021",1234.5,MMBtu,-0.125,PEAKER_1,0'
    analyst.post("cancel_deal", desk.qse.deals.get().pk)
    assert ",Purchase (cancelled)," in analyst.get("deals", export="csv").text  # as it was released
