"""The files of ERCOT's 60-day SCED disclosure (NP3-965-ER) that tell of generation, each as a table."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache, partial
from typing import NamedTuple

from settlement.rules.exceptional_fuel import offer_height
from settlement.rules.intervals import SECONDS_PER_INTERVAL, Interval, label, operating_day
from settlement.rules.money import Exact, decimal_text
from settlement.rules.rows import OfferRow
from settlement.tables.cells import CellError, parse_number, squeezed
from settlement.tables.cells.clock import parse_second
from settlement.tables.derived import Derivation
from settlement.tables.fields import code, number
from settlement.tables.published import sced_runs
from settlement.tables.published.parts import Part, name_column
from settlement.tables.schema import Column, Field, Table

_CURVES = ("submittedtpo", "sced1curve")  # the first that has points is taken
_FIRST_REPEATED = 9  # the number of the first interval of the repeated hour


class Metered(NamedTuple):
    resource_code: str
    interval: Interval
    interval_value: Exact | None


class Dispatch(NamedTuple):
    """A Resource, or one configuration of a train, in one SCED run."""

    resource_name: str
    second: int
    status: str
    lsl: Exact | None
    hsl: Exact | None
    base_point: Exact | None
    offer: Exact | None  # the price at the Base Point


def _metered_interval(time: str, position: Exact | None) -> Interval:
    """The time is the interval's last second, or its end. Only the number tells a repeated hour."""
    repeated = None if position is None else position >= _FIRST_REPEATED
    interval = parse_second(time, repeated, column="interval_time", earlier_by=1) // SECONDS_PER_INTERVAL
    day, hour_ending, quarter, _ = label(interval)
    if position not in (None, interval - operating_day(day).start + 1, 4 * (hour_ending - 1) + quarter):
        raise CellError("the interval of this number does not end at the Interval Time", "interval_number")
    return interval


@lru_cache(maxsize=1 << 14)
def _megawatts(cell: str) -> Exact:
    """ERCOT prints 9.9 in one column and 9.89999961853027 in the next, and they must compare as equal."""
    return sced_runs.rounded(parse_number(cell), 3)


def _limit(name: str, description: str) -> Field:
    """The column is needed. A blank in it leaves that run's time unknown."""
    return replace(number(name, description, _megawatts, optional=True), either=((name,),))


@lru_cache(maxsize=1 << 12)
def _curve(cells: tuple[str, ...]) -> list[OfferRow]:
    """Unused points are blank or, in older files, zeros."""
    pairs = [pair for pair in zip(cells[::2], cells[1::2], strict=True) if "".join(pair).strip()]
    try:
        points = [(_megawatts(mw), _megawatts(price)) for mw, price in pairs]
    except CellError:
        raise CellError("each point of its offer curve needs two numbers, MW and a price") from None
    while points and not any(points[-1]):
        points.pop()
    return [OfferRow("", 0, mw, price) for mw, price in points]


def _offer(widths: Sequence[int], _name: str, base_point: str, *cells: str) -> str:
    for width in widths:
        if curve := _curve(cells[:width]):
            try:
                return decimal_text(offer_height(curve, _megawatts(base_point)), 2)
            except CellError:
                break  # the Base Point's own column reports it
        cells = cells[width:]
    return ""


def _derive_offer(header: Sequence[str]) -> list[Derivation]:
    places = {squeezed(cell): at for at, cell in enumerate(header)}

    def columns(curve: str) -> list[int]:
        points = sorted(
            int(found[1]) for each in places if (found := re.fullmatch(rf"{curve}mw([1-9]\d?)", each))
        )
        pairs = ((f"{curve}mw{point}", f"{curve}price{point}") for point in points)
        return [places[name] for pair in pairs if pair[1] in places for name in pair]

    curves, name = list(map(columns, _CURVES)), name_column(header)
    if name is None or "basepoint" not in places:
        return []
    sources = [name, places["basepoint"], *(at for curve in curves for at in curve)]
    return [Derivation("offer", sources, partial(_offer, list(map(len, curves))))]


SMNE = Part(
    ("intervaltime", "intervalvalue"),
    Table(
        "SMNE",
        Metered,
        (
            code("resource_code", "The Resource", aliases=("resource name",)),
            Field(
                "interval",
                (
                    Column("interval_time", "The interval's last second", str),
                    Column("interval_number", "Its place in the day", parse_number, optional=True),
                ),
                lambda interval: (sced_runs.time_text((interval + 1) * SECONDS_PER_INTERVAL - 1), ""),
                _metered_interval,
                is_interval=True,
            ),
            replace(
                number("interval_value", "Metered energy, MWh", optional=True), either=(("interval_value",),)
            ),
        ),
        unique=("resource_code", "interval"),
    ),
)
SCED = Part(
    ("scedtimestamp",),
    Table(
        "60-day SCED",
        Dispatch,
        (
            code("resource_name", "The Resource, or a train's configuration"),
            sced_runs.STAMP,
            code("status", "Its status", optional=True, aliases=("telemetered resource status",)),
            _limit("lsl", "Low Sustained Limit, MW"),
            _limit("hsl", "High Sustained Limit, MW"),
            _limit("base_point", "Base Point, MW"),
            number("offer", "The offer at the Base Point, $/MWh", optional=True),
        ),
        unique=("resource_name", "second"),
    ),
    _derive_offer,
)
