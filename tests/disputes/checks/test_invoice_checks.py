"""The checks that read the invoices, and the lines that they keep from a bulk grant.

The unit burns 1,400 MMBtu for 140 MWh, so each $1/MMBtu of its fuel price is worth $1,400.
"""

import pytest

from accounts.roles import Role
from disputes.checks.queries import clean_lines, preview_digest
from disputes.checks.reports import check_dispute
from disputes.checks.stored import refresh
from disputes.claims.terms import ClaimTerms
from disputes.deal_kinds import Kind
from disputes.deals.operations import save_deals
from disputes.deals.terms import DealTerms, cancelled
from disputes.evidence.operations import add_evidence
from disputes.review.operations.bulk_grant import grant_clean_lines, start_bulk_grant
from disputes.review.operations.rulings import RulingTerms, rule_on_deal
from disputes.review.queries.queue import event_totals
from jobs.queue import enqueue
from jobs.worker import execute
from settlement.rules.intervals import Window, gas_day
from settlement.rules.money import Exact
from settlement.tables import Source
from tests.disputes.checks.checking import DAY, HOUR, billed, deal, found, read_files, text_of

UNREADABLE = {Source("invoice.pdf", b"one invoice"): ["GAS-1"]}


def clean(dispute):
    dispute.refresh_from_db()
    return check_dispute(dispute).clean


