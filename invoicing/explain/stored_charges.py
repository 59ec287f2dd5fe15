"""The calculations of a day's charges, kept when it is settled so that no page needs the whole market's data.

Stored text is never rewritten, so the format cannot change: a line for each interval, with its number and
then the figures below in their order, parted by spaces. A rational is `2/3`, and a blank is `None`.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from invoicing.models import ChargeWorkings, RunDay
from settlement.rules.charge_calculation import Charges
from settlement.rules.intervals import Interval
from settlement.rules.money import Exact
from settlement.rules.own_charges import MarketTotals, OwnCharge, OwnFigures, market_totals, own_figures

OWN = {
    "aml": Exact,
    "hasl": Exact,
    "net_purchases": Exact,
    "lcapsf": Exact,
    "lcapcsamt": int,
    "lalcapamt": int,
}
MARKET = {"paid": int, "pool": int, "load": Exact, "shortfall": Exact, "oplcaptot": Exact}


def packed_charges(run_day: RunDay, charged: Sequence[Charges]) -> list[ChargeWorkings]:
    lines: dict[str | None, list[str]] = defaultdict(list)
    for charges in charged:
        lines[None].append(_line(charges.interval, market_totals(charges), MARKET))
        for qse, figures in own_figures(charges):
            lines[qse].append(_line(charges.interval, figures, OWN))
    return [ChargeWorkings(run_day=run_day, qse_id=qse, packed="\n".join(own)) for qse, own in lines.items()]


def unpacked_charges(own: str, market: str) -> dict[Interval, OwnCharge]:
    totals = {interval: MarketTotals(**figures) for interval, figures in _read(market, MARKET)}
    return {
        interval: OwnCharge.of(interval, OwnFigures(**figures), totals[interval])
        for interval, figures in _read(own, OWN)
    }


def _line(interval: Interval, figures: object, columns: Mapping[str, type]) -> str:
    return " ".join([str(interval), *(str(getattr(figures, name)) for name in columns)])


def _read(packed: str, columns: Mapping[str, type]) -> Iterator[tuple[Interval, dict[str, Any]]]:
    for interval, *cells in map(str.split, packed.splitlines()):
        named = zip(columns, cells, strict=True)
        yield int(interval), {name: None if cell == "None" else columns[name](cell) for name, cell in named}
