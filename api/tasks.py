from celery import shared_task

from api.protocol.idempotency import forget_old_answers


@shared_task(name="api.tidy")
def tidy() -> None:
    forget_old_answers()
