"""What a dispute claimed, was granted and is paid: each with its calculation, and why they differ.

Callers pass only a dispute that the person may see.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from django.db.models import OuterRef, Q, QuerySet, Subquery

from disputes.claims.calculations import Calculation, Drift, Step, as_claimed, drifts, is_cut_by_costs
from disputes.claims.estimates import Estimate, estimate_case, total
from disputes.claims.line_inputs import workpapers_of
from disputes.models import Decision, Dispute, Line
from disputes.responses.letters import decisions_of
from invoicing.explain.own_case import own_case
from invoicing.models import InvoiceLine, Run, RunAmount, RunDay
from market import cases
from market.cases import LineInputs
from settlement.rules.case import Case
from settlement.rules.faults import Fault
from settlement.rules.money import Cents
from settlement.rules.operating_loss import OPLPAMT

NOT_ITS_RESOURCE = "The Resource was registered to another QSE by then, so its data cannot be shown."
NOT_REPRODUCED = "This version of Makewhole calculates it differently. The invoice remains as issued."
PAID_EARLIER = "The latest invoice is out of date. The next run of its day bills the difference"
NOT_IN_THE_RUN = "The Resource was registered to another QSE in the run"


@dataclass(frozen=True)
class LineAmounts:
    resource: str
    line: Line | None  # in the revision that stands
    decision: Decision | None
    drift: Drift | None
    invoiced: Calculation | None
    is_decided: bool
    is_invoiced: bool  # the dispute has been paid on, whether or not this line was
    is_settled: bool  # by a run that had the decision in force

    @property
    def claimed_cents(self) -> Cents:
        return self.line.claimed_cents if self.line else 0

    @property
    def granted_cents(self) -> Cents:
        return self.decision.granted_cents if self.decision else 0

    @property
    def paid_cents(self) -> Cents | None:
        return self.invoiced.cents if self.invoiced else 0 if self.is_invoiced else None

    @property
    def latest_cents(self) -> Cents | None:
        """What a run would pay today."""
        return self.drift.today.cents if self.drift else 0

    @cached_property
    def to_granted(self) -> list[Step]:
        if not self.is_decided:
            return []
        steps = [Step.read(step) for step in self.decision.steps] if self.decision else []
        decided = self.decision.line.claimed_cents if self.decision else 0
        if amended := decided - self.claimed_cents:
            return [Step("The decision is on an earlier revision", "", amended), *steps]
        return steps

    @cached_property
    def to_paid(self) -> list[Step]:
        if self.paid_cents in (None, self.granted_cents):
            return []
        if self.is_settled and self.drift and self.invoiced:
            return self.drift.granted.steps_to(self.invoiced.estimate)
        what = NOT_IN_THE_RUN if self.is_settled else PAID_EARLIER
        return [Step(what, "", (self.paid_cents or 0) - self.granted_cents)]

    @cached_property
    def to_latest(self) -> Sequence[Step]:
        """From what is paid or, until a run has paid the decision, from what was granted."""
        if self.drift is None or self.latest_cents is None:
            return []
        if self.is_settled and self.invoiced:
            return self.invoiced.steps_to(self.drift.today)
        return self.drift.steps


class Amounts:
    """Of a claim that is filed. Only the QSE's own people have `sees_private`."""

    def __init__(self, dispute: Dispute, *, sees_private: bool = False) -> None:
        self.dispute, self._sees_private = dispute, sees_private
        verdict = dispute.verdict
        decisions = {each.line.resource_id: each for each in decisions_of(verdict)} if verdict else {}
        moved = drifts(verdict, list(decisions.values())) if verdict else {}
        filed = {each.resource_id: each for each in Line.objects.filter(revision=dispute.filed_id)}
        run_day = _last_settled(dispute) if dispute.invoiced_id else None
        invoiced = as_paid(run_day, dispute) if run_day else {}
        is_settled = bool(run_day and dispute.verdict_id in run_day.verdict_ids)
        self.is_invoiced = run_day is not None
        self.lines = [
            LineAmounts(
                resource=code,
                line=filed.get(code),
                decision=decisions.get(code),
                drift=self._own(moved[code]) if code in moved else None,
                invoiced=invoiced.get(code),
                is_decided=verdict is not None,
                is_invoiced=self.is_invoiced,
                is_settled=is_settled,
            )
            for code in sorted({*filed, *decisions, *invoiced})
        ]

    @cached_property
    def claimed(self) -> dict[str, Calculation]:
        if (revision := self.dispute.filed) is None:
            return {}
        workpapers = workpapers_of(self.dispute)
        found = as_claimed(revision, workpapers, workpapers.lines, sees_private=self._sees_private)
        return {each.resource: each for each in found}

    @property
    def with_claims(self) -> list[tuple[LineAmounts, Calculation | None]]:
        return [(each, self.claimed.get(each.resource)) for each in self.lines]

    def calculation(self, which: str, resource: str) -> Calculation | None:
        """`which` is claimed, granted, paid or latest."""
        if which == "claimed":
            return self.claimed.get(resource)
        line = next((each for each in self.lines if each.resource == resource), None)
        if line and which == "paid":
            return line.invoiced
        if line and line.drift and which == "granted":
            return line.drift.granted
        if line and line.drift and line.latest_cents is not None:
            return Calculation(line.latest_cents, line.drift.today)
        return None

    @property
    def paid_cents(self) -> Cents | None:
        return total([each.paid_cents for each in self.lines])

    @property
    def latest_cents(self) -> Cents | None:
        return total([each.latest_cents for each in self.lines])

    @property
    def has_moved(self) -> bool:
        """The next run would pay something that is neither granted nor paid."""
        return self.latest_cents is None or any(each.to_latest for each in self.lines)

    @property
    def is_cut_by_costs(self) -> bool:
        return any(each.drift and is_cut_by_costs(each.drift.steps) for each in self.lines)

    @property
    def to_paid(self) -> list[Step]:
        return self._summed(lambda line: line.to_paid)

    @property
    def to_latest(self) -> list[Step]:
        return self._summed(lambda line: line.to_latest)

    def _summed(self, steps_of: Callable[[LineAmounts], Sequence[Step]]) -> list[Step]:
        summed: dict[str, Step] = {}
        for step in (step for line in self.lines for step in steps_of(line)):
            so_far = summed[step.what].cents if step.what in summed else 0
            summed[step.what] = step._replace(cents=total([so_far, step.cents]))
        return list(summed.values())

    def _own(self, drift: Drift) -> Drift:
        """A unit's meters and costs are the secret of the QSE that it is registered to."""
        granted = shown_to_its_qse(drift.granted, self.dispute)
        if drift.today.is_of(self.dispute.qse):
            return drift._replace(granted=granted)
        return Drift(granted, _withheld(drift.today), [])


