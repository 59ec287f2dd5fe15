"""Effective periods: everyone reads them, and settlements staff declare them."""

import hashlib
from functools import partial
from typing import Any

import django_tables2 as tables
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts.roles import CLAIMANTS, KEEPS_MARKET_DATA, SEES_REGISTERS, Role
from market import change_scope
from market.models import MarketNotice, Period
from market.notices.operations import NoticeText
from market.periods import announcement
from market.periods.operations import announce_period, check_with_stored_periods, require_undeclared
from market.registers.catalog import REGISTERS
from market.registers.likely_mistakes import warnings_of
from market.registers.operations import corrections
from market.registers.queries import entry_at, history, statement_dates
from market.row_form import RowForm
from settlement.rules.faults import Findings
from settlement.rules.intervals import start_of, time_text
from settlement.rules.rows import PeriodRow
from settlement.tables import to_cells
from web import wording
from web.cautions import heeded
from web.forms import bound, refusals_on
from web.lists import WordedColumn, list_page
from web.pages import Request, page, redirect_saying
from web.shown import editing

PERIODS = REGISTERS["periods"]
DAYS_LISTED = 31
RULE_SETS = [("nprr1086", "The 2021 rule (nprr1086)"), ("nprr1216", "Today's rule (nprr1216)")]


def _when(title: str, **options: Any) -> WordedColumn:
    exported = partial(time_text, offset=True)
    return WordedColumn(title, lambda interval: wording.moment(start_of(interval)), exported, **options)


class PeriodTable(tables.Table):
    start = _when("From", linkify=True)
    end = _when("To")
    kind = tables.Column("Cap")
    rules = tables.Column("Rule set", empty_values=(), orderable=False)
    notice = tables.Column("Market Notice", empty_values=(), orderable=False)

    class Meta:
        empty_text = "No period has been declared, so nothing can be claimed. The cap watch proposes them."

    def render_rules(self, record: Period) -> str:
        return ", then ".join(announcement.rule_sets(record.as_row()))

    def render_notice(self, record: Period) -> str:
        if not record.notice:
            return "None"
        return record.notice.number if _published(record) else "Being published"


@page(*Role)
def periods(request: Request) -> HttpResponse:
    context = {"may_declare": request.user.has_role(*KEEPS_MARKET_DATA)}
    rows = PERIODS.records()
    return list_page(
        request, "market/periods/periods.html", rows, PeriodTable, name="periods", context=context
    )


@page(*Role)
def period(request: Request, period_id: int) -> HttpResponse:
    user, shown = request.user, entry_at(PERIODS, period_id)
    if shown.pk != period_id:
        return redirect(shown)
    days, own = shown.window.days, user.qses(*CLAIMANTS)
    claims = announcement.Claims(shown.as_row()) if own else None
    context = {
        "period": shown,
        "cap": announcement.CAPS[shown.as_row().kind],
        "notice": _published(shown),
        "dates": statement_dates(days[:DAYS_LISTED]),
        "more_days": len(days[DAYS_LISTED:]),
        "own": [(qse, claims.resources_of(qse)) for qse in own if claims],
        "history": history(user, PERIODS, shown) if user.has_role(*SEES_REGISTERS) else (),
        "may_declare": user.has_role(*KEEPS_MARKET_DATA),
        "declare_url": declare_url(shown.as_row()),
    }
    return render(request, "market/periods/period.html", context)


@page(*KEEPS_MARKET_DATA)
def declare(request: Request) -> HttpResponse:
    form = period_form(request, initial=request.GET.dict())
    context: dict[str, Any] = {"title": "Declare an effective period", "submit": "Declare it and publish"}
    if form.is_valid():
        with refusals_on(form):
            require_undeclared(form.row)
            notice = announcement.declared(form.row)
            context |= _preview(request, form, None, notice)
            if context["is_confirmed"]:
                declared = announce_period(form.row, shown=notice, by=request.user)
                return redirect_saying(request, f"The period is declared, in {declared.notice}.", declared)
    return render(request, "market/periods/declare.html", {**context, "form": form})


@page(*KEEPS_MARKET_DATA)
def correct(request: Request, period_id: int) -> HttpResponse:
    stored = entry_at(PERIODS, period_id)
    was = stored.as_row()
    form = period_form(request, initial=to_cells(PERIODS.table, was), with_reason=True)
    editing(form)
    context: dict[str, Any] = {"title": f"Correct the {stored.kind} period", "submit": "Save the correction"}
    if form.is_valid():
        with refusals_on(form):
            notice = announcement.declared(form.row, was) if stored.notice else None
            context |= _preview(request, form, was, notice)
            if context["is_confirmed"]:
                reason = form.cleaned_data["reason"]
                corrections.correct_entry(
                    PERIODS, stored.pk, form.row, reason=reason, shown=was, by=request.user
                )
                return redirect_saying(request, "The period is corrected.", stored)
    return render(request, "market/periods/declare.html", {**context, "form": form})


def declare_url(row: PeriodRow) -> str:
    return reverse("periods:declare", query=to_cells(PERIODS.table, row))


def period_form(request: Request, **options: Any) -> RowForm:
    choices = {"kind": [(str(kind), name) for kind, name in announcement.CAPS.items()], "rules": RULE_SETS}
    form = bound(request, RowForm, table=PERIODS.table, choices=choices, **options)
    form.fields["kind"].label, form.fields["kind"].help_text = "Cap", ""
    form.fields["start"].help_text = "In Central Prevailing Time, such as 2026-02-05 14:00."
    form.fields["rules"].help_text = "Leave it blank for the one in force on each day."
    return form


def _preview(
    request: Request, form: RowForm, before: PeriodRow | None, notice: NoticeText | None
) -> dict[str, Any]:
    """Its button carries a digest of it, so a preview whose dates or notice have changed is seen again."""
    findings = Findings()
    check_with_stored_periods([form.row], findings, in_place_of=before)
    findings.raise_if_faulty()
    digest = hashlib.sha256(repr((form.row, before, notice)).encode()).hexdigest()
    pressed = request.POST.get("shown")
    is_heeded = heeded(form, warnings_of(PERIODS, form.row, before))
    return {
        "shown": digest,
        "is_confirmed": is_heeded and pressed == digest,
        "has_changed": pressed not in (None, digest),
        "notice": notice,
        "scope": change_scope.of_entries("periods", filter(None, (form.row, before))),
    }


def _published(period: Period) -> MarketNotice | None:
    return period.notice if hasattr(period.notice, "publication") else None
