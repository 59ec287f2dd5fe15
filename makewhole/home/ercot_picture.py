"""An event as ERCOT's people see it, each as far as their roles allow, and what holds it up."""

from collections.abc import Iterator, Sequence
from datetime import date

from django.db.models import Count
from django.urls import reverse

from accounts import clock
from accounts.models import User
from accounts.roles import SEES_FILED_WORK, SEES_RUNS, Role
from disputes.lifecycle.queries import disputes
from disputes.review.queries.queue import ANSWER, ERCOTS_NEEDS, NEEDS, EventTotals, add_up, queue
from disputes.workflow import WITH_ERCOT, Stage
from invoicing.invoices.queries.invoices import invoices, published
from invoicing.models import Run
from invoicing.payments.payouts import CashPosition, cash_positions
from invoicing.payments.queries import balances, issues
from invoicing.runs.queries import runs
from invoicing.runs.queries.days import claim_days
from makewhole.home.picture import Days, HoldUp, Picture, Progress, Step, granted_step, progress
from makewhole.records.event_report import invoiced_by_charge
from market.calendar import Calendar
from settlement.rules.operating_loss import OPLPAMT
from web import wording
from web.wording import counted

RUN_WAITS = {
    Run.State.COMPUTING: "is being computed",
    Run.State.READY: "is waiting for an approver",
    Run.State.APPROVED: "is waiting for finance to issue it",
    Run.State.ISSUED: "is waiting for its invoices' PDFs",
}


def days_with_work(by: User) -> Iterator[date | None]:
    """Those of open claims, then of runs and invoices that are not settled, then of any claim or invoice."""
    claimed = disputes(by).order_by("-operating_day").values_list("operating_day", flat=True).distinct()
    in_runs = runs.pending(by).prefetch_related(None).values_list("days__day", flat=True)
    if by.has_role(Role.APPROVER):
        yield from in_runs
    yield from claimed.filter(stage__in=[*WITH_ERCOT, Stage.GRANTED])
    yield from in_runs
    unsettled = balances(by).exclude(outstanding=0)  # type: ignore[misc]
    yield from issues(by).filter(pk__in=unsettled.values("issue")).values_list("days__day", flat=True)
    yield from claimed
    yield from issues(by).values_list("days__day", flat=True)


def picture_of(days: Days, by: User) -> Picture:
    last_day_to_file = Calendar().claim_deadline(days[-1])
    deadline = last_day_to_file if clock.today() <= last_day_to_file else None
    if not by.has_role(*SEES_RUNS):
        return Picture(days, _public_steps(days, last_day_to_file))
    positions = cash_positions(by, list(issues(by).filter(days__day__in=days).distinct()))
    steps, hold_ups = list[Step](), list[HoldUp]()
    source = reverse("runs:list")
    if by.has_role(*SEES_FILED_WORK):
        source = reverse("records:report", args=[days[0]])
        steps += _claim_steps(days, by, source, is_open=deadline is not None)
        hold_ups += _in_review(days, by)
    hold_ups += _in_runs(days, by)
    steps += _cash_steps(days, by, positions, source, is_more_to_come=bool(hold_ups))
    return Picture(days, steps, deadline, [*hold_ups, *_in_cash(positions)])


def _public_steps(days: Days, last_day_to_file: date) -> list[Step]:
    """For an administrator: only what the calendar and the Market Notices tell anyone."""
    today, latest = clock.today(), published().filter(issue__days__day__in=days).first()
    is_open, notices = today <= last_day_to_file, reverse("notices:list")
    return [
        Step("Effective period", progress(True, today <= days[-1]), counted(len(days), "Operating Day")),
        Step(
            "Filing",
            progress(True, is_open),
            f"{'Closes' if is_open else 'Closed'} {wording.day(last_day_to_file)}",
            "For the last Operating Day, without extensions",
        ),
        Step("Invoices", Progress.DONE, f"Last issued {wording.day(latest.issue.at)}", url=notices)
        if latest
        else Step("Invoices", Progress.NOT_BEGUN, "None issued"),
    ]


