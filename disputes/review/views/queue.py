"""The queue as a list of filed disputes, assigning them and taking one up."""

import re
from datetime import date
from functools import partialmethod
from typing import Any

import django_filters
import django_tables2 as tables
from django import forms
from django.contrib import messages
from django.db.models import F, Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.html import format_html
from django.views.decorators.http import require_POST

from accounts.queries import people_with
from accounts.roles import SEES_FILED_WORK, Role
from disputes.lifecycle.queries import disputes, nobodys, review_limit
from disputes.models import Dispute
from disputes.review.operations import assignment
from disputes.review.queries import queue as queries
from disputes.review.queries.grid import status_of
from disputes.workflow import Resolution, Status, stages_with
from jobs import mail
from web import wording
from web.forms import RowsField
from web.lists import ONE_LINE, ConditionFilter, DayColumn, DayFilter, MoneyColumn, list_page
from web.pages import Request, page, redirect_saying

WITH_DETAIL = '{}<div class="small muted">{}</div>'
WAITING_FOR = {
    "ercot": ("Anything from ERCOT", Q(need__in=queries.ERCOTS_NEEDS)),
    **{code: (need.label, Q(need=code)) for code, need in queries.NEEDS.items()},
}
STATUSES = {
    status.value: (status.label, Q(stage__in=stages_with(status)))
    for status in Status
    if status not in (Status.DRAFT, Status.SEALED, Status.ENTERED)
}


class QueueTable(tables.Table):
    pick = tables.Column("Select", accessor="pk", orderable=False, exclude_from_export=True)
    reference = tables.Column(
        "Dispute", order_by="number", linkify=("review:dispute", [tables.A("pk")]), attrs=ONE_LINE
    )
    qse = tables.Column("QSE", order_by="qse__name")
    operating_day = DayColumn("Operating Day", default="An invoice", attrs=ONE_LINE)
    stage = tables.Column("Status")
    deadline = DayColumn("Due", attrs=ONE_LINE)
    claimed = MoneyColumn("Claimed", accessor="filed__claimed_cents")
    granted_cents = MoneyColumn("Granted")
    assignee = tables.Column("Reviewer", order_by="assignee__name")
    export_headings = {"Status": "Stands at"}

    class Meta:
        empty_text = "No dispute has been filed yet. Each appears here as soon as a QSE's officer signs it."

    def render_pick(self, record: Dispute) -> str:
        box = '<input type="checkbox" name="disputes" value="{}" form="assign" aria-label="Select {}">'
        return format_html(box, record.pk, record.reference)

    def render_stage(self, record: Any) -> str:
        stage, now = status_of(record.stage, ""), status_of(record.stage, record.need)
        return format_html(WITH_DETAIL, str(stage), now.label if now != stage else "")

    def value_stage(self, record: Dispute) -> str:
        return record.get_stage_display()

    def render_deadline(self, value: date) -> str:
        return format_html(WITH_DETAIL, wording.day(value), wording.time_left(value))

    def value_deadline(self, value: date) -> date:
        return value

    def _blanks_last(self, field: str, rows: QuerySet[Dispute], is_descending: bool) -> tuple[Any, bool]:
        order = F(field).desc(nulls_last=True) if is_descending else F(field).asc(nulls_last=True)
        return rows.order_by(order, "-filed__claimed_cents", "number"), True

    order_deadline = partialmethod(_blanks_last, "deadline")
    order_granted_cents = partialmethod(_blanks_last, "granted_cents")


