"""Charts in the site's colors. A chart is a picture, so it is the one place where a float will do."""

import base64
import json
from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import Any

import pygal
from defusedxml.ElementTree import fromstring
from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from django.utils.text import Truncator
from pygal.style import Style

STYLE = Style(
    background="transparent",
    plot_background="transparent",
    foreground="#55616e",
    foreground_strong="#17222e",
    foreground_subtle="#d5dbe1",
    guide_stroke_color="#e6eaee",
    major_guide_stroke_color="#d5dbe1",
    colors=("#14608f", "#c2570c", "#6b7785", "#1c7a4d", "#7c4d9e"),
    font_family="Helvetica, Arial, 'Liberation Sans', sans-serif",
    label_font_size=12,
    major_label_font_size=12,
    legend_font_size=13,
    title_font_size=13,
    opacity=1,
    stroke_opacity=1,
    stroke_width=2,
)
SHADED = Style(**{**STYLE.to_dict(), "colors": ("#f8d3b0", *STYLE.colors)})  # the first series is an area
ROOM_FOR_LABELS = 60
PYGALS_MARGIN = 0.02
ON_A_PHONE = {
    "width": 360,
    "margin": 6,
    "margin_left": 18,
    "max_scale": 5,
    "x_label_rotation": 45,
    "legend_at_bottom_columns": 1,
}


def new_chart(kind: type[pygal.Graph], **options: Any) -> pygal.Graph:
    defaults = {
        "style": STYLE,
        "js": [],
        "width": 960,
        "height": 300,
        "show_dots": False,
        "legend_at_bottom": True,
        "legend_at_bottom_columns": 4,
        "truncate_legend": -1,
        "truncate_label": -1,
        "value_formatter": "{:,.0f}".format,
    }
    return kind(**{**defaults, **options})


def picture(
    chart: pygal.Graph,
    description: str,
    *,
    show: Callable[[float], str] = "{:,.2f}".format,
    readouts: Mapping[float, str] | None = None,
) -> SafeString:
    """As an image, in which nothing can run and which the page's content policy allows.

    static/charts.js says the values under the pointer, or at the place that the arrow keys reach. `readouts`
    are those words by their x. Without them, each series' value is given as `show` words it.
    """
    wide = chart.render()
    narrow = chart.render(height=chart.config.height + ROOM_FOR_LABELS, **ON_A_PHONE)
    first, last = _extent(chart)
    margin = PYGALS_MARGIN * (last - first)
    places = [
        (round((x - first + margin) / (last - first + 2 * margin or 1), 4), text)
        for x, text in sorted((_readouts(chart, show) if readouts is None else readouts).items())
    ]
    is_upright = not isinstance(chart, pygal.HorizontalStackedBar)
    context = {
        "description": description,
        "wide": _as_address(wide),
        "narrow": _as_address(narrow),
        "layout": json.dumps(
            {"upright": is_upright, "wide": _plot_in(wide), "narrow": _plot_in(narrow), "places": places}
        ),
    }
    return render_to_string("web/chart.html", context)


def bars(labels: list[str], parts: dict[str, list[float]], show: Callable[[float], str], about: str) -> str:
    """The picture of a stacked bar for each label, from the top down. pygal draws from the bottom up."""
    height = 110 + 24 * len(labels)
    chart = new_chart(pygal.HorizontalStackedBar, height=height, max_scale=8, value_formatter=show)
    chart.x_labels = [Truncator(label).chars(20) for label in reversed(labels)]
    for name, values in parts.items():
        chart.add(name, values[::-1])
    return picture(chart, about, show=show)


def _readouts(chart: pygal.Graph, show: Callable[[float], str]) -> dict[float, str]:
    is_xy = isinstance(chart, pygal.XY)
    said: dict[float, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for values, options in chart.raw_series:
        for x, y in values if is_xy else enumerate(values):
            if y is not None:
                said[x][options["title"]].append(show(y))
    label = chart.config.x_value_formatter if is_xy else chart.x_labels.__getitem__
    return {
        x: readout(label(x), {name: ", ".join(values) for name, values in by_name.items()})
        for x, by_name in said.items()
    }


def readout(place: str, values: Mapping[str, str]) -> str:
    return " · ".join([place, *(f"{name} {value}" for name, value in values.items())])


def _extent(chart: pygal.Graph) -> tuple[float, float]:
    """The x at each end of the plot, before its margin."""
    if isinstance(chart, pygal.XY):
        xs = chart.config.xrange or [x for values, _ in chart.raw_series for x, _ in values]
        return min(xs, default=0), max(xs, default=0)
    overhang = 0 if isinstance(chart, pygal.Line) else 0.5  # a bar has a width
    return -overhang, len(chart.x_labels) - 1 + overhang


def _plot_in(svg: bytes) -> list[float]:
    """Its left, top, width and height, as parts of the picture's."""
    root = fromstring(svg)
    plot = root.find(".//*[@class='plot']")
    corner = plot.get("transform").removeprefix("translate(").removesuffix(")").split(",")
    box, whole = [*corner, plot[0].get("width"), plot[0].get("height")], root.get("viewBox").split()[2:] * 2
    return [round(float(part) / float(size), 4) for part, size in zip(box, whole, strict=True)]


def _as_address(svg: bytes) -> str:
    return f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"
