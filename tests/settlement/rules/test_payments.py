from dataclasses import replace
from datetime import date

import pytest

from settlement.rules.engine import estimate
from settlement.rules.payment_calculation import Zero
from settlement.rules.rows import Category, ClaimRow, CostRow, ParameterRow, ProgramCode, RuleSet
from tests.settlement.rules.build import (
    DAY,
    N,
    battery,
    changed,
    deal,
    decide,
    faults,
    meter,
    only_fault,
    peaker,
    warnings,
)

# 200 + 6x + 0.01x² + 0.0001x³ is 462.4 MMBtu/h at 40 MW, 1,000 at 100 MW and 1,236.8 at 120 MW.
CURVE = CostRow("UNIT", "", N(5), N(200), N(6), N("0.01"), N("0.0001"))
PROXY = CostRow("UNIT", pahr=N(12))


def payment(case):
    (paid,) = estimate(case)
    return paid


def today(case):
    return changed(case, "periods", rules=RuleSet.NPRR1216)


def test_the_cost_above_the_cap_is_paid_as_a_negative_amount():
    paid = payment(peaker())
    assert (paid.amc, paid.mep, paid.cents, paid.why_zero) == (3005, 100, -25_125_00, "")


def test_an_estimate_needs_no_load_or_capacity():
    assert payment(peaker(load=[], cop=[])).cents == -25_125_00


def test_a_price_above_the_cap_is_what_the_cost_is_set_against():
    assert payment(changed(peaker(), "prices", price=2505)).cents == -500 * 25_00
    covered = payment(changed(peaker(), "prices", price=9000))
    assert (covered.cents, covered.why_zero) == (0, Zero.COST_COVERED)


def test_the_cap_is_a_dated_parameter():
    caps = [ParameterRow("LCAP", N(2905), DAY), ParameterRow("LCAP", N(1), date(2021, 2, 16))]
    assert payment(peaker(parameters=caps, generation=[meter(offer_at_cap=True)])).cents == -100 * 25_00


def test_only_the_energy_that_the_fuel_covers_is_paid():
    assert payment(peaker(fuel=[deal(quantity=100)])).cents == -1005 * 10_00


@pytest.mark.parametrize("rules", RuleSet)
@pytest.mark.parametrize(
    ("price", "flags", "eligible"),
    [
        ("2000", {}, True),
        ("1999.99", {}, False),
        ("50", {"offer_at_cap": True, "base_point": N("40.1")}, True),
        ("50", {"offer_at_cap": True, "base_point": 40}, False),
        ("50", {"offer_at_cap": True, "base_point": 40, "dispatch_instruction": True}, True),
        ("50", {"dispatch_instruction": True}, False),
    ],
)
def test_eligible_by_price_or_by_being_called_on_at_the_cap(rules, price, flags, eligible):
    case = changed(
        changed(peaker(generation=[meter(**flags)]), "prices", price=N(price)), "periods", rules=rules
    )
    assert payment(case).cents == (-25_125_00 if eligible else 0)


@pytest.mark.parametrize(
    ("case", "why"),
    [
        (changed(peaker(), "prices", price=50), Zero.NOT_ELIGIBLE),
        (peaker(decisions=[decide("EXCLUDE")]), Zero.EXCLUDED),
        (today(peaker(generation=[meter(ruc_fuel_granted=True)])), Zero.PAID_UNDER_RUC),
    ],
)
def test_a_barred_interval_gets_not_even_an_adjustment_and_needs_no_costs(case, why):
    paid = payment(replace(case, costs=[], decisions=[*case.decisions, decide("ADJOPL", 10)]))
    assert (paid.cents, paid.why_zero) == (0, why)


@pytest.mark.parametrize(
    ("case", "why"),
    [
        (peaker(generation=[meter(rtmg=0)]), Zero.NO_OUTPUT),
        (peaker(generation=[meter(rtmg=-1)]), Zero.NO_OUTPUT),
        (changed(battery(afc=None), "generation", rtmg=-20), Zero.NO_OUTPUT),
        (peaker(fuel=[]), Zero.NO_FUEL),
    ],
)
def test_with_no_output_or_no_fuel_only_an_adjustment_is_paid_and_no_costs_are_needed(case, why):
    assert payment(replace(case, costs=[])).why_zero == why
    assert payment(replace(case, costs=[], decisions=[decide("ADJOPL", 10)])).cents == -10_00


@pytest.mark.parametrize(
    ("adjustment", "cents"), [("0.005", -25_125_01), ("-25125", 0), ("-25200", 75_00), ("-25125.005", 1)]
)
def test_an_adjustment_may_be_negative_and_is_added_before_rounding(adjustment, cents):
    assert payment(peaker(decisions=[decide("ADJOPL", adjustment)])).cents == cents


