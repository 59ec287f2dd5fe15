from datetime import timedelta

from celery import shared_task
from django.utils import timezone

from api.models import Answer, Submission

KEPT_DAYS = 7


@shared_task(name="api.forget_old_requests")
def forget_old_requests() -> None:
    """Forgets old idempotency keys, and the outcomes of old submissions."""
    before = timezone.now() - timedelta(days=KEPT_DAYS)
    Answer.objects.filter(at__lt=before).delete()
    Submission.objects.filter(at__lt=before).delete()
