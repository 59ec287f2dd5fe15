"""The filed disputes, as ERCOT works through them. Nothing here calculates a payment."""

from dataclasses import dataclass
from datetime import date

from django.db.models import Case, Count, F, OuterRef, Q, QuerySet, Subquery, Sum, Value, When
from django.db.models.functions import Coalesce, Greatest

from accounts import clock
from accounts.models import User
from disputes.lifecycle.queries import disputes, nobodys
from disputes.models import Dispute, InformationRequest
from disputes.workflow import SETTLED, TO_BE_FILED, WITH_ERCOT, Need, Stage, stages_with
from market.models import Period
from settlement.rules.money import Cents
from web import wording

LATE_REVISION = Need(
    "revision",
    "A late revision to admit",
    "Admit or decline a late revision of {}",
    "It was signed after the deadline.",
)
SECOND_REVIEWER = Need(
    "second",
    "A second reviewer",
    "Be the second reviewer on {}",
    "The decision takes effect only when you agree.",
)
UNANSWERED = Need(
    "unanswered",
    "Action on an unanswered request",
    "Act on an unanswered request in {}",
    "Give more time, or deny the claim.",
)
ANSWER = Need("answer", "The QSE's answer")
# Those that come before whatever a dispute's stage waits for, in the order in which they are tried.
AT_ANY_STAGE = (LATE_REVISION, SECOND_REVIEWER, UNANSWERED, ANSWER)
NEEDS = {need.code: need for need in (*AT_ANY_STAGE, *(stage.row.need for stage in Stage)) if need}
ERCOTS_NEEDS = [need.code for need in NEEDS.values() if need.to_do]
MOST_PRESSING_FIRST = (F("deadline").asc(nulls_last=True), "-filed__claimed_cents", "number")


def queue(by: User) -> QuerySet[Dispute]:
    """Each with its `need` and `deadline`. ERCOT's work comes first, by deadline and then by dollars."""
    return (
        _with_needs(by)
        .annotate(
            turn=Case(When(need__in=ERCOTS_NEEDS, then=0), When(need="", then=2), default=1),
            granted_cents=Case(When(kind=Dispute.Kind.OPERATING_LOSS, then=F("verdict__granted_cents"))),
        )
        .order_by("turn", *MOST_PRESSING_FIRST)
    )


def _with_needs(by: User) -> QuerySet[Dispute]:
    asked = InformationRequest.objects.filter(dispute=OuterRef("pk"), closed_at=None).order_by("due")
    tests = {
        LATE_REVISION: Q(offered__isnull=False),
        SECOND_REVIEWER: Q(proposed__isnull=False),
        UNANSWERED: Q(answer_due__lt=clock.today()),
        ANSWER: Q(answer_due__isnull=False),
    }
    needs = (
        When(tests.get(need) or Q(stage__in=stages_with(need)), then=Value(need.code))
        for need in NEEDS.values()
    )
    return disputes(by).annotate(
        answer_due=Subquery(asked.values("due")[:1]),
        deadline=Coalesce("answer_due", Case(When(~Q(stage__in=SETTLED), then="due"))),
        need=Case(*needs, default=Value("")),
    )


def work_of(reviewer: User) -> QuerySet[Dispute]:
    """Their own disputes and nobody's, and the decisions of others that need a second reviewer."""
    theirs = Q(assignee=reviewer) | nobodys() | Q(need=SECOND_REVIEWER.code)
    work = _with_needs(reviewer).filter(theirs, Q(need__in=ERCOTS_NEEDS))
    return work.exclude(proposed__by=reviewer).order_by(*MOST_PRESSING_FIRST)


@dataclass
class EventTotals:
    """Claims only. A withdrawn or rejected dispute counts for nothing."""

    first_day: date
    last_day: date
    disputes: int = 0
    undecided: int = 0  # the disputes that ERCOT has still to decide
    unchecked: int = 0  # those that are new, or have changed, since the checks last ran
    claimed: Cents = 0
    granted: Cents = 0  # by the decisions in force
    pending: Cents = 0  # claimed and not granted, in the disputes that ERCOT has still to decide
    traced: Cents = 0  # of what is claimed, as the checks last found

    @property
    def untraced(self) -> Cents:
        return self.claimed - self.traced

    def __str__(self) -> str:
        return " to ".join(map(wording.day, sorted({self.first_day, self.last_day})))


def event_totals(by: User) -> list[EventTotals]:
    """Latest first."""
    return add_up(declared_events(), disputes(by))[::-1]


def declared_events() -> list[EventTotals]:
    """With nothing added up yet. Effective periods that share an Operating Day are one event."""
    events: list[EventTotals] = []
    for days in (period.window.days for period in Period.objects.order_by("start")):
        if events and days[0] <= events[-1].last_day:
            events[-1].last_day = max(events[-1].last_day, days[-1])
        else:
            events.append(EventTotals(days[0], days[-1]))
    return events


def add_up(events: list[EventTotals], some: QuerySet[Dispute]) -> list[EventTotals]:
    """Adds each of these disputes to its event."""
    live = some.exclude(stage__in=TO_BE_FILED).exclude(operating_day=None)
    by_day = live.values_list("operating_day").annotate(
        Count("pk"),
        undecided=Count("pk", filter=Q(stage__in=WITH_ERCOT)),
        checked_count=Count("pk", filter=Q(checked__change_count=F("change_count"))),
        claimed=Sum("filed__claimed_cents"),
        granted=Sum("verdict__granted_cents", default=0),
        pending=Sum(
            Greatest(F("filed__claimed_cents") - Coalesce("verdict__granted_cents", 0), 0),
            filter=Q(stage__in=WITH_ERCOT),
            default=0,
        ),
        traced=Sum("checked__traced_cents", default=0),
    )
    for day, count, undecided, checked, claimed, granted, pending, traced in by_day:
        for event in (each for each in events if each.first_day <= day <= each.last_day):
            event.disputes += count
            event.undecided += undecided
            event.unchecked += count - checked
            event.claimed += claimed
            event.granted += granted
            event.pending += pending
            event.traced += traced
    return events
