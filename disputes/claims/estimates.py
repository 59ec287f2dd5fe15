"""What lines would be paid, by the same rules as a run."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from accounts.models import Qse
from market.cases import LineInputs, line_cases
from settlement.rules import engine
from settlement.rules.case import Case
from settlement.rules.faults import BadInput, Fault
from settlement.rules.money import Cents
from settlement.rules.payment_calculation import Payment

MOST_CENTS = 10**14  # far below what a column of cents, or a sum of them, can hold


@dataclass(frozen=True)
class Estimate:
    inputs: LineInputs
    case: Case
    payments: Sequence[Payment]
    faults: Sequence[Fault]  # why there is no figure
    uses_private_data: bool = False
    block_ids: Sequence[int] = ()

    @property
    def lacks_market_data(self) -> bool:
        return any(fault.file in ("prices", "generation") for fault in self.faults)

    def is_of(self, qse: Qse) -> bool:
        return all(row.qse == qse.code for row in self.case.resources)

    @cached_property
    def cents(self) -> Cents | None:
        """What ERCOT would pay, as a positive amount. None, never zero, when data is missing."""
        return None if self.faults else -sum(payment.cents for payment in self.payments)


def estimate_lines(lines: Sequence[LineInputs], private_to: Qse | None = None) -> list[Estimate]:
    """One for each line, in order. A line that lacks data does not spoil the others."""
    estimates = []
    for line, (case, is_private, block_ids) in zip(lines, line_cases(lines, private_to), strict=True):
        resource = case.resource(line.claim.resource, line.claim.operating_day)
        if private_to and resource and resource.qse != private_to.code:
            # Its meters and costs are another QSE's secret now.
            not_yours = Fault("this is not one of your Resources on that day")
            estimates.append(Estimate(line, Case(), (), [not_yours]))
            continue
        estimates.append(
            replace(estimate_case(line, case), uses_private_data=is_private, block_ids=block_ids)
        )
    return estimates


def estimate_case(line: LineInputs, case: Case) -> Estimate:
    try:
        return Estimate(line, case, engine.estimate(case), ())
    except BadInput as bad:
        return Estimate(line, case, (), bad.faults)


def total(amounts: Sequence[Cents | None]) -> Cents | None:
    """None if any part is not known."""
    return None if None in amounts else sum(filter(None, amounts))
