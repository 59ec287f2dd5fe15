"""Index deals and netted sales, from the signature to the invoice."""

import pytest

from accounts.errors import Refused
from accounts.roles import Role
from disputes.checks.reports import check_dispute
from disputes.claims.line_inputs import workpapers_of
from disputes.claims.terms import ClaimTerms
from disputes.claims.worksheet import worksheet_of
from disputes.deals.indexes import GasPrices, priced
from disputes.deals.operations import cancel_deal, save_deals
from disputes.deals.queries import deal_book
from disputes.desk.operations import save_gas_prices
from disputes.filing.operations.discarding import discard_changes
from disputes.filing.signing import unsigned_drafts
from disputes.filing.unsigned_changes import unsigned_changes
from disputes.models import Deal, DealVersion, Ruling
from disputes.models.checks import Check
from disputes.review.operations.rulings import RulingTerms, rule_on_deal
from invoicing.verify.books import Books
from settlement.rules.faults import BadInput
from settlement.rules.money import Exact
from settlement.tables.catalog.desk import GasPriceRow
from tests.disputes.checks import checking
from tests.disputes.deals.book import bought, price_rows, run, sale
from tests.disputes.desk.conftest import CLAIMED, INDEX_DEAL, SALE, claimed
from tests.support.visitor import Visit, page_for, words


def test_the_index_prices_are_signed_with_the_deal(filed):
    (deal,) = filed.disputes()[0].filed.content["deals"]
    assert claimed(filed) == CLAIMED
    assert (deal["reference"], deal["plant"], deal["index"], deal["adder"]) == (
        "IX-1",
        "MESA",
        "GDD HSC",
        "0.15",
    )
    assert deal["index_prices"] == {"2021-02-15": "299.85", "2021-02-16": "399.85"}


def test_both_sides_see_the_formula_and_its_days_but_ercot_no_other_price(filed, analyst):
    save_gas_prices(filed.qse, price_rows("GDD HSC", feb17="777.77"), by=filed.analyst)
    reviewer, dispute = filed.cast(Role.REVIEWER), filed.disputes()[0]
    pages = [
        words(analyst.get("deal", Deal.objects.get().pk)),
        words(analyst.get("filing:dispute", dispute.pk)),
        page_for(reviewer, "review:deal", DealVersion.objects.get().pk),
        page_for(reviewer, "review:dispute", dispute.pk),
    ]
    for page in pages:
        assert ("GDD HSC + $0.15" in page, "399.85" in page, "777.77" in page) == (True, True, False)


