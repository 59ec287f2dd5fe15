"""A purchase that is claimed twice: by what the lines show, and by likeness only where they cannot tell."""

import pytest

from disputes.checks.reports import check_drafts
from disputes.claims.drafts import drafts_of
from disputes.filing.operations import filing
from disputes.review.operations import assignment, resolution
from disputes.review.operations.rulings import RulingTerms, rule_on_deal
from settlement.tables import Source
from tests.disputes.checks.checking import billed, deal, found, text_of

UNREADABLE = Source("invoice.pdf", b"one invoice")


def codes(dispute):
    return {code for code, _ in found(dispute)}


def test_an_honest_monthly_invoice_raises_no_flag_even_for_deals_that_are_alike(market):
    deals = [deal(f"GAS-{n}", 350, invoice_number="INV-0042") for n in range(1, 5)]
    invoice = billed(*deals)
    copy = Source("the same again.csv", invoice.data)
    assert found(market.file(*deals, files={invoice: ["GAS-1", "GAS-2"], copy: ["GAS-3", "GAS-4"]})) == []


def test_two_of_a_qses_deals_on_one_line(market):
    deals = deal(), deal("GAS-2", unit="PEAKER_2")
    dispute = market.file(*deals, files={billed(deal("SUPPLIERS-77")): ["GAS-1", "GAS-2"]})
    assert ("deal_used_twice", 280_000) in found(dispute)
    assert "claims the same line" in text_of(dispute)


def test_a_line_that_two_qses_claim_is_flagged_on_both_until_one_withdraws(market):
    dispute = market.file(deal())
    resaved = billed(deal(), name="ours.csv", more="Thank you")
    other = market.file(deal("X", unit="TWIN", supplier=""), files={resaved: ["X"]})
    assert found(dispute) == found(other) == [("deal_used_twice", 280_000)]
    assert "deal X of QLONG" in text_of(dispute)
    filing.withdraw(dispute.pk, reason="Not ours.", by=dispute.filed.signature.signer)
    assert found(other) == []


def test_two_qses_may_divide_a_line(market):
    files = {billed(deal(quantity=2800)): ["GAS-1"]}
    dispute = market.file(deal(invoice_number="7"), files=files)
    market.file(deal(unit="TWIN", invoice_number="7"), files=files)
    assert not any("twice" in code for code in codes(dispute))


def test_a_qse_is_not_told_that_another_claims_its_line(market):
    market.file(deal())
    draft = market.draft(deal(unit="TWIN"))
    assert check_drafts(draft.qse, drafts_of(draft.qse, [draft])) == [[]]


def test_where_no_line_tells_the_same_terms_invoice_number_and_file_are_flagged_across_qses(market):
    dispute = market.file(deal(invoice_number="INV-0042"), files={UNREADABLE: ["GAS-1"]})
    market.file(deal("X", unit="TWIN", invoice_number="inv 0042"), files={UNREADABLE: ["X"]})
    assert codes(dispute) == {"not_on_invoice", "deal_used_twice", "invoice_used_twice", "file_used_twice"}


def test_another_suppliers_invoice_may_have_the_same_number(market):
    dispute = market.file(deal(invoice_number="42"), files={UNREADABLE: ["GAS-1"]})
    market.file(deal("X", unit="TWIN", invoice_number="42", supplier="Other Gas"), files={})
    assert codes(dispute) == {"not_on_invoice"}


def refuse(market, dispute, reference):
    version = dispute.filed.draws.get(version__deal__reference=reference).version_id
    rule_on_deal(version, RulingTerms(refused=True), reason="Not theirs.", by=market.reviewer)


def test_refusing_one_qses_claim_to_a_line_clears_the_others_flag(market):
    dispute = market.file(deal())
    other = market.file(deal("X", unit="TWIN"), files={billed(deal()): ["X"]})
    refuse(market, other, "X")
    assert found(dispute) == []


def test_a_refused_twin_counts_while_a_decision_still_pays_for_it(market):
    dispute = market.file(deal())
    other = market.file(deal("X", unit="TWIN"), files={billed(deal()): ["X"]})
    assignment.start_review(other.pk, by=market.reviewer)
    resolution.decide_lines(other.pk, ["TWIN"], granted=True, by=market.reviewer)
    resolution.resolve(other.pk, reasons="As filed.", by=market.reviewer)
    refuse(market, other, "X")
    assert codes(dispute) == {"deal_used_twice"}


@pytest.mark.parametrize("refused", ["GAS-1", "GAS-2"])
def test_refusing_either_of_a_qses_deals_on_one_line_clears_the_other(market, refused):
    deals = deal(), deal("GAS-2", unit="PEAKER_2")
    dispute = market.file(*deals, files={billed(deal("SUPPLIERS-77")): ["GAS-1", "GAS-2"]})
    refuse(market, dispute, refused)
    assert "deal_used_twice" not in codes(dispute)
