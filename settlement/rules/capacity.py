"""The capacity that each QSE brought to an interval, LCAPCAP. Protocols 6.8.3.1."""

from collections import defaultdict
from datetime import date
from functools import cache
from operator import attrgetter

from settlement.rules.case import Case, grouped
from settlement.rules.faults import Fault, Findings
from settlement.rules.intervals import Hour, Interval, day_of, hour_of, hour_text
from settlement.rules.money import ZERO, Exact
from settlement.rules.rows import CopRow, Determinant

SALES = frozenset({Determinant.RUCCSADJ, Determinant.DAES, Determinant.RTQQESADJ})


def is_committed(row: CopRow) -> bool:
    """Committed by its QSE, not by ERCOT's RUC."""
    if row.counts is not None:
        return row.counts
    return row.status == "OFFQS" or (row.status.startswith("ON") and row.status != "ONRUC")


class Capacity:
    def __init__(self, case: Case, findings: Findings) -> None:
        self._findings = findings
        self._cop = grouped(case.cop, attrgetter("hour"))
        self._positions = grouped(case.positions, attrgetter("hour"))
        self._resource = cache(case.resource)
        self._hasl: dict[Hour, dict[str, Exact]] = {}

    def hasl(self, interval: Interval) -> dict[str, Exact]:
        """Σ HASL by QSE, in the hour of this interval."""
        hour = hour_of(interval)
        if hour not in self._hasl:
            self._hasl[hour] = self._sum_hasl(hour, day_of(hour))
        return self._hasl[hour]

    def net_purchases(self, interval: Interval) -> dict[str, Exact]:
        """By QSE: capacity, energy and imports bought, less what was sold."""
        hour = hour_of(interval)
        net: dict[str, Exact] = defaultdict(lambda: ZERO)
        for qse, determinant, _, _, quarter, mw in self._positions.get(hour, ()):
            if quarter is None or quarter == interval - hour + 1:
                net[qse] += -mw if determinant in SALES else mw
        return dict(net)

    def _sum_hasl(self, hour: Hour, day: date) -> dict[str, Exact]:
        if hour not in self._cop:
            message = f"no row at all in {hour_text(hour)}, which would make every QSE short"
            self._findings.fault(Fault(message, file="cop"), kind="no cop")
        committed = grouped(filter(is_committed, self._cop.get(hour, ())), attrgetter("resource"))
        hasl: dict[str, Exact] = defaultdict(lambda: ZERO)
        for code, rows in sorted(committed.items()):
            resource = self._resource(code, day)
            if resource is None:
                message = f"{code} has a row on {day}, but no resources row in force then"
                self._findings.fault(Fault(message, file="cop"))
            elif not resource.is_intermittent:
                # A train runs in one configuration at a time, so its largest is taken (3.9.1).
                hasl[resource.qse] += max(rows, key=attrgetter("hsl", "hasl")).hasl
        return dict(hasl)
