"""What the code is working for, a request or a job, so that every log line can name it."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from types import MappingProxyType

_current: ContextVar[Mapping[str, object]] = ContextVar("tracing", default=MappingProxyType({}))


def current() -> Mapping[str, object]:
    return _current.get()


@contextmanager
def about(**facts: object) -> Iterator[None]:
    token = _current.set({**current(), **{name: fact for name, fact in facts.items() if fact != ""}})
    try:
        yield
    finally:
        _current.reset(token)
