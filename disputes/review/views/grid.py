"""The queue as it opens: one event, as a grid of QSEs by days."""

from django.core.paginator import Paginator
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import render

from accounts.roles import SEES_FILED_WORK, Role
from disputes.review.queries.grid import Totals, events, grid_of
from disputes.review.views.queue import as_list
from web.pages import Request, asked_day, page

MOST_CELLS = 450


@page(*SEES_FILED_WORK)
def queue(request: Request) -> HttpResponseBase:
    """This address was the list's, so it still gives that for any of its filters."""
    return as_list(request) if request.GET.keys() - {"event", "qses"} else _grid(request)


def _grid(request: Request) -> HttpResponse:
    (every, of_invoices), asked = events(request.user), asked_day(request, "event")
    wanted = [
        *(each for each in every if asked in each.days),
        *(each for each in every if each.waiting),
        *every,
    ]
    context = {
        "events": every,
        "of_invoices": of_invoices,
        "is_reviewer": request.user.has_role(Role.REVIEWER),
    }
    if not wanted:
        return render(request, "disputes/review/grid.html", context)
    qses = grid_of(request.user, wanted[0].days)
    whole = Totals([cell for each in qses for cell in each.cells])
    days = sorted({cell.day for cell in whole.cells})
    shown = Paginator(qses, MOST_CELLS // max(len(days), 1)).get_page(request.GET.get("qses"))
    rows = [(each, list(map({cell.day: cell for cell in each.cells}.get, days))) for each in shown]
    by_day = [Totals([cell for cell in whole.cells if cell.day == day]) for day in days]
    grid = {"event": wanted[0], "days": days, "page": shown, "rows": rows, "whole": whole, "by_day": by_day}
    return render(request, "disputes/review/grid.html", context | grid)
