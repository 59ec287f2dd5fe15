"""Effective periods: everyone reads them, and settlements staff declare them."""

from typing import Any

import django_tables2 as tables
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts.access import found
from accounts.roles import CLAIMANTS, STAFF_ROLES, Role
from settlement import period_text, reach
from settlement.models import MarketNotice, Period
from settlement.operations import corrections
from settlement.operations.periods import announce_period
from settlement.operations.registers import check_with_stored_periods
from settlement.queries import standing
from settlement.queries.registers import history
from settlement.registers.catalogue import REGISTERS
from settlement.rules.faults import Findings
from settlement.rules.intervals import start_of, time_text
from settlement.rules.periods import rule_set
from settlement.rules.rows import PeriodRow
from settlement.tables import to_cells
from settlement.views.forms import RowForm
from web import wording
from web.forms import bound, refusals_on
from web.lists import list_page
from web.pages import Request, page

PERIODS = REGISTERS["periods"]
DAYS_LISTED = 31
RULE_SETS = [("nprr1086", "The 2021 rule (nprr1086)"), ("nprr1216", "Today's rule (nprr1216)")]


class IntervalColumn(tables.Column):
    def render(self, value: int) -> str:
        return wording.moment(start_of(value))

    def value(self, value: int) -> str:
        return time_text(value, offset=True)


class PeriodTable(tables.Table):
    start = IntervalColumn("From", linkify=True)
    end = IntervalColumn("To")
    kind = tables.Column("Cap")
    rules = tables.Column("Rule set", empty_values=(), orderable=False)
    notice = tables.Column("Market Notice", empty_values=(), orderable=False)

    class Meta:
        empty_text = "No period has been declared, so nothing can be claimed. The cap watch proposes them."

    def render_rules(self, record: Period) -> str:
        days = record.window.days
        return ", then ".join(
            dict.fromkeys(str(rule_set([record.as_row()], day)) for day in (days[0], days[-1]))
        )

    def render_notice(self, record: Period) -> str:
        if not record.notice:
            return "None"
        return record.notice.number if _published(record) else "Being published"


@page(*Role)
def periods(request: Request) -> HttpResponse:
    context = {"may_declare": request.user.has_role(Role.SETTLEMENTS)}
    return list_page(
        request, "market/periods.html", PERIODS.records(), PeriodTable, name="periods", context=context
    )


@page(*Role)
def period(request: Request, period_id: int) -> HttpResponse:
    user, shown = request.user, found(PERIODS.records(), pk=period_id)
    days, own = shown.window.days, user.qses(*CLAIMANTS)
    claims = period_text.Claims(shown.as_row()) if own else None
    context = {
        "period": shown,
        "cap": period_text.CAPS[shown.as_row().kind],
        "notice": _published(shown),
        "dates": standing.statement_dates(days[:DAYS_LISTED]),
        "more_days": len(days[DAYS_LISTED:]),
        "own": [(qse, claims.resources_of(qse)) for qse in own if claims],
        "history": history(user, PERIODS, shown) if user.has_role(*STAFF_ROLES) else (),
        "may_declare": user.has_role(Role.SETTLEMENTS),
        "declare_url": declare_url(shown.as_row()),
    }
    return render(request, "market/period.html", context)


@page(Role.SETTLEMENTS)
def declare(request: Request) -> HttpResponse:
    form = _form(request, initial=request.GET.dict())
    context: dict[str, Any] = {"title": "Declare an effective period", "submit": "Declare it and publish"}
    if form.is_valid():
        with refusals_on(form):
            if _was_shown(request, form.row):
                declared = announce_period(form.row, by=request.user)
                messages.success(request, f"The period is declared, in {declared.notice}.")
                return redirect(declared)
            findings = Findings()
            check_with_stored_periods([form.row], findings)
            findings.raise_if_faulty()
            context |= _preview(form.row, None, is_announced=True)
    return render(request, "market/declare.html", {**context, "form": form})


@page(Role.SETTLEMENTS)
def correct(request: Request, period_id: int) -> HttpResponse:
    shown = found(PERIODS.records(), pk=period_id)
    form = _form(request, initial=to_cells(PERIODS.table, shown.as_row()), with_reason=True)
    context: dict[str, Any] = {"title": f"Correct the {shown.kind} period", "submit": "Save the correction"}
    if form.is_valid():
        with refusals_on(form):
            if _was_shown(request, form.row):
                reason = form.cleaned_data["reason"]
                corrections.correct_entry(PERIODS, period_id, form.row, reason=reason, by=request.user)
                messages.success(request, "The period is corrected.")
                return redirect("market:periods")
            context |= _preview(form.row, shown.as_row(), is_announced=bool(shown.notice))
    return render(request, "market/declare.html", {**context, "form": form})


def declare_url(row: PeriodRow) -> str:
    return reverse("market:declare", query=to_cells(PERIODS.table, row))


def _form(request: Request, **options: Any) -> RowForm:
    choices = {"kind": [(str(kind), name) for kind, name in period_text.CAPS.items()], "rules": RULE_SETS}
    form = bound(request, RowForm, table=PERIODS.table, choices=choices, **options)
    form.fields["kind"].label, form.fields["kind"].help_text = "Cap", ""
    form.fields["start"].help_text = "In Central Prevailing Time, such as 2026-02-05 14:00."
    form.fields["rules"].help_text = "Leave it blank for the one in force on each day."
    return form


def _was_shown(request: Request, row: PeriodRow) -> bool:
    """False if the dates were changed after the preview, which then has to be seen again."""
    return request.POST.get("shown") == _signature(row)


def _signature(row: PeriodRow) -> str:
    return "|".join(to_cells(PERIODS.table, row).values())


def _preview(row: PeriodRow, before: PeriodRow | None, *, is_announced: bool) -> dict[str, Any]:
    return {
        "shown": _signature(row),
        "notice": period_text.declared(row, before) if is_announced else None,
        "reach": reach.of_entries("periods", filter(None, (row, before))),
    }


def _published(period: Period) -> MarketNotice | None:
    return period.notice if hasattr(period.notice, "publication") else None
