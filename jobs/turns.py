"""A QSE has one general job running at a time, so that its work leaves workers for everyone else's."""

from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone

from accounts import locks
from jobs import broker
from jobs.models import Job
from jobs.queue import new_lease


def must_wait() -> Exists:
    """Whether a job's QSE has one running."""
    return Exists(Job.objects.filter(qse=OuterRef("qse"), state=Job.State.RUNNING))


def hold_back(job: QuerySet[Job]) -> None:
    """Leaves it unsent if it must wait. Call it in the transaction that would start the job."""
    if qse_id := job.values_list("qse", flat=True).first():
        locks.hold(f"jobs:{qse_id}")
        job.filter(must_wait()).update(sent_at=None, lease_until=timezone.now())


def call_next(ended: Job) -> None:
    """Sends its QSE's oldest job that was held back, to the end of the queue. Else the sweeper would."""
    if ended.qse_id is None:
        return
    with transaction.atomic():
        locks.hold(f"jobs:{ended.qse_id}")
        unsent = Job.objects.filter(qse=ended.qse_id, state=Job.State.WAITING, sent_at=None)
        if job := unsent.filter(lease_until__lte=timezone.now()).only("queue").order_by("id").first():
            unsent.filter(pk=job.pk).update(sent_at=timezone.now(), lease_until=new_lease())
            transaction.on_commit(lambda: broker.send_soon(job.pk, job.queue))
