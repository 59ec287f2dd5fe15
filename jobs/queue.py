"""Queues work in the transaction that asks for it."""

from collections.abc import Callable
from datetime import datetime, timedelta
from importlib import import_module
from typing import Any, TypeVar

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from accounts import clock
from accounts.models import User
from jobs import broker, tracing
from jobs.models import Job

Task = TypeVar("Task", bound=Callable[..., Any])
_tasks: dict[str, Callable[..., Any]] = {}
_names: dict[Callable[..., Any], str] = {}
_queues: dict[str, str] = {}


def task(name: str, queue: Job.Queue = Job.Queue.GENERAL) -> Callable[[Task], Task]:
    """Marks `function(job, **arguments)` as work that can be queued. It must be safe to run twice.

    A Job stores the name, so a released task keeps it wherever its code moves. List its module in
    TASK_MODULES, for a worker to find.
    """

    def register(function: Task) -> Task:
        _tasks[name], _names[function], _queues[name] = function, name, queue.value
        return function

    return register


def name_of(function: Callable[..., Any]) -> str:
    return _names[function]


def find_task(name: str) -> Callable[..., Any]:
    for module in settings.TASK_MODULES:
        import_module(module)
    return _tasks[name]


def enqueue(
    function: Callable[..., Any],
    title: str,
    *,
    by: User | None = None,
    qse: int | None = None,
    key: str = "",
    **arguments: Any,
) -> Job:
    """The arguments must be JSON. Operators see the title, so it holds no QSE's figure.

    A general job takes the turn of the QSE whose id is `qse`, or else of the one that `by` acts for.
    """
    queue = _queues[name_of(function)]
    if qse is None and by:
        qse = next((each.pk for each in by.qses()), None)
    fields = {
        "queue": queue,
        "qse_id": qse if queue == Job.Queue.GENERAL else None,
        "task": name_of(function),
        "arguments": arguments,
        "title": title,
        "started_by": by,
        "business_time": clock.set_time(),
        "request_id": tracing.current().get("request_id", ""),
        "sent_at": timezone.now(),
        "lease_until": new_lease(),
    }
    job, is_new = (
        Job.objects.get_or_create(key=key, defaults=fields) if key else (Job.objects.create(**fields), True)
    )
    if is_new:
        transaction.on_commit(lambda: broker.send_soon(job.pk, queue))
    return job


def new_lease() -> datetime:
    return timezone.now() + timedelta(seconds=settings.JOB_LEASE_SECONDS)
