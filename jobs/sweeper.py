"""Sends again whatever was lost with a worker or the broker, or is due another try."""

from datetime import datetime, timedelta

from django.conf import settings
from django.db.models import F, Max, Q
from django.utils import timezone

from jobs import broker, turns
from jobs.models import Job
from jobs.queue import new_lease

WORKER_STOPPED = "Its worker stopped before the end: it was killed, or ran out of memory."


def sweep() -> None:
    now = timezone.now()
    _take_back(now)
    for queue in Job.Queue.values:
        if (backlog := broker.backlog(queue)) is None:
            return
        due = Job.objects.filter(queue=queue, state=Job.State.WAITING, lease_until__lt=now)
        due = due.exclude(turns.must_wait())
        if backlog:
            due = due.filter(Q(sent_at=None) | _overtaken(queue))
        for job_id in list(due.order_by("id").values_list("id", flat=True)):
            if due.filter(pk=job_id).update(sent_at=timezone.now(), lease_until=new_lease()):
                broker.send(job_id, queue)


def end_leases() -> None:
    """For the start of the only process there is: no job can be running, and none is in its queue."""
    unfinished = Job.objects.filter(state__in=[Job.State.WAITING, Job.State.RUNNING])
    unfinished.update(sent_at=None, lease_until=timezone.now())


def _take_back(now: datetime) -> None:
    """A job may be what kills its worker, so each death counts against it."""
    abandoned = Job.objects.filter(state=Job.State.RUNNING, lease_until__lt=now)
    if abandoned.exists():
        counted = {"failures": F("failures") + 1, "error": WORKER_STOPPED}
        last_try = abandoned.filter(failures__gte=settings.JOB_ATTEMPTS - 1)
        last_try.update(state=Job.State.FAILED, finished_at=now, **counted)
        abandoned.update(state=Job.State.WAITING, sent_at=None, **counted)


def _overtaken(queue: str) -> Q:
    """A job in a long queue is only waiting its turn, unless one that was sent well after it has begun."""
    latest = Job.objects.filter(queue=queue, state=Job.State.RUNNING).aggregate(at=Max("sent_at"))["at"]
    return Q(sent_at__lt=latest - timedelta(seconds=settings.JOB_LEASE_SECONDS)) if latest else Q()
