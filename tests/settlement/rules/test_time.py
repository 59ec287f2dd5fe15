from datetime import date

import pytest

from settlement.rules.engine import settle
from settlement.rules.intervals import Label, find_interval, gas_day, label, operating_day, time_text
from settlement.rules.parameters import parameter
from settlement.rules.periods import effective_intervals, rule_set
from settlement.rules.results import totals
from settlement.rules.rows import ClaimRow, ParameterRow, PeriodKind, PeriodRow, PriceRow, RuleSet
from tests.settlement.rules.build import (
    DAY,
    N,
    at,
    cop,
    deal,
    faults,
    load,
    meter,
    only_fault,
    peaker,
    window,
)

SPRING, AUTUMN = date(2021, 3, 14), date(2021, 11, 7)


def hours_ending(day):
    return [label(interval).hour_ending for interval in operating_day(day).intervals[::4]]


def test_the_spring_day_has_no_hour_ending_3():
    assert hours_ending(SPRING) == [1, 2, *range(4, 25)]
    assert find_interval(Label(SPRING, 3, 1, False)) is None


def test_the_autumn_day_has_hour_ending_2_twice_and_they_differ():
    assert hours_ending(AUTUMN) == [1, 2, 2, *range(3, 25)]
    first, second = (find_interval(Label(AUTUMN, 2, 3, repeated)) for repeated in (False, True))
    assert (time_text(first), time_text(second)) == ("2021-11-07 01:30-05:00", "2021-11-07 01:30-06:00")
    assert find_interval(Label(DAY, 2, 1, True)) is None


def test_a_gas_day_over_a_clock_change_is_short_or_long():
    days = (date(2021, 3, 13), SPRING, date(2021, 11, 6))
    assert [len(gas_day(day).intervals) for day in days] == [92, 96, 100]


@pytest.mark.parametrize(("day", "count"), [(SPRING, 92), (DAY, 96), (AUTUMN, 100)])
def test_a_day_is_paid_and_charged_in_each_of_its_intervals(day, count):
    whole = operating_day(day)
    result = settle(
        peaker(
            periods=[PeriodRow(PeriodKind.LCAP, whole)],
            claims=[ClaimRow("UNIT", day)],
            fuel=[deal(whole, quantity=100_000)],
            prices=[PriceRow(each, "NODE", N(2000)) for each in whole.intervals],
            generation=[meter(each) for each in whole.intervals],
            load=[load("RETAIL", 100, each) for each in whole.intervals],
            cop=[cop(hour=each) for each in whole.intervals[::4]],
        )
    )
    assert totals(result.amounts)["GEN", "OPLPAMT"] == -25_125_00 * count
    assert totals(result.amounts)["RETAIL", "LCAPCSAMT"] == 25_125_00 * count


def test_an_old_day_keeps_its_old_parameter():
    assert parameter([], "HCAP", date(2021, 12, 31)) == 9000
    assert parameter([], "HCAP", date(2022, 1, 1)) == 5000


def test_a_change_that_has_begun_wins_even_over_a_later_built_in_value():
    changes = [ParameterRow("HCAP", N(7000), date(2021, 6, 1)), ParameterRow("HCAP", N(1), date(2030, 1, 1))]
    assert parameter(changes, "HCAP", date(2021, 5, 31)) == 9000
    assert parameter(changes, "HCAP", date(2023, 1, 1)) == 7000


def test_each_day_of_a_period_takes_the_rules_in_force_unless_the_period_names_its_own():
    period = PeriodRow(PeriodKind.LCAP, window("2025-12-04", "2025-12-06"))
    assert rule_set([period], date(2025, 12, 4)) == "nprr1086"
    assert rule_set([period], date(2025, 12, 5)) == "nprr1216"
    assert rule_set([period], date(2025, 12, 6)) is None
    assert rule_set([period._replace(rules=RuleSet.NPRR1086)], date(2025, 12, 5)) == "nprr1086"


def test_overlapping_periods_count_an_interval_once():
    windows = (window("2021-02-14 23:00", "2021-02-15 00:30"), window("2021-02-15 00:15", "2021-02-15 00:45"))
    periods = [PeriodRow(PeriodKind.LCAP, each) for each in windows]
    assert effective_intervals(periods, DAY) == [at(f"2021-02-15 00:{m}") for m in ("00", "15", "30")]


def test_two_rule_sets_on_one_day_are_refused_even_if_the_periods_do_not_meet():
    evening = PeriodRow(PeriodKind.LCAP, window("2021-02-15 20:00", "2021-02-15 21:00"), RuleSet.NPRR1216)
    case = peaker(periods=[*peaker().periods, evening])
    assert any("2021-02-15 has two rule sets" in fault for fault in faults(case))


def test_an_ecap_period_cannot_take_the_2021_rules():
    case = peaker(periods=[peaker().periods[0]._replace(kind=PeriodKind.ECAP)])
    assert "gets nprr1086 on 2021-02-15, which has no ECAP" in only_fault(case)
