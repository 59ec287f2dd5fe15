"""Previewing a run's invoices and notice, and issuing them."""

from dataclasses import asdict

from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import redirect, render

from accounts.access import found
from accounts.queries import qses
from accounts.roles import SEES_RUNS, Role
from documents.downloads import download_bytes
from invoicing.invoices import files as invoice_files
from invoicing.invoices import ledger
from invoicing.invoices.queries.invoices import invoices
from invoicing.models import Run
from invoicing.runs import billing
from invoicing.runs.announcement import (
    announcement_warnings,
    check_announcement,
    earlier_notice,
    usual_announcement,
)
from invoicing.runs.forms import AnnouncementForm
from invoicing.runs.operations.issuing import issue_run
from invoicing.runs.queries import runs as queries
from invoicing.runs.queries.readiness import qse_details
from web import wording
from web.cautions import heeded
from web.forms import bound, refusals_on
from web.pages import Request, page
from web.shown import confirming


@page(Role.FINANCE)
def issue(request: Request, run_id: int) -> HttpResponse:
    run = found(queries.described(request.user), pk=run_id)
    stale = queries.why_stale([run]).get(run_id, [])
    if run.state != Run.State.APPROVED or stale:
        return _not_issued(request, run, stale) if request.method == "POST" else redirect(run)
    differences = ledger.differences(run)
    if not differences and request.method == "POST":
        issue_run(run_id, by=request.user)
        return redirect(run)
    announcement = usual = usual_announcement(run, differences)
    dates = {"due_day": usual.due_at.date(), "due_time": usual.due_at.time(), "payout_day": usual.payout_day}
    form = bound(request, AnnouncementForm, initial={**asdict(usual.text), **dates})
    unsaved = billing.unsaved_issue(run, usual)
    listed = billing.unsaved_invoices(unsaved, differences)
    shown = billing.details(unsaved, listed)
    confirming(form, shown)
    if form.is_valid():
        with refusals_on(form):
            announcement = form.announcement(usual)
            check_announcement(announcement, usual)
            if heeded(form, announcement_warnings(announcement, usual)) and "preview" not in request.POST:
                issue_run(run_id, announcement=announcement, shown=shown, by=request.user)
                return redirect(run)
    details = qse_details([each.qse for each in listed])
    context = {
        "run": run,
        "form": form,
        "issue": unsaved,
        "text": announcement.whole_text,
        "follows": earlier_notice(run),
        "invoices": list(zip(listed, details, strict=True)),
        "has_gaps": not all(each.is_complete for each in details),
        "unset_settings": billing.unset_remittance_details(),
        "collected": sum(each.cents for each in listed if each.cents > 0),
    }
    return render(request, "invoicing/runs/issue.html", context)


@page(*SEES_RUNS)
def preview(request: Request, run_id: int, qse_id: int) -> HttpResponse:
    """A QSE's invoice from this run: the one that was issued, or else the one that would be."""
    run, qse = found(queries.computed(request.user), pk=run_id), found(qses(request.user), pk=qse_id)
    if invoice := invoices(request.user).filter(issue__run=run, qse=qse).first():
        return redirect(invoice)
    context: dict[str, object] = {"run": run, "qse": qse, "is_staff": True}
    if run.is_open and (differences := ledger.differences(run, qse.code)):
        unsaved = billing.unsaved_issue(run, usual_announcement(run, differences))
        (invoice,) = billing.unsaved_invoices(unsaved, differences)
        context |= invoice_files.invoice_context(invoice, billing.unsaved_lines([invoice], differences))
    return render(request, "invoicing/runs/preview.html", context)


@page(*SEES_RUNS)
def whole_issue(request: Request, run_id: int) -> FileResponse:
    published = queries.described(request.user).filter(issue__notice__publication__isnull=False)
    run = found(published, pk=run_id)
    data = invoice_files.issue_zip(run.issue, request.user)
    return download_bytes(f"invoices-{run.issue.notice.number}.zip", data)


def _not_issued(request: Request, run: Run, stale: list[str]) -> HttpResponse:
    if run.state == Run.State.ISSUED:
        how = f"Its dates and wording are those that {run.issue.by} sent on {wording.moment(run.issue.at)}."
        messages.warning(request, f"It was issued already, and only once. {how}")
    if run.state in Run.FINAL:
        return redirect(run)
    typed = [field for field in bound(request, AnnouncementForm) if field.data]
    return render(request, "invoicing/runs/not_issued.html", {"run": run, "stale": stale, "typed": typed})
