from dataclasses import replace

import pytest

from settlement.rules.engine import settle
from settlement.rules.intervals import Window
from settlement.rules.rows import (
    Category,
    ClaimRow,
    Determinant,
    PeriodKind,
    PeriodRow,
    PositionRow,
    PriceRow,
    ResourceRow,
    RuleSet,
)
from tests.settlement.rules.build import (
    DAY,
    NOON,
    N,
    amounts,
    changed,
    cop,
    deal,
    decide,
    faults,
    load,
    meter,
    only_fault,
    peaker,
)

# The peaker is paid $25,125 for 100 MW, so each MW of shortfall costs $251.25 until there are 100 of them.
PAID, PER_MW = 25_125_00, 251_25


def position(qse, determinant, mw, quarter=None, hour=NOON):
    return PositionRow(qse, Determinant(determinant), "", hour, quarter, N(mw))


def short(case):
    return amounts(case, "LCAPCSAMT")


def uplift(case):
    return amounts(case, "LALCAPAMT")


def test_a_small_shortfall_pays_by_the_megawatt_and_load_pays_the_rest():
    case = peaker(load=[load("A", 10), load("B", 30)], positions=[position("B", "DAEP", 500)])
    assert short(case) == {"A": 40 * PER_MW}
    assert uplift(case) == {"A": 3_768_75, "B": 11_306_25}


def test_shortfalls_beyond_what_was_compensated_share_the_whole_payment():
    case = peaker(load=[load("A", 100), load("B", 50)])
    assert (short(case), uplift(case)) == ({"A": 16_750_00, "B": 8_375_00}, {})


def test_the_pool_is_rounded_once_and_then_split():
    # Each is 0.002 MW short, worth 50.25 cents. Rounded one by one, the three would pay 150.
    case = peaker(load=[load(qse, "0.0005") for qse in "CBA"])
    assert short(case) == {"A": 51, "B": 50, "C": 50}


def test_a_reading_finer_than_a_watt_hour_still_counts():
    # $25,125.01 halves with a cent over. Were the loads equal, it would go to A, whose code sorts first.
    loads = [load("A", 100), load("B", "100.0000000001")]
    case = changed(
        peaker(load=loads, decisions=[decide("ADJOPL", "0.01")]), "periods", rules=RuleSet.NPRR1216
    )
    assert uplift(case) == {"A": 12_562_50, "B": 12_562_51}


def test_a_position_finer_than_a_watt_still_counts():
    # Each is 0.002 MW short, but for B's sale. The pool's odd cent would otherwise go to A.
    case = peaker(
        load=[load(qse, "0.0005") for qse in "CBA"], positions=[position("B", "DAES", "0.0000000001")]
    )
    assert short(case) == {"A": 50, "B": 51, "C": 50}


def test_todays_rule_charges_all_by_load_and_needs_no_operating_plans():
    case = changed(peaker(load=[load("A", 100), load("B", 50)], cop=[]), "periods", rules=RuleSet.NPRR1216)
    assert (short(case), uplift(case)) == ({}, {"A": 16_750_00, "B": 8_375_00})


def test_money_owed_back_is_handed_back_by_load_and_needs_no_operating_plans():
    case = peaker(decisions=[decide("ADJOPL", -25_225)], load=[load("A", 30), load("B", 10)], cop=[])
    assert (short(case), uplift(case)) == ({}, {"A": -75_00, "B": -25_00})


def test_a_payment_with_no_generation_behind_it_goes_all_by_load():
    case = peaker(generation=[meter(rtmg=0)], decisions=[decide("ADJOPL", 100)])
    assert (short(case), uplift(case)) == ({}, {"RETAIL": 100_00})


def test_an_interval_with_no_net_payment_needs_no_load():
    assert settle(peaker(decisions=[decide("EXCLUDE")], load=[], cop=[])).amounts == []


def test_load_is_summed_over_points_before_a_negative_total_counts_as_zero():
    rows = [load("A", 40), load("A", -10, point="WEST"), load("B", 10), load("C", -500)]
    case = changed(peaker(load=rows), "periods", rules=RuleSet.NPRR1216)
    assert uplift(case) == {"A": 18_843_75, "B": 6_281_25}


def test_a_meter_seen_on_the_day_is_needed_in_every_interval_with_charges():
    case = peaker(load=[load("A", 10), load("A", 5, NOON + 8, "WEST"), load("B", 5, NOON + 96)])
    assert (
        only_fault(case)
        == "load: no row for A at WEST in 2021-02-15 hour ending 13 interval 1, which has charges"
    )


@pytest.mark.parametrize("rows", [[], [load("A", 0), load("B", -1)]])
def test_somebody_must_have_load(rows):
    assert "no QSE has load above zero" in only_fault(peaker(load=rows))


