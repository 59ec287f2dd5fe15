"""Files that others publish: how those that we read give our columns, and what to say of the rest."""

import re
from collections.abc import Callable, Set
from datetime import timedelta
from functools import lru_cache, partial

from settlement.rules.intervals import SECONDS_PER_INTERVAL, interval_at
from settlement.rules.money import ZERO, decimal_text
from settlement.tables.cells import CellError, parse_moment, parse_number
from settlement.tables.fields import INTERVAL
from settlement.tables.schema import Derived, Report

_ZONE = re.compile(r":\d\d(\.0+)? ?(Z|UTC|[-+][\d:]+)\s*$")
_REAL_TIME = "real-time 15-minute prices are expected (ERCOT's report NP6-905-CD)"


@lru_cache(maxsize=1 << 16)
def _interval_cells(start: str, end: str) -> tuple[str, ...]:
    begins = parse_moment(start)
    length = parse_moment(end) - begins
    if length != timedelta(seconds=SECONDS_PER_INTERVAL) or begins.timestamp() % SECONDS_PER_INTERVAL:
        hourly = "; hourly prices are the Day-Ahead Market's" if length == timedelta(hours=1) else ""
        raise CellError(f"a 15-minute interval that starts on a quarter hour is expected{hourly}")
    return INTERVAL.cells(interval_at(begins))


def _interval_cell(at: int, start: str, end: str) -> str:
    return _interval_cells(start, end)[at]


def _hasl(hsl: str, *services: str) -> str:
    held = sum((parse_number(mw) for mw in services if mw.strip()), ZERO)
    return decimal_text(max(ZERO, parse_number(hsl) - held))


def _utc_interval_cell(at: int, *edges: str) -> str:
    return _interval_cell(at, *(each if _ZONE.search(each) else f"{each}Z" for each in edges))


def _by_start_and_end(suffix: str, cell: Callable[..., str]) -> Report:
    edges = (f"interval start{suffix}", f"interval end{suffix}")
    columns = (Derived(each.name, edges, partial(cell, at)) for at, each in enumerate(INTERVAL.columns))
    return Report(tuple(columns), unread="time|interval (start|end) utc")


BY_START_AND_END = (
    _by_start_and_end("( local)?", _interval_cell),
    _by_start_and_end(" utc", _utc_interval_cell),
)
GRIDSTATUS_PRICES = Report(
    (
        Derived("settlement_point", ("location",)),
        Derived("price", ("spp",)),
        Derived("settlement_point_type", ("location type",)),
    ),
    unread="market",
)
PRICE_CORRECTIONS = Report(
    (Derived("price", ("spp corrected",)),), unread="spp original|price correction time"
)
COP_SNAPSHOT = Report(
    (Derived("hasl", ("high sustained limit|hsl", "reg up", "nspin"), _hasl, "rrs(pfr|ffr|ufr)?|ecrs"),),
    unread="qse name|(low|high) (sustained|emergency) limit|reg (down|dn)|.* soc",
    warning="ERCOT's COP snapshot has no HASL, so it is taken as the HSL less Reg-Up, RRS, ECRS and Non-Spin",
)


def day_ahead(found: Set[str]) -> str | None:
    if {"operating_day", "hour_ending", "settlement_point", "price"} <= found and "interval" not in found:
        return f"these are hourly prices with no interval column, as in a Day-Ahead Market file; {_REAL_TIME}"
    return None


def other_than_prices(found: Set[str]) -> str | None:
    has_lambda = any(name.endswith("systemlambda") for name in found)
    has_adder = bool({"rtrdpa", "rtordpa"} & found)
    if has_lambda != has_adder:
        what = "system lambda without the reliability adder" if has_lambda else "price adders without lambda"
        return f"this is {what}; ERCOT's report NP6-323-CD has both. For settlement points, {_REAL_TIME}"
    return f"these are LMPs for each SCED run; {_REAL_TIME}" if {"scedtimestamp", "lmp"} <= found else None


def unnamed_index(found: Set[str]) -> str | None:
    if {"fip", "fop"} & found:
        return None
    return (
        "the fuel_index table needs operating_day, and fip (gas) or fop (oil). A market price such as EIA's "
        "Henry Hub is not ERCOT's Fuel Index Price: to let it stand in, load it as the table "
        "fuel_index_stand_in"
    )
