"""When staff must be told that a cap is near, or that a period is waiting to be declared."""

from collections.abc import Iterator, Sequence
from datetime import timedelta
from typing import NamedTuple

from accounts import clock
from market.calendar import Calendar
from market.caps.year_watch import YearWatch
from settlement.rules.cap_watch import ECAP_TRIGGER, STAND_IN
from settlement.rules.intervals import day_of, interval_at, start_of
from settlement.rules.money import Exact
from settlement.rules.rows import PeriodKind, PeriodRow
from web import wording

NEAR_THRESHOLD = Exact(4, 5)
NEAR_TRIGGER = ECAP_TRIGGER // 2
STILL_NEWS = timedelta(days=2)


class Alarm(NamedTuple):
    key: str
    title: str
    detail: str
    proposal: PeriodRow | None = None


def hours(intervals: int) -> str:
    return wording.number(Exact(intervals, 4))


def declared_as(proposal: PeriodRow, declared: Sequence[PeriodRow]) -> PeriodRow | None:
    """Staff may give their own dates, so any period of its kind that meets it will do."""
    same = (each for each in declared if each.kind == proposal.kind and each.window.overlap(proposal.window))
    return next(same, None)


def alarms(watch: YearWatch, declared: Sequence[PeriodRow], calendar: Calendar) -> Iterator[Alarm]:
    """Only what staff can still act on: loading an old year warns nobody."""
    for proposal in watch.proposals:
        is_open = clock.today() <= calendar.claim_deadline(day_of(proposal.window.end - 1))
        same = declared_as(proposal, declared)
        if is_open and not same:
            yield Alarm(
                f"{proposal.kind} from {proposal.window.start}",
                f"An {proposal.kind} period is proposed",
                f"{cause(watch, proposal)} The period would run from {wording.window(proposal.window)}.",
                proposal,
            )
        elif same and _runs_on(proposal, same):
            yield Alarm(
                f"{proposal.kind} until {proposal.window.end}",
                "The ECAP period may run longer than was declared",
                f"By the prices and alerts that are loaded it ends on "
                f"{wording.moment(start_of(proposal.window.end))}. Correct the period if that is so.",
            )
    if watch.margins and not watch.crossing and watch.year == clock.today().year:
        last = watch.margins[-1]
        if last.cumulative >= NEAR_THRESHOLD * last.threshold > 0:
            share = wording.number(int(100 * last.cumulative / last.threshold))
            yield Alarm(
                f"margin near in {watch.year}",
                "The Peaker Net Margin is near its threshold",
                f"It was at {share}% of the threshold at the end of {wording.day(last.day)}."
                + _caveat(watch),
            )
    count = watch.counts[-1] if watch.counts else None
    if (
        count
        and NEAR_TRIGGER <= count < ECAP_TRIGGER
        and watch.last_counted >= interval_at(clock.now() - STILL_NEWS)
    ):
        yield Alarm(
            f"hours near on {day_of(watch.last_counted)}",
            "Prices are close to triggering the emergency cap",
            f"They were at the HCAP for {hours(count)} of the 24 hours to "
            f"{wording.moment(start_of(watch.last_counted + 1))}. "
            f"An ECAP period begins when that reaches {hours(ECAP_TRIGGER)}.",
        )


def _runs_on(proposal: PeriodRow, declared: PeriodRow) -> bool:
    """An alert can prolong an ECAP period after it has been declared."""
    is_news = proposal.window.end >= interval_at(clock.now() - STILL_NEWS)
    return proposal.kind == PeriodKind.ECAP and is_news and proposal.window.end > declared.window.end


def cause(watch: YearWatch, proposal: PeriodRow) -> str:
    if proposal.kind == PeriodKind.LCAP and watch.crossing:
        day = wording.day(watch.crossing.day)
        return f"The Peaker Net Margin passed its threshold on {day}.{_caveat(watch)}"
    return f"Prices were at the HCAP for {hours(ECAP_TRIGGER)} hours in 24."


def _caveat(watch: YearWatch) -> str:
    return f" It rests on {STAND_IN}." if watch.stand_in_days else ""