def test_an_hour_with_no_operating_plan_is_refused_together_with_missing_load():
    assert [fault.split(":")[0] for fault in faults(peaker(cop=[cop(hour=NOON + 4)], load=[]))] == [
        "cop",
        "load",
    ]


@pytest.mark.parametrize(
    ("determinant", "mw_short"),
    [
        *((bought, 30) for bought in ("RUCCPADJ", "DAEP", "RTQQEPADJ", "DCIMPADJ")),
        *((sold, 50) for sold in ("RUCCSADJ", "DAES", "RTQQESADJ")),
    ],
)
def test_purchases_add_to_capacity_and_sales_take_from_it(determinant, mw_short):
    case = peaker(load=[load("A", 10)], positions=[position("A", determinant, 5)] * 2)
    assert short(case) == {"A": mw_short * PER_MW}


def test_a_position_counts_only_in_its_own_hour_and_quarter():
    positions = [
        position("A", "DAEP", 1, 1),
        position("A", "DAEP", 2, 2),
        position("A", "DAEP", 4, hour=NOON + 4),
    ]
    assert short(peaker(load=[load("A", 10)], positions=positions)) == {"A": 39 * PER_MW}


def test_a_qse_with_no_load_is_short_if_it_sold_what_it_did_not_have():
    case = peaker(load=[load("A", 1)], positions=[position("A", "DAEP", 4), position("TRADER", "DAES", 20)])
    assert short(case) == {"TRADER": 20 * PER_MW}


def with_plant(*rows, category=Category.COAL):
    """QSE A has 40 MW of load, and a plant with these operating plans."""
    resources = [*peaker().resources, ResourceRow("PLANT", "A", "ELSEWHERE", category)]
    return peaker(resources=resources, load=[load("A", 10)], cop=rows)


@pytest.mark.parametrize(
    ("status", "counts", "category", "counted"),
    [
        *((status, None, "coal", True) for status in ("ON", "ONREG", "ONTEST", "OFFQS")),
        *((status, None, "coal", False) for status in ("ONRUC", "OFF", "OFFNS", "OUT")),
        ("ON", None, "storage", True),
        ("ON", None, "wind", False),
        ("ON", True, "solar", False),
        ("ONRUC", True, "coal", True),
        ("ON", False, "coal", False),
    ],
)
def test_hasl_counts_if_the_qse_committed_a_resource_that_is_not_intermittent(
    status, counts, category, counted
):
    case = with_plant(cop("PLANT", status, 35, 30, counts), category=Category(category))
    assert short(case) == {"A": (10 if counted else 40) * PER_MW}


def test_of_the_configurations_that_count_the_largest_hsl_is_taken_and_then_the_largest_hasl():
    limits = [("ON", 30, 29), ("ON", 35, 20), ("ON", 35, 25), ("OFF", 90, 90)]
    case = with_plant(*(cop("PLANT", *each, configuration=str(number)) for number, each in enumerate(limits)))
    assert short(case) == {"A": 15 * PER_MW}


def test_an_operating_plan_of_a_resource_not_yet_registered_is_refused():
    assert "PLANT has a row on 2021-02-15, but no resources row" in only_fault(peaker(cop=[cop("PLANT")]))


def test_a_ruc_interval_counts_only_output_above_lsl_as_compensated():
    # $15,075 for the 60 MW above LSL, of which A is short by 40.
    case = peaker(generation=[meter(ruc_fuel_granted=True)], load=[load("A", 10)])
    assert short(case) == {"A": 10_050_00}


@pytest.mark.parametrize(("other_is_paid_in", "charge"), [(NOON + 3, 5_025_00), (NOON + 4, 10_050_00)])
def test_a_resource_paid_at_any_time_in_the_hour_is_compensated_all_through_it(other_is_paid_in, charge):
    span = Window(NOON, NOON + 5)
    case = peaker(
        periods=[PeriodRow(PeriodKind.LCAP, span)],
        claims=[ClaimRow("UNIT", DAY), ClaimRow("OTHER", DAY)],
        prices=[PriceRow(each, "NODE", N(2000)) for each in span.intervals],
        generation=[meter(each, code) for each in span.intervals for code in ("UNIT", "OTHER")],
        load=[load("A", 10, each) for each in span.intervals],
        cop=[cop(), cop(hour=NOON + 4)],
        fuel=[deal(), deal(Window(other_is_paid_in, other_is_paid_in + 1), "OTHER")],
    )
    twin = {table: getattr(case, table)[0] for table in ("resources", "costs")}
    case = replace(case, **{table: [row, row._replace(resource="OTHER")] for table, row in twin.items()})
    at_noon = {each.charge_type: each.cents for each in settle(case).amounts if each.interval == NOON}
    assert at_noon == {"OPLPAMT": -PAID, "LCAPCSAMT": charge, "LALCAPAMT": PAID - charge}
