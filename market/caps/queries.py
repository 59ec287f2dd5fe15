"""The cap watch rests on public prices, so everyone who has signed in may read it."""

from collections.abc import Iterator

from django.urls import reverse

from accounts import clock
from accounts.access import require
from accounts.models import User
from accounts.roles import KEEPS_MARKET_DATA, SEES_REGISTERS
from jobs.models import Job
from jobs.queue import name_of
from market.calendar import Calendar
from market.caps import tasks
from market.caps.alarms import Alarm, alarms
from market.caps.year_watch import YearWatch
from market.models import CapReading, Period, PublishedMargin
from web.pages import ToDo


def watched_years() -> list[int]:
    return list(CapReading.objects.values_list("year", flat=True))


def year_watch(year: int) -> YearWatch:
    return YearWatch.from_json(CapReading.objects.get(year=year).content)


def published_margins(year: int) -> list[PublishedMargin]:
    return list(PublishedMargin.objects.filter(as_of__year=year).order_by("as_of"))


def current_alarms(by: User) -> Iterator[tuple[int, Alarm]]:
    """With their years. A period that ended in December can still be claimed in the next."""
    require(by, *SEES_REGISTERS)
    declared, calendar = [period.as_row() for period in Period.objects.all()], Calendar()
    for reading in CapReading.objects.filter(year__gte=clock.today().year - 1):
        for alarm in alarms(YearWatch.from_json(reading.content), declared, calendar):
            yield reading.year, alarm


def unfinished_update() -> Job | None:
    latest = Job.objects.filter(task=name_of(tasks.update)).first()
    return latest if latest and latest.state != Job.State.DONE else None


def to_dos(by: User) -> Iterator[ToDo]:
    if by.has_role(*KEEPS_MARKET_DATA):
        for year, alarm in current_alarms(by):
            yield ToDo(alarm.title, alarm.detail, reverse("caps:year", args=[year]), "See the cap watch")
