"""The cap watch: the Peaker Net Margin and the Emergency Pricing Program. Protocols 4.4.11.

It only proposes periods. ERCOT's staff declare the real ones.
"""

from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple

from settlement.rules.case import Case
from settlement.rules.faults import BadInput, Fault, Findings
from settlement.rules.intervals import (
    Hour,
    Interval,
    Window,
    day_of,
    days_between,
    hour_of,
    interval_at,
    interval_text,
    next_full_hour,
    operating_day,
    start_of,
)
from settlement.rules.money import ZERO, Exact
from settlement.rules.parameters import parameter
from settlement.rules.periods import NPRR1216_BEGAN
from settlement.rules.rows import AlertRow, PeriodKind, PeriodRow

TABLES = ("prices", "fuel_index", "alerts", "parameters")
HUB_AVERAGE, SYSTEM_LAMBDA = "HB_HUBAVG", "SYSTEM_LAMBDA"
STAND_IN = "a market gas price, standing in for ERCOT's Fuel Index Price"
PEAKER_HEAT_RATE = 10
INTERVALS_IN_24_HOURS = 96
ECAP_TRIGGER = 48  # intervals at the HCAP, of the last 24 hours'


class MarginDay(NamedTuple):
    """The Peaker Net Margin, exact, in $/MW."""

    day: date
    daily: Exact
    cumulative: Exact  # since January 1
    threshold: Exact


class HcapCount(NamedTuple):
    """How many of the last 96 intervals were at the HCAP. None while an ECAP period stops the count."""

    interval: Interval
    at_hcap: int | None


@dataclass(frozen=True)
class CapWatch:
    margins: Sequence[MarginDay]  # every day from 1 January
    counts: Sequence[HcapCount]  # every interval of those days, from 5 December 2025
    system_price: str  # the settlement point that was counted
    periods: Sequence[PeriodRow]  # in order of start
    warnings: Sequence[Fault]
    stand_in_days: int = 0  # of the margin's, those whose FIP is a stand-in

    @property
    def crossings(self) -> list[MarginDay]:
        return crossings(self.margins)


def watch_caps(case: Case) -> CapWatch:
    """Reads `TABLES` alone. Raises `BadInput` with all that is missing."""
    hub = case.prices_at(HUB_AVERAGE)
    if not hub:
        message = f"no price for {HUB_AVERAGE}, on which the Peaker Net Margin rests"
        raise BadInput([Fault(message, file="prices")])
    days = days_between(date(day_of(min(hub)).year, 1, 1), day_of(max(hub)))
    counted_days = [day for day in days if day >= NPRR1216_BEGAN]
    system_price = SYSTEM_LAMBDA if case.prices_at(SYSTEM_LAMBDA) else HUB_AVERAGE
    fips = {row.operating_day: row.fip for row in case.fuel_index if row.fip is not None}

    findings = Findings()
    _require_prices(case, HUB_AVERAGE, days, findings)
    if system_price == SYSTEM_LAMBDA:
        _require_prices(case, SYSTEM_LAMBDA, counted_days, findings)
        _warn_of_uncounted(case.prices_at(SYSTEM_LAMBDA), days, findings)
    if unpriced := [day for day in days if day not in fips]:
        findings.fault(Fault(f"no FIP for {unpriced[0]}", "fuel_index", column="fip", count=len(unpriced)))
    findings.raise_if_faulty()

    margins = list(_margins(case, days, fips))
    counts, periods = emergency_pricing(_at_hcap(case, system_price, counted_days), case.alerts)
    periods += filter(None, (lcap_period(crossing.day) for crossing in crossings(margins)))
    periods.sort(key=lambda period: (period.window.start, period.kind))
    return CapWatch(margins, counts, system_price, periods, findings.warnings, stand_in_days(case, margins))


def stand_in_days(case: Case, margins: Iterable[MarginDay]) -> int:
    return len(
        {row.operating_day for row in case.fuel_index if row.stand_in} & {each.day for each in margins}
    )


def daily_margin(hub_prices: Iterable[Exact], fip: Exact) -> Exact:
    """What a peaker would have cleared in one day, over its fuel, for each MW."""
    return sum((max(ZERO, price - PEAKER_HEAT_RATE * fip) for price in hub_prices), ZERO) / 4


