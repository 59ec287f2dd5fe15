"""How far the set-up has got."""

from collections.abc import Iterator
from typing import NamedTuple

from django.urls import reverse

from accounts.access import require
from accounts.models import User
from accounts.roles import Role
from market.caps import queries as caps
from market.caps.alarms import cause, declared_as
from market.costs.queries import cost_records
from market.models import Block, CostRecord, Period, Registration, UnitNode, Upload
from market.uploads.catalog import LOADERS
from market.uploads.queries import report_of, uploads
from market.uploads.report import Report
from settlement.rules.grouping import grouped
from settlement.rules.rows import PeriodRow
from web.pages import ToDo


class Unit(NamedTuple):
    registration: Registration
    costs: list[CostRecord]


class Loading(NamedTuple):
    title: str
    upload: Upload
    report: Report | None

    @property
    def is_busy(self) -> bool:
        job = self.upload.job
        is_unfinished = self.upload.state in (Upload.State.CHECKING, Upload.State.LOADING)
        return is_unfinished and job is not None and job.state != job.State.FAILED


def units(by: User) -> list[Unit]:
    """Each by its first entry, which is the one that the set-up makes."""
    require(by, Role.KEEPER)
    approved = cost_records(by).filter(state=CostRecord.State.APPROVED).order_by("configuration", "id")
    costs = grouped(approved, lambda record: record.resource_id)
    entries = Registration.objects.filter(effective_from=None).select_related("qse").order_by("resource_id")
    return [Unit(each, costs.get(each.resource_id, [])) for each in entries]


def listed_nodes() -> dict[str, str]:
    return dict(UnitNode.objects.values_list("resource", "settlement_point"))


def latest_uploads(by: User, tables: list[str]) -> list[Loading]:
    kept = uploads(by).exclude(state=Upload.State.DISCARDED).select_related("job")
    latest = filter(None, (kept.filter(table=table).first() for table in tables))
    return [Loading(LOADERS[each.table].title, each, report_of(each)) for each in latest]


def proposed_periods() -> Iterator[tuple[PeriodRow, str]]:
    """What the cap watch has found that is not entered yet, each with its cause."""
    entered = [period.as_row() for period in Period.objects.all()]
    for watch in map(caps.year_watch, caps.watched_years()):
        yield from ((each, cause(watch, each)) for each in watch.proposals if not declared_as(each, entered))


def to_dos(by: User) -> Iterator[ToDo]:
    """The first step that is still to do."""
    if not by.has_role(Role.KEEPER):
        return
    if not Registration.objects.exists():
        yield ToDo("Enter your units", "With their costs.", reverse("single_qse:units"), "Set up")
    elif not all(Block.objects.filter(table=table).exists() for table in ("prices", "generation")):
        detail = "An estimate needs ERCOT's prices and your units' output."
        yield ToDo("Load the market data", detail, reverse("single_qse:market_data"), "Load files")
    if not Period.objects.exists():
        detail = "Losses are paid only for a period under the low or the emergency offer cap."
        yield ToDo("Enter the period", detail, reverse("single_qse:period"), "Enter it")
