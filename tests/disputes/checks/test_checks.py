"""Each check, with an example that trips it and one that does not. The dollars are calculated by hand."""

import hashlib

import pytest

from disputes.checks.queries import preview_digest
from disputes.checks.reports import check_drafts
from disputes.claims.charging import ChargeRow
from disputes.claims.drafts import drafts_of
from disputes.claims.terms import ClaimTerms
from disputes.models import Dispute
from disputes.models.checks import Check
from disputes.review.operations import assignment, overrides
from disputes.review.operations.rulings import RulingTerms, rule_on_deal
from market.costs.operations import set_costs
from settlement.rules.intervals import Window, operating_day
from settlement.rules.money import Exact
from settlement.rules.rows import CostRow, DecisionRow, FuelIndexRow, Input, Unit
from settlement.tables import Source
from tests.disputes.checks.checking import DAY, HOUR, billed, deal, found, text_of
from tests.support.shared import ROOT

EARLIER = Window(HOUR.start - 4, HOUR.start)
HALVES = Window(HOUR.start, HOUR.start + 2), Window(HOUR.start + 2, HOUR.end)
PAPER = Source("invoice.pdf", b"one invoice")


def test_a_price_far_above_the_index(market):
    dispute = market.file(deal())
    market.load("fuel_index", [FuelIndexRow(DAY, fip=Exact(267), fop=Exact(15))])
    assert found(dispute) == []
    market.load("fuel_index", [FuelIndexRow(DAY, fip=Exact(250))])
    assert found(dispute) == [("price_above_index", 10 * 150 * 140)]
    assert "$400.00/MMBtu is 1.6 times the fuel index price (FIP), $250.00/MMBtu" in text_of(dispute)
    market.load("fuel_index", [FuelIndexRow(DAY, fip=Exact(250), stand_in=True)])
    assert "stands in for the fuel index price" in text_of(dispute)


def test_oil_is_set_against_the_oil_price_for_each_mmbtu(market):
    barrels = deal(quantity=280, price=2000)
    dispute = market.file(type(barrels)(**vars(barrels) | {"unit": Unit.BBL, "heat_content": Exact(5)}))
    market.load("fuel_index", [FuelIndexRow(DAY, fip=Exact(3), fop=Exact(390))])
    assert found(dispute) == []
    market.load("fuel_index", [FuelIndexRow(DAY, fip=Exact(400), fop=Exact(220))])
    assert found(dispute) == [("price_above_index", 10 * 180 * 140)]


def test_a_price_far_above_other_qses_deals(market):
    dispute = market.file(deal())
    market.file(deal("A", 400, 210, unit="TWIN"), deal("B", 500, 240, unit="TWIN"))
    assert found(dispute) == []  # two deals are too few to go by
    other = market.file(deal("C", 500, 390, unit="TWIN"))
    assert found(dispute) == [("price_above_peers", 10 * 160 * 140)]
    assert found(other) == []
    market.file(deal("B", 500, 270, unit="TWIN"))
    assert found(dispute) == []


