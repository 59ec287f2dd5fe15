"""A line under check, and the ways of putting dollars on a doubt about it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property
from operator import attrgetter
from typing import Any

from disputes.claims.charging import ChargeRow, records_in
from disputes.claims.estimates import Estimate
from disputes.models import Claim, Line
from disputes.models.checks import Check, Flag
from market.cases import LineInputs
from market.series import blocks as series
from market.series.blocks import Place
from settlement.rules import engine
from settlement.rules.case import Case
from settlement.rules.faults import BadInput, Findings, Missing
from settlement.rules.fuel import NO_FUEL, Fuel, fuel_by_interval, spread_out
from settlement.rules.grouping import grouped
from settlement.rules.intervals import Interval
from settlement.rules.money import Cents, Exact, dollars, round_cents
from settlement.rules.payment_calculation import BARRED, Payment, Zero
from settlement.rules.payments import pay_again
from settlement.rules.rows import CopRow, FuelIndexRow, FuelRow, ResourceRow


@dataclass(frozen=True)
class LineUnderCheck:
    estimate: Estimate
    resource: ResourceRow | None
    charging: Sequence[ChargeRow]
    index: Sequence[FuelIndexRow]  # of its day and the one before
    cop: Sequence[CopRow]

    @property
    def code(self) -> str:
        return self.estimate.inputs.claim.resource

    @property
    def day(self) -> date:
        return self.estimate.inputs.claim.operating_day

    @property
    def case(self) -> Case:
        return self.estimate.case

    @property
    def payments(self) -> Sequence[Payment]:
        return self.estimate.payments

    @property
    def is_storage(self) -> bool:
        return self.resource is not None and self.resource.is_storage

    def flag(self, check: Check, text: str, cents: Cents | None) -> Flag:
        return Flag(check, self.code, text, cents)

    def part_of_payment(self, part: Exact) -> Cents | None:
        cents = self.estimate.cents
        return None if cents is None else abs(round_cents(dollars(cents) * part))

    def change_with(self, **tables: Iterable[Any]) -> Cents | None:
        """How far the payment would move, by the rules themselves, if its case had these rows instead."""
        if self.estimate.cents is None:
            return None
        try:
            payments = engine.estimate(replace(self.case, **{name: [*rows] for name, rows in tables.items()}))
        except BadInput:
            return None
        return abs(self.estimate.cents + sum(each.cents for each in payments))

    def change_with_deal(self, row: FuelRow, instead: Callable[[FuelRow], FuelRow] | None) -> Cents | None:
        """With each row of the deal: one that is priced or netted by Gas Day has two on an Operating Day."""
        if self.estimate.cents is None:
            return None
        # Only the difference is spread, so that a line of many deals is not recalculated for each.
        own, findings = self._rows_by_deal.get(row.deal, []), Findings()
        gone = (
            each._replace(quantity=-each.quantity, variable_charges=-each.variable_charges) for each in own
        )
        moved = spread_out(self.case, [*gone, *(map(instead, own) if instead else ())], self.day, findings)
        touched = [each for each in self._payable if each.interval in moved]
        changes = (
            (each, self.fuel.get(each.interval, NO_FUEL).plus(moved[each.interval])) for each in touched
        )
        try:
            after = sum(each.cents for each in pay_again(self.case, self.estimate.inputs.claim, changes))
        except Missing:
            return None
        return None if findings.faults else abs(after - sum(each.cents for each in touched))

    @cached_property
    def fuel(self) -> Mapping[Interval, Fuel]:
        return fuel_by_interval(self.case, self.code, self.day, Findings())

    @cached_property
    def _rows_by_deal(self) -> Mapping[str, list[FuelRow]]:
        return grouped(self.case.fuel, attrgetter("deal"))

    @cached_property
    def _payable(self) -> list[Payment]:
        return [each for each in self.payments if each.zero not in (*BARRED, Zero.NO_OUTPUT)]


def lines_under_check(estimates: Sequence[Estimate], entered: Sequence[Claim | Line]) -> list[LineUnderCheck]:
    """In a fixed number of queries. `entered` has the same lines, as the QSE entered them."""
    needs = [_places(each.inputs) for each in estimates]
    blocks = series.read_blocks(series.blocks_at(set().union(*needs)).values())
    lines = []
    for estimate, needed, line in zip(estimates, needs, entered, strict=True):
        rows = series.by_table({place: blocks[place] for place in needed if place in blocks})
        resource = estimate.case.resource(line.resource_id, estimate.inputs.claim.operating_day)
        index, cop = rows.get("fuel_index", ()), rows.get("cop", ())
        lines.append(LineUnderCheck(estimate, resource, records_in(line.charging), index, cop))
    return lines


def _places(line: LineInputs) -> set[Place]:
    code, day = line.claim.resource, line.claim.operating_day
    return {
        Place("cop", code, day),
        Place("fuel_index", "", day),
        Place("fuel_index", "", day - timedelta(1)),
    }
