from collections.abc import Collection
from functools import partial

from django.db import transaction
from django.db.models import F
from django.utils import timezone

from accounts import audit, locks
from accounts.access import require
from accounts.errors import Refused
from accounts.models import User
from jobs import broker, queries
from jobs.models import Job
from jobs.queue import new_lease


@transaction.atomic
def retry_jobs(job_ids: Collection[int], *, by: User) -> int:
    """Gives jobs that have stopped a full set of tries again. It says how many there were."""
    require(by, *queries.OVERSEERS)
    locks.hold("retries")
    chosen = queries.retriable(by).filter(pk__in=job_ids)
    if not (stopped := list(chosen.values_list("pk", F("shown_title"), "error", "queue"))):
        raise Refused("There is nothing to retry: only a job that has stopped, on valid input, can be.")
    now = timezone.now()
    for job_id, title, error, queue in stopped:
        Job.objects.filter(pk=job_id).update(
            state=Job.State.WAITING,
            failures=0,
            error="",
            queued_at=now,
            sent_at=now,
            finished_at=None,
            dismissed_at=None,
            lease_until=new_lease(),
        )
        # The trail gets the title that the jobs page shows, which tells nothing of a QSE's drafts.
        audit.record(by, "retried", Job(pk=job_id, title=title), error=error)
        transaction.on_commit(partial(broker.send_soon, job_id, queue))
    return len(stopped)


@transaction.atomic
def dismiss_jobs(job_ids: Collection[int], *, by: User) -> int:
    """Takes stopped jobs off the home page. Each can still be retried. It says how many there were."""
    require(by, *queries.OVERSEERS)
    locks.hold("retries")
    chosen = queries.needing_attention(by).filter(pk__in=job_ids)
    if not (stopped := list(chosen.values_list("pk", F("shown_title"), "error"))):
        raise Refused("There is nothing to dismiss: it has been retried or dismissed already.")
    for job_id, title, error in stopped:
        Job.objects.filter(pk=job_id).update(dismissed_at=timezone.now())
        audit.record(by, "dismissed", Job(pk=job_id, title=title), error=error)
    return len(stopped)
