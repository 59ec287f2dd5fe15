"""A Celery worker and its scheduler as threads of this process, for when there is no Redis."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from queue import Empty
from typing import Any

from django.db import Error, close_old_connections, connection

from jobs.models import Job
from jobs.worker import execute
from makewhole.celery import app
from makewhole.runtime import web_threads
from makewhole.runtime.scheduler import Scheduler

SECONDS_GIVING_WAY = 0.05


@contextmanager
def worker_and_scheduler(
    *, catch_up: bool = False, wait_to_schedule: Callable[[], None] = lambda: None
) -> Iterator[None]:
    """A job that is cut off at the end is safe: the sweeper sends it again on the next start."""
    app.loader.import_default_modules()
    worker = app.WorkController(
        pool_cls="solo", without_heartbeat=True, without_mingle=True, without_gossip=True
    )
    scheduler = Scheduler(catch_up=catch_up)
    stopped = threading.Event()

    def schedule() -> None:
        wait_to_schedule()
        scheduler.run()

    def work() -> None:
        with connection.execute_wrapper(_giving_way):
            worker.start()

    targets = (work, schedule, lambda: _work_on_mail(stopped))
    threads = [threading.Thread(target=target, daemon=True) for target in targets]
    for thread in threads:
        thread.start()
    try:
        yield
    finally:
        stopped.set()
        scheduler.stop()
        worker.terminate()
        for thread in threads:
            thread.join(timeout=3)


def _giving_way(run_query: Callable[..., Any], *query: Any) -> Any:
    """A thread has no priority to lower, so a job pauses for a crowd of requests, unless it holds a lock."""
    if web_threads.is_crowded() and not connection.in_atomic_block:
        time.sleep(SECONDS_GIVING_WAY)
    return run_query(*query)


def _work_on_mail(stopped: threading.Event) -> None:
    """So that mail and receipts wait for no long job. Celery can have only one worker in a process."""
    with app.connection_for_read() as broker:
        queue: Any = app.amqp.queues[Job.Queue.MAIL.value]
        messages = broker.SimpleQueue(queue, no_ack=True)
        while not stopped.is_set():
            with suppress(Empty, Error):  # the sweeper sends again a job that the database has failed
                arguments, *_ = messages.get(timeout=0.2).payload
                close_old_connections()
                execute(*arguments)
    connection.close()
