"""The Celery app, and everything that runs on a schedule."""

import os

from celery import Celery
from django.conf import settings

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "makewhole.settings")

# Seconds between runs, by task name.
SCHEDULE = {
    "jobs.sweep": settings.JOB_SWEEP_SECONDS,
    "disputes.pass_time": 60,
}

app = Celery("makewhole")
app.set_default()
app.conf.update(
    broker_url=settings.REDIS_URL or "memory://",
    broker_transport_options={} if settings.REDIS_URL else {"polling_interval": 0.05},
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    task_ignore_result=True,
    worker_prefetch_multiplier=1,
    worker_hijack_root_logger=False,
    beat_scheduler="celery.beat:Scheduler",
    beat_schedule={
        name: {"task": name, "schedule": seconds, "options": {"expires": seconds}}
        for name, seconds in SCHEDULE.items()
    },
)
app.autodiscover_tasks()
