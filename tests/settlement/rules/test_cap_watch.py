from dataclasses import replace
from datetime import UTC, date, datetime

import pytest

from settlement.rules.cap_watch import ecap_window, lcap_period, watch_caps
from settlement.rules.case import Case
from settlement.rules.intervals import CENTRAL, day_of, days_between, time_text
from settlement.rules.rows import AlertRow, FuelIndexRow, ParameterRow, PriceRow
from tests.settlement.rules.build import N, at, changed, faults, only_fault, window

# So high that only a test that lowers it sees an LCAP period.
NO_THRESHOLD = ParameterRow("PNM_THRESHOLD", N(10**9))


def series(point, whole, spikes):
    prices = dict.fromkeys(whole.intervals, N(20))
    for start, count, price in spikes:
        prices |= dict.fromkeys(range(at(start), at(start) + count), N(price))
    return [PriceRow(interval, point, price) for interval, price in prices.items()]


def year(*spikes, start="2026-01-01", end="2026-01-08", parameters=(NO_THRESHOLD,)):
    """$20 power and $3 gas, but for each spike: its start, its number of intervals and its price."""
    whole = window(start, end)
    return Case(
        prices=series("HB_HUBAVG", whole, spikes),
        fuel_index=[FuelIndexRow(day, N(3)) for day in days_between(day_of(whole.start), day_of(whole.end))],
        parameters=parameters,
    )


def with_lambda(case, *spikes, start="2026-01-01", end="2026-01-08"):
    return replace(case, prices=[*case.prices, *series("SYSTEM_LAMBDA", window(start, end), spikes)])


def proposed(case):
    return [f"{period.kind} {period.window}" for period in watch_caps(case).periods]


def alert(start, end):
    moments = (datetime.fromisoformat(each).replace(tzinfo=CENTRAL) for each in (start, end))
    return AlertRow(*(moment.astimezone(UTC) for moment in moments))


def test_the_margin_adds_a_quarter_of_each_price_above_ten_times_the_fip_and_stays_exact():
    watch = watch_caps(year(("2026-01-01 10:00", 1, "30.01"), ("2026-01-02 10:00", 2, 130), end="2026-01-03"))
    assert [(each.daily, each.cumulative) for each in watch.margins] == [
        (N("0.0025"), N("0.0025")),
        (50, N("50.0025")),
    ]


def test_the_margin_and_its_crossing_start_again_on_1_january():
    spikes = ("2020-06-01", 4, 1030), ("2021-01-02", 4, 530)
    case = year(
        *spikes, start="2020-01-01", end="2021-01-03", parameters=[ParameterRow("PNM_THRESHOLD", N(99))]
    )
    assert [each.cumulative for each in watch_caps(case).margins[-3:]] == [1000, 0, 500]
    assert proposed(case) == [
        "LCAP 2020-06-02 00:00 to 2021-01-01 00:00",
        "LCAP 2021-01-03 00:00 to 2022-01-01 00:00",
    ]


def test_the_margin_must_end_a_day_above_that_days_threshold():
    at_it = year(("2026-01-02", 4, 130), parameters=[ParameterRow("PNM_THRESHOLD", N(100))])
    assert proposed(at_it) == []
    lowered = replace(
        at_it, parameters=[*at_it.parameters, ParameterRow("PNM_THRESHOLD", N(99), date(2026, 1, 4))]
    )
    assert proposed(lowered) == ["LCAP 2026-01-06 00:00 to 2027-01-01 00:00"]
    assert [each.threshold for each in watch_caps(lowered).margins[2:4]] == [100, 99]


@pytest.mark.parametrize(
    ("crossed", "start"),
    [
        ("2025-12-04", "2025-12-05 00:00"),
        ("2025-12-05", "2025-12-07 00:00"),
        ("2021-12-30", "2021-12-31 00:00"),
        ("2021-12-31", None),
        ("2026-12-29", "2026-12-31 00:00"),
        ("2026-12-30", None),
    ],
)
def test_the_low_cap_starts_a_day_later_since_december_2025_and_never_in_the_next_year(crossed, start):
    period = lcap_period(date.fromisoformat(crossed))
    assert (period and time_text(period.window.start)) == start


@pytest.mark.parametrize(
    ("spikes", "periods"),
    [
        ([("2026-01-02 00:00", 47, 5000)], []),
        ([("2026-01-02 00:00", 96, "4999.99")], []),
        ([("2026-01-02 00:00", 48, 5000)], ["2026-01-02 12:00 to 2026-01-03 12:00"]),
        ([("2026-01-02 00:15", 48, 5000)], ["2026-01-02 13:00 to 2026-01-03 13:00"]),
        (
            [("2026-01-02 00:00", 47, 5000), ("2026-01-02 23:45", 1, 5000)],
            ["2026-01-03 00:00 to 2026-01-04 00:00"],
        ),
        ([("2026-01-02 00:00", 47, 5000), ("2026-01-03 00:00", 1, 5000)], []),
    ],
)
def test_48_of_96_intervals_at_the_high_cap_start_an_ecap_period_on_the_next_full_hour(spikes, periods):
    assert proposed(year(*spikes)) == [f"ECAP {each}" for each in periods]


