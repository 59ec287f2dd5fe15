"""What a QSE paid for gas on each Gas Day of an event, beside the index and what other QSEs paid."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from disputes.checks.pool import OIL_UNITS, filed_pool
from disputes.review.queries.workspace import Workspace
from disputes.tracing.inputs import gas_days_of
from market.series import blocks as series
from market.series.blocks import Place
from settlement.rules.intervals import gas_day
from settlement.rules.money import Exact


class GasDayPrices(NamedTuple):
    """In $/MMBtu, as filed."""

    day: date
    own: Sequence[tuple[Exact, int]]  # each deal's price and the id of its version, the cheapest first
    fip: Exact | None
    market: tuple[Exact, int] | None  # the median of other QSEs' deals, and how many they are

    @property
    def extremes(self) -> list[tuple[Exact, int]]:
        return [*self.own[:1], *self.own[-1:]]


def prices_of(workspace: Workspace) -> list[GasDayPrices]:
    """Of its purchases of gas that are not refused, by the same measures as the checks use."""
    pool, drawn = filed_pool(), set(workspace.versions.values_list("pk", flat=True))
    deals = [each for pk, each in pool.deals.items() if pk in drawn and each.unit not in OIL_UNITS]
    if not deals:
        return []
    days = sorted(gas_days_of(each.day for each in workspace.disputes))
    blocks = series.read_blocks(series.blocks_at({Place("fuel_index", "", day) for day in days}).values())
    fips = {row.operating_day: row.fip for row in series.by_table(blocks).get("fuel_index", ())}
    return [
        GasDayPrices(
            day,
            sorted((each.price_in(hours), each.version_id) for each in deals if each.window.overlap(hours)),
            fips.get(day),
            pool.peer_price(deals[0], hours, is_oil=False),
        )
        for day, hours in zip(days, map(gas_day, days), strict=True)
    ]
