"""The list of runs, and of the QSEs in one."""

import django_filters
import django_tables2 as tables
from django.http import HttpResponse
from django.urls import reverse

from accounts.access import found
from accounts.roles import SEES_RUNS, Role
from invoicing.models import Run
from invoicing.runs.queries import runs as queries
from invoicing.runs.queries import totals
from settlement.rules.money import Cents, cents_text
from web import lists, wording
from web.pages import Request, page

TONES = {
    Run.State.COMPUTING: "info",
    Run.State.READY: "warn",
    Run.State.APPROVED: "warn",
    Run.State.ISSUED: "good",
}


def run_badge(run: Run, *, is_stale: bool, has_failed: bool) -> lists.Badge:
    if has_failed and run.state != Run.State.SET_ASIDE:
        return lists.Badge("Stopped", "bad")
    if is_stale:
        return lists.Badge("Stale", "bad")
    if queries.is_rendering(run):
        return lists.Badge("Rendering invoices", "info")
    return lists.Badge(run.get_state_display(), TONES.get(Run.State(run.state), ""))


class RunTable(tables.Table):
    id = lists.WordedColumn("Run", "Run {}".format, linkify=True, attrs=lists.ONE_LINE)
    days = tables.Column("Operating Days", orderable=False)
    state = tables.Column()  # `runs` gives it its badges
    prepared_at = lists.MomentColumn("Started")
    prepared_by = tables.Column("By", order_by="prepared_by__name")
    paid_cents = lists.MoneyColumn("Losses paid")
    invoice_count = tables.Column("Invoices", attrs=lists.RIGHT_ALIGNED)

    class Meta:
        empty_text = "No run yet. Once a dispute is granted, settlements staff start one here."

    def render_days(self, record: Run) -> str:
        return wording.days([each.day for each in record.days.all()])

    def render_paid_cents(self, record: Run, value: Cents) -> str:
        """A run that has not been computed has no total, which is not a total of zero."""
        return wording.money(value if _is_computed(record) else None)

    def value_paid_cents(self, record: Run, value: Cents) -> str:
        return cents_text(value) if _is_computed(record) else ""


class RunFilter(django_filters.FilterSet):
    state = django_filters.ChoiceFilter(label="Status", choices=Run.State.choices)
    day = lists.DayFilter("days__day", label="Operating Day")


class QseTable(tables.Table):
    qse = tables.Column("QSE", order_by="qse__code")
    code = tables.Column("Code", accessor="qse__code")
    paid = lists.MoneyColumn("Losses paid", accessor="totals__paid__now")
    short = lists.MoneyColumn("Capacity-short", accessor="totals__short__now")
    uplift = lists.MoneyColumn("Uplift", accessor="totals__uplift__now")
    now = lists.MoneyColumn("Net, now", accessor="totals__net__now")
    before = lists.MoneyColumn("Billed before", accessor="totals__net__before")
    cents = lists.MoneyColumn("To bill")

    class Meta:
        empty_text = "This run pays nobody and charges nobody."


class QseSearch(lists.Search):
    label, places = "Code or name", ("qse__code", "qse__name")


@page(*SEES_RUNS)
def runs(request: Request) -> HttpResponse:
    pending = list(queries.pending(request.user))
    stale, failed = queries.why_stale(pending), queries.failed_jobs(pending)

    def badge_of(run: Run) -> lists.Badge:
        return run_badge(run, is_stale=run.pk in stale, has_failed=run.pk in failed)

    class Table(RunTable):
        state = lists.BadgeColumn("Status", badge_of, orderable=True)
        export_headings = {"Status": "Stands at"}
        Meta = RunTable.Meta

    context = {"may_start": request.user.has_role(Role.SETTLEMENTS)}
    rows = queries.with_totals(queries.described(request.user))
    return lists.list_page(
        request, "invoicing/runs/list.html", rows, Table, RunFilter, name="runs", context=context
    )


@page(*SEES_RUNS)
def qses(request: Request, run_id: int) -> HttpResponse:
    run = found(queries.computed(request.user), pk=run_id)

    class Table(QseTable):
        qse = tables.Column(
            "QSE",
            order_by="qse__code",
            linkify=lambda value: reverse("runs:preview", args=[run.pk, value.pk]),
        )
        Meta = QseTable.Meta

    rows, name = totals.by_qse(run), f"run-{run.pk}-by-qse"
    return lists.list_page(
        request, "invoicing/runs/qses.html", rows, Table, QseSearch, name=name, context={"run": run}
    )


def _is_computed(run: Run) -> bool:
    return run.state not in (Run.State.COMPUTING, Run.State.SET_ASIDE)
