"""The threads of one web process, and when a request gets one."""

import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from django.db import connections
from django.urls import reverse
from waitress.channel import HTTPChannel
from waitress.task import ThreadedTaskDispatcher

from makewhole.runtime.warming import with_room_for_calls

THREADS = 8
# Threads share one interpreter, so more than a few at once only slow each other, and hold locks for longer.
# The others are for when those few are slow.
DOORS, SLOW_SECONDS = 3, 0.5

_serving = threading.local()
_outside: set["_Visit"] = set()  # those that wait for a door


def is_crowded() -> bool:
    return bool(_outside)


class _Visit:
    """One request, as a task of waitress's."""

    def __init__(self, channel: HTTPChannel) -> None:
        self._channel, self.cancel, self.made_room = channel, channel.cancel, threading.Event()

    def service(self) -> None:
        _serving.visit = self
        try:
            self._channel.service()
        finally:
            self.made_room.set()


class Threads(ThreadedTaskDispatcher):
    """There is one more for each request that stands aside, and one that only answers the health check."""

    def __init__(self) -> None:
        super().__init__()
        self._count, self._counting = 0, threading.Lock()
        self._add(THREADS)
        self._doors = ThreadPoolExecutor(DOORS)
        self._health_path, self._for_health = reverse("ops:health"), ThreadedTaskDispatcher()
        self._for_health.set_thread_count(1)

    def add_task(self, channel: HTTPChannel) -> None:
        if getattr(channel.requests[0], "path", "") == self._health_path:
            self._for_health.add_task(channel)
        else:
            _outside.add(visit := _Visit(channel))
            self._doors.submit(self._let_in, visit)

    def handler_thread(self, number: int) -> None:
        with_room_for_calls(super().handler_thread, number)
        connections.close_all()

    def shutdown(self, cancel_pending: bool = True, timeout: float = 5) -> bool:
        self._doors.shutdown(wait=False, cancel_futures=True)
        return bool(super().shutdown(cancel_pending, timeout))

    @contextmanager
    def aside(self) -> Iterator[None]:
        self._add(1)
        _serving.visit.made_room.set()
        try:
            yield
        finally:
            self._add(-1)

    def _let_in(self, visit: _Visit) -> None:
        """A door lets in no other until this one ends, stands aside or proves slow."""
        _outside.discard(visit)
        super().add_task(visit)
        visit.made_room.wait(SLOW_SECONDS)

    def _add(self, more: int) -> None:
        with self._counting:
            self._count += more
            self.set_thread_count(self._count)
