from collections.abc import Sequence
from datetime import date, timedelta
from typing import Any, NamedTuple

from django.http import Http404, HttpResponseBase
from django.shortcuts import render
from django.utils import timezone

from accounts.roles import KEEPS_MARKET_DATA, SEES_REGISTERS, Role
from documents.downloads import download_bytes
from market.caps import queries
from market.caps.alarms import cause, declared_as
from market.caps.year_watch import YearWatch
from market.models import PublishedMargin
from market.periods.queries import periods
from market.periods.views import declare_url
from settlement.rules.money import Exact, fixed_text
from settlement.tables import csv_bytes
from web.pages import Request, page


class DayRow(NamedTuple):
    operating_day: date
    daily: Exact | None
    cumulative: Exact | None
    published: Exact | None


@page(*Role)
def watch(request: Request, year: int | None = None) -> HttpResponseBase:
    user, years = request.user, queries.watched_years()
    if year is not None and year not in years:
        raise Http404
    is_staff = user.has_role(*SEES_REGISTERS)
    context: dict[str, Any] = {
        "years": years,
        "job": queries.unfinished_update() if is_staff else None,
        "may_declare": user.has_role(*KEEPS_MARKET_DATA),
    }
    if not years:
        return render(request, "market/caps/watch.html", context)
    shown = queries.year_watch(year or years[0])
    published = queries.published_margins(shown.year)
    rows = _by_day(shown, published)
    if request.GET.get("export") == "csv":
        cells = (
            (day, *(None if each is None else fixed_text(each, 2) for each in rest)) for day, *rest in rows
        )
        return download_bytes(f"pnm-{shown.year}.csv", csv_bytes(DayRow._fields, cells))
    context |= {"watch": shown, "milestones": _milestones(shown, rows), "published": published}
    context["periods"] = declared = [period.as_row() for period in periods()]
    if is_staff:
        context["warnings"] = [
            alarm for of, alarm in queries.current_alarms(user) if of == shown.year and not alarm.proposal
        ]
        context["proposals"] = [
            (each, cause(shown, each), declared_as(each, declared), declare_url(each))
            for each in shown.proposals
        ]
    return render(request, "market/caps/watch.html", context)


def _by_day(shown: YearWatch, published: Sequence[PublishedMargin]) -> list[DayRow]:
    theirs = {timezone.localdate(each.as_of): each.margin for each in published}
    rows = {day: DayRow(day, None, None, margin) for day, margin in theirs.items()}
    rows |= {day: DayRow(day, daily, total, theirs.get(day)) for day, daily, total, _ in shown.margins}
    return [rows[day] for day in sorted(rows)]


def _milestones(shown: YearWatch, rows: list[DayRow]) -> list[DayRow]:
    """Each month's last day, and the days about the crossing."""
    days = set({row.operating_day.month: row.operating_day for row in rows}.values())
    if shown.margins:
        days.add(shown.margins[-1].day)
    if crossing := shown.crossing:
        days.update(crossing.day + timedelta(days=step) for step in (-1, 0, 1))
    return [row for row in rows if row.operating_day in days]
