"""The capacity that each QSE brought to an interval, LCAPCAP. Protocols 6.8.3.1."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from functools import cache, cached_property

from settlement.rules.bulk import mapped
from settlement.rules.case import Case
from settlement.rules.columns import column, zipped
from settlement.rules.faults import Fault, Findings
from settlement.rules.intervals import Hour, Interval, day_of, hour_of, hour_text
from settlement.rules.money import Exact
from settlement.rules.rows import Determinant
from settlement.rules.watts import Watts, from_mega

SALES = frozenset({Determinant.RUCCSADJ, Determinant.DAES, Determinant.RTQQESADJ})
_ALL_FOUR = None  # the quarter of a position that holds through its hour


def is_committed(status: str, counts: bool | None) -> bool:
    """Committed by its QSE, not by ERCOT's RUC."""
    if counts is not None:
        return counts
    return status == "OFFQS" or (status.startswith("ON") and status != "ONRUC")


class Capacity:
    def __init__(self, case: Case, findings: Findings) -> None:
        self._case, self._findings = case, findings
        self._owners = cache(self._owners_on)
        self._hasl = cache(self._sum_hasl)

    def hasl(self, interval: Interval) -> Mapping[str, Watts]:
        """Σ HASL by QSE, in the hour of this interval."""
        return self._hasl(hour_of(interval))

    def net_purchases(self, interval: Interval) -> Mapping[str, Watts]:
        """By QSE: capacity, energy and imports bought, less what was sold."""
        hour = hour_of(interval)
        all_hour = self._net.get((hour, _ALL_FOUR), {})
        if in_quarter := self._net.get((hour, interval - hour + 1)):
            return all_hour | {qse: all_hour.get(qse, 0) + net for qse, net in in_quarter.items()}
        return all_hour

    @cached_property
    def _net(self) -> dict[tuple[Hour | None, ...], dict[str, Watts]]:
        """By hour and quarter."""
        rows = self._case.positions
        nets: dict[tuple[Hour | None, ...], dict[str, Watts]] = defaultdict(dict)
        for net, qse, determinant, power in zip(
            mapped(zipped(rows, "hour", "quarter"), nets.__getitem__),
            column(rows, "qse"),
            column(rows, "determinant"),
            from_mega(column(rows, "mw")),
            strict=True,
        ):
            net[qse] = net.get(qse, 0) + (-power if determinant in SALES else power)
        return nets

    @cached_property
    def _committed(self) -> dict[Hour, dict[str, tuple[Exact, Watts]]]:
        """The HSL and HASL of each committed Resource, for every hour that has any COP row."""
        rows = self._case.cop
        plans: dict[Hour, dict[str, tuple[Exact, Watts]]] = defaultdict(dict)
        for plan, resource, committed, limits in zip(
            map(plans.__getitem__, column(rows, "hour")),
            column(rows, "resource"),
            mapped(zipped(rows, "status", "counts"), lambda pair: is_committed(*pair)),
            zip(column(rows, "hsl"), from_mega(column(rows, "hasl")), strict=True),
            strict=True,
        ):
            # A train runs in one configuration at a time, so its largest is taken (3.9.1).
            if committed and (resource not in plan or limits > plan[resource]):
                plan[resource] = limits
        return dict(plans)

    def _owners_on(self, day: date) -> dict[str, str | None]:
        """The QSE that each registered Resource's HASL counts for. An IRR's counts for none."""
        registered = self._case.resources_on(day)
        return {code: None if row.is_intermittent else row.qse for code, row in registered.items()}

    def _sum_hasl(self, hour: Hour) -> dict[str, Watts]:
        if hour not in self._committed:
            message = f"no row at all in {hour_text(hour)}, which would make every QSE short"
            self._findings.fault(Fault(message, file="cop"), kind="no cop")
            return {}
        committed, owners = self._committed[hour], self._owners(day := day_of(hour))
        for code in sorted(committed.keys() - owners.keys()):
            message = f"{code} has a row on {day}, but no resources row in force then"
            self._findings.fault(Fault(message, file="cop"))
        sums: dict[str, Watts] = {}
        for code, (_, hasl) in committed.items():
            if qse := owners.get(code):
                sums[qse] = sums.get(qse, 0) + hasl
        return sums
