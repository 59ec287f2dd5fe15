"""Background jobs, with their errors and a retry."""

from collections.abc import Iterator
from typing import Any

import django_filters
import django_tables2 as tables
from django.contrib import messages
from django.db.models import BooleanField, Count, ExpressionWrapper
from django.http import HttpResponse
from django.shortcuts import redirect
from django.template.defaultfilters import pluralize
from django.urls import reverse
from django.utils.html import format_html
from django.views.decorators.http import require_POST

from accounts.models import User
from jobs import broker, queries
from jobs.models import Job
from jobs.operations import retry_jobs
from makewhole.ops.probes import jobs_are_late
from web.lists import RIGHT_ALIGNED, MomentColumn, list_page
from web.pages import Request, ToDo, page

STATES = {"failed": "Stopped", "waiting": "Waiting", "running": "Running", "done": "Done"}
TONES = {"failed": "bad", "done": "good"}


class JobTable(tables.Table):
    id = tables.Column("Job", attrs=RIGHT_ALIGNED)
    shown_title = tables.Column("Work")
    state = tables.Column()
    error = tables.Column(orderable=False, empty_values=())
    attempts = tables.Column("Tries", attrs=RIGHT_ALIGNED)
    shown_starter = tables.Column("Started by")
    queued_at = MomentColumn("Queued")

    class Meta:
        empty_text = "No job has been queued yet. Imports, runs, invoices and mail will be listed here."

    def render_state(self, record: Job) -> str:
        tone = TONES.get(record.state) or ("warn" if record.error else "info")
        return format_html('<span class="badge {}">{}</span>', tone, STATES[record.state])

    def render_error(self, record: Job) -> str:
        if not vars(record)["retriable"]:
            return record.error
        return format_html(
            '{0} <button class="link" form="retry" name="job" value="{1}" aria-label="Retry job {1}">'
            "Retry</button>",
            record.error,
            record.pk,
        )

    def value_state(self, record: Job) -> str:
        return STATES[record.state]

    def value_error(self, record: Job) -> str:
        return record.error


class JobFilter(django_filters.FilterSet):
    state = django_filters.ChoiceFilter(label="State", choices=list(STATES.items()))
    work = django_filters.CharFilter("shown_title", "icontains", label="Work")


@page(*queries.OVERSEERS)
def jobs(request: Request) -> HttpResponse:
    overseen = queries.overseen(request.user)
    counts = dict(overseen.order_by().values_list("state").annotate(Count("id")))
    context: dict[str, Any] = {
        "counts": [(state, label, counts.get(state, 0)) for state, label in STATES.items()],
        "retriable": queries.retriable(request.user).count(),
        "broker_is_down": broker.backlog() is None,
        "late": jobs_are_late(),
    }
    rows = overseen.annotate(retriable=ExpressionWrapper(queries.CAN_BE_RETRIED, BooleanField()))
    return list_page(request, "ops/jobs.html", rows, JobTable, JobFilter, name="jobs", context=context)


@page(*queries.OVERSEERS)
@require_POST
def retry(request: Request) -> HttpResponse:
    """`job` is an id, or "all"."""
    chosen = request.POST.get("job")
    stopped = queries.retriable(request.user).values_list("pk", flat=True)
    count = retry_jobs([each for each in stopped if chosen in ("all", str(each))], by=request.user)
    messages.success(request, f"{count:,} job{pluralize(count)} will be tried again.")
    return redirect("ops:jobs")


def to_dos(user: User) -> Iterator[ToDo]:
    if user.has_role(*queries.OVERSEERS) and (count := queries.retriable(user).count()):
        yield ToDo(
            f"{count:,} background job{pluralize(count, ' has,s have')} stopped",
            "See why, mend the cause, and retry.",
            f"{reverse('ops:jobs')}?state=failed",
            "See the jobs",
        )
