"""Business time. Only rehearsals, the sample market and tests set it; leases and sessions use real time."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date, datetime, timedelta

from django.utils import timezone

_set_to: ContextVar[datetime | None] = ContextVar("clock", default=None)
_arrival: ContextVar[tuple[datetime | None, timedelta]] = ContextVar("arrival", default=(None, timedelta()))

# For a request whose server does not say when it came, and so how long it has waited.
GRACE = timedelta(minutes=1)


def now() -> datetime:
    return _set_to.get() or timezone.now()


def today() -> date:
    """The date in Central Prevailing Time."""
    return timezone.localdate(now())


def received_at() -> datetime:
    """When the last byte of the request in hand arrived, however long it has waited since."""
    return _set_to.get() or _arrival.get()[0] or timezone.now()


def received_on() -> date:
    """The day by which that request meets or misses a deadline. Ask before any wait for a lock."""
    return timezone.localdate(_set_to.get() or received_at() - _arrival.get()[1])


@contextmanager
def serving_a_request(arrived: datetime | None) -> Iterator[None]:
    token = _arrival.set((arrived, timedelta() if arrived else GRACE))
    try:
        yield
    finally:
        _arrival.reset(token)


def set_time() -> datetime | None:
    """None while the clock runs freely."""
    return _set_to.get()


@contextmanager
def at(moment: datetime | None) -> Iterator[None]:
    token = _set_to.set(moment)
    try:
        yield
    finally:
        _set_to.reset(token)
