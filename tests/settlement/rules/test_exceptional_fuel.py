from dataclasses import replace
from datetime import date

import pytest

from settlement.rules.engine import settle
from settlement.rules.exceptional_fuel import Unpaid, average_incremental_cost
from settlement.rules.intervals import Window, operating_day
from settlement.rules.payment_calculation import Zero
from settlement.rules.rows import (
    Category,
    ClaimRow,
    CostRow,
    FuelIndexRow,
    OfferRow,
    ParameterRow,
    PriceRow,
    ProgramCode,
)
from tests.settlement.rules.build import (
    N,
    amounts,
    changed,
    deal,
    decide,
    faults,
    load,
    meter,
    only_fault,
    peaker,
    warnings,
)

DAY = date(2018, 1, 17)
FIRST = operating_day(DAY).start
QUARTER = Window(FIRST, FIRST + 1)


def curve(*points, hour=FIRST):
    return [OfferRow("UNIT", hour, N(mw), N(price)) for mw, price in points]


def mitigated(day=DAY, **reading):
    """One interval on the cap, with $20 gas: 25 MWh at Min(200, 210) − 50 = $150 is $3,750."""
    first, *rest = operating_day(day).intervals
    return peaker(
        periods=[],
        cop=[],
        claims=[ClaimRow("UNIT", day, ProgramCode.EFC)],
        prices=[PriceRow(each, "NODE", N(50)) for each in (first, *rest)],
        generation=[meter(first, **{"on_mitigated_cap": True} | reading), *map(meter, rest)],
        fuel=[deal(Window(first, first + 1), price=20)],
        fuel_index=[FuelIndexRow(day, fip=N(4), fop=N(19))],
        offers=curve((40, 170), (100, 230), hour=first),
        load=[load("A", 10, first), load("B", 20, first), load("C", -5, first)],
    )


def payment(case):
    return settle(case).workings["EFC"][0]


def test_the_payment_needs_no_effective_period_and_is_charged_by_load():
    assert amounts(mitigated(), "EFCMWAMT") == {"GEN": -3_750_00}
    assert amounts(mitigated(), "LAEFCAMT") == {"A": 1_250_00, "B": 2_500_00}
    assert warnings(mitigated()) == []


def test_a_day_after_april_2019_is_computed_with_a_warning():
    assert warnings(mitigated(date(2019, 4, 30))) == []
    later = mitigated(date(2019, 5, 1))
    assert "ended in April 2019" in warnings(later)[0]
    assert payment(later).cents == -3_750_00


@pytest.mark.parametrize(
    ("case", "why"),
    [
        (mitigated(on_mitigated_cap=False), Unpaid.NOT_MITIGATED),
        (replace(mitigated(), decisions=[decide("EXCLUDE", window=QUARTER)]), Zero.EXCLUDED),
        (replace(mitigated(), decisions=[decide("AMF", 0, QUARTER)]), Zero.NO_FUEL),
        (replace(mitigated(), fuel=[], decisions=[decide("WAFP", 30, QUARTER)]), Zero.NO_FUEL),
        (mitigated(rtmg=-1), Unpaid.NO_ENERGY),
        (mitigated(base_point=0), Unpaid.NO_ENERGY),
        (changed(mitigated(), "fuel", price=N("5.50")), Unpaid.ORDINARY_PRICE),
        (changed(mitigated(), "resources", fuel="oil"), Unpaid.ORDINARY_PRICE),
        (replace(mitigated(), parameters=[ParameterRow("FUEL_THRESHOLD", N(16))]), Unpaid.ORDINARY_PRICE),
    ],
)
def test_an_interval_that_does_not_qualify_says_why_and_needs_no_costs_offer_or_load(case, why):
    paid = payment(replace(case, costs=[], offers=[], load=[]))
    assert (paid.cents, paid.why_zero) == (0, why)


def test_fuel_a_cent_above_the_index_adder_and_threshold_qualifies():
    # The cap is 10 × 5.51 + 5 = 60.10.
    assert payment(changed(mitigated(), "fuel", price=N("5.51"))).cents == -252_50


@pytest.mark.parametrize(("rtmg", "mwh"), [(30, 25), (20, 20)])
def test_energy_is_the_lesser_of_the_base_point_and_the_meter(rtmg, mwh):
    assert payment(mitigated(rtmg=rtmg)).cents == -150_00 * mwh


def test_an_emergency_payment_is_taken_off_but_never_below_zero():
    assert payment(mitigated(ebpwapr=100)).cents == -1_250_00
    assert payment(mitigated(ebpwapr=151)).why_zero == Unpaid.COST_COVERED


