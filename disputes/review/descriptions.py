"""How a reviewer's values are told, in the timeline, on pages and in letters."""

from typing import NamedTuple

from disputes.deals.by_day import days_read
from disputes.deals.descriptions import describe_price
from disputes.models import DealVersion, Ruling
from settlement.rules.intervals import Window, day_of, operating_day
from settlement.rules.money import Exact
from settlement.rules.rows import DecisionRow, Input
from web import wording


class Named(NamedTuple):
    label: str
    unit: str = ""


INPUTS = {
    Input.WAFP: Named("Average fuel price (WAFP)", "$/MMBtu"),
    Input.AHR: Named("Heat rate (AHR)", "MMBtu/MWh"),
    Input.AMF: Named("Ceiling on fuel (AMF)", "MMBtu an interval"),
    Input.AFC: Named("Charging cost (AFC)", "$/MWh"),
    Input.ADJOPL: Named("Adjustment (ADJOPL)", "$ an interval"),
    Input.EXCLUDE: Named("Exclude the intervals"),
}


def describe_window(window: Window) -> str:
    if len(window.days) > 1:
        return wording.window(window)
    is_whole_day = window == operating_day(day_of(window.start))
    return "the whole day" if is_whole_day else wording.interval(window.start, window.end - 1)


def describe_override(row: DecisionRow) -> str:
    when = describe_window(row.window)
    if row.input == Input.EXCLUDE:
        return f"Intervals excluded: {when}"
    label, unit = INPUTS[row.input]
    figure = _dollars(row.value) + unit[1:] if unit.startswith("$") else f"{wording.number(row.value)} {unit}"
    return f"{label} set to {figure}, for {when}"


def describe_om_rate(rate: Exact | None) -> str:
    return "O&M rate taken as filed" if rate is None else f"O&M rate set to {_dollars(rate)}/MWh"


def describe_ruling(version: DealVersion, ruling: Ruling) -> str:
    if ruling.refused:
        return "refused"
    parts = []
    if ruling.quantity is not None:
        parts.append(f"quantity cut to {wording.number(ruling.quantity)} {version.unit}")
    if ruling.price is not None:
        filed = describe_price(version) if version.index else _dollars(version.price)
        parts.append(f"price set to {_dollars(ruling.price)}/{version.unit} (filed at {filed})")
    if ruling.adder is not None:
        parts.append(f"adder set to {_dollars(ruling.adder)}/MMBtu (filed at {_dollars(version.adder)})")
    published = dict(days_read(version.index_prices))
    for day, price in days_read(ruling.index_prices or {}):
        change = f"set to {_dollars(price)}/MMBtu (filed at {_dollars(published[day])})"
        parts.append(f"index price of {wording.day(day)} {change}")
    if ruling.struck_cents:
        parts.append(f"{wording.money(ruling.struck_cents)} of charges struck as fixed")
    return ", ".join(parts) or "accepted"


def _dollars(rate: Exact | None) -> str:
    return wording.NOT_KNOWN if rate is None else f"{'−' if rate < 0 else ''}${wording.price(abs(rate))}"
