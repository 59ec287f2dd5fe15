from datetime import date

import pytest

from settlement.rules.case import Case
from settlement.rules.engine import estimate
from settlement.rules.faults import Findings
from settlement.rules.fuel import delivered, fuel_by_interval, spread_conflicts
from settlement.rules.intervals import Window, gas_day
from settlement.rules.rows import Spread, Unit
from tests.settlement.rules.build import DAY, NOON, N, deal, decide, meter, only_fault, peaker, window

NEXT_DAY = date(2021, 2, 16)
HOUR = Window(NOON, NOON + 4)


def mmbtu(day, *fuel, generation=()):
    spread = fuel_by_interval(Case(fuel=fuel, generation=generation), "UNIT", day, Findings())
    return [spread[interval].mmbtu for interval in sorted(spread)]


@pytest.mark.parametrize(
    ("unit", "heat_content", "expected"),
    [(Unit.MMBTU, None, 1000), (Unit.DTH, None, 1000), (Unit.THERM, None, 100), (Unit.MCF, N("1.037"), 1037)],
)
def test_quantity_becomes_mmbtu_and_the_price_is_per_unit_bought(unit, heat_content, expected):
    assert delivered(deal(unit=unit, heat_content=heat_content)) == (expected, 300_000)


def test_barrels_with_no_heat_content_are_refused():
    assert "no heat_content for the unit bbl in deal D1" in only_fault(peaker(fuel=[deal(unit=Unit.BBL)]))


def test_retained_fuel_raises_the_price_of_what_arrives():
    fuel = delivered(deal(retention_pct=4))
    assert (fuel.mmbtu, fuel.price) == (960, N("312.5"))


def test_variable_charges_count_and_fixed_charges_never_do():
    assert delivered(deal(variable_charges=2000, fixed_charges=99_000)).price == 302


def test_a_gas_day_puts_60_parts_on_its_own_date_and_36_on_the_next():
    row = deal(gas_day(DAY), quantity=960)
    assert (mmbtu(DAY, row), mmbtu(NEXT_DAY, row)) == ([10] * 60, [10] * 36)


def test_only_on_spreads_over_the_whole_window_but_counts_on_one_day():
    row = deal(gas_day(DAY), quantity=960, only_on=NEXT_DAY)
    assert (mmbtu(DAY, row), mmbtu(NEXT_DAY, row)) == ([], [10] * 36)


def test_fuel_is_spread_outside_the_effective_period_too():
    (paid,) = estimate(peaker(fuel=[deal(HOUR)]))
    assert paid.amf == 250


def test_spread_by_output_follows_the_meter_and_takes_a_negative_reading_as_zero():
    generation = [meter(NOON + offset, rtmg=rtmg) for offset, rtmg in enumerate([30, -5, 0, 10])]
    assert mmbtu(DAY, deal(HOUR, spread=Spread.OUTPUT), generation=generation) == [750, 0, 0, 250]


def test_spread_by_output_gives_no_fuel_where_there_was_no_output():
    assert mmbtu(DAY, deal(spread=Spread.OUTPUT), generation=[meter(rtmg=0)]) == []


def test_spread_by_output_needs_the_meter_for_the_whole_window():
    fault = only_fault(peaker(fuel=[deal(HOUR, spread=Spread.OUTPUT)]))
    assert "no row for UNIT in 2021-02-15 hour ending 13 interval 2" in fault
    assert "deal D1" in fault
    assert "2 more" in fault


def test_a_window_that_touches_no_claimed_day_needs_no_meter():
    elsewhere = deal(gas_day(NEXT_DAY), deal="D2", spread=Spread.OUTPUT)
    assert estimate(peaker(fuel=[deal(), elsewhere]))[0].amf == 1000


def test_rows_that_meet_must_be_spread_the_same_way():
    case = peaker(fuel=[deal(HOUR), deal(deal="D2", spread=Spread.OUTPUT)])
    assert "deal D1 spread even and deal D2 spread by output" in only_fault(case)


def test_rows_that_never_count_together_may_be_spread_differently():
    both_days = window("2021-02-15", "2021-02-17")
    rows = [
        deal(both_days, only_on=DAY),
        deal(both_days, only_on=NEXT_DAY, spread=Spread.OUTPUT),
        deal(both_days, resource="OTHER", spread=Spread.OUTPUT),
    ]
    assert list(spread_conflicts(rows)) == []


@pytest.mark.parametrize(
    ("decisions", "amf", "wafp"),
    [
        ([], 400, 200),
        ([decide("WAFP", 250)], 400, 250),
        ([decide("AMF", 150)], 150, 200),
        ([decide("AMF", 900)], 400, 200),
        ([decide("AMF", 0)], 0, 200),
    ],
)
def test_price_is_weighted_by_volume_and_each_decision_moves_only_its_own_input(decisions, amf, wafp):
    fuel = [deal(quantity=300), deal(deal="D2", quantity=100, price=-100)]
    (paid,) = estimate(peaker(fuel=fuel, decisions=decisions))
    assert (paid.amf, paid.wafp) == (amf, wafp)


@pytest.mark.parametrize(
    ("decision", "cause"),
    [
        (decide("AMF", -1), "zero or more"),
        (decide("WAFP"), "needs a value"),
        (decide("AHR", 0), "above zero"),
    ],
)
def test_an_impossible_decision_is_refused(decision, cause):
    with_cause = only_fault(peaker(decisions=[decision], prices=[peaker().prices[0]._replace(price=N(1))]))
    assert cause in with_cause


def test_two_decisions_on_one_input_may_touch_but_not_overlap():
    touching = [decide("WAFP", 250), decide("WAFP", 1, Window(NOON + 1, NOON + 2)), decide("AMF", 9, HOUR)]
    assert estimate(peaker(decisions=touching))[0].wafp == 250
    overlapping = [decide("WAFP", 250), decide("WAFP", 260, HOUR)]
    assert "two WAFP decisions for UNIT overlap" in only_fault(peaker(decisions=overlapping))


def test_a_long_window_costs_no_more_readings_of_the_meter_for_each_deal_or_day(monkeypatch):
    span = Window(gas_day(DAY).start - 96 * 50, gas_day(DAY).end + 96 * 50)
    readings, metered = [], Case.metered
    monkeypatch.setattr(Case, "metered", lambda *asked: readings.append(asked) or metered(*asked))
    generation = [meter(interval=each, rtmg=1) for each in span.intervals]
    fuel = [
        deal(deal=f"D{n}", window=span, quantity=len(generation), spread=Spread.OUTPUT) for n in range(20)
    ]
    assert mmbtu(DAY, *fuel, generation=generation) == [20] * 96
    assert len(readings) <= 96
