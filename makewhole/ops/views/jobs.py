"""Background jobs, with their errors and a retry."""

from collections.abc import Collection
from typing import Any

import django_filters
import django_tables2 as tables
from django import forms
from django.db.models import BooleanField, Count, ExpressionWrapper, F, QuerySet
from django.http import HttpResponse
from django.template.defaultfilters import pluralize
from django.utils import timezone
from django.utils.html import format_html, format_html_join
from django.views.decorators.http import require_POST

from jobs import broker, queries
from jobs.models import Job
from jobs.operations import dismiss_jobs, retry_jobs
from web import wording
from web.forms import posted_ids
from web.lists import RIGHT_ALIGNED, MomentColumn, list_page
from web.pages import Request, page, redirect_saying

STATES = {
    "failed": "Stopped",
    "waiting": "Waiting",
    "running": "Running",
    "done": "Done",
    queries.DISMISSED: "Dismissed",
}
TONES = {"failed": "bad", "done": "good", queries.DISMISSED: "plain"}


class JobTable(tables.Table):
    id = tables.Column("Job", attrs=RIGHT_ALIGNED)
    shown_title = tables.Column("Work")
    state = tables.Column("State", accessor="shown_state")
    error = tables.Column(orderable=False, empty_values=())
    attempts = tables.Column("Tries", attrs=RIGHT_ALIGNED)
    shown_starter = tables.Column("Started by")
    queued_at = MomentColumn("Queued")

    class Meta:
        empty_text = "No job has been queued yet. Imports, runs, invoices and mail will be listed here."

    def render_state(self, record: Job, value: str) -> str:
        tone = TONES.get(value) or ("warn" if record.error else "info")
        return format_html('<span class="badge {}">{}</span>', tone, STATES[value])

    def render_error(self, record: Job) -> str:
        if not vars(record)["retriable"]:
            return record.error
        verbs = ["Retry"] if record.dismissed_at else ["Retry", "Dismiss"]
        buttons = format_html_join(
            " ",
            '<button class="link" form="{0}" name="job" value="{2}" aria-label="{1} job {2}">{1}</button>',
            ((verb.lower(), verb, record.pk) for verb in verbs),
        )
        return format_html("{} {}", record.error, buttons)

    def value_state(self, value: str) -> str:
        return STATES[value]

    def value_error(self, record: Job) -> str:
        return record.error


class JobFilter(django_filters.FilterSet):
    state = django_filters.ChoiceFilter("shown_state", label="State", choices=list(STATES.items()))
    work = django_filters.CharFilter("shown_title", "icontains", label="Work")


@page(*queries.OVERSEERS)
def jobs(request: Request) -> HttpResponse:
    overseen = queries.overseen(request.user)
    counts = dict(overseen.order_by().values_list(F("shown_state")).annotate(Count("id")))
    context: dict[str, Any] = {
        "counts": [
            (state, label, counts.get(state, 0))
            for state, label in STATES.items()
            if state in Job.State.values
        ],
        "retriable": queries.needing_attention(request.user).count(),
        "unsent": queries.needing_attention(request.user).filter(queries.IS_MAIL).count(),
        "as_of": timezone.now().isoformat(),
        "broker_is_down": broker.backlog() is None,
        "late": queries.any_late(),
    }
    rows = overseen.annotate(retriable=ExpressionWrapper(queries.CAN_BE_RETRIED, BooleanField()))
    return list_page(
        request, "makewhole/ops/jobs.html", rows, JobTable, JobFilter, name="jobs", context=context
    )


@page(*queries.OVERSEERS)
@require_POST
def retry(request: Request) -> HttpResponse:
    count = retry_jobs(_chosen(request, queries.needing_attention(request.user)), by=request.user)
    return redirect_saying(request, f"{wording.counted(count, 'job')} will be tried again.", "ops:jobs")


@page(*queries.OVERSEERS)
@require_POST
def dismiss(request: Request) -> HttpResponse:
    unsent = queries.needing_attention(request.user).filter(queries.IS_MAIL)
    count = dismiss_jobs(_chosen(request, unsent), by=request.user)
    return redirect_saying(request, f"{count:,} job{pluralize(count, ' is,s are')} dismissed.", "ops:jobs")


class _ShownAt(forms.Form):
    as_of = forms.DateTimeField()


def _chosen(request: Request, every: QuerySet[Job]) -> Collection[int]:
    """`job` is an id, or "all" for those of `every` that had stopped when the page was shown."""
    if request.POST.get("job") != "all":
        return posted_ids(request, "job")
    if (shown := _ShownAt(request.POST)).is_valid():
        every = every.filter(finished_at__lte=shown.cleaned_data["as_of"])
    return list(every.values_list("pk", flat=True))
