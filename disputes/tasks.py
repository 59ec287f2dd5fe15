from celery import shared_task

from disputes.operations import passing_time


@shared_task(name="disputes.pass_time")
def pass_time() -> None:
    passing_time.pass_time()
