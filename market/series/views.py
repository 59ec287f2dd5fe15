"""The grid of days by tables, and the way down from it to the stored rows."""

from datetime import date, timedelta
from typing import Any
from urllib.parse import urlencode

import django_tables2 as tables
from django.contrib import messages
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts.roles import KEEPS_MARKET_DATA, SEES_MARKET_DATA
from documents.downloads import download_bytes
from market import change_scope
from market.periods.queries import periods
from market.series import queries
from market.series.blocks import Place
from market.series.operations import remove_rows
from market.uploads.catalog import SERIES_LOADERS
from settlement.rules.intervals import Window, days_between
from settlement.tables import table_csv, to_cells
from settlement.tables.cells import CellError, parse_code
from web import wording
from web.forms import ReasonForm, bound, refusals_on
from web.lists import RIGHT_ALIGNED, Search, list_page
from web.pages import Request, asked_day, named, page
from web.shown import confirming
from web.single_qse import is_here

SPAN = timedelta(days=14)
PERIODS_OFFERED = 5
GAPS_NAMED = 4


class EntityTable(tables.Table):
    entity = tables.Column("Code", linkify=lambda record: record["url"])
    rows = tables.Column("Rows", attrs=RIGHT_ALIGNED)
    missing = tables.Column("Intervals missing", attrs=RIGHT_ALIGNED)
    when = tables.Column("Where the gaps are", orderable=False, default="")

    class Meta:
        empty_text = "Nothing is loaded for this day. Choose “Load a file”."


class EntitySearch(Search):
    label, places = "Code", ("entity",)


@page(*SEES_MARKET_DATA)
def grid(request: Request) -> HttpResponse:
    last = asked_day(request, "to") or queries.latest_day(request.user)
    days = days_between(last - SPAN + timedelta(days=1), last)
    loaders = {name: each for name, each in SERIES_LOADERS.items() if is_here(f"table:{name}")}
    context = {
        "days": [
            (row, [(loader, row.cells[name]) for name, loader in loaders.items()])
            for row in queries.coverage(request.user, days[::-1])
        ],
        "loaders": loaders.values(),
        "stand_in_days": queries.stand_in_days(request.user, days),
        "last": last,
        "earlier": last - SPAN,
        "later": last + SPAN,
        "periods": [
            (period, min(period.window.days[-1], period.window.days[0] + SPAN - timedelta(days=1)))
            for period in periods()[:PERIODS_OFFERED]
        ],
        "may_load": request.user.has_role(*KEEPS_MARKET_DATA),
    }
    return render(request, "market/series/coverage.html", context)


@page(*SEES_MARKET_DATA)
def cell(request: Request, table: str, day: date) -> HttpResponse:
    loader = named(SERIES_LOADERS, table)
    shown = queries.coverage(request.user, [day])[0].cells[table]
    entities = sorted({*shown.held, *shown.gaps}, key=lambda code: (code not in shown.gaps, code))
    url = reverse("series:rows", args=[table, day])
    rows = [
        {
            "entity": code or "The whole market",
            "rows": shown.held[code].rows if code in shown.held else None,
            "missing": shown.gaps.get(code, 0).bit_count(),
            "when": _gaps_text(shown.lacking(code)) if code in shown.gaps else "",
            "url": f"{url}?{urlencode({'of': code})}" if code in shown.held else None,
        }
        for code in entities
    ]
    context = {"loader": loader, "cell": shown, "may_load": request.user.has_role(*KEEPS_MARKET_DATA)}
    return list_page(
        request,
        "market/series/cell.html",
        rows,
        EntityTable,
        EntitySearch,
        name=f"{table}-{day}",
        context=context,
    )


@page(*SEES_MARKET_DATA)
def rows(request: Request, table: str, day: date) -> HttpResponseBase:
    loader, place = named(SERIES_LOADERS, table), _place(request, table, day)
    stored, versions = queries.stored_rows(request.user, place), queries.versions(request.user, place)
    if not versions:
        raise Http404
    if request.GET.get("export") == "csv":
        return download_bytes(f"{table}-{place.entity}-{day}.csv", table_csv(loader.table, stored))
    context: dict[str, Any] = {
        "loader": loader,
        "place": place,
        "rows": [
            zip(loader.table.columns, to_cells(loader.table, row).values(), strict=True) for row in stored
        ],
        "versions": versions,
        "may_load": request.user.has_role(*KEEPS_MARKET_DATA),
    }
    return render(request, "market/series/rows.html", context)


@page(*KEEPS_MARKET_DATA)
def remove(request: Request, table: str, day: date) -> HttpResponse:
    loader, place = named(SERIES_LOADERS, table), _place(request, table, day)
    form, back = bound(request, ReasonForm), reverse("series:cell", args=[table, day])
    block = next((each for each in queries.versions(request.user, place)[:1] if each.row_count), None)
    facts = {"Rows": f"{block.row_count:,}", "Last loaded from": block.imported.source} if block else {}
    confirming(form, facts | {"_block": str(block and block.pk)})
    if form.is_valid():
        with refusals_on(form):
            reason = form.cleaned_data["reason"]
            remove_rows(*place, reason=reason, block_id=block.pk if block else None, by=request.user)
            messages.success(request, "The rows are removed.")
            return redirect(back)
    context = {
        "title": f"Remove {place.entity or 'all rows'} from {loader.title} on {wording.day(day)}",
        "lead": "Estimates and new runs will no longer have these rows. Runs that used them keep them.",
        "facts": facts,
        "form": form,
        "submit": "Remove the rows",
        "cancel": back,
        "scope": change_scope.of_places([place]),
        "table": table,
    }
    return render(request, "market/registers/change.html", context)


def _place(request: Request, table: str, day: date) -> Place:
    code = request.GET.get("of", "")
    try:
        return Place(table, code and parse_code(code), day)
    except CellError:
        raise Http404 from None


def _gaps_text(windows: list[Window]) -> str:
    named_gaps = [wording.interval(each.start, each.end - 1) for each in windows[:GAPS_NAMED]]
    return ", ".join(named_gaps) + (f" and {len(windows) - GAPS_NAMED} more" if windows[GAPS_NAMED:] else "")