@pytest.mark.parametrize(
    ("mmbtu", "expected"),
    [
        (1540, []),
        (2000, [("too_much_fuel", 280_000 * 600 // 2000)]),
        (1260, []),
        (1000, [("too_little_fuel", 2_000 * 40)]),
    ],
)
def test_more_fuel_than_the_unit_could_burn_or_too_little_for_its_output(market, mmbtu, expected):
    assert found(market.file(deal(quantity=mmbtu))) == expected


@pytest.mark.parametrize(("cheap", "expected"), [(320, []), (200, [("dear_fuel_in_paid_hours", 140_000)])])
def test_expensive_fuel_in_the_paid_hours_and_cheap_fuel_outside_them(market, cheap, expected):
    assert found(market.file(deal(), deal("GAS-2", price=cheap, window=EARLIER))) == expected


def test_the_step_from_one_gas_day_to_the_next_is_not_steering(market):
    morning = operating_day(DAY).start + 36
    yesterday, today = Window(morning - 96, morning), Window(morning, morning + 96)
    deals = deal("MON", 33_600, 4, window=yesterday), deal("TUE", 33_600, 400, window=today)
    assert found(market.file(*deals)) == []


def test_a_batterys_file_that_another_qse_filed_too(market):
    claim = ClaimTerms("BATTERY", DAY, afc=Exact(2500), om_rate=Exact(0))
    dispute = market.file(claims=[claim], files={PAPER: []})
    assert found(dispute) == []
    market.file(deal(unit="TWIN"), files={PAPER: ["GAS-1"]})
    assert found(dispute) == [("file_used_twice", 500 * 140)]


def test_a_deal_with_no_evidence(market):
    deals = deal("A", 700, window=HALVES[0]), deal("B", 700, 300, window=HALVES[1])
    assert found(market.file(*deals, files={billed(deals[0]): ["A"]})) == [("no_evidence", 70_000)]
    assert found(market.file(*deals, files={billed(deals[1]): ["B"]})) == []


@pytest.mark.parametrize(
    ("charges", "expected"),
    [(350, []), (2800, [("charge_looks_fixed", 2800)]), (1000, [("charge_looks_fixed", 1000)])],
    ids=["25 cents an MMBtu", "$2 an MMBtu", "a round sum"],
)
def test_a_variable_charge_that_looks_fixed(market, charges, expected):
    assert found(market.file(deal(charges=charges))) == expected


def test_the_same_charge_on_deals_of_different_sizes_looks_fixed(market):
    dispute = market.file(deal("GAS-1", 1000, charges=140), deal("GAS-2", 400, charges=140))
    assert found(dispute) == [("charge_looks_fixed", 140)] * 2


def test_a_heat_rate_out_of_range_until_a_reviewer_decides_it(market):
    dispute = market.file(deal(quantity=2800))
    set_costs([CostRow("PEAKER_1", rom=Exact(0), io_b=Exact(20))], by=market.reviewer)
    assert found(dispute) == [("heat_rate_out_of_range", (20 - 17) * 400 * 140)]
    assignment.start_review(dispute.pk, by=market.reviewer)
    decided = DecisionRow("PEAKER_1", HOUR, Input.AHR, Exact(20), "An old unit.")
    overrides.override_input(dispute.pk, decided, by=market.reviewer)
    assert found(dispute) == []


@pytest.mark.parametrize(
    ("charged", "files", "expected"),
    [
        (175, {PAPER: []}, []),
        (125, {PAPER: []}, [("storage_overdrawn", 500 * 40)]),
        (175, {}, [("no_evidence", 500 * 140)]),
    ],
)
def test_storage_that_discharges_more_than_its_charging_records_allow(market, charged, files, expected):
    records = (ChargeRow("BATTERY", DAY, "", Exact(charged), Exact(2000), Exact(80)),)
    claim = ClaimTerms("BATTERY", DAY, afc=Exact(2500), om_rate=Exact(0), charging=records)
    assert found(market.file(claims=[claim], files=files)) == expected


def test_a_ruc_overlap(market):
    dispute, meters = market.file(deal()), market.case.generation[:4]
    assert found(dispute) == []
    market.load("cop", [market.case.cop[0]._replace(status="ONRUC")])
    assert found(dispute) == [("ruc_overlap", 280_000)]
    market.load("generation", [row._replace(ruc_fuel_granted=True) for row in meters])
    assert found(dispute) == [("ruc_overlap", 2_000 * (140 - 50))]
    assert "4 intervals within HE 17 was paid under a RUC dispute" in text_of(dispute)


def test_a_line_with_no_figure_leads_and_its_stake_is_not_zero(market):
    dispute = market.file(deal(), deal("B", price=300, unit="PEAKER_2"), files={})
    set_costs([CostRow("PEAKER_2")], by=market.reviewer)
    assert found(dispute) == [("no_evidence", None), ("no_figure", None), ("no_evidence", 280_000)]


def test_checks_follow_a_ruling(market):
    dispute = market.file(deal(charges=2800))
    version = dispute.filed.draws.get().version
    rule_on_deal(version.pk, RulingTerms(struck_cents=2800_00), reason="A fee.", by=market.reviewer)
    assert found(dispute) == []


def test_a_qse_sees_on_its_drafts_only_what_its_own_data_shows(market):
    market.load("fuel_index", [FuelIndexRow(DAY, fip=Exact(3))])
    market.file(
        *(deal(name, 400, 9, unit="TWIN", invoice_number="7") for name in "ABC"), files={PAPER: ["A"]}
    )
    own = deal(invoice_number="7", charges=2800), deal("GAS-2", unit="PEAKER_2")
    draft = market.draft(*own, files={PAPER: ["GAS-1"]})
    (flags,) = check_drafts(draft.qse, drafts_of(draft.qse, [draft]))
    assert [(each.code, each.deal, each.cents) for each in flags] == [
        ("deal_used_twice", "GAS-1", 282_800_00),
        ("deal_used_twice", "GAS-2", 280_000_00),
        ("no_evidence", "GAS-2", 280_000_00),
        ("charge_looks_fixed", "GAS-1", 2_800_00),
    ]
    assert "QLONG" not in str(flags)


def test_ercot_never_compares_with_a_draft(market):
    dispute = market.file(deal())
    market.draft(deal("X", unit="TWIN"))
    assert found(dispute) == []


def test_the_manual_lists_every_check():
    manual = (ROOT / "docs" / "checks.md").read_text()
    assert [code for code in Check.values if f"| `{code}` |" not in manual] == []


def test_a_previews_digest_is_the_one_that_a_queued_bulk_grant_holds():
    as_released = hashlib.sha256(b'{"edition":3,"lines":{"GT_1":100}}').hexdigest()[:20]
    assert preview_digest(Dispute(change_count=3), {"GT_1": 100}) == as_released
