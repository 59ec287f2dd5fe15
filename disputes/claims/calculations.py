"""An amount that was claimed or granted, recalculated on the data of its own day."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any, NamedTuple

from accounts.models import Qse
from disputes.claims.estimates import Estimate, estimate_case, estimate_lines
from disputes.claims.line_inputs import Workpapers, claimed_inputs
from disputes.claims.snapshots import Snapshot, cases_of, rebuilt
from disputes.models import Decision, Line, Revision, Verdict
from market.cases import LineInputs
from settlement.rules.money import Cents

STATED = "It is the QSE's own figure, so it has no calculation."
PRIVATE = "It was estimated from the QSE's own prices or meter data, which only the QSE can see."
NOT_KEPT = "The data that it was calculated on was not kept, and has changed since."

COSTS = "costs"
# By table. Costs come last, so that what they are worth is measured on the later prices and meters.
CAUSES = {
    "resources": "The Resource's registration changed",
    "periods": "The effective period changed",
    "parameters": "The offer cap or a standard O&M rate changed",
    "prices": "Prices were corrected",
    "generation": "Meter data was corrected",
    COSTS: "New verifiable costs or a new proxy heat rate took effect",
}


class Step(NamedTuple):
    what: str
    reason: str
    cents: Cents | None  # None: it is included in the next step that has a figure
    cause: str = ""  # the table of the market's data that changed, if that is what it is

    @staticmethod
    def read(stored: dict[str, Any]) -> "Step":
        return Step(stored["what"], stored["reason"], stored["cents"], stored.get("cause", ""))

    def as_stored(self) -> dict[str, Any]:
        return {"what": self.what, "reason": self.reason, "cents": self.cents, "cause": self.cause}


@dataclass(frozen=True)
class Calculation:
    """Of one line. With a `gap`, its estimate has the costs of that day but today's prices and meters."""

    cents: Cents
    estimate: Estimate
    gap: str = ""  # why the estimate does not reproduce the amount

    @property
    def resource(self) -> str:
        return self.estimate.inputs.claim.resource

    def steps_to(self, later: Estimate, unexplained: str = "") -> list[Step]:
        """Each dollar between this amount and that of the same inputs on later data."""
        if later.cents == self.cents:
            return []
        steps, so_far = [], self.cents
        for step, cents in self._changes(later, unexplained):
            if cents != so_far:
                steps.append(step._replace(cents=None if cents is None else cents - so_far))
            so_far = so_far if cents is None else cents
        return steps

    def _changes(self, later: Estimate, unexplained: str) -> Iterator[tuple[Step, Cents | None]]:
        start = later if self.estimate.cents is None else self.estimate
        yield Step(unexplained or "Other changes to the market's data", self.gap, None), start.cents
        case = start.case
        for table, what in CAUSES.items():
            if Counter(getattr(case, table)) != Counter(rows := getattr(later.case, table)):
                case = replace(case, **{table: rows})
                yield Step(what, "", None, table), estimate_case(later.inputs, case).cents


def is_cut_by_costs(steps: Sequence[Step]) -> bool:
    return any(step.cause == COSTS and (step.cents or 0) < 0 for step in steps)


def as_claimed(
    revision: Revision, workpapers: Workpapers, lines: Sequence[Line], *, sees_private: bool = False
) -> list[Calculation]:
    """`workpapers` are the revision's. Only the QSE's own people see what rests on its private data."""
    withheld: dict[str, str] = {
        Line.Basis.STATED: STATED,
        Line.Basis.PRIVATE: "" if sees_private else PRIVATE,
    }
    inputs = claimed_inputs(workpapers.day, lines, workpapers.versions)
    amounts = [
        _Amount(each, line.claimed_cents, line.snapshot, withheld.get(line.basis, ""))
        for line, each in zip(lines, inputs, strict=True)
    ]
    signed_at = revision.signature.at if revision.signature else revision.dispute.stage_since
    return _calculations(amounts, signed_at, revision.dispute.qse, sees_private=sees_private)


def as_granted(verdict: Verdict, decisions: Sequence[Decision]) -> list[Calculation]:
    """For those of its decisions that grant their line."""
    amounts = [
        _Amount(each.inputs(), each.granted_cents, each.snapshot) for each in decisions if each.granted
    ]
    return _calculations(amounts, verdict.at, verdict.dispute.qse, sees_private=False)


class Drift(NamedTuple):
    """How a granted line has moved since its decision."""

    granted: Calculation
    today: Estimate
    steps: Sequence[Step]


def drifts(verdict: Verdict, decisions: Sequence[Decision]) -> dict[str, Drift]:
    """By Resource."""
    granted = as_granted(verdict, decisions)
    today = estimate_lines([each.estimate.inputs for each in granted])
    return {
        then.resource: Drift(then, now, then.steps_to(now)) for then, now in zip(granted, today, strict=True)
    }


class _Amount(NamedTuple):
    inputs: LineInputs
    cents: Cents
    snapshot: Snapshot | None
    withheld: str = ""


def _calculations(
    amounts: Sequence[_Amount], at: datetime, qse: Qse, *, sees_private: bool
) -> list[Calculation]:
    """What is rebuilt from history is believed only if it comes to the very cent."""
    lines, reader = [each.inputs for each in amounts], qse if sees_private else None
    snapshots = [each.snapshot for each in amounts if each.snapshot]
    is_kept = len(snapshots) == len(amounts)
    cases = cases_of(lines, snapshots if is_kept else rebuilt(lines, at, qse), reader)
    then = [estimate_case(line, case) for line, case in zip(lines, cases, strict=True)]
    if all(_matches(amounts, then)):
        return [Calculation(each.cents, estimate) for each, estimate in zip(amounts, then, strict=True)]
    today = estimate_lines(lines)
    # All lines take the same one, so that together they make one case.
    best = then if is_kept else max(then, today, key=lambda estimates: sum(_matches(amounts, estimates)))
    found = []
    for each, matches, estimate, old, now in zip(
        amounts, _matches(amounts, best), best, then, today, strict=True
    ):
        if matches:
            found.append(Calculation(each.cents, estimate))
        else:
            nearest = estimate_case(each.inputs, replace(now.case, costs=old.case.costs))
            found.append(Calculation(each.cents, nearest, each.withheld or NOT_KEPT))
    return found


def _matches(amounts: Sequence[_Amount], estimates: Sequence[Estimate]) -> list[bool]:
    return [
        not each.withheld and each.cents == got.cents for each, got in zip(amounts, estimates, strict=True)
    ]
