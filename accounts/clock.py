"""Business time. Only rehearsals, the sample market and tests set it; leases and sessions use real time."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date, datetime

from django.utils import timezone

_set_to: ContextVar[datetime | None] = ContextVar("clock", default=None)


def now() -> datetime:
    return _set_to.get() or timezone.now()


def today() -> date:
    """The date in Central Prevailing Time."""
    return timezone.localdate(now())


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
