from celery import shared_task

from settlement.operations import uploads


@shared_task(name="settlement.forget_abandoned_uploads")
def forget_abandoned_uploads() -> None:
    uploads.forget_abandoned()
