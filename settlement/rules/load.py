"""Each QSE's Adjusted Metered Load, and its weight in the Load Ratio Share. Protocols 6.6.2."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from datetime import date
from functools import cached_property

from settlement.rules.bulk import distinct, gathered
from settlement.rules.columns import column, zipped
from settlement.rules.faults import Fault, Findings
from settlement.rules.intervals import Interval, day_of, interval_text
from settlement.rules.money import Weight
from settlement.rules.rows import LoadRow
from settlement.rules.watts import WattHours, from_mega

_METER = ("qse", "settlement_point")


def load_weights(aml: Mapping[str, Weight]) -> dict[str, Weight]:
    return {qse: energy if energy > 0 else 0 for qse, energy in aml.items()}


class Load:
    def __init__(self, rows: Sequence[LoadRow]) -> None:
        self._rows = rows
        self._intervals = column(rows, "interval")
        self._counts = Counter(self._intervals)
        self._all_meters = len(distinct(zipped(rows, *_METER)))
        self._aml: dict[Interval, dict[str, WattHours]] = defaultdict(dict)
        sums = map(self._aml.__getitem__, self._intervals)
        for aml, qse, rtaml in zip(sums, column(rows, "qse"), from_mega(column(rows, "rtaml")), strict=True):
            aml[qse] = aml[qse] + rtaml if qse in aml else rtaml

    def aml(self, interval: Interval, findings: Findings) -> dict[str, WattHours] | None:
        """By QSE. None, with a fault, where the load cannot carry this interval's charges."""
        if self._counts[interval] < self._all_meters and (lacking := self._without_a_row(interval)):
            for qse, point in sorted(lacking):
                message = f"no row for {qse} at {point} in {interval_text(interval)}, which has charges"
                findings.fault(Fault(message, file="load"), kind=("load", qse, point))
            return None
        aml = self._aml[interval]
        if not any(energy > 0 for energy in aml.values()):
            message = f"no QSE has load above zero in {interval_text(interval)}, so nobody can be charged"
            findings.fault(Fault(message, file="load"), kind="no load")
            return None
        return aml

    def _without_a_row(self, interval: Interval) -> set[tuple[str, ...]]:
        """Each QSE and point that has a row on the day needs one here."""
        return self._meters_by_day[day_of(interval)].difference(self._meters_by_interval.get(interval, ()))

    @cached_property
    def _meters_by_interval(self) -> dict[Interval, list[tuple[str, ...]]]:
        return gathered(self._intervals, zipped(self._rows, *_METER))

    @cached_property
    def _meters_by_day(self) -> dict[date, set[tuple[str, ...]]]:
        by_day: dict[date, set[tuple[str, ...]]] = defaultdict(set)
        for interval, meters in self._meters_by_interval.items():
            by_day[day_of(interval)].update(meters)
        return by_day
