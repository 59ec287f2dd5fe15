"""What a home page shows of an event: its steps, each with its dollars."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from typing import NamedTuple

from disputes.review.queries.queue import EventTotals
from settlement.rules.money import Cents
from web import wording
from web.wording import counted

Days = Sequence[date]


class Progress(StrEnum):
    NOT_BEGUN = "not begun"
    UNDER_WAY = "under way"
    DONE = "done"


class Step(NamedTuple):
    name: str
    progress: Progress
    figure: Cents | str  # words where there is no amount, since that is not zero
    note: str = ""
    url: str = ""  # of the page that the figure comes from

    @property
    def shown(self) -> str:
        return self.figure if isinstance(self.figure, str) else wording.money(self.figure)


class HoldUp(NamedTuple):
    text: str
    url: str


class UnclaimedUnit(NamedTuple):
    """A unit that may have lost money on days that it has not claimed."""

    code: str
    days: list[date]
    is_probable: bool  # and not merely possible
    deadline: date  # the earliest
    is_late: bool
    is_storage: bool
    has_fuel: bool  # on every one of these days


@dataclass(frozen=True)
class Picture:
    days: Days
    steps: Sequence[Step]
    deadline: date | None = None  # to file
    hold_ups: Sequence[HoldUp] = ()
    unclaimed: Sequence[UnclaimedUnit] = ()
    is_partial: bool = False  # it lacks what takes long to calculate

    @property
    def unclaimed_first(self) -> list[UnclaimedUnit]:
        """The few that are shown unfolded."""
        return [each for each in self.unclaimed if each.is_probable and not each.is_late][:4]

    @property
    def unclaimed_rest(self) -> list[UnclaimedUnit]:
        return list(self.unclaimed[len(self.unclaimed_first) :])


def progress(is_begun: object, is_left: object) -> Progress:
    if not is_begun:
        return Progress.NOT_BEGUN
    return Progress.UNDER_WAY if is_left else Progress.DONE


def granted_step(totals: EventTotals, url: str) -> Step:
    if not totals.disputes:
        return Step("Granted", Progress.NOT_BEGUN, "Nothing yet")
    decided = totals.disputes - totals.undecided
    figure = totals.granted if decided or totals.granted else "No decision yet"
    note = f"{wording.number(decided)} of {counted(totals.disputes, 'dispute')} decided"
    return Step("Granted", progress(True, totals.undecided), figure, note, url)


def event_holding(events: Sequence[Days], *choices: Iterable[date | None]) -> Days:
    """The event of the first of these days that is in one, or else the latest."""
    by_day: dict[date | None, Days] = {day: days for days in events for day in days}
    return next((by_day[day] for some in choices for day in some if day in by_day), events[-1])
