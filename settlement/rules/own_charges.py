"""One QSE's view of an interval's charges: its own figures and the market's totals, and nobody else's."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from settlement.rules.charge_calculation import Charges
from settlement.rules.charges import exact_pool
from settlement.rules.intervals import Interval
from settlement.rules.load import load_weights
from settlement.rules.money import ZERO, Cents, Exact, dollars


class MarketTotals(NamedTuple):
    paid: Cents  # P
    pool: Cents
    load: Exact  # Σ of the load weights
    shortfall: Exact | None  # Σ LCAPSF
    oplcaptot: Exact | None


class OwnFigures(NamedTuple):
    """Capacity and shortfall are None where there is no capacity-short charge to calculate."""

    aml: Exact
    hasl: Exact | None
    net_purchases: Exact | None
    lcapsf: Exact | None
    lcapcsamt: Cents
    lalcapamt: Cents


class Share(NamedTuple):
    """How `split` came to a party's amount."""

    exact: Exact  # in dollars
    cents: Cents

    @property
    def cut_down(self) -> Cents:
        return int(self.exact * 100)

    @property
    def moved(self) -> Cents:
        """The left-over cent, if it fell to this party."""
        return self.cents - self.cut_down


def market_totals(charges: Charges) -> MarketTotals:
    short, load = charges.short, sum(load_weights(charges.aml).values(), ZERO)
    if not short.applies:
        return MarketTotals(charges.paid, short.pool, load, None, None)
    return MarketTotals(charges.paid, short.pool, load, sum(short.lcapsf.values(), ZERO), short.oplcaptot)


def own_figures(charges: Charges) -> Iterator[tuple[str, OwnFigures]]:
    """For each QSE that bears a share: one with load above zero, or with a shortfall."""
    short = charges.short
    blank = ZERO if short.applies else None
    for qse in {qse for qse, mwh in charges.aml.items() if mwh > ZERO}.union(short.lcapsf):
        figures = OwnFigures(
            charges.aml.get(qse, ZERO),
            short.hasl.get(qse, blank),
            short.net_purchases.get(qse, blank),
            short.lcapsf.get(qse, blank),
            short.lcapcsamt.get(qse, 0),
            charges.lalcapamt.get(qse, 0),
        )
        yield qse, figures


@dataclass(frozen=True)
class OwnCharge:
    interval: Interval
    own: OwnFigures
    market: MarketTotals

    @classmethod
    def of(cls, interval: Interval, own: OwnFigures, market: MarketTotals) -> "OwnCharge":
        """The market's shortfall and paid generation are left out unless this QSE's charge rests on them."""
        return cls(interval, own, market if own.lcapsf else market._replace(shortfall=None, oplcaptot=None))

    @property
    def demand(self) -> Exact:
        """Its load as MW."""
        return 4 * self.own.aml

    @property
    def lcapcap(self) -> Exact | None:
        hasl, net_purchases = self.own.hasl, self.own.net_purchases
        return None if hasl is None or net_purchases is None else hasl + net_purchases

    @property
    def unrounded_pool(self) -> Exact | None:
        paid, _, _, shortfall, oplcaptot = self.market
        return None if shortfall is None or oplcaptot is None else exact_pool(paid, shortfall, oplcaptot)

    @property
    def capacity_short(self) -> Share:
        lcapsf, shortfall = self.own.lcapsf, self.market.shortfall
        exact = dollars(self.market.pool) * lcapsf / shortfall if lcapsf and shortfall else ZERO
        return Share(exact, self.own.lcapcsamt)

    @property
    def left_for_load(self) -> Cents:
        return self.market.paid - self.market.pool

    @property
    def load_ratio_share(self) -> Exact:
        return max(ZERO, self.own.aml) / self.market.load

    @property
    def uplift(self) -> Share:
        return Share(dollars(self.left_for_load) * self.load_ratio_share, self.own.lalcapamt)
