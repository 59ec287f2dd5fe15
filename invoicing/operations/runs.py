from collections.abc import Collection
from datetime import date

from django.conf import settings
from django.db import transaction

from accounts import audit, clock, locks
from accounts.access import found, require
from accounts.errors import Refused
from accounts.models import User
from accounts.roles import Role
from invoicing import frozen, tasks
from invoicing.models import Run
from invoicing.queries.runs import runs
from jobs.queue import enqueue
from web import wording


@transaction.atomic
def start_run(days: Collection[date], *, by: User) -> Run:
    """Freezes the granted claims and the latest market data. Workers compute each day."""
    require(by, Role.SETTLEMENTS)
    if not days:
        raise Refused("Choose at least one Operating Day.", field="days")
    locks.freezing_inputs()
    run = Run.objects.create(version=settings.VERSION, prepared_by=by, prepared_at=clock.now())
    for run_day in frozen.freeze(set(days)):
        run_day.run = run
        run_day.save()
        title = f"Settle {run_day.day} for {run}"
        enqueue(tasks.settle_day, title, by=by, key=f"run:{run.pk}:{run_day.day}", run_day_id=run_day.pk)
    enqueue(tasks.store_case, f"Store the case of {run}", by=by, key=run.case_key, run_id=run.pk)
    audit.record(by, "started", run, days=wording.days(list(days)))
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


def current_run(run_id: int, state: Run.State, *, by: User) -> Run:
    """The run, if it is in that state and not stale. Its inputs then stand still until the commit."""
    locks.freezing_inputs()
    run = found(runs(by), pk=run_id)
    if run.state != state:
        raise Refused(f"That cannot be done to {run}, which stands at “{run.get_state_display()}”.")
    if stale := frozen.stale_days(run):
        raise Refused(
            f"This run is stale: the inputs or invoices for {wording.days(stale)} have changed since it "
            "began. Start a new run."
        )
    return run
