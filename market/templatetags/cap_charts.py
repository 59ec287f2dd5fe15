"""The cap watch's two charts, for the market and for a study alike."""

from collections.abc import Sequence
from datetime import date, timedelta
from math import ceil
from typing import Any

import pygal
from django import template
from django.utils import timezone
from django.utils.safestring import SafeString

from market.caps.alarms import hours
from market.caps.year_watch import YearWatch
from market.models import PublishedMargin
from settlement.rules.cap_watch import ECAP_TRIGGER
from settlement.rules.intervals import Window, day_of, operating_day, start_of
from settlement.rules.periods import NPRR1216_BEGAN
from settlement.rules.rows import PeriodKind, PeriodRow
from web import charts, wording
from web.pages import asked_day

register = template.Library()

DAYS_BEFORE, DAYS_AFTER = timedelta(days=4), timedelta(days=2)
DASHED = {"dasharray": "6, 4"}


@register.inclusion_tag("market/caps/charts.html", takes_context=True)
def cap_charts(
    context: template.RequestContext,
    watch: YearWatch,
    published: Sequence[PublishedMargin] = (),
    declared: Sequence[PeriodRow] | None = None,
) -> dict[str, Any]:
    """The hours are drawn for the week about `?day=`, or else about the last day that had any.

    `declared` is the market's periods. A study has none to speak of.
    """
    around = asked_day(context.request, "day")
    last = watch.margins[-1] if watch.margins else None
    peaks = _peaks(watch)
    shown = _week(watch, around or max(peaks, default=None)) if watch.counts else None
    count = watch.counts[-1] if watch.counts else None
    return {
        "watch": watch,
        "last": last,
        "share": int(100 * last.cumulative / last.threshold) if last and last.threshold > 0 else None,
        "stopped_on": last.day + timedelta(days=1) if last else date(watch.year, 1, 1),
        "margin_chart": _margin_chart(watch, published) if last or published else "",
        "hours_now": None if count is None else hours(count),
        "is_market": declared is not None,
        "in_ecap": any(
            each.kind == PeriodKind.ECAP and watch.last_counted in each.window.intervals
            for each in declared or ()
        ),
        "counted_to": day_of(watch.last_counted),
        "counted_at": start_of(watch.last_counted),
        "hours_chart": _hours_chart(watch, shown) if shown else "",
        "hours_days": shown.days if shown else [],
        "peaks": [(day, hours(peak)) for day, peak in peaks.items()],
        "counts_this_year": watch.year >= NPRR1216_BEGAN.year,
    }


def _peaks(watch: YearWatch) -> dict[date, int]:
    peaks: dict[date, int] = {}
    for interval, count in enumerate(watch.counts, start=watch.first_counted):
        if count:
            peaks[day_of(interval)] = max(count, peaks.get(day_of(interval), 0))
    return peaks


def _week(watch: YearWatch, around: date | None) -> Window | None:
    first, last = day_of(watch.first_counted), day_of(watch.last_counted)
    ends = min(max(around or last, first) + DAYS_AFTER, last)
    week = Window(operating_day(ends - DAYS_AFTER - DAYS_BEFORE).start, operating_day(ends).end)
    return week.overlap(Window(watch.first_counted, watch.last_counted + 1))


def _margin_chart(watch: YearWatch, published: Sequence[PublishedMargin]) -> SafeString:
    months = [date(watch.year, month, 1) for month in range(1, 13)]
    start, end = months[0].toordinal(), date(watch.year + 1, 1, 1).toordinal()
    chart = _chart(
        "$/MW",
        xrange=(0, end - start),
        x_value_formatter=lambda x: wording.day(date.fromordinal(start + max(1, ceil(x)) - 1)),
    )
    chart.x_labels = [{"value": each.toordinal() - start, "label": f"{each:%b}"} for each in months]
    ours = [(each.day.toordinal() + 1 - start, each) for each in watch.margins]
    chart.add("Peaker Net Margin", [(x, float(each.cumulative)) for x, each in ours])
    thresholds = [(x, float(each.threshold)) for x, each in ours]
    if thresholds:
        to_year_end = dict(thresholds) | {end - start: thresholds[-1][1]}
        chart.add("Threshold", list(to_year_end.items()), stroke_style=DASHED)
    if published:
        times = [timezone.localtime(each.as_of) for each in published]
        xs = [time.toordinal() - start + time.hour / 24 for time in times]
        chart.add(
            "As ERCOT published it", [(x, float(each.margin)) for x, each in zip(xs, published, strict=True)]
        )
    about = f"The Peaker Net Margin through {watch.year}, against its threshold"
    return charts.picture(chart, about, show="${:,.2f}".format)


def _hours_chart(watch: YearWatch, shown: Window) -> SafeString:
    midnights = [(operating_day(day).start - shown.start, day) for day in shown.days]
    chart = _chart(
        "Hours in the last 24",
        xrange=(min(0, midnights[0][0]), len(shown.intervals)),
        x_value_formatter=lambda x: wording.moment(start_of(shown.start + int(x))),
    )
    chart.x_labels = [{"value": x, "label": f"{day:%b} {day.day}"} for x, day in midnights]
    chart.y_labels = [0, 3, 6, 9, 12, 15]
    counts = watch.counts[shown.start - watch.first_counted : shown.end - watch.first_counted]
    points = [(x, None if count is None else count / 4) for x, count in enumerate(counts, start=1)]
    chart.add("Hours at the HCAP", points, allow_interruptions=True)
    chart.add("Trigger", [(0, ECAP_TRIGGER / 4), (len(counts), ECAP_TRIGGER / 4)], stroke_style=DASHED)
    return charts.picture(chart, "Rolling hours at the high offer cap, against the trigger of 12")


def _chart(y_title: str, **options: Any) -> pygal.Graph:
    return charts.new_chart(pygal.XY, y_title=y_title, include_x_axis=True, max_scale=8, **options)
