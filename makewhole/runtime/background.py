"""The processes that work beside the web server: workers and the scheduler."""

import multiprocessing
import os
import signal
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any

from celery import platforms, signals
from django.conf import settings
from django.db import connection

from jobs.models import Job
from makewhole.celery import app
from makewhole.runtime.scheduler import Scheduler
from makewhole.runtime.warming import warm_up

# On a machine that also serves pages, the people who wait come first, then mail, then other work.
NICENESS_OF_MAIL, NICENESS_OF_THE_REST = 10, 15


def work(processes: int) -> int:
    """Until a signal. SIGTERM lets the jobs in hand finish.

    The processes take from every queue. One more takes only mail and receipts, which long jobs cannot fill.
    """
    app.loader.import_default_modules()
    with suppress(OSError):  # without its system libraries, only the jobs that make a PDF fail
        import_module("weasyprint")  # once, and not in each process while a receipt waits
    warm_up()
    connection.close()  # or the forked processes would share it
    for_mail = multiprocessing.get_context("fork").Process(target=_work_on_mail)
    for_mail.start()
    os.nice(NICENESS_OF_THE_REST)

    def keep_showing_life(sender: Any, **_: Any) -> None:
        sender.timer.call_repeatedly(settings.JOB_SWEEP_SECONDS, _show_life)

    signals.worker_ready.connect(keep_showing_life, weak=False)
    try:
        return _work(concurrency=processes)
    finally:
        for_mail.terminate()
        for_mail.join()


def _work_on_mail() -> None:
    # It does not outlive a worker that is killed.
    platforms.set_pdeathsig("SIGKILL")  # type: ignore[attr-defined]
    os.nice(NICENESS_OF_MAIL)
    _work(concurrency=1, queues=[Job.Queue.MAIL.value])


def _work(**options: Any) -> int:
    worker = app.Worker(
        **options, quiet=True, without_heartbeat=True, without_mingle=True, without_gossip=True
    )
    worker.start()
    return worker.exitcode or 0


def schedule() -> None:
    scheduler = Scheduler(catch_up=True, when_well=_show_life)
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, lambda *_: scheduler.stop())
    scheduler.run()


def _show_life() -> None:
    """These processes have no port, so a health check looks at the age of a file."""
    if settings.HEARTBEAT_FILE:
        Path(settings.HEARTBEAT_FILE).touch()
