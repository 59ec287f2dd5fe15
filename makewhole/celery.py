"""The Celery app, and everything that runs on a schedule."""

import os

from celery import Celery, signals
from django.conf import settings
from kombu import Queue

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "makewhole.settings")
os.environ.setdefault("CELERY_SKIP_CHECKS", "true")  # they would load every view into every worker

# Seconds between runs, by task name. Each also runs when the scheduler starts.
SCHEDULE: dict[str, float] = {
    "disputes.pass_time": 60,
    "disputes.refresh_checks": 15,
    "disputes.read_what_is_due": 15,
    "invoicing.look_for_changes": 15,
    "disputes.send_reminders": 3600,
    "invoicing.send_reminders": 3600,
    "api.forget_old_requests": 3600,
    "web.forget_sent_forms": 3600,
    "accounts.forget_ended_sessions": 24 * 3600,
    "disputes.forget_abandoned_uploads": 24 * 3600,
    "settlement.forget_abandoned_uploads": 24 * 3600,
    "documents.forget_unused": 24 * 3600,
}

app = Celery("makewhole")
app.set_default()
app.conf.update(
    broker_url=settings.REDIS_URL or "memory://localhost/",
    broker_transport_options=(
        # An acknowledgment sent to a Redis that is down would cost the worker its place for a job forever.
        # None is needed, since the sweeper sends a lost job again.
        {"ack_emulation": False, "socket_connect_timeout": 2, "socket_timeout": 5, "socket_keepalive": True}
        if settings.REDIS_URL
        else {"polling_interval": 0.05}
    ),
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    task_ignore_result=True,
    task_queues=[Queue(name, routing_key=name) for name in ("celery", "mail")],  # those of `Job.Queue`
    task_acks_late=True,  # or a busy worker would take one job more, and keep it from a free one
    worker_prefetch_multiplier=1,
    worker_hijack_root_logger=False,
    worker_redirect_stdouts=False,
    worker_enable_remote_control=False,
    worker_cancel_long_running_tasks_on_connection_loss=False,
    worker_max_memory_per_child=1_000_000,  # KB; a process that has grown past it is replaced between jobs
    task_soft_time_limit=3600,
    beat_schedule={
        name: {"task": name, "schedule": seconds, "options": {"expires": seconds}}
        for name, seconds in SCHEDULE.items()
    },
)
app.autodiscover_tasks()
app.conf.imports = settings.TASK_MODULES
# With a listener here, Celery leaves logging as the settings have it.
signals.setup_logging.connect(lambda **_: None, weak=False)
