"""Loading a file: its dry run, its confirmation, and the record of both."""

from operator import attrgetter

import django_filters
import django_tables2 as tables
from django import forms
from django.http import FileResponse, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from accounts.access import found, require
from accounts.roles import SEES_REGISTERS
from documents.answers.questions import answers_in
from documents.downloads import download, download_bytes
from market.models import Upload
from market.uploads import operations, queries
from market.uploads.catalog import LOADERS
from market.uploads.forms import UploadForm
from settlement.tables import table_csv
from web.forms import bound, refusals_on
from web.lists import ONE_LINE, RIGHT_ALIGNED, BadgeColumn, MomentColumn, list_page
from web.pages import Request, named, page
from web.shown import confirming

LOADING_ROLES = tuple(
    role for role in SEES_REGISTERS if any(role in each.editors for each in LOADERS.values())
)


class UploadTable(tables.Table):
    id = tables.Column("Upload", linkify=True, attrs=ONE_LINE)
    table = tables.Column("Table")
    source = tables.Column("Files")
    state = BadgeColumn("Status", attrgetter("badge"), orderable=True)
    added = tables.Column("Added", accessor="findings__added", attrs=RIGHT_ALIGNED, orderable=False)
    changed = tables.Column("Changed", accessor="findings__changed", attrs=RIGHT_ALIGNED, orderable=False)
    at = MomentColumn("Sent")
    by = tables.Column("By", order_by="by__name")
    export_headings = {"Status": "Stands at"}

    class Meta:
        empty_text = "No file has been sent yet. Choose “Load a file”."

    def render_id(self, value: int) -> str:
        return f"Upload {value}"

    def render_table(self, value: str) -> str:
        return LOADERS[value].title

    def render_added(self, value: int) -> str:
        return f"{value:,}"

    render_changed = render_added


class UploadFilter(django_filters.FilterSet):
    table = django_filters.ChoiceFilter(
        label="Table", choices=[(name, each.title) for name, each in LOADERS.items()]
    )
    state = django_filters.ChoiceFilter(label="Status", choices=Upload.State.choices)


@page(*LOADING_ROLES)
def start(request: Request) -> HttpResponse:
    form = bound(request, UploadForm, user=request.user, initial={"table": request.GET.get("table")})
    if form.is_valid():
        with refusals_on(form):
            files = form.cleaned_data.pop("files")
            return redirect(operations.start_upload(sources=files, **form.cleaned_data, by=request.user))
    return render(request, "market/uploads/import.html", {"form": form})


@page(*LOADING_ROLES)
def blank_file(request: Request, table: str) -> FileResponse:
    return download_bytes(f"{table}.csv", table_csv(named(LOADERS, table).table, ()))


@page(*SEES_REGISTERS)
def uploads(request: Request) -> HttpResponse:
    rows = queries.uploads(request.user).select_related("by")
    context = {"may_load": request.user.has_role(*LOADING_ROLES)}
    return list_page(
        request,
        "market/uploads/uploads.html",
        rows,
        UploadTable,
        UploadFilter,
        name="uploads",
        context=context,
    )


@page(*SEES_REGISTERS)
def upload(request: Request, upload_id: int) -> HttpResponse:
    shown = found(queries.uploads(request.user).select_related("by", "confirmed_by", "job"), pk=upload_id)
    return _upload_page(request, shown, _confirmation(shown))


def _confirmation(shown: Upload, data: QueryDict | None = None) -> forms.Form:
    form = forms.Form(data)
    if shown.state == Upload.State.CHECKED and (report := queries.report_of(shown)):
        counts = {"New rows": report.added, "Corrected rows": report.changed, "Removed rows": report.removed}
        facts = {name: f"{count:,}" for name, count in counts.items()}
        confirming(form, facts | {"_dry_run": str(shown.job_id)})
    return form


def _upload_page(request: Request, shown: Upload, form: forms.Form) -> HttpResponse:
    loader, report = LOADERS[shown.table], queries.report_of(shown)
    if not loader.is_series:
        home = reverse("registers:register", args=[loader.name])
    else:
        home = reverse("series:coverage", query={"to": report.days[-1]} if report and report.days else None)
    may_load = request.user.has_role(*loader.editors)
    layouts = [each for each in queries.columns_of(shown) if may_load and each.questions]
    context = {
        "upload": shown,
        "form": form,
        "loader": loader,
        "report": report,
        "files": shown.files.order_by("id"),
        "may_load": may_load,
        "home": home,
        "layouts": layouts,
        "is_asking": any(each.open for each in layouts),
    }
    return render(request, "market/uploads/upload.html", context)


@page(*LOADING_ROLES)
@require_POST
def confirm(request: Request, upload_id: int) -> HttpResponse:
    shown = found(queries.uploads(request.user), pk=upload_id)
    require(request.user, *LOADERS[shown.table].editors)
    form = _confirmation(shown, request.POST)
    if form.is_valid():
        return redirect(operations.confirm_upload(upload_id, dry_run_id=shown.job_id, by=request.user))
    return _upload_page(request, shown, form)


@page(*LOADING_ROLES)
@require_POST
def columns(request: Request, upload_id: int) -> HttpResponse:
    shown = found(queries.uploads(request.user), pk=upload_id)
    asked = (question for each in queries.columns_of(shown) for question in each.questions)
    return redirect(operations.check_again(upload_id, answers_in(request.POST, asked), by=request.user))


@page(*LOADING_ROLES)
@require_POST
def discard(request: Request, upload_id: int) -> HttpResponse:
    return redirect(operations.discard_upload(upload_id, by=request.user))


@page(*SEES_REGISTERS)
def file(request: Request, upload_id: int, file_id: int) -> FileResponse:
    """One of the files as it was sent, or the list of what they change."""
    shown = found(queries.uploads(request.user), pk=upload_id)
    listed = shown.differences
    return download(listed if listed and listed.pk == file_id else found(shown.files.all(), pk=file_id))
