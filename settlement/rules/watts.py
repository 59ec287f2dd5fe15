"""Power in watts and energy in watt-hours, for the sums and shares of a whole market.

Those of real meters are whole numbers, which add up much faster than rationals. A finer reading stays
a rational, so nothing is rounded either way.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import TypeAlias

from settlement.rules.bulk import mapped
from settlement.rules.money import Exact

Watts: TypeAlias = int | Exact
WattHours: TypeAlias = int | Exact

MEGA = 1_000_000


def from_mega(readings: Sequence[Exact]) -> Sequence[Watts]:
    """MW as watts, or MWh as watt-hours."""
    return mapped(readings, _from_mega)


def _from_mega(reading: Exact) -> Watts:
    times, left_over = divmod(MEGA, int(reading.denominator))
    return reading * MEGA if left_over else int(reading.numerator) * times


class InMega(Mapping[str, Exact]):
    """Each QSE's watts or watt-hours, read as MW or MWh."""

    def __init__(self, by_qse: Mapping[str, Watts]) -> None:
        self._by_qse = by_qse

    def __getitem__(self, qse: str) -> Exact:
        return Exact(self._by_qse[qse], MEGA)

    def __iter__(self) -> Iterator[str]:
        return iter(self._by_qse)

    def __len__(self) -> int:
        return len(self._by_qse)
