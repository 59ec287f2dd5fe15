"""One year of the cap watch, from data that may stop short or have holes."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from itertools import takewhile
from typing import Any

from settlement.rules import cap_watch
from settlement.rules.cap_watch import HUB_AVERAGE, SYSTEM_LAMBDA, MarginDay
from settlement.rules.case import Case
from settlement.rules.intervals import Interval, Window, day_of, days_between, operating_day
from settlement.rules.money import Exact
from settlement.rules.parameters import parameter
from settlement.rules.periods import NPRR1216_BEGAN
from settlement.rules.rows import PeriodKind, PeriodRow


@dataclass(frozen=True)
class YearWatch:
    year: int
    margins: list[MarginDay]  # from 1 January, for as long as no price or FIP is missing
    stopped_by: str  # the table that the next day lacks, if there are prices beyond it
    system_price: str
    first_counted: Interval
    counts: list[int | None]  # for each interval from the first: None in an ECAP period, or with no price
    unpriced: int  # how many of those have no price
    proposals: list[PeriodRow]
    stand_in_days: int = 0

    @property
    def crossing(self) -> MarginDay | None:
        return next(iter(cap_watch.crossings(self.margins)), None)

    @property
    def last_counted(self) -> Interval:
        return self.first_counted + len(self.counts) - 1

    def as_json(self) -> dict[str, Any]:
        """Cap readings and studies are stored in this format, so no key or position is ever changed."""
        return {
            "year": self.year,
            "margins": [list(map(str, (m.day, m.daily, m.cumulative, m.threshold))) for m in self.margins],
            "stopped_by": self.stopped_by,
            "system_price": self.system_price,
            "first_counted": self.first_counted,
            "counts": self.counts,
            "unpriced": self.unpriced,
            "proposals": [(period.kind, *period.window) for period in self.proposals],
            **({"stand_in_days": self.stand_in_days} if self.stand_in_days else {}),
        }

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "YearWatch":
        margins = [MarginDay(date.fromisoformat(day), *map(Exact, rest)) for day, *rest in stored["margins"]]
        proposals = [PeriodRow(PeriodKind(kind), Window(*ends)) for kind, *ends in stored["proposals"]]
        return cls(**{**stored, "margins": margins, "proposals": proposals})


def watch_year(case: Case, year: int) -> YearWatch:
    """The case may begin in the December before, since the rolling count runs on across New Year."""
    days = days_between(date(year, 1, 1), date(year, 12, 31))
    span = Window(operating_day(days[0]).start, operating_day(days[-1]).end)
    margins, stopped_by = _margins(case, days, span)
    point = (
        SYSTEM_LAMBDA if any(each >= span.start for each in case.prices_at(SYSTEM_LAMBDA)) else HUB_AVERAGE
    )
    prices = case.prices_at(point)
    began = operating_day(NPRR1216_BEGAN).start
    priced = [each for each in prices if began <= each < span.end]
    watched = range(min(priced), max(priced) + 1) if priced else range(0)
    hcap = {day: parameter(case.parameters, "HCAP", day) for day in set(map(day_of, priced))}
    counts, periods = cap_watch.emergency_pricing(
        ((each, each in prices and prices[each] >= hcap[day_of(each)]) for each in watched), case.alerts
    )
    first = min((each for each in priced if each >= span.start), default=span.end)
    counted = [count for count in counts if count.interval >= first]
    proposals = [period for period in periods if period.window.start > span.start]
    proposals += filter(None, (cap_watch.lcap_period(each.day) for each in cap_watch.crossings(margins)))
    return YearWatch(
        year=year,
        margins=margins,
        stopped_by=stopped_by,
        system_price=point,
        first_counted=first,
        counts=[at_hcap if interval in prices else None for interval, at_hcap in counted],
        unpriced=sum(interval not in prices for interval, _ in counted),
        proposals=sorted(proposals, key=lambda period: period.window),
        stand_in_days=cap_watch.stand_in_days(case, margins),
    )


def _margins(case: Case, days: list[date], span: Window) -> tuple[list[MarginDay], str]:
    hub = case.prices_at(HUB_AVERAGE)
    indexed = {row.operating_day for row in case.fuel_index if row.fip is not None}
    priced = list(takewhile(lambda day: all(each in hub for each in operating_day(day).intervals), days))
    whole = list(takewhile(indexed.__contains__, priced))
    end = operating_day(whole[-1]).end if whole else span.start
    if len(whole) < len(priced):
        stopped_by = "fuel_index"
    else:
        # Today's prices are still coming in, which is no gap.
        next_day = operating_day(day_of(end))
        stopped_by = "prices" if any(next_day.end <= each < span.end for each in hub) else ""
    if not whole:
        return [], stopped_by
    prices = [
        row for row in case.prices if row.settlement_point == HUB_AVERAGE and span.start <= row.interval < end
    ]
    watch = cap_watch.watch_caps(Case(prices=prices, fuel_index=case.fuel_index, parameters=case.parameters))
    return list(watch.margins), stopped_by