@pytest.mark.parametrize(
    ("lsl", "base_point", "mean"),
    [
        (50, 100, "150"),
        (60, 80, "140"),
        (50, 150, "250"),  # (50 × 150 + 50 × 350) / 100
        (0, 200, "275"),  # (50 × 100 + 50 × 150 + 50 × 350 + 50 × 500) / 200
        (10, 20, "100"),
        (160, 170, "500"),
        (75, 75, "150"),
        (75, 10, "150"),
    ],
)
def test_the_offer_curve_is_straight_between_its_points_and_flat_beyond_them(lsl, base_point, mean):
    points = curve((50, 100), (100, 200), (150, 500))
    assert average_incremental_cost(points, N(lsl), N(base_point)) == N(mean)


def test_an_offer_of_one_point_is_flat_and_a_step_has_no_width():
    assert average_incremental_cost(curve((70, 99)), N(40), N(100)) == 99
    assert average_incremental_cost(curve((70, 100), (70, 200)), N(40), N(100)) == 150


@pytest.mark.parametrize(
    ("online_since", "cap"), [(None, 210), (date(2004, 1, 1), 210), (date(2004, 1, 2), 290)]
)
def test_the_generic_heat_rate_is_higher_for_a_resource_on_line_after_1_january_2004(online_since, cap):
    case = changed(changed(mitigated(), "resources", online_since=online_since), "offers", price=900)
    assert payment(case).cents == -(cap - 50) * 25_00


def test_the_cap_takes_the_slope_of_the_cost_curve_where_that_is_costlier():
    # 6 + 2 × 0.02 × 100 + 3 × 0.0001 × 100² = 13, and 13 × 20 + 5 = 265.
    case = replace(mitigated(), costs=[CostRow("UNIT", "", N(5), N(900), N(6), N("0.02"), N("0.0001"))])
    assert payment(case).admocpr == 265


def test_a_train_takes_the_costs_of_the_configuration_that_ran():
    case = changed(mitigated(configuration="2X1"), "resources", category=Category.COMBINED_CYCLE)
    assert "UNIT in configuration 2X1" in only_fault(case)
    assert payment(changed(case, "costs", configuration="2X1", io_b=12)).admocpr == 245


def test_a_decided_fuel_price_counts_and_the_other_decisions_only_get_a_warning():
    decisions = [decide("WAFP", 10, QUARTER), decide("AHR", 30, QUARTER), decide("ADJOPL", 999, QUARTER)]
    case = changed(replace(mitigated(), decisions=decisions), "claims", om_rate=7, afc=7)
    assert payment(case).cents == -(105 - 50) * 25_00
    ignored = [warning.split(": ")[1].removesuffix(" is ignored") for warning in warnings(case)]
    assert ignored == ["the ADJOPL decision", "the AHR decision", "afc", "om_rate"]


def test_less_fuel_than_the_curve_burns_is_paid_in_full_with_a_warning():
    assert warnings(changed(mitigated(), "fuel", quantity=250)) == []
    case = changed(mitigated(), "fuel", quantity=249)
    assert "less fuel (AMF)" in warnings(case)[0]
    assert payment(case).cents == -3_750_00


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        (changed(mitigated(), "resources", fuel="coal"), "UNIT burns coal"),
        (changed(mitigated(), "resources", fuel=""), "UNIT names no fuel"),
        (changed(mitigated(), "fuel_index", fip=None), "no FIP for 2018-01-17"),
        (changed(replace(mitigated(), fuel_index=[]), "resources", fuel="oil"), "no FOP for 2018-01-17"),
        (changed(mitigated(), "costs", rom=None), "no approved verifiable costs"),
        (changed(mitigated(), "costs", io_b=0), "no approved verifiable costs"),
        (
            changed(mitigated(), "offers", hour=FIRST + 4),
            "no offer curve for UNIT in 2018-01-17 hour ending 1",
        ),
        (
            replace(mitigated(), prices=mitigated().prices[:-1]),
            "NODE in 2018-01-17 hour ending 24 interval 4",
        ),
        (replace(mitigated(), generation=mitigated().generation[:1]), "(and 94 more like it)"),
        (replace(mitigated(), load=[]), "no QSE has load above zero"),
    ],
)
def test_a_missing_input_is_named(case, cause):
    assert cause in only_fault(case)


def test_all_that_is_missing_is_named_at_once():
    def tables(**missing):
        return [fault.replace(",", ":").split(":")[0] for fault in faults(replace(mitigated(), **missing))]

    assert tables(costs=[], offers=[]) == ["offers", "costs"]
    assert tables(fuel_index=[], prices=[], generation=[]) == ["fuel_index", "generation", "prices"]
