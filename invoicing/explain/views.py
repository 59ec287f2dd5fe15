"""Why do I owe this? From an invoice's total to a day, and on to an interval or a Resource."""

from datetime import date
from typing import Any

import pygal
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import render

from accounts.roles import SEES_RUNS
from documents.downloads import download_bytes
from invoicing.explain import formula
from invoicing.explain.days import CHARGE_ORDER, ExplainedDay, Settled, explained_days
from invoicing.explain.own_case import claiming, payments_of
from invoicing.explain.workbook import workbook_of
from invoicing.invoices.ledger import Sums, summed
from invoicing.invoices.queries.invoices import READERS, one_invoice
from invoicing.models import Invoice
from settlement.rules.engine import CHARGE_TYPES
from settlement.rules.intervals import Interval, label, operating_day
from web import charts, wording
from web.pages import Request, page


@page(*READERS)
def invoice(request: Request, invoice_id: int) -> HttpResponse:
    shown = one_invoice(request.user, invoice_id)
    days = explained_days(shown)
    context = {
        "days": [(each, [each.change(code) for code in CHARGE_ORDER]) for each in days],
        "is_correction": any(each.is_correction for each in days),
        **_by_charge_type(days),
    }
    return _render(request, "invoice", shown, context)


@page(*READERS)
def day(request: Request, invoice_id: int, day: date) -> HttpResponse:
    shown, explained = _day(request, invoice_id, day)
    before, now, first = explained.before, explained.now, operating_day(day).start
    run_days = filter(None, (before.run_day(), now.run_day()))
    codes = sorted({row.resource for each in run_days for row in claiming(each, shown.qse.code)})
    pairs = [(before.charges.get(each), now.charges.get(each)) for each in explained.intervals]
    context = {
        "day": explained,
        "is_correction": explained.is_correction,
        "resources": [(code, Sums(before.paid_for(code), now.paid_for(code))) for code in codes],
        "intervals": [
            (at, at - first + 1, now.charges.get(at), now.by_interval.get(at), explained.change_in(at))
            for at in explained.intervals
        ],
        "has_charges": bool(before.charges or now.charges),
        "has_shortfalls": any(each and each.lcapcap is not None for pair in pairs for each in pair),
        "causes": formula.causes(pairs) if explained.is_correction else [],
        "chart": _shortfall_chart(day, now) if now.shortfalls else "",
        **_by_charge_type([explained]),
    }
    return _render(request, "day", shown, context)


@page(*READERS)
def interval(request: Request, invoice_id: int, day: date, number: int) -> HttpResponse:
    """`number` counts the day's intervals from 1."""
    shown, explained = _day(request, invoice_id, day)
    first, listed = operating_day(day).start, explained.intervals
    wanted = first + number - 1
    if wanted not in listed:
        raise Http404
    before, now = explained.before.charges.get(wanted), explained.now.charges.get(wanted)
    either = [each for each in (before, now) if each]
    context = {
        "day": explained,
        "is_correction": explained.is_correction,
        "interval": wanted,
        "label": label(wanted),
        "total": explained.change_in(wanted),
        "charge": now,
        "causes": formula.causes([(before, now)]) if explained.is_correction else [],
        "shortfall": any(each.lcapcap is not None for each in either)
        and formula.rows(formula.SHORTFALL, before, now),
        "capacity_short": any(each.own.lcapsf for each in either)
        and formula.rows(formula.CAPACITY_SHORT, before, now),
        "uplift": either and formula.rows(formula.UPLIFT, before, now),
        "resources": _paid_in(explained, wanted),
        "earlier": max((each - first + 1 for each in listed if each < wanted), default=None),
        "later": min((each - first + 1 for each in listed if each > wanted), default=None),
    }
    return _render(request, "interval", shown, context)


@page(*READERS)
def resource(request: Request, invoice_id: int, day: date, code: str, before: bool = False) -> HttpResponse:
    shown, explained = _day(request, invoice_id, day)
    earlier, latest = (
        payments_of(run_day, shown.qse.code, code) if (run_day := side.run_day()) else []
        for side in (explained.before, explained.now)
    )
    if not (earlier or latest) or (before and not explained.is_correction):
        raise Http404
    total = Sums(explained.before.paid_for(code), explained.now.paid_for(code))
    cents = [{each.interval: each.cents for each in side} for side in (earlier, latest)]
    changes = {each: Sums(*(side.get(each, 0) for side in cents)) for each in sorted(set().union(*cents))}
    context = {
        "day": explained,
        "is_correction": explained.is_correction,
        "code": code,
        "total": total,
        "shows_before": before,
        "payments": earlier if before else latest,
        "changes": [(each, change) for each, change in changes.items() if change.cents],
        "disagrees": summed(changes.values()) != total,
    }
    return _render(request, "resource", shown, context)


@page(*READERS)
def workbook(request: Request, invoice_id: int) -> FileResponse:
    shown = one_invoice(request.user, invoice_id)
    return download_bytes(f"{shown.reference}-workings.xlsx", workbook_of(shown))


def _day(request: Request, invoice_id: int, day: date) -> tuple[Invoice, ExplainedDay]:
    shown = one_invoice(request.user, invoice_id)
    for explained in explained_days(shown, only=day):
        return shown, explained
    raise Http404


def _render(request: Request, name: str, shown: Invoice, context: dict[str, Any]) -> HttpResponse:
    is_staff = request.user.has_role(*SEES_RUNS)
    return render(
        request, f"invoicing/explain/{name}.html", {"invoice": shown, "is_staff": is_staff, **context}
    )


def _by_charge_type(days: list[ExplainedDay]) -> dict[str, Any]:
    sums = [(code, CHARGE_TYPES[code], summed(each.change(code) for each in days)) for code in CHARGE_ORDER]
    return {"charge_types": sums, "total": summed(change for _, _, change in sums)}


def _paid_in(explained: ExplainedDay, wanted: Interval) -> list[tuple[str, Sums]]:
    sides = (explained.before, explained.now)
    codes = {each.resource for side in sides for each in side.payments if each.interval == wanted}
    return [(code, Sums(*(side.paid_for(code, wanted) for side in sides))) for code in sorted(codes)]


def _shortfall_chart(day: date, settled: Settled) -> str:
    window = range(min(settled.charges), max(settled.charges) + 1)
    chart = charts.new_chart(
        pygal.Line,
        height=240,
        y_title="MW",
        include_x_axis=True,
        allow_interruptions=True,
        show_minor_x_labels=False,
    )
    chart.x_labels = [wording.interval(each) for each in window]
    chart.x_labels_major_every = len(window) // 8 + 1
    for title, field in (("Your capacity", "lcapcap"), ("Your load", "demand")):
        values = (getattr(settled.charges.get(each), field, None) for each in window)
        chart.add(title, [None if value is None else float(value) for value in values])
    return charts.picture(
        chart,
        f"Your load against your capacity on {wording.day(day)}. The table has the figures.",
        show="{:,.1f} MW".format,
    )
