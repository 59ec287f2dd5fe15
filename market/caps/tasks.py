"""Keeps the cap watch up to date as its inputs are loaded."""

import hashlib
from collections.abc import Collection
from datetime import date

from django.db import transaction
from django.dispatch import receiver
from django.urls import reverse

from accounts import clock, locks
from accounts.models import User
from accounts.queries import holders_of
from accounts.roles import KEEPS_MARKET_DATA
from jobs import mail
from jobs.models import Job
from jobs.queue import enqueue, task
from market.calendar import Calendar
from market.caps.alarms import alarms
from market.caps.year_watch import YearWatch, watch_year
from market.models import Block, CapReading, CapWarning, Parameter, Period
from market.series import blocks as series
from market.signals import series_changed
from settlement.rules.cap_watch import HUB_AVERAGE, SYSTEM_LAMBDA
from settlement.rules.case import Case
from settlement.rules.intervals import days_between
from settlement.rules.rows import ParameterRow
from settlement.tables import TABLES, pack

POINTS = (HUB_AVERAGE, SYSTEM_LAMBDA)
PARAMETERS = ("HCAP", "PNM_THRESHOLD")
WATCHED = {"prices": POINTS, "fuel_index": ("",), "alerts": ("",)}


@receiver(series_changed)
def watch_if_needed(sender: str, changed: Collection[str], *, by: User, **_: object) -> None:
    """`sender` is a table, and `changed` its settlement points or parameters that have new values."""
    if any(each in changed for each in {**WATCHED, "parameters": PARAMETERS}.get(sender, ())):
        enqueue(update, "Update the cap watch", by=by)


@task("settlement.caps.watching.update")
def update(job: Job) -> None:
    priced = Block.objects.filter(table="prices", entity__in=POINTS, private_to=None)
    years = [day.year for day in priced.dates("day", "year")]
    for done, year in enumerate(years):
        job.report(done, len(years))
        _update_year(year)


def _update_year(year: int) -> None:
    block_ids, parameters, inputs = _inputs(year)
    if CapReading.objects.filter(year=year, inputs=inputs).exists():
        return
    watch = watch_year(Case(parameters=parameters, **series.by_table(series.read_blocks(block_ids))), year)
    with transaction.atomic():
        locks.hold("cap watch")
        # If more has come in meanwhile, a later job has the later figures.
        if _inputs(year)[2] == inputs:
            content = {"inputs": inputs, "content": watch.as_json(), "at": clock.now()}
            CapReading.objects.update_or_create(year=year, defaults=content)
            _warn(watch)


def _inputs(year: int) -> tuple[list[int], list[ParameterRow], str]:
    # An alert in January can prolong a period that began in December.
    days = days_between(date(year - 1, 12, 1), date(year + 1, 1, 31))
    own = [day for day in days if day.year <= year]
    block_ids = sorted(
        block_id
        for table, entities in WATCHED.items()
        for block_id in series.latest_blocks(table, days if table == "alerts" else own, entities).values()
    )
    parameters = [each.as_row() for each in Parameter.objects.filter(name__in=PARAMETERS).order_by("id")]
    inputs = f"{block_ids} {pack(TABLES['parameters'], parameters)}"
    return block_ids, parameters, hashlib.sha256(inputs.encode()).hexdigest()


def _warn(watch: YearWatch) -> None:
    for alarm in alarms(watch, [period.as_row() for period in Period.objects.all()], Calendar()):
        if CapWarning.objects.get_or_create(key=alarm.key)[1]:
            path = reverse("caps:year", args=[watch.year])
            mail.tell(holders_of(*KEEPS_MARKET_DATA), alarm.title, f"{alarm.title}. {alarm.detail}", path)