class QueueFilter(django_filters.FilterSet):
    words = django_filters.CharFilter(label="Number, QSE or Resource", method="with_words", max_length=200)
    need: django_filters.Filter = ConditionFilter("Waiting for", WAITING_FOR)
    status: django_filters.Filter = ConditionFilter("Status", STATUSES)
    resolution = django_filters.ChoiceFilter(
        "verdict__resolution", label="Resolution", choices=Resolution.choices
    )
    assignee = django_filters.ChoiceFilter(label="Reviewer", method="assigned_to")
    kind = django_filters.ChoiceFilter(label="Type", choices=Dispute.Kind.choices)
    since = DayFilter("operating_day", "gte", label="Days from")
    until = DayFilter("operating_day", "lte", label="Days until")

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        people = [(str(each.pk), each.name) for each in people_with(Role.REVIEWER)]
        others = [("mine", "Me"), ("nobody", "Nobody"), ("mine_or_nobody", "Me or nobody")]
        self.filters["assignee"].extra["choices"] = [*others, *people]

    def with_words(self, rows: QuerySet[Dispute], name: str, words: str) -> QuerySet[Dispute]:
        claiming = disputes(self.request.user).filter(filed__lines__resource__code__icontains=words)
        wanted = Q(qse__code__icontains=words) | Q(qse__name__icontains=words) | Q(pk__in=claiming)
        if number := re.fullmatch(r"(?:D-?)?(\d{1,9})", words, re.IGNORECASE):
            wanted |= Q(number=int(number[1]))
        return rows.filter(wanted)

    def assigned_to(self, rows: QuerySet[Dispute], name: str, who: str) -> QuerySet[Dispute]:
        mine, nobody = Q(assignee=self.request.user), nobodys()
        return rows.filter(
            {"mine": mine, "nobody": nobody, "mine_or_nobody": mine | nobody}.get(who) or Q(assignee=who)
        )


class AssignForm(forms.Form):
    to = forms.ModelChoiceField(people_with(Role.REVIEWER), required=False, empty_label="Nobody")

    def __init__(self, request: Request, **options: Any) -> None:
        super().__init__(initial={"to": request.user}, **options)
        self.fields["disputes"] = RowsField(disputes(request.user))


@page(*SEES_FILED_WORK)
def as_list(request: Request) -> HttpResponse:
    is_reviewer = request.user.has_role(Role.REVIEWER)

    class Table(QueueTable):
        class Meta(QueueTable.Meta):
            exclude = () if is_reviewer else ("pick",)

    rows = queries.queue(request.user).select_related("qse", "assignee", "filed").defer("filed__canonical")
    events = [each for each in queries.event_totals(request.user) if each.disputes]
    context = {"events": events, "assign": is_reviewer and AssignForm(request), "limit": review_limit()}
    return list_page(
        request, "disputes/review/queue.html", rows, Table, QueueFilter, name="disputes", context=context
    )


@page(Role.REVIEWER)
@require_POST
def assign(request: Request) -> HttpResponse:
    """From the queue, whose filters are kept, or from one dispute's page."""
    posted = request.POST.copy()
    if "every" in posted:
        matching = QueueFilter(request.GET, queries.queue(request.user), request=request).qs
        posted.setlist("disputes", [str(pk) for pk in matching.values_list("pk", flat=True)])
    form = AssignForm(request, data=posted)
    back = f"{reverse('review:list')}?{request.GET.urlencode()}".rstrip("?")
    if not form.is_valid():
        messages.error(request, "Nothing was assigned. Select at least one dispute, and a reviewer.")
        return redirect(back)
    chosen, to = list(form.cleaned_data["disputes"]), form.cleaned_data["to"]
    assignment.assign([each.pk for each in chosen], to, by=request.user)
    what = chosen[0].reference if len(chosen) == 1 else f"{len(chosen)} disputes"
    messages.success(request, f"Assigned {what} to {to or 'nobody'}.")
    return redirect("review:dispute", chosen[0].pk) if "stay" in request.POST else redirect(back)


@page(Role.REVIEWER)
@require_POST
def start_review(request: Request, dispute_id: int) -> HttpResponse:
    assignment.start_review(dispute_id, by=request.user)
    done = f"The dispute is open. {mail.if_sent('The QSE has been told.')}"
    return redirect_saying(request, done, "review:dispute", dispute_id)
