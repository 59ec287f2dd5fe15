"""Runs trials on both databases, each in a process of its own, so that its peak memory is its own."""

import multiprocessing
import resource
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import nullcontext
from pathlib import Path
from typing import Any, NamedTuple

from django.db import connection, transaction
from django.utils.module_loading import import_string

from benchmarks import report
from makewhole.runtime.startup import forget_real_services, migrate, start_django
from tests.support.services import Postgres

Trial = tuple[str, Any]  # the name of a function in `scenes`, and its argument


class Cost(NamedTuple):
    seconds: dict[str, float]  # by step
    peak_mb: float
    added_mb: float  # above that of an idle process


def on_each_database(trials: Sequence[Trial], scratch: Path) -> Iterator[tuple[str, list[Cost]]]:
    for database in ("SQLite", "PostgreSQL"):
        with Postgres(durable=True) if database == "PostgreSQL" else nullcontext() as postgres:
            url = postgres.url(postgres.new_database()) if postgres else ""
            site = scratch / f"trials-{database}", url
            _in_a_child("spawn", _make_site, *site)  # apart, since migrating leaves a process much larger
            yield database, _in_a_child("spawn", _run_all, trials, *site)


def _in_a_child(method: str, function: Any, *arguments: Any) -> Any:
    with ProcessPoolExecutor(1, multiprocessing.get_context(method)) as child:
        return child.submit(function, *arguments).result()


def _start(folder: Path, url: str) -> None:
    forget_real_services()
    start_django(MAKEWHOLE_DATA_DIR=folder, MAKEWHOLE_SAMPLE="true", DATABASE_URL=url)


def _make_site(folder: Path, url: str) -> None:
    _start(folder, url)
    migrate()


def _run_all(trials: Sequence[Trial], folder: Path, url: str) -> list[Cost]:
    _start(folder, url)
    import_string("benchmarks.scenes.prepare")()
    connection.close()
    return [_in_a_child("fork", _run, *trial) for trial in trials]


def _run(scene: str, argument: Any) -> Cost:
    idle = _peak_mb()
    with transaction.atomic():
        steps = import_string(f"benchmarks.scenes.{scene}")(argument)
        seconds = {name: report.seconds(step) for name, step in steps}
        transaction.set_rollback(True)
    return Cost(seconds, _peak_mb(), _peak_mb() - idle)


def _peak_mb() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**10