def crossings(margins: Iterable[MarginDay]) -> list[MarginDay]:
    """Each year's first day that ends above the threshold."""
    first: dict[int, MarginDay] = {}
    for margin in margins:
        if margin.cumulative > margin.threshold:
            first.setdefault(margin.day.year, margin)
    return list(first.values())


def lcap_period(crossed: date) -> PeriodRow | None:
    """To the end of the year, from the next day; since NPRR1216, from the day after that (4.4.11.1)."""
    first = crossed + timedelta(days=2 if crossed >= NPRR1216_BEGAN else 1)
    if first.year != crossed.year:
        return None
    last = date(crossed.year, 12, 31)
    return PeriodRow(PeriodKind.LCAP, Window(operating_day(first).start, operating_day(last).end))


def emergency_pricing(
    at_hcap: Iterable[tuple[Interval, bool]], alerts: Sequence[AlertRow]
) -> tuple[list[HcapCount], list[PeriodRow]]:
    """The rolling count over unbroken intervals, and the ECAP periods that it sets off."""
    counts, periods = [], list[PeriodRow]()
    recent: deque[bool] = deque(maxlen=INTERVALS_IN_24_HOURS)
    for interval, is_at_hcap in at_hcap:
        if periods and interval < periods[-1].window.end:
            counts.append(HcapCount(interval, None))
            continue
        recent.append(is_at_hcap)
        counts.append(HcapCount(interval, count := sum(recent)))
        if count >= ECAP_TRIGGER:
            periods.append(PeriodRow(PeriodKind.ECAP, ecap_window(hour_of(interval) + 4, alerts)))
            recent.clear()
    return counts, periods


def ecap_window(start: Hour, alerts: Iterable[AlertRow]) -> Window:
    """24 elapsed hours, or until 24 hours after the last alert that reaches into it."""
    end = start + INTERVALS_IN_24_HOURS
    for alert in sorted(alerts):
        if interval_at(alert.start) < end and alert.end > start_of(start):
            end = max(end, next_full_hour(alert.end) + INTERVALS_IN_24_HOURS)
    return Window(start, end)


def _margins(case: Case, days: Iterable[date], fips: Mapping[date, Exact]) -> Iterator[MarginDay]:
    hub, cumulative = case.prices_at(HUB_AVERAGE), ZERO
    for day in days:
        daily = daily_margin((hub[interval] for interval in operating_day(day).intervals), fips[day])
        cumulative = daily if (day.month, day.day) == (1, 1) else cumulative + daily
        yield MarginDay(day, daily, cumulative, parameter(case.parameters, "PNM_THRESHOLD", day))


def _at_hcap(case: Case, point: str, days: Iterable[date]) -> Iterator[tuple[Interval, bool]]:
    prices = case.prices_at(point)
    for day in days:
        hcap = parameter(case.parameters, "HCAP", day)
        for interval in operating_day(day).intervals:
            yield interval, prices[interval] >= hcap


def _require_prices(case: Case, point: str, days: Sequence[date], findings: Findings) -> None:
    prices = case.prices_at(point)
    if gaps := [each for day in days for each in operating_day(day).intervals if each not in prices]:
        message = (
            f"no price for {point} in {interval_text(gaps[0])}; "
            f"the cap watch needs every interval from {days[0]} through {days[-1]}"
        )
        findings.fault(Fault(message, file="prices", count=len(gaps)))


def _warn_of_uncounted(prices: Iterable[Interval], days: Sequence[date], findings: Findings) -> None:
    began = operating_day(NPRR1216_BEGAN).start
    watched = Window(operating_day(days[0]).start, operating_day(days[-1]).end).intervals
    if outside := [interval for interval in prices if interval >= began and interval not in watched]:
        message = (
            f"the {SYSTEM_LAMBDA} price of {interval_text(min(outside))} is not counted: "
            f"the {HUB_AVERAGE} prices run only from {days[0]} through {days[-1]}"
        )
        findings.warn(Fault(message, file="prices", count=len(outside)))
