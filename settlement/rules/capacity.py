"""The capacity that each QSE brought to an interval, LCAPCAP. Protocols 6.8.3.1."""

from collections.abc import Sequence
from datetime import date
from functools import cache
from operator import attrgetter

from settlement.rules.case import Case, grouped
from settlement.rules.faults import Fault, Findings
from settlement.rules.intervals import Hour, Interval, day_of, hour_of, hour_text
from settlement.rules.money import ZERO, Exact
from settlement.rules.rows import CopRow, Determinant, PositionRow

SALES = frozenset({Determinant.RUCCSADJ, Determinant.DAES, Determinant.RTQQESADJ})


def is_committed(row: CopRow) -> bool:
    """Committed by its QSE, not by ERCOT's RUC."""
    if row.counts is not None:
        return row.counts
    return row.status == "OFFQS" or (row.status.startswith("ON") and row.status != "ONRUC")


def _with_positions(net: dict[str, Exact], rows: Sequence[PositionRow]) -> dict[str, Exact]:
    net = dict(net) if rows else net
    for row in rows:
        before = net.get(row.qse, ZERO)
        net[row.qse] = before - row.mw if row.determinant in SALES else before + row.mw
    return net


class Capacity:
    def __init__(self, case: Case, findings: Findings) -> None:
        self._findings = findings
        self._cop = grouped(case.cop, attrgetter("hour"))
        self._positions = grouped(case.positions, attrgetter("hour"))
        self._registered = cache(case.resources_on)
        self._hasl: dict[Hour, dict[str, Exact]] = {}
        self._net: dict[Hour, list[dict[str, Exact]]] = {}

    def hasl(self, interval: Interval) -> dict[str, Exact]:
        """Σ HASL by QSE, in the hour of this interval."""
        hour = hour_of(interval)
        if hour not in self._hasl:
            self._hasl[hour] = self._sum_hasl(hour, day_of(hour))
        return self._hasl[hour]

    def net_purchases(self, interval: Interval) -> dict[str, Exact]:
        """By QSE: capacity, energy and imports bought, less what was sold."""
        hour = hour_of(interval)
        if hour not in self._net:
            by_quarter = grouped(self._positions.get(hour, ()), attrgetter("quarter"))
            all_hour = _with_positions({}, by_quarter.get(None, ()))
            self._net[hour] = [_with_positions(all_hour, by_quarter.get(each, ())) for each in (1, 2, 3, 4)]
        return self._net[hour][interval - hour]

    def _sum_hasl(self, hour: Hour, day: date) -> dict[str, Exact]:
        if hour not in self._cop:
            message = f"no row at all in {hour_text(hour)}, which would make every QSE short"
            self._findings.fault(Fault(message, file="cop"), kind="no cop")
        largest: dict[str, CopRow] = {}
        for row in filter(is_committed, self._cop.get(hour, ())):
            # A train runs in one configuration at a time, so its largest is taken (3.9.1).
            other = largest.setdefault(row.resource, row)
            if other is not row and (row.hsl, row.hasl) > (other.hsl, other.hasl):
                largest[row.resource] = row
        registered = self._registered(day)
        for code in sorted(largest.keys() - registered.keys()):
            message = f"{code} has a row on {day}, but no resources row in force then"
            self._findings.fault(Fault(message, file="cop"))
        hasl: dict[str, Exact] = {}
        for code, row in largest.items():
            if (resource := registered.get(code)) and not resource.is_intermittent:
                hasl[resource.qse] = hasl.get(resource.qse, ZERO) + row.hasl
        return hasl
