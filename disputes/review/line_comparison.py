"""A line's inputs as claimed, beside the same inputs with ERCOT's values, each summed up for the day."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from operator import attrgetter
from typing import NamedTuple

from disputes.checks.line_figures import Figure, average
from disputes.claims.line_inputs import Workpapers, takes_om_rate
from disputes.models import Line, LineReview, Override, Revision
from disputes.review.descriptions import INPUTS, Named
from disputes.review.variance import Variance, variances
from settlement.rules.money import ONE, ZERO, Exact
from settlement.rules.payment_calculation import Payment, Zero
from settlement.rules.rows import Input, ResourceRow


def _total(of: Callable[[Payment], Exact | None]) -> Callable[[Sequence[Payment]], Figure | None]:
    return lambda payments: Figure(sum(filter(None, map(of, payments)), ZERO)) if payments else None


class Measure(NamedTuple):
    name: str  # an `Input`, or OM
    named: Named
    places: int
    summed_up: Callable[[Sequence[Payment]], Figure | None]


OM = "OM"
GENERATOR = (
    Measure(Input.WAFP, INPUTS[Input.WAFP], 4, partial(average, "wafp")),
    Measure(Input.AHR, INPUTS[Input.AHR], 4, partial(average, "ahr")),
    Measure(Input.AMF, Named("Fuel (AMF)", "MMBtu in all"), 2, _total(attrgetter("amf"))),
)
STORAGE = (Measure(Input.AFC, INPUTS[Input.AFC], 2, partial(average, "afc")),)
EITHER = (
    Measure(OM, Named("Variable O&M", "$/MWh"), 2, partial(average, "vom")),
    Measure(Input.ADJOPL, Named(INPUTS[Input.ADJOPL].label, "$ in all"), 2, _total(attrgetter("adjopl"))),
    Measure(
        Input.EXCLUDE,
        Named("Excluded intervals"),
        0,
        _total(lambda paid: ONE if paid.zero == Zero.EXCLUDED else None),
    ),
)


class Row(NamedTuple):
    measure: Measure
    claimed: Figure | None
    approved: Figure | None

    @property
    def differs(self) -> bool:
        return self.claimed != self.approved


@dataclass(frozen=True)
class LineComparison:
    """All that a reviewer needs to see of one line."""

    variance: Variance
    review: LineReview | None
    overrides: Sequence[Override]

    @property
    def line(self) -> Line:
        return self.variance.line

    @property
    def resource(self) -> ResourceRow | None:
        claim, case = self.variance.approved.inputs.claim, self.variance.approved.case
        return case.resource(claim.resource, claim.operating_day)

    @property
    def takes_om_rate(self) -> bool:
        claim = self.variance.approved.inputs.claim
        return takes_om_rate(self.variance.approved.case, claim.resource, claim.operating_day)

    @property
    def granted(self) -> bool | None:
        return self.review.granted if self.review else None

    @property
    def is_above_claim(self) -> bool:
        return (self.variance.approved.cents or 0) > self.line.claimed_cents

    @property
    def rows(self) -> list[Row]:
        own = STORAGE if self.resource and self.resource.is_storage else GENERATOR
        claimed, approved = self.variance.claimed.estimate.payments, self.variance.approved.payments
        return [Row(each, each.summed_up(claimed), each.summed_up(approved)) for each in (*own, *EITHER)]


def compare_lines(revision: Revision, workpapers: Workpapers, lines: Sequence[Line]) -> list[LineComparison]:
    return [
        LineComparison(
            variance,
            workpapers.reviews.get(variance.line.resource_id),
            [each for each in workpapers.overrides if each.resource_id == variance.line.resource_id],
        )
        for variance in variances(revision, workpapers, lines)
    ]
