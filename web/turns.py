"""No QSE's requests take all of a web process's threads: it has a few in hand, and the rest wait their turn.

Its pages and its programs wait apart, so a program's backlog does not hold up its own officer's signature.
"""

import threading
from collections import deque
from collections.abc import Callable, Hashable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

from django.db import connection
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.template.loader import render_to_string

from accounts import clock
from accounts.models import User

# What `serve` puts in a request's environment. No header can stand for them: those all start with HTTP_.
ARRIVED, ASIDE = "makewhole.arrived", "makewhole.aside"
MOST_IN_HAND, MOST_WAITING = 2, 200

Handler = Callable[[HttpRequest], HttpResponseBase]

_lines: dict[Hashable, deque[threading.Event]] = {}  # the first few in each are those in hand
_lines_lock = threading.Lock()


class TooManyWaiting(Exception):
    def __str__(self) -> str:
        return f"{MOST_WAITING} of your requests are waiting already, so this one did nothing. Try again."


def middleware(handle: Handler) -> Handler:
    """Times a request from its arrival, and has a page wait its turn. The API asks for its own."""

    def in_turn(request: HttpRequest) -> HttpResponseBase:
        with clock.serving_a_request(request.META.get(ARRIVED)):
            if not isinstance(person := request.user, User):
                return handle(request)
            try:
                with turn(request, ("pages", min(person.qses(), key=str, default=person))):
                    return handle(request)
            except TooManyWaiting as why:
                context = {"title": "That is too many requests", "text": why, "is_no_fault": True}
                return HttpResponse(render_to_string("makewhole/ops/error.html", context), status=429)

    return in_turn


@contextmanager
def turn(request: HttpRequest, whose: Hashable) -> Iterator[None]:
    """First come, first served. Under another server than `serve`, waiting would free no thread."""
    if ASIDE not in request.META:
        yield
        return
    called = threading.Event()
    with _lines_lock:
        line = _lines.setdefault(whose, deque())
        if len(line) >= MOST_IN_HAND + MOST_WAITING:
            raise TooManyWaiting
        line.append(called)
        must_wait = len(line) > MOST_IN_HAND
    try:
        if must_wait:
            with aside(request):
                called.wait()
        yield
    finally:
        with _lines_lock:
            line.remove(called)
            if len(line) >= MOST_IN_HAND:
                line[MOST_IN_HAND - 1].set()
            elif not line:
                del _lines[whose]


def aside(request: HttpRequest) -> AbstractContextManager[None]:
    """For a wait, outside any transaction. Meanwhile the server has another thread in this one's place."""
    if ASIDE not in request.META:
        return nullcontext()
    connection.close()  # or those who wait could use up the database's connections
    return request.META[ASIDE]()
