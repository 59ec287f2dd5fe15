"""Verifiable costs, which are a QSE's trade secret."""

from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from typing import NamedTuple

from django.db.models import Q, QuerySet
from django.urls import reverse

from accounts import clock
from accounts.access import require
from accounts.models import Qse, User
from accounts.roles import CLAIMANTS, SEES_MARKET_DATA, Role
from market import cases
from market.models import Block, CostRecord, Registration
from market.series import blocks as series
from settlement.rules.grouping import grouped
from settlement.rules.money import Exact
from settlement.rules.rows import Category, CostRow
from web import wording
from web.pages import ToDo

State = CostRecord.State
BURNS_FUEL = (
    Category.SIMPLE_CYCLE,
    Category.RECIPROCATING,
    Category.COMBINED_CYCLE,
    Category.GAS_STEAM,
    Category.COAL,
)


def cost_records(by: User) -> QuerySet[CostRecord]:
    """A QSE sees what it submitted, and what is in force today for the Resources that it now represents."""
    records = CostRecord.objects.select_related("submitted_for").order_by("-id")
    if by.has_role(*SEES_MARKET_DATA):
        return records
    own, today = by.qses(*CLAIMANTS), clock.today()
    codes = [row.resource for qse in own for row in cases.represented(qse, [today])[today]]
    return records.filter(Q(submitted_for__in=own) | Q(pk__in=[each.pk for each in in_force(codes, today)]))


def sees_evidence(by: User, record: CostRecord) -> bool:
    """A QSE that takes a Resource over sees the figures in force, and nothing else of the QSE before it."""
    return by.has_role(*SEES_MARKET_DATA) or record.submitted_for in by.qses(*CLAIMANTS)


def own_qse(by: User, record: CostRecord) -> Qse | None:
    """The reader's QSE that submitted the record, or else one of theirs that has had its Resource."""
    own = by.qses(*CLAIMANTS)
    if record.submitted_for in own:
        return record.submitted_for
    return Qse.objects.filter(
        pk__in=[qse.pk for qse in own], registrations__resource=record.resource_id
    ).first()


def in_force(resources: Iterable[str], day: date) -> list[CostRecord]:
    """One for each configuration that has any. The caller has checked who is asking."""
    approved = CostRecord.objects.filter(state=State.APPROVED, resource__in=resources)
    begun = approved.filter(Q(effective_from=None) | Q(effective_from__lte=day))
    oldest_first = sorted(begun, key=lambda each: each.effective_from or date.min)
    latest = {(each.resource_id, each.configuration): each for each in oldest_first}
    return [latest[key] for key in sorted(latest)]


def replaced_by(row: CostRow) -> CostRecord | None:
    """The costs that are in force on the row's first day."""
    records = in_force([row.resource], row.effective_from or date.min)
    return next((each for each in records if each.configuration == row.configuration), None)


class DaysInForce(NamedTuple):
    """The Operating Days to which costs apply. None is no limit."""

    first: date | None
    last: date | None

    def __str__(self) -> str:
        if self.last is None:
            return f"every day from {wording.day(self.first)} on" if self.first else "every day"
        if self.first == self.last:
            return f"{wording.day(self.last)} only"
        since = wording.day(self.first) if self.first else "days"
        return f"{since} through {wording.day(self.last)} only"

    @property
    def why_they_stop(self) -> str:
        if self.last is None:
            return ""
        return (
            f"Other costs are approved from {wording.day(self.last + timedelta(days=1))}, and those are kept."
        )


def days_in_force(
    rows: Iterable[CostRow], among: Iterable[CostRow] | None = None
) -> dict[CostRow, DaysInForce]:
    """Each row runs until the next of `among`, or else of those approved. The caller checks who is asking."""
    rows = list(rows)
    if among is None:
        among = cases.registers({row.resource for row in rows}).costs
    stored, days = grouped(among, lambda row: (row.resource, row.configuration)), {}
    for row in rows:
        starts = (each.effective_from for each in stored.get((row.resource, row.configuration), ()))
        later = [day for day in starts if day and day > (row.effective_from or date.min)]
        days[row] = DaysInForce(row.effective_from, min(later) - timedelta(days=1) if later else None)
    return days


def days_of(row: CostRow) -> DaysInForce:
    return days_in_force([row])[row]


def without_costs(by: User) -> list[str]:
    """Fuel-burning Resources that cannot be paid, having neither a curve nor a proxy heat rate."""
    require(by, *SEES_MARKET_DATA)
    costed = CostRecord.objects.filter(state=State.APPROVED).values("resource")
    lacking = Registration.objects.filter(category__in=BURNS_FUEL).exclude(resource__in=costed)
    return sorted(set(lacking.values_list("resource", flat=True)))


def output_range(by: User, record: CostRecord) -> tuple[Exact, Exact] | None:
    """As submitted, or else the limits on the last metered day, if the person may see that day."""
    if record.low_mw and record.high_mw:
        return record.low_mw, record.high_mw
    metered = Block.objects.filter(table="generation", entity=record.resource_id, private_to=None)
    day = metered.order_by("-day").values_list("day", flat=True).first()
    is_own = day and any(represents(qse, record.resource_id, day) for qse in by.qses(*CLAIMANTS))
    if not (day and (is_own or by.has_role(*SEES_MARKET_DATA))):
        return None
    blocks = series.read_blocks(series.latest_blocks("generation", [day], [record.resource_id]).values())
    rows = [row for some in blocks.values() for row in some if row.configuration == record.configuration]
    limits = [limit for row in rows for limit in (row.lsl, row.hsl) if limit > 0]
    return (min(limits), max(limits)) if len(set(limits)) > 1 else None


def represents(qse: Qse, resource: str, day: date) -> bool:
    return any(row.resource == resource for row in cases.represented(qse, [day])[day])


def to_dos(by: User) -> Iterator[ToDo]:
    if by.has_role(Role.REVIEWER) and (count := cost_records(by).filter(state=State.SUBMITTED).count()):
        detail = f"{count:,} submission{'s are' if count > 1 else ' is'} waiting."
        yield ToDo("Review verifiable costs", detail, reverse("costs:list"), "Review costs")
