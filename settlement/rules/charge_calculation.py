"""The calculation of one interval's operating-loss charges."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from settlement.rules.intervals import Interval
from settlement.rules.money import ZERO, Cents, Exact


@dataclass(frozen=True)
class CapacityShort:
    """The calculation of LCAPCSAMT in one interval. Each mapping is by QSE, and power is in MW."""

    hasl: Mapping[str, Exact] = field(default_factory=dict)
    net_purchases: Mapping[str, Exact] = field(default_factory=dict)
    lcapsf: Mapping[str, Exact] = field(default_factory=dict)
    oplcaptot: Exact = ZERO
    pool: Cents = 0
    lcapcsamt: Mapping[str, Cents] = field(default_factory=dict)

    @property
    def applies(self) -> bool:
        """Where it is calculated, some QSE has load, and so either capacity or a shortfall."""
        return bool(self.hasl or self.net_purchases or self.lcapsf)


@dataclass(frozen=True)
class Charges:
    """The calculation of one interval's charges. They hold every QSE's data: show a QSE only its own."""

    interval: Interval
    paid: Cents  # P
    aml: Mapping[str, Exact]
    short: CapacityShort
    lalcapamt: Mapping[str, Cents]
