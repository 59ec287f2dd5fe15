import os
import platform
import sys
import tempfile
from argparse import ArgumentParser
from importlib import import_module
from pathlib import Path

from benchmarks import books, deadline_day, disclosures, engine, evidence, fairness, growth, report
from makewhole.demo.invented.case import Size
from makewhole.runtime.startup import forget_real_services, migrate, start_django
from tests.support.services import Postgres, Redis
from tests.support.site import Site

ENGINE_PARTS = {
    "settle": engine.settle,
    "scaling": engine.scaling,
    "books": books.measure,
    "disclosures": disclosures.measure,
    "evidence": evidence.measure,
    "growth": growth.measure,
    "limits": growth.limits,
    "fairness": fairness.measure,
    "deadline_day": deadline_day.measure,
}
# In the order of an event, which each takes up where the last left it. Each is a module with `measure`.
SITE_PARTS = ("loading", "checking", "estimate", "review", "issuing", "pages", "side_by_side")
SMALL = Size(qses=20, resources=60, claiming=20, days=3)


def main() -> int:
    everything = [*ENGINE_PARTS, *SITE_PARTS]
    parser = ArgumentParser(prog="./run bench", description="Measure Makewhole against its targets.")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(everything)}")
    parser.add_argument(
        "--small", action="store_true", help="a quick trial; the targets are not for this size"
    )
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(everything):
        parser.error(f"there is no part {min(unknown)}; choose from {', '.join(everything)}")
    parts = [name for name in everything if name in (arguments.parts or everything)]
    size = SMALL if arguments.small else Size()
    report.note(f"{size}, on {os.cpu_count()} {platform.machine()} cores, Python {platform.python_version()}")
    with tempfile.TemporaryDirectory(prefix="makewhole-bench-") as scratch:
        for name in (name for name in parts if name in ENGINE_PARTS):
            ENGINE_PARTS[name](size, Path(scratch))
        if on_a_site := [name for name in parts if name in SITE_PARTS]:
            _measure_site(on_a_site, size, Path(scratch))
    return 1 if report.missed and not arguments.small else 0


def _measure_site(parts: list[str], size: Size, scratch: Path) -> None:
    engine.cost_of_settle(size, scratch)  # while the machine is still quiet
    with Postgres(durable=True) as postgres, Redis() as redis:
        services = {"DATABASE_URL": postgres.url(postgres.new_database()), "REDIS_URL": redis.url()}
        with Site(scratch / "site", **services) as site:
            forget_real_services()
            start_django(**site.settings)
            migrate()
            # Models can be imported only once Django is up.
            from benchmarks.event import Event

            event = Event(size, scratch, site, postgres)
            for name in parts:
                import_module(f"benchmarks.{name}").measure(event)


if __name__ == "__main__":
    sys.exit(main())
