"""Counts requests for Prometheus. A route is a pattern, so no label tells whose request it was."""

import os
from collections.abc import Iterator

from prometheus_client import CollectorRegistry, Counter, Histogram, Metric
from prometheus_client.multiprocess import MultiProcessCollector

SECONDS = (0.1, 0.3, 1, 3, 10, 30)

_this_process = CollectorRegistry()
_requests = Counter(
    "makewhole_requests", "Requests answered.", ["method", "route", "status"], registry=_this_process
)
_durations = Histogram(
    "makewhole_request_seconds", "Time to answer.", ["route"], buckets=SECONDS, registry=_this_process
)


def count(*, method: str, route: str, status: int, seconds: float) -> None:
    _requests.labels(method, route, status).inc()
    _durations.labels(route).observe(seconds)


def of_requests() -> Iterator[Metric]:
    """Those of every web process that `serve` started."""
    shared = "PROMETHEUS_MULTIPROC_DIR" in os.environ
    yield from (MultiProcessCollector(None) if shared else _this_process).collect()
