"""Which days a QSE can claim, and by when it must file."""

from collections.abc import Iterable, Sequence
from datetime import date, timedelta

from accounts import clock
from accounts.errors import Refused
from accounts.models import Qse
from disputes.workflow import Stage
from market.calendar import Calendar, Statement
from market.models import Period
from web import wording

LONGEST_SPAN = 31
LONGEST_EXTENSION = timedelta(days=366)


class FilingDeadlines:
    """One QSE's deadlines, with its extensions."""

    def __init__(self, qse: Qse, calendar: Calendar | None = None) -> None:
        self._calendar = calendar or Calendar()
        self._extended = dict(qse.extensions.order_by("until").values_list("operating_day", "until"))

    def deadline(self, operating_day: date) -> date:
        return max(self._calendar.claim_deadline(operating_day), self._extended.get(operating_day, date.min))

    def why_too_late(self, operating_day: date, today: date) -> str:
        """Blank if a new dispute for that day is in time."""
        if today > self.deadline(operating_day):
            return f"It was due by {wording.day(self.deadline(operating_day))}."
        return self.why_barred(operating_day, today)

    def why_barred(self, operating_day: date, today: date) -> str:
        """Blank outside the 20 Business Days before the True-Up. No extension opens those."""
        if not self._calendar.bars_new_disputes(operating_day, today):
            return ""
        first = wording.day(self._calendar.bar_begins(operating_day))
        true_up = wording.day(self._calendar.statement_date(operating_day, Statement.TRUE_UP))
        return f"No new dispute is taken from {first} until the True-Up Statement on {true_up}."

    def rejection(self, operating_day: date, today: date) -> str:
        """Why a new dispute is rejected, and what the QSE can do. Blank if it is in time."""
        is_past = today > self.deadline(operating_day)
        cure = "A reviewer can extend the deadline." if is_past else "File again from that day."
        return (why := self.why_too_late(operating_day, today)) and f"{why} {cure}"


def period_days(until: date | None = None) -> list[date]:
    """The days of every effective period, up to today unless another day is given."""
    last = until or clock.today()
    return sorted({day for period in Period.objects.all() for day in period.window.days if day <= last})


def current_days(qse: Qse) -> list[date]:
    """Those that have a draft, and those still in time whose dispute is not closed, in ADR or withdrawn."""
    deadlines, today = FilingDeadlines(qse), clock.today()
    stages = dict(qse.disputes.values_list("operating_day", "stage"))
    live = (day for day in period_days() if stages.get(day) not in (Stage.CLOSED, Stage.ADR, Stage.WITHDRAWN))
    return [day for day in live if stages.get(day) == Stage.DRAFT or today <= deadlines.deadline(day)]


def pressing_span(qse: Qse, choices: Sequence[list[date]]) -> list[date]:
    """The first with a draft that is still in time, or else the latest."""
    deadlines, today = FilingDeadlines(qse), clock.today()
    drafted = qse.disputes.filter(stage=Stage.DRAFT).values_list("operating_day", flat=True)
    pressing = {day for day in drafted if day and today <= deadlines.deadline(day)}
    return next((span for span in choices if pressing.intersection(span)), choices[-1] if choices else [])


def spans(days: Iterable[date]) -> list[list[date]]:
    """Runs of days that follow one another, each short enough for a page."""
    runs: list[list[date]] = []
    for day in sorted(days):
        if not runs or (day - runs[-1][-1]).days > 1 or len(runs[-1]) == LONGEST_SPAN:
            runs.append([])
        runs[-1].append(day)
    return runs


def event_days(day: date) -> list[date]:
    """The run of Operating Days that takes it in."""
    return next((span for span in spans(period_days()) if day in span), [day])


def require_later(until: date, deadline: date) -> None:
    today = clock.today()
    if until <= deadline or until < today:
        message = f"Choose a day after the present deadline, {wording.day(deadline)}, and not in the past."
        raise Refused(message, field="until")
    if until > max(deadline, today) + LONGEST_EXTENSION:
        raise Refused("An extension is for a year at most.", field="until")
