"""Every date here was counted out on a calendar, from the rule that its test names."""

from datetime import date

import pytest

from market.calendar import Calendar, Statement, built_in_holidays
from market.models import Holiday, StatementDate

pytestmark = pytest.mark.django_db
day = date.fromisoformat


def listed(calendar, year):
    return " ".join(f"{each:%m-%d}" for each in built_in_holidays(calendar, year))


def test_ercot_works_on_some_days_when_the_banks_are_shut_and_the_other_way_around():
    assert listed("business", 2025) == "01-01 01-20 05-26 07-04 09-01 11-27 11-28 12-24 12-25"
    assert listed("bank", 2025) == "01-01 01-20 02-17 05-26 06-19 07-04 09-01 10-13 11-11 11-27 12-25"


def test_a_saturday_holiday_closes_ercot_on_the_friday_and_the_banks_on_no_day():
    calendar = Calendar()
    for friday in (day("2026-07-03"), day("2021-12-31")):
        assert (calendar.is_business_day(friday), calendar.is_bank_day(friday)) == (False, True)
    monday = day("2021-07-05")
    assert (calendar.is_business_day(monday), calendar.is_bank_day(monday)) == (False, False)


@pytest.mark.parametrize(
    ("year", "days"), [(2020, [24, 25]), (2021, [23, 24]), (2022, [23, 26]), (2023, [25, 26])]
)
def test_christmas_is_always_two_weekdays(year, days):
    assert [
        each.day for each, name in built_in_holidays("business", year).items() if "Christmas" in name
    ] == days


@pytest.mark.parametrize(
    ("operating_day", "initial"),
    [
        ("2021-02-13", "2021-02-18"),  # Saturday + 5 is a Thursday
        ("2021-02-15", "2021-02-22"),  # Monday + 5 is a Saturday
        ("2021-02-10", "2021-02-15"),  # Presidents' Day is a Business Day
        ("2025-11-25", "2025-12-02"),  # the third Business Day is later: 26 November, 1 and 2 December
        ("2025-11-26", "2025-12-03"),
        ("2026-01-14", "2026-01-20"),  # + 5 is Martin Luther King Jr. Day
        ("2025-12-23", "2025-12-30"),  # 26, 29 and 30 December
    ],
)
def test_the_initial_statement_is_the_later_of_five_days_and_three_business_days(operating_day, initial):
    assert Calendar().statement_date(day(operating_day), Statement.INITIAL) == day(initial)


@pytest.mark.parametrize(
    ("operating_day", "final", "true_up"),
    [("2021-02-13", "2021-04-09", "2021-08-12"), ("2021-02-15", "2021-04-12", "2021-08-16")],
)
def test_later_statements_move_on_to_a_business_day(operating_day, final, true_up):
    dates = [Calendar().statement_date(day(operating_day), each) for each in ("final", "true_up")]
    assert dates == [day(final), day(true_up)]


def test_the_claim_deadline_is_sixty_days_on_and_does_not_move_for_a_weekend():
    assert Calendar().claim_deadline(day("2021-02-13")) == day("2021-04-19")
    assert Calendar().claim_deadline(day("2021-02-12")) == day("2021-04-18")  # a Sunday


def test_an_actual_statement_date_moves_that_days_deadline_alone():
    StatementDate.objects.create(operating_day="2021-02-13", statement="initial", posted="2021-03-01")
    deadlines = [Calendar().claim_deadline(day(each)) for each in ("2021-02-13", "2021-02-14")]
    assert deadlines == [day("2021-04-30"), day("2021-04-20")]


def test_no_dispute_is_new_in_the_twenty_business_days_before_the_true_up():
    days = ("2021-07-14", "2021-07-15", "2021-08-11", "2021-08-12")
    barred = [Calendar().bars_new_disputes(day("2021-02-13"), day(each)) for each in days]
    assert barred == [False, True, True, False]


def test_business_days_skip_weekends_and_holidays_in_both_directions():
    assert Calendar().business_days_after(day("2025-12-19"), 10) == day("2026-01-07")
    assert Calendar().business_days_after(day("2026-01-07"), -10) == day("2025-12-19")


@pytest.mark.parametrize(
    ("dated", "due", "payout"),
    [
        ("2025-02-13", "2025-02-18", "2025-02-19"),  # the banks shut for Presidents' Day
        ("2025-11-24", "2025-11-26", "2025-12-01"),  # ERCOT is shut on the Friday after Thanksgiving
        ("2025-11-25", "2025-12-01", "2025-12-02"),  # so nothing falls due on it, though the banks are open
        ("2025-11-26", "2025-12-01", "2025-12-02"),  # but it counts as one of the two days
        ("2026-07-01", "2026-07-06", "2026-07-07"),  # only ERCOT keeps a Saturday's holiday on the Friday
        ("2026-11-24", "2026-11-30", "2026-12-01"),
        ("2026-12-22", "2026-12-28", "2026-12-29"),  # the banks are open on Christmas Eve
        ("2025-10-08", "2025-10-10", "2025-10-14"),  # Columbus Day
    ],
)
def test_an_invoice_is_due_and_paid_out_on_days_when_ercot_and_the_banks_are_open(dated, due, payout):
    assert (Calendar().invoice_due(day(dated)), Calendar().payout_day(day(due))) == (day(due), day(payout))


def test_staff_can_move_a_holiday_in_one_list_without_touching_the_other():
    Holiday.objects.create(calendar="business", day="2025-12-24", name="Christmas Eve", is_closed=False)
    Holiday.objects.create(calendar="business", day="2025-12-26", name="Christmas")
    calendar = Calendar()
    assert calendar.business_days_after(day("2025-12-23"), 2) == day("2025-12-29")
    assert (calendar.is_business_day(day("2025-12-24")), calendar.is_bank_day(day("2025-12-26"))) == (
        True,
        True,
    )
