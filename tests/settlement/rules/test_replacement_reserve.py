from dataclasses import replace

import pytest

from settlement.rules.case import Case
from settlement.rules.engine import settle
from settlement.rules.rows import ConstraintRow, ReserveRow, ScheduleRow
from tests.settlement.rules.build import N, amounts, at, changed, exact, only_fault, warnings

HOUR = at("2006-07-17 16:00")


def bought(zone="NORTH", **values):
    return ReserveRow(zone, HOUR, **exact({"procured_mw": 100, "mcpc": 10, "cost": 1200} | values))


def schedule(qse, aml, scheduled, zone="NORTH", mismatch=0):
    return ScheduleRow(qse, zone, HOUR, N(aml), N(scheduled), N(mismatch))


def market(*reserve, **tables):
    """A is 30 MW short, B is 10 MW short, and C is long. They have 20, 30 and 50% of the load."""
    schedules = [schedule("A", 200, 170), schedule("B", 300, 290), schedule("C", 500, 600)]
    return replace(Case(reserve=reserve or [bought()], schedules=schedules), **tables)


def test_with_enough_bought_the_short_pay_the_clearing_price_and_load_pays_the_rest():
    assert amounts(market(), "USRP") == {"A": 300_00, "B": 100_00}
    assert amounts(market(), "RPRSUPLIFT") == {"A": 160_00, "B": 240_00, "C": 400_00}
    assert all(each.hourly and not each.resource for each in settle(market()).amounts)


def test_the_short_share_the_whole_cost_only_if_less_was_bought_than_they_lacked():
    assert amounts(market(bought(procured_mw=40)), "USRP") == {"A": 300_00, "B": 100_00}
    scarce = market(bought(procured_mw=N("39.9")))
    assert (amounts(scarce, "USRP"), amounts(scarce, "RPRSUPLIFT")) == ({"A": 900_00, "B": 300_00}, {})


def test_a_mismatch_adds_to_the_shortfall():
    assert amounts(market(schedules=[schedule("A", 200, 205, mismatch=8)]), "USRP") == {"A": 30_00}


TWO_ZONES = [
    schedule("A", 200, 170),
    schedule("A", 100, 125, "SOUTH"),
    schedule("B", 100, 98, "SOUTH"),
    schedule("B", 100, 93, "WEST"),
]


def test_without_congestion_zones_net_off_and_one_found_only_in_schedules_counts():
    case = market(bought(procured_mw=7), bought("SOUTH", procured_mw=7), schedules=TWO_ZONES)
    assert amounts(case, "USRP") == {"A": 50_00, "B": 90_00}


def test_one_congested_zone_makes_each_zone_with_reserve_an_area_of_its_own():
    case = market(bought(), bought("SOUTH", mcpc=25, congested=True), schedules=TWO_ZONES)
    assert amounts(case, "USRP") == {"A": 300_00, "B": 50_00}
    # $2,050 is left, and load in the west still bears its share.
    assert amounts(case, "RPRSUPLIFT") == {"A": 1_230_00, "B": 820_00}


def test_each_area_is_rounded_by_itself_and_a_qse_gets_one_amount():
    zones = [bought(zone, mcpc=N("0.005"), congested=True) for zone in ("NORTH", "SOUTH", "EMPTY")]
    case = market(*zones, schedules=[schedule("A", 2, 1), schedule("A", 2, 1, "SOUTH")])
    assert [each.cents for each in settle(case).amounts if each.charge_type == "USRP"] == [2]


def test_the_uplift_takes_in_local_costs_and_congestion_rights_rounded_once():
    constraints = [ConstraintRow(csc, HOUR, N("0.5"), N("100.01"), N(25)) for csc in ("N_H", "S_N")]
    case = market(bought(local_cost=150), constraints=constraints)
    # 1,200 + 150 + 100.01 − 50 − 400
    assert amounts(case, "RPRSUPLIFT") == {"A": 200_00, "B": 300_00, "C": 500_01}


def test_what_is_overcollected_goes_back_by_load():
    assert amounts(market(bought(cost=300)), "RPRSUPLIFT") == {"A": -20_00, "B": -30_00, "C": -50_00}


def test_load_is_summed_over_zones_before_a_negative_total_counts_as_zero():
    rows = [schedule("A", 40, 40), schedule("A", -10, 0, "WEST"), schedule("B", 10, 10), schedule("C", -9, 0)]
    assert amounts(market(schedules=rows), "RPRSUPLIFT") == {"A": 900_00, "B": 300_00}


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        (changed(market(), "schedules", hour=HOUR + 4), "no row in 2006-07-17 hour ending 17"),
        (market(bought(), bought("SOUTH", mcpc=11)), "must agree on the MCPC, but have NORTH 10, SOUTH 11"),
        (changed(market(), "schedules", aml_mw=0), "no QSE has load above zero"),
        (market(bought(procured_mw=-1), schedules=[schedule("A", 1, 1)]), "procured_mw"),
    ],
)
def test_an_hour_that_cannot_be_charged_is_refused_with_the_cause(case, cause):
    assert cause in only_fault(case)


def test_constraints_in_an_hour_with_no_reserve_get_a_warning_and_change_nothing():
    case = market(constraints=[ConstraintRow("N_H", HOUR + 4, N(10), N(10))])
    assert "hour ending 18 are ignored" in warnings(case)[0]
    assert settle(case).amounts == settle(market()).amounts
