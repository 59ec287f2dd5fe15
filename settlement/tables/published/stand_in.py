"""EIA's daily gas price, where a person lets it stand in for ERCOT's Fuel Index Price."""

from collections.abc import Iterable
from datetime import timedelta
from itertools import pairwise

from settlement.rules.faults import Fault, Findings
from settlement.rules.intervals import days_between
from settlement.rules.rows import FuelIndexRow
from settlement.tables.catalog.market import STAND_IN, GasPriceRow

DAYS_CARRIED = 4  # a weekend and two holidays


def standing_in(
    prices: Iterable[GasPriceRow], index: Iterable[FuelIndexRow], findings: Findings
) -> list[FuelIndexRow]:
    """The index, with a stand-in on each day that has no FIP of ERCOT's. Gas trades only on business days."""
    days = {row.operating_day: row for row in index}
    traded = sorted(row for row in prices if row.price is not None)
    for (day, price), (following, _) in pairwise([*traded, *traded[-1:]]):
        last = max(day, following - timedelta(days=1))
        if (last - day).days > DAYS_CARRIED:
            message = f"there is no price between {day} and {following}, so those days get none"
            findings.warn(Fault(message, STAND_IN.name), kind="no gas price")
            last = day
        for each in days_between(day, last):
            row = days.get(each, FuelIndexRow(each))
            if row.fip is None or row.stand_in:
                days[each] = row._replace(fip=price, stand_in=True)
    return sorted(days.values(), key=lambda row: row.operating_day)