def test_counting_starts_again_when_the_period_ends():
    assert proposed(year(("2026-01-02", 48 + 96 + 47, 5000))) == ["ECAP 2026-01-02 12:00 to 2026-01-03 12:00"]
    assert (
        proposed(year(("2026-01-02", 48 + 96 + 48, 5000)))[1] == "ECAP 2026-01-04 00:00 to 2026-01-05 00:00"
    )


def test_the_rolling_count_is_given_for_every_interval_and_pauses_during_a_period():
    counts = dict(watch_caps(year(("2026-01-02", 48 + 96 + 2, 5000))).counts)
    assert len(counts) == 7 * 96
    times = ("01 23:45", "02 11:45", "02 12:00", "03 11:45", "03 12:15", "04 12:00", "04 12:15")
    assert [counts[at(f"2026-01-{time}")] for time in times] == [0, 48, None, None, 2, 1, 0]


def test_only_intervals_from_5_december_2025_count_and_the_count_runs_over_new_year():
    spikes = ("2025-12-04 00:00", 96 + 47, 5000), ("2025-12-31 18:00", 48, 5000)
    case = year(*spikes, start="2025-01-01", end="2026-01-02")
    assert proposed(case) == ["ECAP 2026-01-01 06:00 to 2026-01-02 06:00"]
    # Nor is the system price needed before that day.
    assert proposed(with_lambda(case, start="2025-12-05", end="2026-01-02")) == []


def test_the_high_cap_is_that_of_each_intervals_day():
    lowered = [NO_THRESHOLD, ParameterRow("HCAP", N(3000), date(2026, 1, 3))]
    assert proposed(year(("2026-01-02", 96 + 48, 3000), parameters=lowered)) == [
        "ECAP 2026-01-03 12:00 to 2026-01-04 12:00"
    ]


@pytest.mark.parametrize(
    ("alerts", "end"),
    [
        ([("02 09:00", "02 12:00")], "03 12:00"),
        ([("02 09:00", "02 12:01")], "03 13:00"),
        ([("02 15:10", "02 18:00")], "03 18:00"),
        ([("03 11:59", "03 12:20")], "04 13:00"),
        ([("03 12:00", "03 14:00")], "03 12:00"),
        ([("03 17:30", "03 19:05"), ("02 15:10", "02 18:00")], "04 20:00"),
        ([("02 13:00", "02 22:00"), ("02 14:00", "02 15:00")], "03 22:00"),
    ],
)
def test_an_alert_in_force_during_the_period_pushes_its_end(alerts, end):
    rows = [alert(f"2026-01-{start}", f"2026-01-{end}") for start, end in alerts]
    case = replace(year(("2026-01-02", 48, 5000), end="2026-01-03"), alerts=rows)
    assert proposed(case) == [f"ECAP 2026-01-02 12:00 to 2026-01-{end}"]


def test_the_24_hours_are_elapsed_time_over_a_clock_change():
    assert time_text(ecap_window(at("2026-03-07 12:00"), []).end) == "2026-03-08 13:00"
    assert time_text(ecap_window(at("2026-10-31 12:00"), []).end) == "2026-11-01 11:00"
    pushed = ecap_window(at("2026-10-31 00:00"), [alert("2026-10-31 01:00", "2026-10-31 01:30")])
    assert time_text(pushed.end) == "2026-11-01 01:00-06:00"


def test_system_lambda_is_counted_where_there_is_any_and_the_margin_still_rests_on_the_hub():
    hub_only = year(("2026-01-02", 48, 5030))
    both = with_lambda(hub_only, ("2026-01-05", 48, 5000))
    assert [watch_caps(each).system_price for each in (hub_only, both)] == ["HB_HUBAVG", "SYSTEM_LAMBDA"]
    assert proposed(both) == ["ECAP 2026-01-05 12:00 to 2026-01-06 12:00"]
    assert watch_caps(both).margins[-1].cumulative == 60_000


def test_system_prices_beyond_the_last_hub_price_get_a_warning():
    (warning,) = watch_caps(with_lambda(year(), end="2026-01-09")).warnings
    assert "2026-01-08 hour ending 1 interval 1 is not counted" in warning.message


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        (Case(), "no price for HB_HUBAVG"),
        (replace(year(), prices=year().prices[96:]), "HB_HUBAVG in 2026-01-01 hour ending 1 interval 1"),
        (year(end="2026-01-02 23:45"), "HB_HUBAVG in 2026-01-02 hour ending 24 interval 4"),
        (with_lambda(year(), end="2026-01-07"), "SYSTEM_LAMBDA in 2026-01-07 hour ending 1 interval 1"),
        (changed(year(), "fuel_index", fip=None), "no FIP for 2026-01-01 (and 6 more like it)"),
    ],
)
def test_a_gap_is_refused_and_named(case, cause):
    assert cause in only_fault(case, watch_caps)


def test_all_gaps_are_named_at_once():
    case = with_lambda(year(start="2026-01-02"), end="2026-01-03")
    assert len(faults(case, watch_caps)) == 3
