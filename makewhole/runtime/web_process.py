"""One web process: waitress, which reads a request whole before it gives it a thread.

So a slow upload holds no thread, and the moment of its last byte is known however busy the threads are.
"""

import socket
import struct
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime, timedelta
from threading import Lock
from typing import Any

import waitress
from django.conf import settings
from django.db import connections
from django.urls import reverse
from django.utils import timezone
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.task import ThreadedTaskDispatcher, WSGITask

from makewhole.wsgi import application
from web import turns

THREADS = 8
# How long a thread that computes keeps the interpreter from one that has heard from the database. At
# Python's 5 ms, a page of a hundred queries takes seconds beside someone else's estimate.
SWITCH_SECONDS = 0.001
SINCE_LAST_DATA = struct.Struct("52xI")  # tcpi_last_data_recv, in Linux's `struct tcp_info`


def web_server(listener: socket.socket) -> Any:
    sys.setswitchinterval(SWITCH_SECONDS)
    server = waitress.create_server(
        application,
        sockets=[listener],
        _dispatcher=_Threads(),
        ident="",
        connection_limit=500,
        clear_untrusted_proxy_headers=not settings.PROXIES,
        # Waitress cuts a request off unread. One that is only somewhat too large gets a page that explains.
        max_request_body_size=2 * settings.LARGEST_REQUEST_BYTES,
    )
    server.channel_class = _Channel
    return server


class _Threads(ThreadedTaskDispatcher):
    """There is one more for each request that stands aside, and one that only answers the health check."""

    def __init__(self) -> None:
        super().__init__()
        self._count, self._counting = 0, Lock()
        self._add(THREADS)
        self._health_path, self._for_health = reverse("ops:health"), ThreadedTaskDispatcher()
        self._for_health.set_thread_count(1)

    def add_task(self, channel: HTTPChannel) -> None:
        if getattr(channel.requests[0], "path", "") == self._health_path:
            self._for_health.add_task(channel)
        else:
            super().add_task(channel)

    def handler_thread(self, number: int) -> None:
        super().handler_thread(number)
        connections.close_all()

    @contextmanager
    def aside(self) -> Iterator[None]:
        self._add(1)
        try:
            yield
        finally:
            self._add(-1)

    def _add(self, more: int) -> None:
        with self._counting:
            self._count += more
            self.set_thread_count(self._count)


class _Request(HTTPRequestParser):
    def __init__(self, channel: "_Channel") -> None:
        super().__init__(channel.adj)
        self._channel = channel

    def received(self, data: bytes) -> int:
        self.arrived = self._channel.last_heard
        return int(super().received(data))


class _Task(WSGITask):
    def get_environment(self) -> dict[str, Any]:
        ours = {turns.ARRIVED: self.request.arrived, turns.ASIDE: self.channel.server.task_dispatcher.aside}
        return {**super().get_environment(), **ours}


class _Channel(HTTPChannel):
    task_class = _Task
    last_heard: datetime

    def parser_class(self, _: object) -> _Request:
        return _Request(self)

    def received(self, data: bytes) -> bool:
        self.last_heard = timezone.now() - self._time_unread()
        return bool(super().received(data))

    def _time_unread(self) -> timedelta:
        """Linux knows how long the bytes lay waiting for this process, as when it had no connection free."""
        if sys.platform == "linux":
            with suppress(OSError, struct.error):
                facts = self.socket.getsockopt(socket.IPPROTO_TCP, socket.TCP_INFO, SINCE_LAST_DATA.size)
                return timedelta(milliseconds=SINCE_LAST_DATA.unpack(facts)[0])
        return timedelta()