@pytest.mark.parametrize(
    ("reading", "x", "hourly_fuel"),
    [
        ({"rtmg": 25}, 100, "1000"),
        ({"rtmg": 5}, 40, "462.4"),
        ({"rtmg": 50}, 120, "1236.8"),
        ({"rtmg": 50, "hsl": 0}, 200, "2600"),
        ({"rtmg": 5, "lsl": 150}, 120, "1236.8"),
    ],
)
def test_the_curve_is_read_at_the_output_level_kept_within_the_limits(reading, x, hourly_fuel):
    paid = payment(peaker(costs=[CURVE], generation=[meter(**reading)]))
    assert (paid.x, paid.ahr) == (x, N(hourly_fuel) / x)


def test_without_a_rom_the_proxy_heat_rate_and_standard_om_apply_even_beside_a_curve():
    assert payment(peaker(costs=[CURVE._replace(rom=None, pahr=N(12))])).amc == N("3603.15")


def test_a_rom_of_zero_is_still_a_verifiable_cost():
    assert payment(changed(peaker(), "costs", rom=0, pahr=12)).amc == 3000


def test_a_decided_heat_rate_wins_and_keeps_the_rom():
    assert payment(peaker(decisions=[decide("AHR", 8)])).amc == 2405


def test_a_decided_heat_rate_with_no_cost_row_takes_standard_om():
    assert payment(peaker(costs=[], decisions=[decide("AHR", 8)])).amc == N("2403.15")


@pytest.mark.parametrize(
    ("costs", "cause"),
    [
        ([], "no heat rate"),
        ([CostRow("UNIT")], "no heat rate"),
        ([CostRow("UNIT", rom=N(5), pahr=N(12))], "no heat rate"),
        ([CostRow("UNIT", pahr=N(0))], "zero or less"),
        ([CostRow("UNIT", rom=N(5), io_a=N(-1000), io_b=N(10))], "zero or less"),
    ],
)
def test_a_heat_rate_that_is_missing_or_not_above_zero_is_refused(costs, cause):
    fault = only_fault(peaker(costs=costs))
    assert cause in fault
    assert "UNIT in 2021-02-15 hour ending 13 interval 1" in fault


def test_a_day_takes_the_latest_cost_row_and_owner_that_have_begun():
    (resource,) = peaker().resources
    paid = payment(
        peaker(
            costs=[
                CURVE._replace(effective_from=date(2021, 2, 16)),
                PROXY._replace(effective_from=DAY),
                CURVE,
            ],
            resources=[resource._replace(qse="BUYER", effective_from=DAY), resource],
        )
    )
    assert (paid.ahr, paid.qse) == (12, "BUYER")


def train(configuration):
    costs = [PROXY, CostRow("UNIT", "1X1", pahr=N(8)), CostRow("UNIT", "2X1", pahr=N(7))]
    case = peaker(costs=costs, generation=[meter(configuration=configuration)])
    return changed(case, "resources", category=Category.COMBINED_CYCLE)


def test_a_train_takes_the_costs_of_the_configuration_that_ran():
    assert payment(train("2X1")).amc == N("2102.55")


def test_a_configuration_never_falls_back_to_the_row_without_one():
    assert "UNIT in configuration 3X1" in only_fault(train("3X1"))


def test_a_train_that_names_no_configuration_is_told_so():
    assert "names no configuration" in only_fault(replace(train(""), costs=train("").costs[1:]))


def test_a_unit_that_is_not_a_train_takes_its_own_row_whatever_the_configuration():
    assert payment(changed(train("2X1"), "resources", category=Category.SIMPLE_CYCLE)).ahr == 12


@pytest.mark.parametrize(
    ("category", "stom"),
    [
        ("simple_cycle", "3.15"),
        ("reciprocating", "4.07"),
        ("combined_cycle", "2.55"),
        ("gas_steam", "5.66"),
        *((category, "4.02") for category in ("coal", "nuclear", "hydro")),
        *((category, "4.40") for category in ("wind", "solar", "other_renewable")),
    ],
)
def test_standard_om_goes_by_category(category, stom):
    assert payment(changed(peaker(costs=[PROXY]), "resources", category=Category(category))).vom == N(stom)


@pytest.mark.parametrize(
    ("cost", "ivc", "vom"),
    [(CURVE, None, "5"), (CURVE, 2, "7"), (PROXY, None, "3.15"), (PROXY, 2, "3.15"), (PROXY, 9, "9")],
)
def test_today_the_ivc_adds_to_a_rom_but_only_replaces_a_lower_standard_om(cost, ivc, vom):
    assert payment(today(changed(peaker(costs=[cost]), "claims", om_rate=ivc))).vom == N(vom)


