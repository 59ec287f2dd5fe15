"""What Celery itself knows about."""

from celery import shared_task

from jobs import worker


@shared_task(name="jobs.execute")
def execute(job_id: int) -> None:
    worker.execute(job_id)
