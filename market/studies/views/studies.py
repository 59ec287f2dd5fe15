"""A person's own studies."""

import django_tables2 as tables
from django import forms
from django.http import FileResponse, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from accounts.access import found
from accounts.roles import Role
from documents.downloads import download
from market.caps.alarms import cause
from market.caps.year_watch import YearWatch
from market.studies import operations, queries
from market.studies.forms import StudyForm
from market.studies.views.comparison import comparison_page
from market.studies.views.lines import LineFilter, LineTable
from settlement.rules.engine import PROGRAMS
from settlement.samples import SAMPLES
from web.forms import bound, refusals_on
from web.lists import MomentColumn, list_page
from web.pages import Request, form_page, named, page, redirect_saying


class StudyTable(tables.Table):
    title = tables.Column("Study", linkify=True)
    state = tables.Column("Status")
    at = MomentColumn("Started")
    export_headings = {"Status": "Stands at"}

    class Meta:
        empty_text = "You have no studies yet. Try a sample, or send a case of your own."


@page(*Role)
def studies(request: Request) -> HttpResponse:
    form = bound(request, StudyForm)
    if form.is_valid():
        with refusals_on(form):
            title, files, only = (form.cleaned_data[name] for name in ("title", "files", "payments_only"))
            return redirect(operations.start_study(title, files, by=request.user, payments_only=only))
    rows = queries.studies(request.user).only("title", "state", "at")
    context = {"form": form, "samples": SAMPLES.values()}
    return list_page(request, "market/studies/list.html", rows, StudyTable, name="studies", context=context)


@page(*Role)
@require_POST
def sample(request: Request, code: str) -> HttpResponse:
    return redirect(operations.start_sample(named(SAMPLES, code), by=request.user))


@page(*Role)
def study(request: Request, study_id: int) -> HttpResponse:
    shown = found(queries.studies(request.user).select_related("job"), pk=study_id)
    context = {
        "study": shown,
        "files": shown.files.order_by("id"),
        "programs": [
            (each, [(kind, name, shown.totals[code].get(kind)) for kind, name in each.charge_types.items()])
            for code, each in PROGRAMS.items()
            if code in shown.totals
        ],
        "years": [
            (watch, [(each, cause(watch, each)) for each in watch.proposals])
            for watch in map(YearWatch.from_json, shown.cap_watch)
        ],
    }
    rows = shown.lines.defer("amounts", "workings")
    return list_page(
        request, "market/studies/study.html", rows, LineTable, LineFilter, name="lines", context=context
    )


@page(*Role)
def comparison(request: Request, study_id: int) -> HttpResponseBase:
    shown = found(queries.studies(request.user), pk=study_id)
    if request.method == "POST":
        operations.compare_study(study_id, by=request.user)
        return redirect(request.path)
    return comparison_page(request, shown.comparison_key, shown.title, shown.get_absolute_url())


@page(*Role)
def remove(request: Request, study_id: int) -> HttpResponse:
    shown = found(queries.studies(request.user), pk=study_id)
    if request.method == "POST":
        operations.remove_study(study_id, by=request.user)
        return redirect_saying(request, "The study is removed.", "studies:list")
    title, back = f"Remove “{shown.title}”", shown.get_absolute_url()
    lead = "You will no longer be able to open it, or download its case or results."
    return form_page(request, forms.Form(), title, lead=lead, submit="Remove it", cancel=back)


@page(*Role)
def file(request: Request, study_id: int, file_id: int) -> FileResponse:
    shown = found(queries.studies(request.user), pk=study_id)
    return download(shown.case if file_id == shown.case_id else found(shown.files.all(), pk=file_id))