def _claim_steps(days: Days, by: User, report: str, *, is_open: bool) -> list[Step]:
    (totals,) = add_up([EventTotals(days[0], days[-1])], disputes(by))
    if not totals.disputes:
        return [Step(name, Progress.NOT_BEGUN, "Nothing yet") for name in ("Claimed", "Traced", "Granted")]
    note = f"{wording.percent_of(totals.traced, totals.claimed)} of claimed, as last checked"
    if totals.unchecked:
        note = f"{counted(totals.unchecked, 'dispute')} still to check"
    figure = "Being checked" if totals.unchecked == totals.disputes else totals.traced
    is_left = totals.unchecked or (totals.undecided and totals.untraced)
    return [
        Step("Claimed", progress(True, is_open), totals.claimed, counted(totals.disputes, "dispute"), report),
        Step("Traced", progress(True, is_left), figure, note, report),
        granted_step(totals, report),
    ]


def _cash_steps(
    days: Days, by: User, positions: Sequence[CashPosition], source: str, *, is_more_to_come: bool
) -> list[Step]:
    """Cash is by invoice, which nets a QSE's payments and charges for all of its run's days."""
    if not positions:
        return [
            Step(name, Progress.NOT_BEGUN, "Nothing yet") for name in ("Invoiced", "Collected", "Paid out")
        ]
    billed, received, paid_out = (
        sum(getattr(each, name) for each in positions) for name in ("billed", "received", "paid_out")
    )
    url = reverse("payments:overview") if positions[1:] else _cash_page(positions[0])
    invoiced = -invoiced_by_charge(invoices(by), days[0], days[-1])[OPLPAMT]
    owed = f"Of {wording.money(billed)}, the net of the invoices"
    return [
        Step("Invoiced", progress(True, is_more_to_come), invoiced, "In claimants' favor", source),
        Step("Collected", progress(True, received < billed), received, owed, url),
        Step(
            "Paid out",
            progress(received or not billed, paid_out < billed),
            paid_out,
            "From what is collected",
            url,
        ),
    ]


def _in_review(days: Days, by: User) -> Iterator[HoldUp]:
    waiting = queue(by).filter(operating_day__in=days).order_by()
    by_need = dict(waiting.values_list("need").annotate(Count("pk")))  # type: ignore[misc]
    for code in (*ERCOTS_NEEDS, ANSWER.code):
        if count := by_need.get(code):
            need = NEEDS[code]
            url = reverse("review:list", query={"need": code, "since": days[0], "until": days[-1]})
            yield HoldUp(
                f"{counted(count, 'dispute')} waiting for {need.label[0].lower()}{need.label[1:]}", url
            )


def _in_runs(days: Days, by: User) -> Iterator[HoldUp]:
    pending = list(runs.pending(by).filter(days__day__in=days).distinct())
    stale, failed = runs.why_stale(pending), runs.failed_jobs(pending)
    for run in pending:
        how = "has stopped" if run.pk in failed else "is stale" if run.pk in stale else ""
        yield HoldUp(f"Run {run.pk} {how or RUN_WAITS[Run.State(run.state)]}", run.get_absolute_url())
    left = set(days) - {each.day for run in pending for each in run.days.all()}
    if wanting := [each for each in claim_days(by) if each.wants_a_run and each.day in left]:
        yield HoldUp(f"{counted(len(wanting), 'day')} waiting for a run", reverse("runs:list"))


def _in_cash(positions: Sequence[CashPosition]) -> Iterator[HoldUp]:
    for position in positions:
        issue, url = position.issue, _cash_page(position)
        if unpaid := sum(1 for each in position.payers if each.left):
            when = "overdue" if issue.due_at < clock.now() else f"due {wording.day(issue.due_at)}"
            yield HoldUp(f"{wording.money(position.to_come)} {when} on {counted(unpaid, 'invoice')}", url)
        if position.in_hand > 0:
            yield HoldUp(f"{wording.money(position.in_hand)} collected and not yet paid out", url)


def _cash_page(position: CashPosition) -> str:
    return reverse("payments:issue", args=[position.issue.pk])
