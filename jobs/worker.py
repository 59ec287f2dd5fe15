"""Runs jobs: one worker at a time for each, under a lease, with a limit on tries."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict
from datetime import timedelta

from django.conf import settings
from django.db import DatabaseError, close_old_connections, connection
from django.db.models import F, Q, QuerySet
from django.utils import timezone

from accounts import clock
from accounts.errors import Refused
from jobs.models import Job
from jobs.queue import find_task, new_lease, send
from settlement.rules.faults import BadInput, Fault

logger = logging.getLogger(__name__)

LONGEST_WAIT_SECONDS = 30


def execute(job_id: int) -> None:
    job = _claim(job_id)
    if job is None:
        return
    try:
        with _renewing_lease(job), clock.at(job.business_time):
            result = find_task(job.task)(job, **job.arguments)
    except (BadInput, Refused) as refusal:
        faults = refusal.faults if isinstance(refusal, BadInput) else [Fault(str(refusal))]
        error = "Its input was refused. The page that started it lists the faults."
        _finish(job, Job.State.FAILED, error=error, faults=[asdict(fault) for fault in faults])
    except Exception as error:
        logger.exception("Job %s (%s) failed on try %s", job.pk, job.task, job.attempts)
        if not connection.in_atomic_block:
            close_old_connections()
        _try_later(job, error)
    else:
        _finish(job, Job.State.DONE, error="", faults=[], result=result)


def sweep() -> None:
    """Sends again whatever was lost with a worker or the broker, or is due another try."""
    unfinished = Job.objects.filter(state__in=[Job.State.WAITING, Job.State.RUNNING])
    overdue = unfinished.filter(lease_until__lt=timezone.now())
    overdue.filter(state=Job.State.RUNNING, attempts__gte=settings.JOB_ATTEMPTS).update(
        state=Job.State.FAILED, error="Its worker stopped on every try.", finished_at=timezone.now()
    )
    for job_id in list(overdue.order_by("id").values_list("id", flat=True)):
        if overdue.filter(pk=job_id).update(state=Job.State.WAITING, lease_until=new_lease()):
            send(job_id)


def drain() -> None:
    """Does all the waiting work here and now, for a process that has no worker."""
    fresh = Job.objects.filter(state=Job.State.WAITING, attempts=0).order_by("id")
    while job := fresh.first():
        execute(job.pk)


def _claim(job_id: int) -> Job | None:
    free = Q(state=Job.State.WAITING) | Q(state=Job.State.RUNNING, lease_until__lt=timezone.now())
    taken = Job.objects.filter(free, pk=job_id).update(
        state=Job.State.RUNNING, attempts=F("attempts") + 1, lease_until=new_lease()
    )
    return Job.objects.get(pk=job_id) if taken else None


def _this_try(job: Job) -> QuerySet[Job]:
    """Empty once another worker has taken the job over."""
    return Job.objects.filter(pk=job.pk, attempts=job.attempts)


def _finish(job: Job, state: Job.State, **fields: object) -> None:
    _this_try(job).update(state=state, finished_at=timezone.now(), **fields)


def _try_later(job: Job, error: Exception) -> None:
    # Only the system's own errors are quoted: any other may have a QSE's figures in its message.
    cause = f"{type(error).__name__}: {error}" if isinstance(error, OSError) else type(error).__name__
    if job.attempts >= settings.JOB_ATTEMPTS:
        _finish(job, Job.State.FAILED, error=f"Stopped after {job.attempts} tries. {cause}")
    else:
        wait = min(settings.JOB_SWEEP_SECONDS * job.attempts, LONGEST_WAIT_SECONDS)
        again = timezone.now() + timedelta(seconds=wait)
        _this_try(job).update(state=Job.State.WAITING, error=cause, lease_until=again)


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