def as_paid(run_day: RunDay, dispute: Dispute) -> dict[str, Calculation]:
    """By Resource. The amounts are the run's own, and the calculations are made again from its inputs."""
    stored = RunAmount.objects.filter(run_day=run_day, qse=dispute.qse, charge_type=OPLPAMT).first()
    cents, whole, found = stored.by_resource() if stored else {}, own_case(run_day, dispute.qse.code), {}
    for claim in whole.claims:
        code = claim.resource
        line = LineInputs(claim, whole.fuel_of(code), whole.decisions_on(code))
        case = cases.narrowed(whole, dispute.day, [line])
        points = {row.settlement_point for row in case.resources}
        prices = [row for row in whole.prices if row.settlement_point in points]
        case = replace(case, prices=prices, generation=list(whole.generation_of(code).values()))
        estimate, paid = estimate_case(line, case), -cents.get(code, 0)
        found[code] = Calculation(paid, estimate, "" if estimate.cents == paid else NOT_REPRODUCED)
    return found


def shown_to_its_qse(calculation: Calculation, dispute: Dispute) -> Calculation:
    if calculation.estimate.is_of(dispute.qse):
        return calculation
    return Calculation(calculation.cents, _withheld(calculation.estimate), NOT_ITS_RESOURCE)


def with_payment(disputes: QuerySet[Dispute]) -> QuerySet[Dispute]:
    """Adds `paid_cents`: the day's payment on the latest invoice that changed it, or None."""
    lines = InvoiceLine.objects.filter(
        invoice__issue__notice__publication__isnull=False,
        invoice__qse=OuterRef("qse"),
        day=OuterRef("operating_day"),
        charge_type=OPLPAMT,
    )
    return disputes.annotate(paid_cents=-Subquery(lines.order_by("-invoice__number").values("now_cents")[:1]))


def _last_settled(dispute: Dispute) -> RunDay | None:
    final = Q(run__issue__notice__publication__isnull=False) | Q(run__state=Run.State.UNCHANGED)
    return RunDay.objects.filter(final, day=dispute.day).order_by("issues_before", "run").last()


def _withheld(estimate: Estimate) -> Estimate:
    return Estimate(estimate.inputs, Case(), (), [Fault(NOT_ITS_RESOURCE)])