@pytest.mark.parametrize("figure", [{"om_rate": 0}, {"heat_rate": 10}])
def test_the_2021_rule_refuses_a_generators_own_rates(figure):
    assert "nprr1086 does not allow" in only_fault(changed(peaker(), "claims", **figure))


@pytest.mark.parametrize(
    ("costs", "cents"),
    [
        ([CURVE], -43_875_00),
        ([CostRow("UNIT", rom=N(5))], -43_875_00),
        ([PROXY], -43_828_75),
        ([], -43_828_75),
    ],
)
def test_today_a_claims_heat_rate_replaces_the_curve_or_the_proxy_and_needs_neither(costs, cents):
    """25 MWh at 12.5 × $300, plus a ROM of $5 or else a STOM of $3.15, less $2,000."""
    assert payment(today(changed(peaker(costs=costs), "claims", heat_rate=N("12.5")))).cents == cents


def test_a_reviewers_heat_rate_wins_over_the_claims():
    assert payment(today(changed(peaker(decisions=[decide("AHR", 9)]), "claims", heat_rate=12))).ahr == 9


def test_a_claims_heat_rate_of_zero_is_an_error_and_not_a_blank():
    assert "zero or less" in only_fault(today(changed(peaker(), "claims", heat_rate=0)))


def test_a_batterys_heat_rate_gets_a_warning():
    assert any("heat_rate is ignored" in each for each in warnings(battery(heat_rate=10)))


@pytest.mark.parametrize(
    ("om_rate", "in_2021", "now"), [(None, "0.30", "0.30"), (0, "0", "0.30"), (N("7.5"), "7.5", "7.5")]
)
def test_a_batterys_own_om_rate_replaced_the_standard_in_2021_and_now_only_raises_it(om_rate, in_2021, now):
    case = battery(om_rate=om_rate)
    assert (payment(case).vom, payment(today(case)).vom) == (N(in_2021), N(now))


def test_a_battery_is_paid_its_charging_cost_above_the_cap_on_all_it_discharged():
    assert payment(battery()).cents == -12_507_50
    assert payment(battery(Category.DC_COUPLED)).cents == -12_610_00


def test_a_battery_needs_a_charging_cost_from_its_claim_or_a_decision():
    assert "no charging cost (afc) for UNIT" in only_fault(battery(afc=None))
    for afc in (None, 2500):
        assert payment(replace(battery(afc=afc), decisions=[decide("AFC", 2100)])).cents == -2_507_50


def test_the_ruc_flag_changes_nothing_on_a_battery():
    case = changed(battery(), "generation", ruc_fuel_granted=True)
    assert payment(case).cents == payment(today(case)).cents == -12_507_50


@pytest.mark.parametrize(
    ("cost", "decisions", "ahr", "fuel_at_lsl"),
    [(CURVE, [], 10, "462.4"), (PROXY, [], 12, "480"), (CURVE, [decide("AHR", 9)], 9, "360")],
)
def test_a_ruc_interval_in_2021_finds_the_heat_rate_first_and_then_takes_off_lsl(
    cost, decisions, ahr, fuel_at_lsl
):
    paid = payment(peaker(costs=[cost], decisions=decisions, generation=[meter(ruc_fuel_granted=True)]))
    assert (paid.ahr, paid.counted_rtmg, paid.counted_amf) == (ahr, 15, 1000 - N(fuel_at_lsl) / 4)


@pytest.mark.parametrize(
    ("rtmg", "quantity", "mwh"), [(25, 1000, 15), (25, 140, 4), (25, 60, 0), (8, 1000, 0)]
)
def test_a_ruc_interval_in_2021_pays_only_for_output_and_fuel_above_lsl(rtmg, quantity, mwh):
    paid = payment(
        peaker(generation=[meter(rtmg=rtmg, ruc_fuel_granted=True)], fuel=[deal(quantity=quantity)])
    )
    assert (paid.cents, paid.why_zero) == (-1005_00 * mwh, "" if mwh else Zero.NOTHING_ABOVE_LSL)


def test_a_missing_meter_and_a_missing_price_are_both_named_at_once():
    assert faults(peaker(generation=[], prices=[])) == [
        "generation: no row for UNIT in 2021-02-15 hour ending 13 interval 1",
        "prices: no price for NODE in 2021-02-15 hour ending 13 interval 1",
    ]


def test_a_claim_needs_an_effective_period_and_a_registered_resource():
    assert faults(peaker(periods=[], resources=[])) == [
        "claims: UNIT claims 2021-02-15, but has no resources row in force then",
        "claims: UNIT claims 2021-02-15, which is in no effective period",
    ]


def test_a_resource_has_one_claim_a_day():
    case = peaker(claims=[ClaimRow("UNIT", DAY), ClaimRow("UNIT", DAY, ProgramCode.EFC)])
    assert "UNIT has 2 claims on 2021-02-15" in only_fault(case, estimate)
