"""The chart of one Resource's day: its cost, the price and the cap, with the loss between them shaded."""

from collections.abc import Iterator, Sequence

import pygal
from django.utils.safestring import SafeString

from settlement.rules.intervals import day_of, operating_day
from settlement.rules.payment_calculation import Payment
from web import charts, wording

LINES = {"Marginal cost (AMC)": "amc", "Real-time price": "rtspp", "Offer cap": "lcap"}
ABOUT = "Marginal cost against the price and the cap, with the loss shaded. The table below has the figures."

Point = tuple[int, float | None]


def loss_chart(payments: Sequence[Payment]) -> SafeString:
    """Its x counts intervals from midnight, and it shows whole hours."""
    midnight = operating_day(day_of(payments[0].interval)).start
    by_x = {each.interval - midnight: each for each in payments}
    hours = range(min(by_x) // 4, max(by_x) // 4 + 1)
    chart = charts.new_chart(
        pygal.XY,
        style=charts.SHADED,
        y_title="$/MWh",
        include_x_axis=True,
        max_scale=8,
        xrange=(4 * hours.start, 4 * hours.stop),
        allow_interruptions=True,
    )
    chart.x_labels = [
        {"value": 4 * hour + 2, "label": f"HE {wording.hour_ending(midnight + 4 * hour)}"}
        for hour in hours[len(hours) > 12 :: 1 + (len(hours) > 12)]
    ]
    # pygal joins a filled series' first point to zero, so that is a gap.
    chart.add("Loss", [(min(by_x), None), *loss_outlines(by_x)], fill=True)
    for name, field in LINES.items():
        chart.add(name, list(_steps(by_x, field)))
    return charts.picture(chart, ABOUT, readouts={x + 0.5: _readout(each) for x, each in by_x.items()})


def loss_outlines(by_x: dict[int, Payment]) -> Iterator[Point]:
    """A shape for each run of paid intervals: along the cost, and back along the price or cap."""
    top: list[Point] = []
    bottom: list[Point] = []
    for x in range(min(by_x), max(by_x) + 2):
        each = by_x.get(x)
        if each and each.cents < 0 and not (each.amc is None or each.rtspp is None or each.lcap is None):
            top += [(end, float(each.amc)) for end in (x, x + 1)]
            bottom += [(end, float(max(each.rtspp, each.lcap))) for end in (x, x + 1)]
        elif top:
            yield from [bottom[0], *top, *reversed(bottom), (x, None)]
            top, bottom = [], []


def _steps(by_x: dict[int, Payment], field: str) -> Iterator[Point]:
    """A value holds for its whole interval, and the line breaks where there is none."""
    for x in range(min(by_x), max(by_x) + 1):
        value = getattr(by_x.get(x), field, None)
        yield from [(x, None)] if value is None else [(x, float(value)), (x + 1, float(value))]


def _readout(payment: Payment) -> str:
    figures = {name: getattr(payment, field) for name, field in LINES.items()}
    values = {name: f"${wording.number(value, 2)}" for name, value in figures.items() if value is not None}
    return charts.readout(wording.interval(payment.interval), values | {"Paid": wording.size(payment.cents)})
