"""The checks of the whole event, and granting the lines that they pass."""

from typing import Any

import django_filters
import django_tables2 as tables
from django import forms
from django.db.models import Count, F, QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.html import format_html

from accounts.access import found
from accounts.roles import SEES_FILED_WORK, Role
from disputes.checks import queries
from disputes.checks.staleness import out_of_date
from disputes.lifecycle.queries import disputes
from disputes.models import StoredFlag
from disputes.models.checks import Check
from disputes.review.operations.bulk_grant import grant_clean_lines, start_bulk_grant
from disputes.review.views.queue import QueueFilter
from jobs.queries import watchable
from jobs.queue import name_of
from web.forms import LongTextField, bound, posted_ids, refusals_on
from web.lists import ONE_LINE, DayColumn, DayFilter, MoneyColumn, WordsFilter, list_page
from web.pages import Request, page

MOST_AT_ONCE = 400  # two fields each, and Django reads no more than 1,000
DISPUTE = "checked__dispute"


def _beside_its_invoice(record: StoredFlag) -> str:
    return reverse("review:workspace", args=[record.checked.dispute_id], query={"deal": record.version_id})


class FlagTable(tables.Table):
    cents = MoneyColumn("At stake", default="Unknown")
    code = tables.Column("Check")
    text = tables.Column("What it found", visible=False)
    dispute = tables.Column(
        "Dispute",
        accessor=f"{DISPUTE}__reference",
        order_by=f"{DISPUTE}__number",
        linkify=lambda record: reverse("review:dispute", args=[record.checked.dispute_id], fragment="checks"),
        attrs=ONE_LINE,
    )
    qse = tables.Column("QSE", accessor=f"{DISPUTE}__qse", order_by=f"{DISPUTE}__qse__name")
    day = DayColumn("Operating Day", accessor=f"{DISPUTE}__operating_day", attrs=ONE_LINE)
    resource = tables.Column()
    deal = tables.Column(default="", attrs=ONE_LINE, linkify=_beside_its_invoice)

    class Meta:
        empty_text = "The checks have found nothing for a reviewer to answer."

    def render_code(self, record: StoredFlag) -> str:
        badge = "" if record.is_waiting else format_html(' <span class="badge">{}</span>', "Answered")
        words = '<strong>{}</strong>{}<div class="small muted">{}</div>'
        return format_html(words, record.get_code_display(), badge, record.text)

    def value_code(self, record: StoredFlag) -> str:
        return record.code

    def order_cents(
        self, rows: QuerySet[StoredFlag], is_descending: bool
    ) -> tuple[QuerySet[StoredFlag], bool]:
        order = F("cents").desc(nulls_first=True) if is_descending else F("cents").asc(nulls_last=True)
        return rows.order_by(order, "id"), True


class FlagFilter(django_filters.FilterSet):
    words = WordsFilter(
        "QSE, Resource or deal", "resource", "deal", f"{DISPUTE}__qse__code", f"{DISPUTE}__qse__name"
    )
    code = django_filters.ChoiceFilter(label="Check", choices=Check.choices, empty_label="Any")
    since = DayFilter(f"{DISPUTE}__operating_day", "gte", label="Days from")
    until = DayFilter(f"{DISPUTE}__operating_day", "lte", label="Days until")
    show = django_filters.ChoiceFilter(
        label="Show", choices=[("all", "Answered too")], empty_label="Open flags", method="as_given"
    )

    def as_given(self, rows: QuerySet[StoredFlag], name: str, show: str) -> QuerySet[StoredFlag]:
        """A filter is not called when it is blank, so the view leaves out what is answered."""
        return rows


class CleanFilter(QueueFilter):
    need = status = resolution = kind = None


class GrantForm(forms.Form):
    reasons = LongTextField(
        initial="The claim is supported by its evidence, and is granted as filed.",
        help_text="Each QSE reads them in its decision letter.",
    )


@page(*SEES_FILED_WORK)
def checks(request: Request) -> HttpResponse:
    every = queries.flags(request.user)
    waiting = every.filter(is_waiting=True)
    counts = dict(waiting.order_by().values_list("code").annotate(Count("id")))
    context = {
        "counts": [(check, counts[check]) for check in Check if check in counts],
        "flagged": waiting.values("checked", "resource").order_by().distinct().count(),
        **_summary(request, queries.clean_lines(request.user)),
    }
    rows = (every if request.GET.get("show") == "all" else waiting).select_related(f"{DISPUTE}__qse")
    return list_page(
        request, "disputes/checks/event.html", rows, FlagTable, FlagFilter, name="checks", context=context
    )


@page(Role.REVIEWER)
def grant(request: Request) -> HttpResponse:
    form, picked = bound(request, GrantForm), posted_ids(request, "disputes")
    digests = {each: request.POST.get(f"digest-{each}", "") for each in picked}
    if pick := request.POST.get("pick"):
        form = GrantForm(initial={"reasons": request.POST.get("reasons", "")})
    if form.is_valid():
        with refusals_on(form):
            job = start_bulk_grant(digests, reasons=form.cleaned_data["reasons"], by=request.user)
            return redirect("checks:granted", job.pk)
    queries.catch_up(request.user)
    filters = CleanFilter(request.GET, disputes(request.user), request=request)
    matching = set(filters.qs.values_list("pk", flat=True))
    clean = [each for each in queries.clean_lines(request.user) if each.dispute.pk in matching]
    shown = clean[:MOST_AT_ONCE]
    changed = []
    if form.is_bound:
        # This page carries new digests, so a dispute stays picked only if it is as it was.
        picked = {each.dispute.pk for each in shown if digests.get(each.dispute.pk) == each.digest}
        changed = list(disputes(request.user).filter(pk__in=digests.keys() - picked).order_by("number"))
    elif (pick or request.GET.get("pick")) == "none":
        picked = set()
    else:
        picked = {each.dispute.pk for each in shown if each.dispute.assignee in (None, request.user)}
    context = {"form": form, "filters": filters, "shown": shown, "picked": picked, "changed": changed}
    return render(request, "disputes/checks/grant.html", context | _summary(request, clean))


@page(Role.REVIEWER)
def granted(request: Request, job_id: int) -> HttpResponse:
    job = found(watchable(request.user), pk=job_id, task=name_of(grant_clean_lines))
    outcomes = sorted(job.result or (), key=lambda each: bool(each["lines"]))
    named = disputes(request.user).select_related("qse").in_bulk([each["dispute"] for each in outcomes])
    context = {
        "job": job,
        "outcomes": [(named[each["dispute"]], each) for each in outcomes],
        "granted": _totals([each for each in outcomes if not each.get("is_proposed")]),
        "proposed": _totals([each for each in outcomes if each.get("is_proposed")]),
        "left": sum(not each["lines"] for each in outcomes),
    }
    return render(request, "disputes/checks/granted.html", context)


def _totals(outcomes: list[dict[str, Any]]) -> dict[str, int]:
    return {name: sum(each[name] for each in outcomes) for name in ("lines", "cents")}


def _summary(request: Request, clean: list[queries.CleanLines]) -> dict[str, Any]:
    return {
        "clean": clean,
        "clean_lines": sum(len(each.lines) for each in clean),
        "clean_cents": sum(each.cents for each in clean),
        "unchecked": out_of_date().count(),
        "unread": queries.files_to_be_read(request.user),
        "is_reviewer": request.user.has_role(Role.REVIEWER),
    }
