from datetime import timedelta

from celery import shared_task
from django.db import transaction
from django.utils import timezone

from accounts.errors import Refused
from api.models import Answer, Submission
from api.protocol.access import require_live, require_scope
from api.protocol.problems import Problem
from api.scopes import Scope
from api.v1.submitting import take
from jobs.models import Job
from jobs.queue import enqueue, task

KEPT_DAYS = 7


@shared_task(name="api.forget_old_requests")
def forget_old_requests() -> None:
    """Forgets old idempotency keys, and the outcomes of old submissions."""
    before = timezone.now() - timedelta(days=KEPT_DAYS)
    Answer.objects.filter(at__lt=before).delete()
    Submission.objects.filter(at__lt=before).delete()


@task("api.v1.submitting.take_submission")
def take_submission(job: Job, submission_id: str) -> None:
    submission = Submission.objects.get(pk=submission_id)
    try:
        require_live(submission.token)
        require_scope(submission.token, Scope.CLAIMS_WRITE)
    except Problem as ended:
        if not submission.saved:
            raise Refused(str(ended)) from None
    take(submission)


@transaction.atomic
def queue(submission: Submission) -> Job:
    """Once, however often it is asked."""
    title, name, by = "Take a submission from the API", str(submission.pk), submission.token.bearer()
    submission.job = job = enqueue(
        take_submission, title, by=by, key=f"submission:{name}", submission_id=name
    )
    submission.save(update_fields=["job"])
    return job
