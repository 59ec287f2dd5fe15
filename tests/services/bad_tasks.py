"""Tasks for a real worker to import."""

import os
import signal

from jobs.queue import task


@task
def always_fails(job, price):
    raise ZeroDivisionError(f"The price was {price}")


@task
def kills_its_process(job):
    os.kill(os.getpid(), signal.SIGKILL)
