"""The chart of a QSE's prices against the index and the market."""

from collections.abc import Collection, Sequence

import pygal
from django.http import HttpResponse

from accounts.roles import SEES_FILED_WORK
from disputes.review.queries.prices import GasDayPrices, prices_of
from disputes.review.queries.workspace import workspace_of
from disputes.review.views.workspace.frame import tab
from web import wording
from web.charts import new_chart, picture
from web.pages import Request, page

MOST_LABELS = 10
MOST_DOTS_A_DAY = 12
ABOUT = "Each deal's price by Gas Day, with the fuel index price and the median of other QSEs' deals."


@page(*SEES_FILED_WORK)
def prices(request: Request, dispute_id: int) -> HttpResponse:
    workspace = workspace_of(request.user, dispute_id)
    days = prices_of(workspace)
    chart = days and _chart(days, {each.version_id for each in workspace.flags})
    return tab(request, workspace, "prices", {"days": days, "chart": chart})


def _chart(days: Sequence[GasDayPrices], flagged: Collection[int | None]) -> str:
    at = [(each.day - days[0].day).days + 1 for each in days]
    chart = new_chart(
        pygal.XY,
        height=330,
        value_formatter="${:,.0f}".format,
        x_value_formatter=lambda x: wording.day(days[at.index(x)].day) if x in at else "",
        include_x_axis=True,
        xrange=(0.7, at[-1] + 0.3),
    )
    labels = [
        {"value": x, "label": f"{each.day:%b} {each.day.day}"} for x, each in zip(at, days, strict=True)
    ]
    chart.x_labels = labels[:: len(days) // MOST_LABELS + 1]
    for name, is_flagged in (("Its deals", False), ("Its deals with a flag", True)):
        dots = [
            (x, price)
            for x, each in zip(at, days, strict=True)
            for price in _spread([float(price) for price, pk in each.own if (pk in flagged) == is_flagged])
        ]
        chart.add(name, dots, stroke=False, show_dots=True, dots_size=4)
    lines = (
        ("Fuel index price (FIP)", [each.fip for each in days], "none"),
        ("Median of other QSEs", [each.market[0] if each.market else None for each in days], "6, 6"),
    )
    for name, values, dashes in lines:
        points = [(x, float(value)) for x, value in zip(at, values, strict=True) if value is not None]
        chart.add(name, points, show_dots=len(points) == 1, stroke_style={"dasharray": dashes})
    return picture(chart, ABOUT, show="${:,.2f}".format)


def _spread(prices: list[float]) -> list[float]:
    """Of hundreds in order, a few that keep the lowest and the highest, since their dots would overlap."""
    if len(prices) <= MOST_DOTS_A_DAY:
        return prices
    return [prices[n * (len(prices) - 1) // (MOST_DOTS_A_DAY - 1)] for n in range(MOST_DOTS_A_DAY)]
