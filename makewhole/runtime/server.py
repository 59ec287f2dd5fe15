"""Serves the site until Ctrl-C, with a worker in each web process when there is no Redis."""

import signal
import socket
from collections.abc import Callable
from contextlib import ExitStack, suppress

from django.conf import settings
from django.db import connection

from jobs import sweeper
from makewhole.runtime.embedded import worker_and_scheduler
from makewhole.runtime.web_loads import Loads
from makewhole.runtime.web_process import web_server


def serve(listener: socket.socket, ready: Callable[[], None], processes: int = 1) -> None:
    if not settings.REDIS_URL:
        sweeper.end_leases()
    connection.close()  # forked processes must not share it
    if processes > 1:
        from makewhole.runtime.web_processes import WebProcesses  # Windows has no gunicorn

        WebProcesses(listener, processes, ready).run()
        return
    server = web_server(listener, Loads(1))
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, signal.default_int_handler)
    with suppress(KeyboardInterrupt), ExitStack() as running:
        if not settings.REDIS_URL:
            running.enter_context(worker_and_scheduler(catch_up=True))
        ready()
        server.run()
