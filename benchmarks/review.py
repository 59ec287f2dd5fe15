"""The reviewer's grid, and the workspace of the QSE with the most lines, while the whole event waits."""

from functools import partial

from django.db.models import Count
from django.urls import reverse

from accounts.models import Qse
from accounts.roles import Role
from benchmarks import report
from benchmarks.event import PATIENCE_SECONDS, WORKERS, Event
from disputes.checks.staleness import out_of_date
from disputes.checks.stored import UNCOMPARED, refresh
from disputes.lifecycle.queries import live_claims
from disputes.models import Checked, Line
from disputes.review.operations.assignment import assign
from disputes.workflow import Stage
from tests.support.services import wait_for

SAMPLES = 20
LIMIT_SECONDS = 0.3


def measure(event: Event) -> None:
    event.draft()
    with event.on_a_copy(workers=WORKERS):
        for qse in event.rehearsal.claimants():
            event.rehearsal.file(qse, list(qse.disputes.filter(stage=Stage.DRAFT)))
        event.wait_for_jobs()
        wait_for(_is_checked, "the checks", PATIENCE_SECONDS)
        _time_pages(event)


def _is_checked() -> bool:
    return not (refresh() or out_of_date().exists() or Checked.objects.filter(compared=UNCOMPARED).exists())


def _time_pages(event: Event) -> None:
    largest = Qse.objects.annotate(lines=Count("disputes__claims")).latest("lines")
    reviewer, days = event.cast(Role.REVIEWER), list(live_claims().filter(qse=largest))
    browser = event.browser_of(reviewer)

    def get(path: str) -> None:
        browser.get(event.site.url + path).raise_for_status()

    lines = Line.objects.filter(revision__in=[each.filed_id for each in days]).count()
    workspace, units, prices = (
        reverse(f"review:{name}", args=[days[0].pk]) for name in ("workspace", "units", "prices")
    )
    pages = {
        f"the grid, of {live_claims().count():,} disputes": reverse("review:queue"),
        f"the workspace, of {lines:,} lines": workspace,
        "its units by days": units,
        "its prices": prices,
    }
    for what, path in pages.items():
        took = report.percentile_95([report.seconds(partial(get, path)) for _ in range(SAMPLES)])
        measured = f"{1000 * took:.0f} ms at the 95th percentile"
        report.figure(what, measured, "under 300 ms", met=took < LIMIT_SECONDS)
    assign([each.pk for each in days], reviewer, by=reviewer)
    took = report.seconds(partial(get, workspace))
    report.note(f"{took:.2f} s for the workspace just after a change to all its days, which it checks again")
