"""Verifiable costs as ERCOT sees them, and the page of one record, which both sides share."""

from operator import attrgetter
from typing import Any

import django_filters
import django_tables2 as tables
from django.db.models import Q
from django.http import FileResponse, Http404, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts import audit
from accounts.access import found
from accounts.roles import CLAIMANTS, KEEPS_COSTS, SEES_MARKET_DATA, Role
from documents.downloads import download
from jobs import mail
from market import change_scope
from market.costs import curves, operations, queries
from market.costs.forms import DecisionForm, ProxyForm
from market.costs.views.curve_chart import drawn
from market.models import CostRecord
from market.registers.catalog import REGISTERS
from market.registers.likely_mistakes import warnings_of
from market.registers.queries import history, latest_id, resource_choices
from market.registers.views.lists import NumberColumn
from web.cautions import heeded
from web.forms import bound, refusals_on
from web.lists import ONE_LINE, BadgeColumn, DayColumn, list_page
from web.pages import Request, form_page, page, redirect_saying
from web.shown import confirming

State = CostRecord.State


class CostTable(tables.Table):
    resource_id = tables.Column("Resource", linkify=True)
    configuration = tables.Column("Configuration")
    effective_from = DayColumn("From", default="The start", attrs=ONE_LINE)
    state = BadgeColumn("Status", attrgetter("badge"), orderable=True)
    rom = NumberColumn("ROM, $/MWh")
    pahr = NumberColumn("PAHR, MMBtu/MWh")
    submitted_for = tables.Column("Submitted by", order_by="submitted_for__code")
    export_headings = {"Status": "Stands at"}

    class Meta:
        empty_text = "No costs yet. A QSE submits its own, and a reviewer can load those approved already."


class CostFilter(django_filters.FilterSet):
    resource = django_filters.CharFilter("resource__code", "icontains", label="Resource", max_length=200)
    state = django_filters.ChoiceFilter(label="Status", choices=State.choices)


@page(*SEES_MARKET_DATA)
def records(request: Request) -> HttpResponse:
    user = request.user
    records = queries.cost_records(user).alias(is_decided=~Q(state=State.SUBMITTED))
    rows = records.order_by("is_decided", "resource_id", "-id")
    context = {
        "lacking": queries.without_costs(user),
        "may_review": user.has_role(*KEEPS_COSTS),
        "may_set_proxy": user.has_role(*operations.SETS_PROXIES),
    }
    return list_page(
        request, "market/costs/list.html", rows, CostTable, CostFilter, name="costs", context=context
    )


@page(*SEES_MARKET_DATA, *CLAIMANTS)
def record(request: Request, record_id: int) -> HttpResponse:
    shown = found(queries.cost_records(request.user), pk=record_id)
    return _record_page(request, shown, _decision_form(request, shown))


@page(Role.REVIEWER)
def decide(request: Request, record_id: int) -> HttpResponse:
    shown = found(queries.cost_records(request.user), pk=record_id)
    if request.method != "POST":  # a refused decision leaves this address in the browser
        return redirect(shown)
    form = _decision_form(request, shown, request.POST)
    if form.is_valid():
        day, reason = form.cleaned_data["effective_from"], form.cleaned_data["reason"]
        days = queries.days_of(shown.as_row()._replace(effective_from=day))
        # The page has given the days for the date that was asked for, but not for another.
        is_news = shown.state == State.SUBMITTED and days.last and day != shown.effective_from
        told = mail.if_sent("The QSE has been told.")
        with refusals_on(form):
            if "refuse" in request.POST:
                operations.refuse_costs(record_id, reason=reason, by=request.user)
                return redirect_saying(request, f"You refused these costs. {told}", shown)
            if heeded(form, [f"They will apply to {days}. {days.why_they_stop}"] if is_news else []):
                operations.approve_costs(
                    record_id, effective_from=day, reason=reason, shown=days, by=request.user
                )
                text = f"You approved these costs for {days}. {told} {days.why_they_stop}"
                return redirect_saying(request, text.strip(), shown)
    return _record_page(request, shown, form)


@page(*operations.SETS_PROXIES)
def proxy(request: Request) -> HttpResponse:
    initial = {"resource": request.GET.get("resource")}
    form = bound(request, ProxyForm, choices={"resource": resource_choices()}, initial=initial)
    if form.is_valid() and heeded(form, warnings_of(REGISTERS["costs"], form.row)):
        with refusals_on(form):
            return redirect(operations.set_proxy_heat_rate(form.row, by=request.user))
    lead = "A Resource with no verifiable costs is paid on this heat rate and the standard O&M rate."
    back = reverse("costs:list")
    return form_page(request, form, "Set a proxy heat rate", lead=lead, submit="Set it", cancel=back)


@page(*SEES_MARKET_DATA, *CLAIMANTS)
def file(request: Request, record_id: int, file_id: int) -> FileResponse:
    shown = found(queries.cost_records(request.user), pk=record_id)
    if not queries.sees_evidence(request.user, shown):
        raise Http404
    document = found(shown.files.all(), pk=file_id)
    audit.downloaded(request.user, "evidence of costs", document, shown.submitted_for)
    return download(document)


def _decision_form(request: Request, shown: CostRecord, data: QueryDict | None = None) -> DecisionForm:
    form = DecisionForm(data, initial={"effective_from": shown.effective_from})
    if shown.state == State.SUBMITTED and request.user.has_role(Role.REVIEWER):
        replaced = queries.replaced_by(shown.as_row())
        facts = {
            "The days that they would apply to": str(queries.days_of(shown.as_row())),
            "What they would replace": f"the {replaced} (record {replaced.pk})" if replaced else "nothing",
        }
        confirming(form, facts)
    return form


def _record_page(request: Request, shown: CostRecord, form: DecisionForm) -> HttpResponse:
    user, row = request.user, shown.as_row()
    is_staff, is_waiting = user.has_role(*SEES_MARKET_DATA), shown.state == State.SUBMITTED
    context: dict[str, Any] = {
        "record": shown,
        "formula": curves.formula(row),
        "is_staff": is_staff,
        "sees_evidence": queries.sees_evidence(user, shown),
        "own_qse": queries.own_qse(user, shown),
        "form": form,
        "may_decide": is_waiting and user.has_role(Role.REVIEWER),
        "may_withdraw": is_waiting and not is_staff,
        "may_correct": shown.state == State.APPROVED and user.has_role(*KEEPS_COSTS),
        "history": history(user, REGISTERS["costs"], shown) if is_staff else (),
        "scope": change_scope.of_entries("costs", [row] if is_waiting else []),
    }
    if is_staff and is_waiting:
        context["replaced"] = queries.replaced_by(shown.as_row())
    if is_waiting or shown.state == State.APPROVED:
        context["days"] = queries.days_of(row)
    elif (latest := latest_id(CostRecord, shown.pk)) != shown.pk:
        context["correction"] = queries.cost_records(user).filter(pk=latest).first()
    if row.rom is not None and (outputs := queries.output_range(user, shown)):
        replaced = context.get("replaced")
        context["curve"] = drawn(row, *outputs, replaced and replaced.as_row())
    return render(request, "market/costs/record.html", context)