@pytest.mark.parametrize(
    ("claimed", "invoice", "expected"),
    [
        (deal(price=420), billed(deal(price=300)), [("differs_from_invoice", 120 * 1400)]),
        (deal(), billed(deal(quantity=1050)), [("differs_from_invoice", 280_000 // 4)]),
        (deal(), billed(deal("OTHER-9", window=gas_day(DAY.replace(day=1)))), [("not_on_invoice", 280_000)]),
        (deal(charges=350), billed(deal()), [("charge_not_on_invoice", 350)]),
        (
            deal(charges=350),
            billed(deal(), more="GAS-1,09/14/2021,Reservation charge,,,,350.00"),
            [("charge_billed_as_fixed", 350)],
        ),
    ],
    ids=["price", "quantity", "not found", "charge not found", "reservation charge"],
)
def test_a_deal_that_its_invoice_does_not_bear_out_is_flagged_and_not_clean(
    market, claimed, invoice, expected
):
    dispute = market.file(claimed, files={invoice: ["GAS-1"]})
    assert (found(dispute), clean(dispute)) == (expected, {})


def test_a_cheap_purchase_that_is_left_out_is_laid_to_the_unit_whose_invoice_shows_it(market):
    """96 intervals of it, at 350 MMBtu each, halve the fuel in the paid hour: (400 + 200) / 2 = $300."""
    own, other = deal(), deal("GAS-2", price=390, unit="PEAKER_2")
    invoice = billed(own, deal("TERM-7", 96 * 350, 200))
    dispute = market.file(own, other, files={invoice: ["GAS-1"], billed(other, name="b.csv"): ["GAS-2"]})
    assert found(dispute) == [("unlisted_purchase", 100 * 1400)]
    assert list(clean(dispute)) == ["PEAKER_2"]


def test_a_file_that_was_not_filed_counts_for_nothing(market):
    dispute = market.file(deal(), files=UNREADABLE)
    add_evidence(dispute.qse, [billed(deal())], by=market.cast(Role.QSE_ANALYST, dispute.qse))
    read_files()
    assert found(dispute) == [("not_on_invoice", 280_000)]


def test_a_line_becomes_clean_only_once_its_file_is_read(market):
    market.file(deal(), read=False)
    refresh()
    assert clean_lines(market.reviewer) == []
    read_files()
    assert refresh() == 1
    assert [each.lines for each in clean_lines(market.reviewer)] == [{"PEAKER_1": 280_000_00}]


def test_a_match_is_not_clean_while_another_file_is_being_read(market):
    files = {billed(deal()): ["GAS-1"]}
    market.file(deal(), files=files)
    dispute = market.file(deal(), files={Source("rebill.csv", b"Soon"): ["GAS-1"]}, read=False)
    assert (found(dispute), clean(dispute)) == ([], {})


def test_accepting_a_deal_by_a_ruling_does_not_trace_it(market):
    dispute = market.file(deal(), files=UNREADABLE)
    rule_on_deal(dispute.filed.draws.get().version_id, RulingTerms(), reason="Seen.", by=market.reviewer)
    assert [each.is_waiting for each in check_dispute(dispute).flags] == [True]
    assert clean(dispute) == {}


def test_a_bulk_grant_looks_at_the_matches_again_but_one_queued_by_the_release_has_its_effect(market):
    dispute = market.file(deal(), files=UNREADABLE)
    digest = preview_digest(dispute, {"PEAKER_1": 280_000_00})
    execute(start_bulk_grant({dispute.pk: digest}, reasons="As filed.", by=market.reviewer).pk)
    dispute.refresh_from_db()
    assert dispute.stage == "not_started"
    execute(
        enqueue(
            grant_clean_lines, "Grant", by=market.reviewer, seals=[(dispute.pk, digest)], reasons="Seen."
        ).pk
    )
    dispute.refresh_from_db()
    assert dispute.stage == "granted"


def test_a_price_that_rose_between_revisions_though_a_new_invoice_shows_it(market):
    market.file(deal(price=300), files={})
    dispute = market.file(deal(price=420))
    assert (found(dispute), clean(dispute)) == ([("price_rose", 120 * 1400)], {})
    assert found(market.file(deal(price=290), files={}))[0][0] == "differs_from_invoice"


def test_a_price_that_rose_under_another_name(market):
    dispute = market.file(deal(price=300), files={})
    save_deals(dispute.qse, [cancelled(deal(price=300))], by=market.cast(Role.QSE_ANALYST, dispute.qse))
    dispute = market.file(deal("NEW-1", price=420))
    assert found(dispute) == [("price_rose", 120 * 1400)]
    assert "as deal GAS-1" in text_of(dispute)


def test_the_events_totals_divide_a_claim_among_its_deals_by_their_cost(market):
    early, late = Window(HOUR.start, HOUR.start + 2), Window(HOUR.start + 2, HOUR.end)
    shown, raised = deal("A-1", 700, 300, window=early), deal("B-1", 700, 500, window=late)
    market.file(shown, raised, files={billed(shown, deal("B-1", 700, 350)): ["A-1", "B-1"]})
    refresh()
    (event,) = event_totals(market.reviewer)
    assert (event.traced, event.untraced) == (280_000_00 * 3 // 8, 280_000_00 * 5 // 8)


def file_with_a_sale(market, quantity, more=""):
    """The costly gas alone covers the output, so selling the cheap gas raises the price."""
    costly, cheap, other = deal(), deal("CHEAP", 700, 250), deal("OTHER", unit="PEAKER_2")
    sale = DealTerms("SALE", HOUR, Exact(quantity), Exact(300), kind=Kind.SELL_BACK, sells_back="CHEAP")
    claims = [ClaimTerms(code, DAY) for code in ("PEAKER_1", "PEAKER_2")]
    files = {billed(costly, cheap, other, more=more): ["GAS-1", "CHEAP", "OTHER"]}
    return market.file(costly, cheap, other, sale, claims=claims, files=files)


@pytest.mark.parametrize("quantity", [600, 700])
def test_a_sale_that_no_document_shows_keeps_its_own_line_from_being_clean(market, quantity):
    report = check_dispute(file_with_a_sale(market, quantity))
    assert [(each.code, each.resource, each.deal) for each in report.flags] == [
        ("not_on_invoice", "PEAKER_1", "SALE")
    ]
    assert list(report.clean) == ["PEAKER_2"]


def test_a_sale_that_the_invoice_shows_leaves_its_line_clean(market):
    dispute = file_with_a_sale(market, 700, "SALE,09/14/2021,Buyback,-700,MMBtu,300.0000,-210000.00")
    assert sorted(check_dispute(dispute).clean) == ["PEAKER_1", "PEAKER_2"]
