"""Each QSE's Adjusted Metered Load, and its weight in the Load Ratio Share. Protocols 6.6.2."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from datetime import date
from functools import cached_property
from operator import attrgetter

from settlement.rules.case import grouped
from settlement.rules.faults import Fault, Findings
from settlement.rules.intervals import Interval, day_of, interval_text
from settlement.rules.money import Exact, at_least_zero
from settlement.rules.rows import LoadRow

_METER = attrgetter("qse", "settlement_point")


def load_weights(aml: Mapping[str, Exact]) -> dict[str, Exact]:
    return {qse: at_least_zero(mwh) for qse, mwh in aml.items()}


class Load:
    def __init__(self, rows: Sequence[LoadRow]) -> None:
        self._rows = rows
        self._aml: dict[Interval, dict[str, Exact]] = defaultdict(dict)
        self._counts = Counter(map(attrgetter("interval"), rows))
        for row in rows:
            qse, aml = row.qse, self._aml[row.interval]
            aml[qse] = aml[qse] + row.rtaml if qse in aml else row.rtaml
        self._all_meters = len(set(map(_METER, rows)))

    def aml(self, interval: Interval, findings: Findings) -> dict[str, Exact] | None:
        """By QSE. None, with a fault, where the load cannot carry this interval's charges."""
        if self._counts[interval] < self._all_meters and (lacking := self._without_a_row(interval)):
            for qse, point in sorted(lacking):
                message = f"no row for {qse} at {point} in {interval_text(interval)}, which has charges"
                findings.fault(Fault(message, file="load"), kind=("load", qse, point))
            return None
        aml = self._aml[interval]
        if not any(mwh > 0 for mwh in aml.values()):
            message = f"no QSE has load above zero in {interval_text(interval)}, so nobody can be charged"
            findings.fault(Fault(message, file="load"), kind="no load")
            return None
        return aml

    def _without_a_row(self, interval: Interval) -> set[tuple[str, str]]:
        """Each QSE and point that has a row on the day needs one here."""
        return self._meters_by_day[day_of(interval)].difference(
            map(_METER, self._by_interval.get(interval, ()))
        )

    @cached_property
    def _by_interval(self) -> dict[Interval, list[LoadRow]]:
        return grouped(self._rows, attrgetter("interval"))

    @cached_property
    def _meters_by_day(self) -> dict[date, set[tuple[str, str]]]:
        meters: dict[date, set[tuple[str, str]]] = defaultdict(set)
        for interval, rows in self._by_interval.items():
            meters[day_of(interval)].update(map(_METER, rows))
        return meters
