"""Starts scheduled tasks, and sweeps for stalled jobs."""

import logging
import threading
from collections.abc import Callable

from celery import beat
from django.conf import settings
from django.db import Error, connection

from jobs import sweeper
from jobs.failures import cause_of
from makewhole.celery import SCHEDULE, app
from web.single_qse import is_here

logger = logging.getLogger(__name__)


def schedule_here() -> list[str]:
    return list(filter(is_here, SCHEDULE))


class Scheduler:
    """The sweep is not a Celery task, which would wait behind the very queue that it looks after."""

    def __init__(self, *, catch_up: bool, when_well: Callable[[], None] = lambda: None) -> None:
        """`catch_up` runs each task at once, or a site that restarts daily would never run a daily one."""
        self._catch_up = catch_up
        self._when_well = when_well
        self._tasks = schedule_here()
        self._beat = beat.Service(app, max_interval=1, scheduler_cls=beat.Scheduler)
        self._stopped = threading.Event()

    def run(self) -> None:
        """Until `stop`."""
        beating = threading.Thread(target=self._start_tasks, name="beat", daemon=True)
        beating.start()
        while not self._stopped.is_set():
            try:
                sweeper.sweep()
                if beating.is_alive():
                    self._when_well()
            except Error as error:
                logger.warning("The sweep must wait for the database. %s", cause_of(error))
            finally:
                connection.close()
            self._stopped.wait(settings.JOB_SWEEP_SECONDS)

    def stop(self) -> None:
        self._beat.stop()
        self._stopped.set()

    def _start_tasks(self) -> None:
        scheduler = self._beat.scheduler
        for name in SCHEDULE.keys() - self._tasks:
            del scheduler.schedule[name]
        for name in self._tasks if self._catch_up else ():
            scheduler.apply_entry(scheduler.schedule[name], scheduler.producer)
        self._beat.start()
