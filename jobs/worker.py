"""Runs jobs: one worker at a time for each, under a lease, with a limit on tries."""

import json
import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.db import DatabaseError, close_old_connections, connection, transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from accounts import clock
from accounts.errors import Refused
from jobs import tracing, turns
from jobs.failures import CannotBeDone, cause_of, is_outage
from jobs.models import Job
from jobs.queue import find_task, new_lease
from settlement.rules.faults import BadInput, Fault

logger = logging.getLogger(__name__)

LONGEST_WAIT_IN_SWEEPS = 3
ROLE_LOST = "Whoever started it has lost the role that it needs. Someone who has it must start it again."


def execute(job_id: int) -> None:
    job = _claim(job_id)
    if job is not None:
        with tracing.about(job=job.pk, task=job.task, attempt=job.attempts, request_id=job.request_id):
            _run(job)
        turns.call_next(job)


def drain() -> None:
    """Does all the waiting work here and now, for a process that has no worker."""
    fresh = Job.objects.filter(state=Job.State.WAITING, attempts=0, sent_at__isnull=False).order_by("id")
    while job := fresh.first():
        execute(job.pk)


def _claim(job_id: int) -> Job | None:
    """A second message for one job finds it taken, finished, or resting before its next try."""
    sent = Job.objects.filter(pk=job_id, state=Job.State.WAITING, sent_at__isnull=False)
    with transaction.atomic():
        turns.hold_back(sent)
        taken = sent.update(state=Job.State.RUNNING, attempts=F("attempts") + 1, lease_until=new_lease())
        return Job.objects.get(pk=job_id) if taken else None


def _run(job: Job) -> None:
    try:
        with _renewing_lease(job), clock.at(job.business_time):
            result = find_task(job.task)(job, **job.arguments)
            json.dumps(result)  # a result that cannot be stored is the task's own failure
    except (BadInput, Refused) as refusal:
        faults = refusal.faults if isinstance(refusal, BadInput) else [Fault(str(refusal))]
        error = "Its input was refused. The page that started it lists the errors."
        _finish(job, Job.State.FAILED, error=error, faults=[fault.as_json() for fault in faults])
    except PermissionDenied:
        # As a fault it cannot be retried, so the work does not come back if the role does.
        _finish(job, Job.State.FAILED, error=ROLE_LOST, faults=[Fault(ROLE_LOST).as_json()])
    except CannotBeDone as error:
        _finish(job, Job.State.FAILED, error=str(error))
    except Exception as error:
        logger.warning("A try failed", exc_info=True)
        if not connection.in_atomic_block:
            close_old_connections()
        _try_later(job, error)
    else:
        _finish(job, Job.State.DONE, error="", faults=[], result=result)


def _this_try(job: Job) -> QuerySet[Job]:
    """Empty once another worker has taken the job over."""
    return Job.objects.filter(pk=job.pk, attempts=job.attempts)


def _finish(job: Job, state: Job.State, *, error: str, **fields: object) -> None:
    _this_try(job).update(state=state, finished_at=timezone.now(), error=error, **fields)
    if state == Job.State.DONE:
        logger.info("The job is done")
    else:
        logger.warning("The job has stopped. %s", error)


def _try_later(job: Job, error: Exception) -> None:
    """An outage is waited out for days. Any other failure gets a few tries."""
    now, cause = timezone.now(), cause_of(error)
    failures = job.failures + (not is_outage(error))
    waited_enough = now - job.queued_at > timedelta(hours=settings.JOB_OUTAGE_HOURS)
    if failures >= settings.JOB_ATTEMPTS or (is_outage(error) and waited_enough):
        stopped = f"Stopped after {job.attempts} tries. {cause}"
        _finish(job, Job.State.FAILED, error=stopped, failures=failures)
    else:
        wait = timedelta(seconds=settings.JOB_SWEEP_SECONDS * min(job.attempts, LONGEST_WAIT_IN_SWEEPS))
        _this_try(job).update(
            state=Job.State.WAITING, error=cause, failures=failures, sent_at=None, lease_until=now + wait
        )


@contextmanager
def _renewing_lease(job: Job) -> Iterator[None]:
    ended = threading.Event()

    def renew() -> None:
        while not ended.wait(settings.JOB_LEASE_SECONDS / 3):
            with suppress(DatabaseError):
                _this_try(job).filter(state=Job.State.RUNNING).update(lease_until=new_lease())
            connection.close()

    threading.Thread(target=renew, name=f"lease-{job.pk}", daemon=True).start()
    try:
        yield
    finally:
        ended.set()
