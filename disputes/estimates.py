"""What lines would be paid, by the same rules as a run."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from accounts.models import Qse
from settlement.market import LineInputs, line_cases
from settlement.rules import engine
from settlement.rules.case import Case
from settlement.rules.faults import BadInput, Fault
from settlement.rules.money import Cents
from settlement.rules.payment_workings import Payment

MOST_CENTS = 10**14  # far below what a column of cents, or a sum of them, can hold


@dataclass(frozen=True)
class Estimate:
    inputs: LineInputs
    case: Case
    payments: Sequence[Payment]
    faults: Sequence[Fault]  # why there is no figure
    uses_private_data: bool

    @property
    def lacks_market_data(self) -> bool:
        return any(fault.file in ("prices", "generation") for fault in self.faults)

    @cached_property
    def cents(self) -> Cents | None:
        """What ERCOT would pay, as a positive amount. None, never zero, when data is missing."""
        return None if self.faults else -sum(payment.cents for payment in self.payments)


def estimate_lines(lines: Sequence[LineInputs], private_to: Qse | None = None) -> list[Estimate]:
    """One for each line, in order. A line that lacks data does not spoil the others."""
    estimates = []
    for line, (case, uses_private_data) in zip(lines, line_cases(lines, private_to), strict=True):
        resource = case.resource(line.claim.resource, line.claim.operating_day)
        if private_to and resource and resource.qse != private_to.code:
            # Its meters and costs are another QSE's secret now.
            not_yours = Fault("this is not one of your Resources on that day")
            estimates.append(Estimate(line, Case(), (), [not_yours], False))
            continue
        try:
            estimates.append(Estimate(line, case, engine.estimate(case), (), uses_private_data))
        except BadInput as bad:
            estimates.append(Estimate(line, case, (), bad.faults, uses_private_data))
    return estimates
