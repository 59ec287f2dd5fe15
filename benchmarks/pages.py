"""Every page that each role can reach by its links, once the event is invoiced."""

from collections import defaultdict
from functools import partial
from itertools import cycle, islice

import requests
from django.db.models import Count

from accounts.models import Qse
from accounts.roles import QSE_ROLES
from benchmarks import report
from benchmarks.event import Event
from invoicing.models import Issue
from tests.support.crawl import crawl

OBJECTS_PER_ROUTE = 4
SAMPLES = 20
LIMIT_SECONDS, LIMIT_WITH_AN_ESTIMATE = 0.3, 1
# These calculate every line of a QSE's event.
ESTIMATES = ("claims:estimate", "claims:spreads", "packages:package")


def measure(event: Event) -> None:
    if not Issue.objects.exists():
        event.grant(event.rehearsal.days)
        event.run_and_issue()
    event.wait_for_jobs()
    largest = Qse.objects.annotate(lines=Count("disputes__claims")).latest("lines")
    people = [*event.staff, *(event.cast(role, largest) for role in QSE_ROLES)]
    visits = defaultdict(list)
    for person in people:
        visit = partial(_html, event.browser_of(person), event.site.url)
        for route, path in crawl(visit, per_route=OBJECTS_PER_ROUTE):
            visits[route].append(partial(visit, path))
    event.wait_for_jobs()
    times = {
        route: report.percentile_95([*map(report.seconds, islice(cycle(some), max(SAMPLES, len(some))))])
        for route, some in visits.items()
    }
    with_estimates = {route: times.pop(route) for route in ESTIMATES if route in times}
    _report("pages", times, LIMIT_SECONDS)
    _report("pages with an estimate", with_estimates, LIMIT_WITH_AN_ESTIMATE)


def _report(what: str, times: dict[str, float], limit: float) -> None:
    slowest = sorted(times, key=times.__getitem__, reverse=True)
    measured = f"{1000 * times[slowest[0]]:.0f} ms on the slowest of {len(times)} kinds of page"
    target, met = f"under {1000 * limit:,.0f} ms", times[slowest[0]] < limit
    report.figure(f"{what}, at the 95th percentile", measured, target, met=met)
    for rank, route in enumerate(slowest):
        if rank < 5 or times[route] >= limit:
            report.note(f"{1000 * times[route]:6.0f} ms  {route}")


def _html(browser: requests.Session, site_url: str, path: str) -> str | None:
    answer = browser.get(site_url + path)
    answer.raise_for_status()
    return answer.text if answer.headers["Content-Type"].startswith("text/html") else None
