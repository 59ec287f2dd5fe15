from collections.abc import Collection, Iterable
from datetime import date
from operator import itemgetter

from django.conf import settings
from django.db import transaction

from accounts import audit, clock, locks
from accounts.access import found, require, require_reason
from accounts.errors import Refused
from accounts.models import User
from accounts.roles import Role
from invoicing.invoices.queries import disputed
from invoicing.models import InvoiceDispute, Run, RunDay
from invoicing.runs import frozen, tasks
from invoicing.runs.queries.gaps import wrongly_represented
from invoicing.runs.queries.runs import runs
from jobs.queue import enqueue
from settlement.rules.grouping import grouped
from web import wording

HANDLE_RUNS = (Role.SETTLEMENTS, Role.APPROVER, Role.FINANCE)


@transaction.atomic
def start_run(
    days: Collection[date],
    *,
    corrections: Collection[int] = (),
    billed_earlier: Collection[int] = (),
    by: User,
) -> Run:
    """Freezes the granted claims and the latest market data. Workers compute each day.

    A grant in a dispute of an invoice names its correction in words, so only a person can say that the data
    now holds it. `corrections` are the ids of the verdicts of which they say so, and `billed_earlier` those
    among them of which they say that an earlier run held it too.
    """
    require(by, Role.SETTLEMENTS)
    if not days:
        raise Refused("Choose at least one Operating Day.", field="days")
    locks.freezing_inputs()
    if moved := wrongly_represented(days):
        raise Refused(f"{wording.day(moved[0].day)}: {moved[0].text}")
    run_days = frozen.freeze(set(days))
    waiting = list(disputed.awaiting_correction())
    carried_out = [link for link in waiting if link.dispute.verdict_id in corrections]
    already_billed = []
    for link in carried_out:
        _require_changed_since_invoice(link, run_days)
        if _was_billed_earlier(link, run_days, is_said=link.dispute.verdict_id in billed_earlier):
            already_billed.append(link)
    if twin := _open_twin(run_days):
        raise Refused(f"Run {twin} has these same days and inputs. Continue with it, or void it first.")
    run = Run.objects.create(version=settings.VERSION, prepared_by=by, prepared_at=clock.now())
    run.grants_waiting.set(_grants(waiting))
    run.corrections.set(_grants(carried_out))
    run.billed_earlier.set(_grants(already_billed))
    # It is the longest job, so it goes first, and the days fill the other workers meanwhile.
    enqueue(tasks.store_case, f"Store the case of {run}", by=by, key=run.case_key, run_id=run.pk)
    for run_day in run_days:
        run_day.run = run
        run_day.save()
        title = f"Settle {wording.day(run_day.day)} for {run}"
        enqueue(tasks.settle_day, title, by=by, key=run_day.job_key, run_day_id=run_day.pk)
    corrects = ", ".join(link.dispute.reference for link in carried_out)
    audit.record(by, "started", run, days=wording.days(days), corrects=corrects)
    return run


@transaction.atomic
def approve_run(run_id: int, *, by: User) -> Run:
    require(by, Role.APPROVER)
    run = current_run(run_id, Run.State.READY, by=by)
    if run.prepared_by == by:
        raise Refused("You prepared this run, so someone else must approve it.")
    run.state, run.approved_by, run.approved_at = Run.State.APPROVED, by, clock.now()
    run.save()
    audit.record(by, "approved", run)
    return run


@transaction.atomic
def set_aside(run_id: int, *, reason: str, seen_unapproved: bool = False, by: User) -> Run:
    """For a run that failed, is stale or is not wanted. It is kept, and can never be issued."""
    require(by, *HANDLE_RUNS)
    locks.freezing_inputs()
    locks.hold(f"run:{run_id}")
    run = found(runs(by), pk=run_id)
    if not run.is_open:
        raise _not_now(run)
    if seen_unapproved and run.approved_by:
        raise Refused(f"{run.approved_by} has just approved this run. Look again, then confirm.")
    run.state, run.why_set_aside = Run.State.SET_ASIDE, require_reason(reason)
    run.save()
    audit.record(by, "voided", run, reason=run.why_set_aside)
    return run


@transaction.atomic
def run_again(run_id: int, *, by: User) -> Run:
    """Voids a run, and starts another of the same days."""
    require(by, Role.SETTLEMENTS)
    old = set_aside(run_id, reason="Its days were run again.", by=by)
    days, corrections = old.days.values_list("day", flat=True), old.corrections.values_list("id", flat=True)
    billed_earlier = old.billed_earlier.values_list("id", flat=True)
    return start_run(list(days), corrections=list(corrections), billed_earlier=list(billed_earlier), by=by)


def current_run(run_id: int, state: Run.State, *, by: User) -> Run:
    """The run, if it is in that state and not stale. Its inputs then stand still until the commit."""
    locks.freezing_inputs()
    run = found(runs(by), pk=run_id)
    if run.state != state:
        raise _not_now(run)
    if stale := frozen.stale_days(run):
        raise Refused(
            f"This run is stale: the inputs or invoices for {wording.days(stale)} have changed since it "
            "began. Start a new run."
        )
    return run


def _require_changed_since_invoice(link: InvoiceDispute, run_days: Collection[RunDay]) -> None:
    days = disputed.disputed_days(link)
    if left_out := sorted(set(days).difference(each.day for each in run_days)):
        raise Refused(f"To carry out the grant in {link.dispute}, run {wording.days(left_out)} too.")
    if _have_the_inputs(run_days, RunDay.objects.filter(run=link.invoice.issue.run_id, day__in=days)):
        raise Refused(
            f"No input of {wording.days(days)} has changed since {link.invoice}, so the correction granted "
            f"in {link.dispute} has not been made."
        )


def _was_billed_earlier(link: InvoiceDispute, run_days: Collection[RunDay], *, is_said: bool) -> bool:
    """That a day was once resettled proves nothing, since that may have been for another cause."""
    days = disputed.disputed_days(link)
    if is_said and disputed.resettled_since(link).exists():
        return True
    last_invoiced = RunDay.objects.filter(pk__in=[each.previous_id for each in run_days], day__in=days)
    if not _have_the_inputs(run_days, last_invoiced):
        return False
    if disputed.own_data_was_resettled(link):
        return True
    raise Refused(
        f"No input of {wording.days(days)} has changed since it was last invoiced, so this run would not "
        f"make the correction granted in {link.dispute}. Correct the data first or, if an earlier run has "
        "billed it, say so on the page that starts a run."
    )


def _have_the_inputs(run_days: Collection[RunDay], earlier: Iterable[RunDay]) -> bool:
    now = {each.day: (each.block_ids, each.small_tables) for each in run_days}
    return all(now[each.day] == (each.block_ids, each.small_tables) for each in earlier)


def _grants(links: Iterable[InvoiceDispute]) -> list[int]:
    return [link.dispute.verdict_id for link in links if link.dispute.verdict_id]


def _not_now(run: Run) -> Refused:
    return Refused(f"That cannot be done to {run}, whose status is “{run.get_state_display()}”.")


def _open_twin(run_days: Collection[RunDay]) -> int | None:
    """The run that a second click would repeat."""
    wanted = {(each.day, each.fingerprint) for each in run_days}
    others = RunDay.objects.filter(run__state__in=Run.OPEN).values_list("run", "day", "fingerprint")
    by_run = grouped(others, itemgetter(0))
    return next((run for run, rows in by_run.items() if {row[1:] for row in rows} == wanted), None)