def test_a_sale_lowers_the_claim_of_its_own_day_and_is_signed_with_it(filed, analyst):
    analyst.post("new_deal", **SALE)
    filed.sign()
    first, _, third = (each.filed.content["deals"] for each in filed.disputes())
    assert claimed(filed) == [CLAIMED[0] // 2, *CLAIMED[1:]]
    assert first[0]["sold"] == {"2021-02-15": {"PEAKER_1": "4800", "PEAKER_2": "4800"}}
    assert (first[1]["sold_from"], len(third)) == (["PEAKER_1", "PEAKER_2"], 1)


def test_a_later_purchase_takes_its_part_of_a_saved_sale(desk, analyst):
    analyst.post("new_deal", **INDEX_DEAL)
    analyst.post("new_deal", **SALE)
    save_deals(desk.qse, [bought("B", run(15), 300, {"PEAKER_1": 19_200})], by=desk.analyst)
    book = deal_book(desk.qse)
    assert (book["IX-1"].counted, book["B"].counted) == (38_400 - 4_800, 19_200 - 4_800)


def test_a_purchase_cannot_be_canceled_from_under_a_sale_that_names_none(desk, analyst):
    analyst.post("new_deal", **INDEX_DEAL)
    analyst.post("new_deal", **SALE)
    with pytest.raises(BadInput, match="sale S-1 takes 9600"):
        cancel_deal(Deal.objects.get(reference="IX-1").pk, by=desk.analyst)


def test_saving_the_same_gross_deals_again_changes_nothing(desk):
    deals = [bought("A", run(15), 300, {"PEAKER_1": 900}), sale("S", run(15), 100, sold_from=("PEAKER_1",))]
    for given in (deals, deals, deals[:1]):
        save_deals(desk.qse, given, by=desk.analyst)
    assert (DealVersion.objects.count(), deal_book(desk.qse)["A"].counted) == (2, 800)


def test_a_dry_runs_estimate_nets_its_sales(desk):
    deals = [bought("A", run(15), 300, {"PEAKER_1": 12_000}), sale("S", run(15), 2400, sells_back="A")]
    assert worksheet_of(desk.qse, desk.days, deals).estimated().total.cents == 160_504_00


def test_discarding_an_unsigned_sale_puts_the_filing_back(filed, analyst):
    analyst.post("new_deal", **SALE)
    first = filed.disputes()[0].pk
    discard_changes(filed.qse, first, digest=unsigned_changes(filed.qse, first).digest, by=filed.analyst)
    assert unsigned_drafts(filed.qse) == []


def approved(desk):
    """What PEAKER_1 has on the second Operating Day: the end of one Gas Day, and the start of the next."""
    return [(row.quantity, row.price) for row in workpapers_of(desk.disputes()[1]).approved()[0].fuel]


def test_a_reviewer_corrects_the_adder_and_one_days_index(filed):
    page = Visit(filed.cast(Role.REVIEWER), "review:rule", DealVersion.objects.get().pk)
    typed = {"outcome": "change", "adder": "0.05", "index_2021-02-16": "350", "reason": "As published."}
    page.press("Show the effect", **typed).press("Save")
    assert approved(filed) == [(9600, Exact("299.90")), (9600, Exact("350.05"))]
    assert "index price of Feb 16, 2021 set to $350.00/MMBtu" in page.words
    assert not Ruling.objects.filter(Ruling.ACCEPTING).exists()


def test_a_cut_is_of_what_is_left_after_sales(filed, analyst):
    analyst.post("new_deal", **SALE)
    filed.sign()
    version, reviewer = Deal.objects.get(reference="IX-1").current_id, filed.cast(Role.REVIEWER)
    with pytest.raises(Refused, match="28,800"):
        rule_on_deal(version, RulingTerms(quantity=Exact(30_000)), reason="Short.", by=reviewer)
    rule_on_deal(version, RulingTerms(quantity=Exact(14_400)), reason="Short.", by=reviewer)
    assert approved(filed) == [(2400, 300), (4800, 400)]


def test_the_reviewer_is_told_that_a_purchase_bears_a_sale_which_is_not_netted_again(filed, analyst):
    def page():
        return page_for(
            filed.cast(Role.REVIEWER), "review:rule", Deal.objects.get(reference="IX-1").current_id
        )

    assert "bears part of" not in page()
    analyst.post("new_deal", **SALE)
    filed.sign()
    assert "bears part of sale S-1" in page()


def test_a_check_flags_an_index_deal_once_for_each_line(filed):
    flags = [each for each in check_dispute(filed.disputes()[1]).flags if each.code == Check.NO_EVIDENCE]
    assert [(each.resource, each.cents) for each in flags] == [
        ("PEAKER_1", 320_504_00),
        ("PEAKER_2", 320_504_00),
    ]


def test_a_run_pays_an_index_deal_net_of_a_sale_and_verifies(market):
    index = GasPrices([GasPriceRow("HSC", checking.DAY, Exact(399))])
    purchase = priced(checking.deal(quantity=1000, index="HSC", adder=Exact(1)), index)
    sold = sale("S", checking.HOUR, 300, sold_from=("PEAKER_1",))
    dispute = market.file(purchase, sold, claims=[ClaimTerms("PEAKER_1", checking.DAY)])
    market.rehearsal.grant(dispute)
    market.rehearsal.add_bank_details()
    issue = market.rehearsal.issue(market.rehearsal.run())
    paid = issue.invoices.get(qse=dispute.qse).lines.get(charge_type="OPLPAMT")
    assert paid.cents == -140_000_00  # 700 MMBtu covers half of the output, which 1,400 covers for $280,000
    assert list(Books().faults()) == []
    analyst = market.cast(Role.QSE_ANALYST, dispute.qse)
    why = page_for(analyst, "explain:resource", paid.invoice_id, checking.DAY, "PEAKER_1")
    assert "$140,000.00" in why

    save_gas_prices(dispute.qse, [GasPriceRow("HSC", checking.DAY, Exact(500))], by=analyst)
    assert (deal_book(dispute.qse)["GAS-1"].price, list(Books().faults())) == (501, [])
