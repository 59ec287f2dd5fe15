"""Each QSE's Adjusted Metered Load, and its weight in the Load Ratio Share. Protocols 6.6.2."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import date
from operator import attrgetter

from settlement.rules.case import grouped
from settlement.rules.faults import Fault, Findings
from settlement.rules.intervals import Interval, day_of, interval_text
from settlement.rules.money import ZERO, Exact
from settlement.rules.rows import LoadRow


def load_weights(aml: Mapping[str, Exact]) -> dict[str, Exact]:
    return {qse: max(ZERO, mwh) for qse, mwh in aml.items()}


class Load:
    def __init__(self, rows: Iterable[LoadRow]) -> None:
        self._rows = grouped(rows, attrgetter("interval"))
        self._meters: dict[date, set[tuple[str, str]]] = defaultdict(set)
        for interval, in_interval in self._rows.items():
            self._meters[day_of(interval)].update(map(attrgetter("qse", "settlement_point"), in_interval))

    def aml(self, interval: Interval, findings: Findings) -> dict[str, Exact] | None:
        """By QSE. None, with a fault, where the load cannot carry this interval's charges."""
        rows, expected = self._rows.get(interval, ()), self._meters[day_of(interval)]
        if len(rows) < len(expected):
            for qse, point in sorted(expected - {(row.qse, row.settlement_point) for row in rows}):
                message = f"no row for {qse} at {point} in {interval_text(interval)}, which has charges"
                findings.fault(Fault(message, file="load"), kind=("load", qse, point))
            return None
        aml: dict[str, Exact] = {}
        for qse, _, _, rtaml in rows:
            aml[qse] = aml[qse] + rtaml if qse in aml else rtaml
        if not any(mwh > 0 for mwh in aml.values()):
            message = f"no QSE has load above zero in {interval_text(interval)}, so nobody can be charged"
            findings.fault(Fault(message, file="load"), kind="no load")
            return None
        return aml
