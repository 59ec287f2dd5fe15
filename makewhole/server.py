"""Serves the site until Ctrl-C, with a worker in the same process when there is no Redis."""

import signal
import socket
from collections.abc import Callable
from contextlib import nullcontext, suppress

import waitress
from django.conf import settings
from django.core.wsgi import get_wsgi_application

from makewhole.embedded import worker_and_scheduler

THREADS = 8


def serve(listener: socket.socket, ready: Callable[[], None]) -> None:
    server = waitress.create_server(get_wsgi_application(), sockets=[listener], threads=THREADS, ident="")
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, signal.default_int_handler)
    with suppress(KeyboardInterrupt), nullcontext() if settings.REDIS_URL else worker_and_scheduler():
        ready()
        server.run()
