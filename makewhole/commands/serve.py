import os
import shutil
import sys
import tempfile
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from accounts.errors import Refused
from makewhole.runtime.listening import USUAL_PORT, address_of, listen
from makewhole.runtime.startup import add_data_dir, migrate, start_site
from makewhole.runtime.warming import warm_up
from settlement.rules.faults import BadInput, Fault

# Unless more are asked for. Each holds 8 connections, or 11 with its own worker, and PostgreSQL allows 100.
MOST_PROCESSES, MOST_PROCESSES_WITH_WORKERS = 8, 4


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: %(default)s)")
    parser.add_argument(
        "--port", type=int, default=USUAL_PORT, help="0 takes any free one (default: %(default)s)"
    )
    parser.add_argument(
        "--processes",
        metavar="N",
        type=int,
        choices=range(1, 257),
        help="how many web processes (default: on Linux, one for each core, up to 8, or 4 without Redis)",
    )
    parser.add_argument(
        "--single-qse",
        action="store_true",
        help="make a new site one company's own, which seals packages for ERCOT; the site remembers it",
    )
    add_data_dir(parser)


def run(arguments: Namespace) -> int:
    processes = _processes(arguments.processes)
    with listen(arguments.host, arguments.port) as listener, _folder_for_metrics():
        address = address_of(listener)
        start_site(arguments, MAKEWHOLE_SITE_URL=os.environ.get("MAKEWHOLE_SITE_URL") or address)
        migrate()
        if arguments.single_qse:
            _make_single_qse()
        warm_up()
        from makewhole.runtime.server import serve

        greeting = _greeting(address)
        serve(listener, ready=lambda: print(greeting, flush=True), processes=processes)
    return 0


@contextmanager
def _folder_for_metrics() -> Iterator[None]:
    """Web processes add up their counts there. prometheus-client looks for it when it is first imported."""
    if not os.environ.get("MAKEWHOLE_METRICS_TOKEN"):
        yield
        return
    parent = os.getpid()
    folder = os.environ["PROMETHEUS_MULTIPROC_DIR"] = tempfile.mkdtemp(prefix="makewhole-metrics-")
    try:
        yield
    finally:
        if os.getpid() == parent:
            shutil.rmtree(folder, ignore_errors=True)


def _processes(asked: int | None) -> int:
    """Only on Linux is it safe to fork."""
    if sys.platform == "linux":
        most = MOST_PROCESSES if os.environ.get("REDIS_URL") else MOST_PROCESSES_WITH_WORKERS
        return asked or min(len(os.sched_getaffinity(0)), most)
    if asked and asked > 1:
        raise BadInput([Fault("More than one web process needs Linux.")])
    return 1


def _make_single_qse() -> None:
    from accounts.operations.single_qse import make_site_single_qse

    try:
        make_site_single_qse()
    except Refused as refusal:
        raise BadInput([Fault(str(refusal))]) from None


def _greeting(address: str) -> str:
    from django.conf import settings

    from makewhole.ops import first_administrator
    from web.phrases import phrase

    lines = [f"Makewhole is running at {address}. Its data is in {settings.DATA_DIR}. Ctrl+C stops it."]
    if first_administrator.is_wanted():
        # In production this output is a log, which more people read than should hold the site.
        link = f"Create one, within a day, at\n  {first_administrator.link()}"
        how = "Run `makewhole create_administrator`." if settings.PRODUCTION else link
        lines.append(f"There is no {phrase('first_account')} yet. {how}")
    return "\n".join(lines)
