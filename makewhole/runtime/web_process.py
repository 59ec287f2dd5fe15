"""One web process: waitress, which reads a request whole before it gives it a thread.

So a slow upload holds no thread, and the moment of its last byte is known however busy the threads are.
"""

import socket
import struct
import sys
import time
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any

import waitress
from django.conf import settings
from django.utils import timezone
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.task import WSGITask

from makewhole.runtime.web_loads import Loads
from makewhole.runtime.web_threads import Threads
from makewhole.wsgi import application
from web import turns

# How long a thread that computes keeps the interpreter from one that has heard from the database. At
# Python's 5 ms, a page of a hundred queries takes seconds beside someone else's estimate.
SWITCH_SECONDS = 0.001
HEAD_START_SECONDS = 0.01  # that a busier process gives the others, to take a new connection
SINCE_LAST_DATA = struct.Struct("52xI")  # tcpi_last_data_recv, in Linux's `struct tcp_info`


def web_server(listener: socket.socket, loads: Loads) -> Any:
    sys.setswitchinterval(SWITCH_SECONDS)
    server = waitress.create_server(
        application,
        sockets=[listener],
        _dispatcher=Threads(),
        ident="",
        connection_limit=500,
        clear_untrusted_proxy_headers=not settings.PROXIES,
        # Waitress cuts a request off unread. One that is only somewhat too large gets a page that explains.
        max_request_body_size=2 * settings.LARGEST_REQUEST_BYTES,
    )
    accept = server.handle_accept

    def accept_in_turn() -> None:
        if loads.is_above_the_least():
            time.sleep(HEAD_START_SECONDS)  # it does not refuse, since the others may have hung
        accept()

    server.channel_class, server.handle_accept, server.loads = _Channel, accept_in_turn, loads
    return server


def requests_in_hand(server: Any) -> int:
    """With those that wait for a thread."""
    return sum(len(channel.requests) for channel in server.active_channels.values())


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

    def build_response_header(self) -> bytes:
        """Closing moves a client to another process. That is seldom worth what this one has kept for it."""
        if self.channel.server.loads.is_far_above_the_least():
            self.request.headers["CONNECTION"] = "close"
        return bytes(super().build_response_header())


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
