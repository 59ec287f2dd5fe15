"""How many Resources filed in an event, and the dollars claimed, granted and recovered."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

from django.db.models import Count, QuerySet, Sum

from accounts.models import User
from disputes.lifecycle.queries import disputes
from disputes.models import Decision, Line
from disputes.review.queries.queue import EventTotals
from disputes.workflow import TO_BE_FILED, Resolution, status_of
from invoicing.invoices.queries.invoices import invoices
from invoicing.models import Invoice, InvoiceLine
from makewhole.records.recoveries import NOT_REGISTERED, fuel_of, recoveries
from market.models import Registration
from settlement.rules.case import Case
from settlement.rules.engine import CHARGE_TYPES
from settlement.rules.grouping import grouped
from settlement.rules.intervals import Hour, Label, label
from settlement.rules.money import ZERO, Cents, Exact
from settlement.rules.operating_loss import LALCAPAMT, LCAPCSAMT
from settlement.rules.rows import ResourceRow


class Entry(NamedTuple):
    """A line as it is filed, as it is decided or as it is paid. The three can be of different revisions."""

    day: date
    qse: str
    resource: str
    claimed: Cents | None = None
    granted: Cents | None = None
    recovered: Cents | None = None
    mwh: Exact = ZERO


class Row(NamedTuple):
    label: Any
    filed: int  # Resources, as are the next two
    granted_to: int
    recovered_by: int
    claimed: Cents
    granted: Cents
    recovered: Cents
    mwh: Exact  # metered in the intervals that were paid


class HourRow(NamedTuple):
    start: Hour
    mw: Sequence[Exact]  # for each of the report's `fuels_paid`

    @property
    def name(self) -> Label:
        return label(self.start)

    @property
    def total(self) -> Exact:
        return sum(self.mw, ZERO)


@dataclass(frozen=True)
class Report:
    total: Row
    qses: int
    by_day: Sequence[Row]
    by_kind: Sequence[Row]
    by_qse: Sequence[Row]
    by_fuel: Sequence[Row]
    fuels_paid: Sequence[str]
    by_hour: Sequence[HourRow]
    outcomes: Sequence[tuple[str, str, int]]  # a status, a resolution, and how many disputes
    charged: Sequence[tuple[str, Cents]]


def report_of(event: EventTotals, *, by: User) -> Report:
    """Recovered is what has been invoiced. A withdrawn claim counts until its payment is taken back."""
    days = (event.first_day, event.last_day)
    filed = disputes(by).filter(operating_day__range=days)
    live = filed.exclude(stage__in=TO_BE_FILED)
    lines = Line.objects.filter(revision__in=live.values("filed")).order_by()
    decisions = Decision.objects.filter(granted=True, verdict__in=live.values("verdict"))
    where = ("revision__dispute__operating_day", "revision__dispute__qse__code", "resource")
    entries = [Entry(*row) for row in lines.values_list(*where, "claimed_cents")]
    qses = {each.qse for each in entries}
    decided = decisions.values_list(*(f"line__{each}" for each in where), "granted_cents")
    entries += [Entry(day, qse, code, granted=cents) for day, qse, code, cents in decided]

    ever_filed = Line.objects.filter(revision__dispute__in=filed).values("resource")
    registered = Registration.objects.filter(resource__in=ever_filed).select_related("qse").order_by("pk")
    registers = Case(resources=[each.as_row() for each in registered])
    paid, output = recoveries(*days, registers, by=by)
    entries += [Entry(day, qse, code, recovered=cents, mwh=mwh) for day, qse, code, cents, mwh in paid]
    fuels, hours = sorted({fuel for _, fuel in output}), sorted({hour for hour, _ in output})

    charged = invoiced_by_charge(invoices(by), *days)
    return Report(
        total=_row("All", entries),
        qses=len(qses),
        by_day=_rows(entries, lambda each: each.day),
        by_kind=_rows(entries, lambda each: _kind(registers.resource(each.resource, each.day))),
        by_qse=sorted(_rows(entries, lambda each: each.qse), key=lambda row: -row.claimed),
        by_fuel=_rows(entries, lambda each: fuel_of(registers.resource(each.resource, each.day))),
        fuels_paid=fuels,
        by_hour=[HourRow(hour, [output.get((hour, fuel), ZERO) for fuel in fuels]) for hour in hours],
        outcomes=_outcomes(filed.values_list("stage", "verdict__resolution").annotate(Count("id"))),
        charged=[(CHARGE_TYPES[code], charged[code]) for code in (LCAPCSAMT, LALCAPAMT)],
    )


def invoiced_by_charge(some: QuerySet[Invoice], first: date, last: date) -> Counter[str]:
    """The cents that these invoices bill for those days, by charge type. Negative is paid by ERCOT."""
    billed = InvoiceLine.objects.filter(invoice__in=some, day__range=(first, last)).order_by()
    sums = billed.values_list("charge_type").annotate(Sum("cents"))
    return Counter({code: int(cents) for code, cents in sums})


def _rows(entries: Sequence[Entry], key: Callable[[Entry], Any]) -> list[Row]:
    return [_row(name, some) for name, some in sorted(grouped(entries, key).items())]


def _row(name: Any, entries: Sequence[Entry]) -> Row:
    return Row(
        name,
        filed=len({each.resource for each in entries if each.claimed is not None}),
        granted_to=len({each.resource for each in entries if each.granted is not None}),
        recovered_by=len({each.resource for each in entries if each.recovered}),
        claimed=sum(each.claimed or 0 for each in entries),
        granted=sum(each.granted or 0 for each in entries),
        recovered=sum(each.recovered or 0 for each in entries),
        mwh=sum((each.mwh for each in entries), ZERO),
    )


def _kind(resource: ResourceRow | None) -> str:
    if resource is None:
        return NOT_REGISTERED
    return ", ".join(filter(None, [resource.category.replace("_", " ").capitalize(), resource.fuel]))


def _outcomes(counted: Iterable[tuple[str, str | None, int]]) -> list[tuple[str, str, int]]:
    counts: Counter[tuple[str, str]] = Counter()
    for stage, resolution, count in counted:
        counts[status_of(stage).label, Resolution(resolution).label if resolution else ""] += count
    return [(*outcome, count) for outcome, count in sorted(counts.items())]
