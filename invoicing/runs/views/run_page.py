"""One run: how it stands, what it comes to, and its approval."""

from typing import Any

from django.http import FileResponse, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from accounts import audit
from accounts.access import found
from accounts.roles import SEES_FILED_WORK, SEES_RUNS, Role
from documents.downloads import download_stored
from documents.store import stored
from invoicing.models import Run
from invoicing.runs.operations import runs as operations
from invoicing.runs.queries import runs as queries
from invoicing.runs.queries import totals
from invoicing.runs.queries.awards import large_awards
from invoicing.runs.queries.gaps import gaps
from invoicing.runs.queries.readiness import undecided_on
from invoicing.runs.views.run_list import run_badge
from web import charts
from web.forms import ReasonForm, bound, refusals_on
from web.pages import Request, form_page, page, redirect_saying
from web.shown import confirming

LARGEST = 8
MOST_FLAGS = 50


@page(*SEES_RUNS)
def run(request: Request, run_id: int) -> HttpResponse:
    user = request.user
    shown = found(queries.described(user), pk=run_id)
    stale, failed = queries.why_stale([shown]).get(run_id), queries.failed_jobs([shown]).get(run_id)
    is_computed = shown.state != Run.State.COMPUTING and queries.computed(user).filter(pk=run_id).exists()
    days = [each.day for each in shown.days.all()]
    may_approve = user.has_role(Role.APPROVER) and shown.prepared_by != user
    is_approving = may_approve and shown.state == Run.State.READY and not stale
    context = {
        "run": shown,
        "days": days,
        "gaps": gaps(user, days) if is_approving else [],
        "undecided": undecided_on(user, days).count() if is_approving else 0,
        "awards": large_awards(shown) if shown.is_open else None,
        "badge": run_badge(shown, is_stale=bool(stale), has_failed=bool(failed)),
        "stale": stale,
        "failed": failed,
        "progress": None if failed else queries.progress(shown),
        "corrections": shown.corrections.select_related("dispute__qse").order_by("id"),
        "billed_earlier": shown.billed_earlier.all(),
        "case": stored(shown.case_key),
        "may_run": user.has_role(Role.SETTLEMENTS),
        "may_approve": may_approve,
        "may_issue": user.has_role(Role.FINANCE),
        "may_set_aside": user.has_role(*operations.HANDLE_RUNS),
        "sees_disputes": user.has_role(*SEES_FILED_WORK),
        **(_figures(shown) if is_computed else {}),
    }
    return render(request, "invoicing/runs/run.html", context)


@page(*SEES_RUNS)
def progress(request: Request, run_id: int) -> HttpResponse:
    shown = found(queries.described(request.user), pk=run_id)
    so_far = queries.progress(shown)
    if so_far is None or queries.failed_jobs([shown]):
        return HttpResponseClientRefresh()
    return render(request, "invoicing/runs/progress.html", {"run": shown, "progress": so_far})


@page(*SEES_RUNS)
def case(request: Request, run_id: int) -> FileResponse:
    shown = found(queries.runs(request.user), pk=run_id)
    file = download_stored(shown.case_key)
    audit.downloaded(request.user, "case", shown, None)
    return file


@page(Role.APPROVER)
@require_POST
def approve(request: Request, run_id: int) -> HttpResponse:
    approved = operations.approve_run(run_id, by=request.user)
    return redirect_saying(request, f"You approved {approved}. Finance can now issue it.", approved)


@page(*operations.HANDLE_RUNS)
def set_aside(request: Request, run_id: int) -> HttpResponse:
    shown = found(queries.runs(request.user), pk=run_id)
    form = bound(request, ReasonForm, hint="It is kept with the run.")
    if not shown.is_open and not form.is_bound:
        return redirect(shown)
    approval = f"approved by {shown.approved_by}" if shown.approved_by else "not approved"
    confirming(form, {f"Run {run_id}": approval})
    if form.is_valid():
        with refusals_on(form):
            reason, unapproved = form.cleaned_data["reason"], not shown.approved_by
            operations.set_aside(run_id, reason=reason, seen_unapproved=unapproved, by=request.user)
            return redirect(shown)
    lead = (
        f"It is {approval}. Once voided, it stays on record, but can never be approved or issued. "
        "Its days can be run again."
    )
    back = shown.get_absolute_url()
    return form_page(request, form, f"Void {shown}", lead=lead, submit="Void the run", cancel=back)


def _figures(shown: Run) -> dict[str, Any]:
    by_day, by_qse = totals.by_day(shown), totals.by_qse(shown)
    payers = [row for row in by_qse if row.cents > 0]
    payees = [row for row in reversed(by_qse) if row.cents < 0]
    flags = [{**flag, "day": each.day} for each in by_day for flag in each.result.above_claim]
    flags.sort(key=lambda flag: flag["claimed"] - flag["paid"])
    return {
        "by_day": by_day,
        "whole": totals.added([each.totals for each in by_day]),
        "intervals": sum(each.result.intervals for each in by_day),
        "is_correction": any(each.run_before for each in by_day),
        "collected": sum(row.cents for row in payers),
        "paid_out": sum(row.cents for row in payees),
        "payer_count": len(payers),
        "payee_count": len(payees),
        "payers": payers[:LARGEST],
        "payees": payees[:LARGEST],
        "chart": _chart([*payers[:LARGEST], *reversed(payees[:LARGEST])]) if payers else "",
        "flags": flags[:MOST_FLAGS],
        "flag_count": len(flags),
        "flagged_cents": sum(flag["paid"] - flag["claimed"] for flag in flags),
        "warnings": [(each.day, warning) for each in by_day for warning in each.result.warnings],
        "has_unknown_offers": any("offer_at_cap" in text for each in by_day for text in each.result.warnings),
    }


def _chart(rows: list[totals.QseTotals]) -> str:
    names = ("Losses paid", "Capacity-short charge", "Uplift by load share")
    return charts.bars(
        [row.qse.code for row in rows],
        {name: [row.totals[kind].cents / 100 for row in rows] for kind, name in enumerate(names)},
        lambda dollars: f"(${-dollars:,.0f})" if dollars < 0 else f"${dollars:,.0f}",
        "The largest payers and recipients by charge type, as in the tables below",
    )
