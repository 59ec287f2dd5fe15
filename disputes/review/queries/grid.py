"""An event's claims as a grid of QSEs by days. Flags and traced dollars are as the checks last found."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from operator import attrgetter
from typing import Any, NamedTuple

from django.db.models import Count, Q, QuerySet

from accounts.models import User
from disputes.checks.queries import flags
from disputes.claims.estimates import total
from disputes.lifecycle.deadlines import period_days, spans
from disputes.models import Dispute
from disputes.review.queries.queue import AT_ANY_STAGE, ERCOTS_NEEDS, NEEDS, queue
from disputes.workflow import TO_BE_FILED, Stage
from settlement.rules.grouping import grouped
from settlement.rules.money import Cents
from web.lists import Badge

_COLUMNS = (
    *("pk", "number", "qse", "qse__name", "qse__code", "operating_day", "stage", "need", "deadline"),
    *("assignee__name", "filed__claimed_cents", "granted_cents", "checked__traced_cents"),
)


class Cell(NamedTuple):
    dispute_id: int
    number: int
    qse_id: int
    qse_name: str
    qse_code: str
    day: date
    stage: str
    need: str
    deadline: date | None
    reviewer: str | None
    claimed: Cents
    granted: Cents | None
    traced: Cents | None  # None until it is first checked
    flags: int

    @property
    def reference(self) -> str:
        return Dispute(number=self.number).reference

    @property
    def waits_for_ercot(self) -> bool:
        return self.need in ERCOTS_NEEDS

    @property
    def status(self) -> Badge:
        return status_of(self.stage, self.need)


@dataclass(frozen=True)
class Totals:
    """Of a QSE's days, or of the whole event. A withdrawn or rejected dispute counts for nothing."""

    cells: Sequence[Cell]
    flags: int = 0

    @property
    def live(self) -> list[Cell]:
        return [each for each in self.cells if each.stage not in TO_BE_FILED]

    @property
    def claimed(self) -> Cents:
        return sum(each.claimed for each in self.live)

    @property
    def granted(self) -> Cents | None:
        """None until something is decided."""
        decided = [each.granted for each in self.live if each.granted is not None]
        return sum(decided) if decided else None

    @property
    def traced(self) -> Cents | None:
        return total([each.traced for each in self.live])

    @property
    def waiting(self) -> int:
        return sum(each.waits_for_ercot for each in self.cells)

    @property
    def due(self) -> date | None:
        return min(
            (each.deadline for each in self.cells if each.waits_for_ercot and each.deadline), default=None
        )

    @property
    def reviewers(self) -> list[str]:
        return sorted({each.reviewer for each in self.live if each.reviewer})


class Event(NamedTuple):
    days: Sequence[date]
    waiting: int  # its disputes that wait for ERCOT


def status_of(stage: str, need: str) -> Badge:
    """Its stage, unless something else must come first."""
    if NEEDS.get(need) in AT_ANY_STAGE:
        label = NEEDS[need].label
        return Badge(f"Needs {label[0].lower()}{label[1:]}", "warn")
    return Badge(Stage(stage).label, Stage(stage).row.tone)


def events(by: User) -> tuple[list[Event], int]:
    """Those that have a claim, latest first, and how many disputes of invoices wait for ERCOT."""
    rows: QuerySet[Any, Any] = queue(by).order_by().values_list("operating_day")
    waiting = Counter(dict(rows.annotate(count=Count("pk", filter=Q(need__in=ERCOTS_NEEDS)))))
    runs = [span for span in spans(period_days()) if not waiting.keys().isdisjoint(span)]
    runs += [[day] for day in waiting.keys() - {None, *(day for run in runs for day in run)}]
    return [Event(run, sum(waiting[day] for day in run)) for run in sorted(runs, reverse=True)], waiting[None]


def grid_of(by: User, days: Sequence[date]) -> list[Totals]:
    """One for each QSE. Those that wait for ERCOT come first, by deadline and then by dollars."""
    waiting = flags(by).filter(is_waiting=True, checked__dispute__operating_day__in=days).order_by()
    subjects = Count("version", distinct=True) + Count("resource", distinct=True, filter=Q(version=None))
    of_day, of_qse = (
        dict(waiting.values_list(key).annotate(count=subjects))
        for key in ("checked__dispute", "checked__dispute__qse")
    )
    rows: QuerySet[Any, Any] = queue(by).filter(operating_day__in=days).order_by("operating_day")
    cells = [Cell._make([*row, of_day.get(row[0], 0)]) for row in rows.values_list(*_COLUMNS)]
    qses = [Totals(own, of_qse.get(pk, 0)) for pk, own in grouped(cells, attrgetter("qse_id")).items()]
    return sorted(qses, key=lambda each: (not each.waiting, each.due or date.max, -each.claimed))
