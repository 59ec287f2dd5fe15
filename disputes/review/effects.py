"""What a reviewer's change reaches, and what it would do in dollars, before it is saved."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from operator import attrgetter

from accounts.models import User
from disputes.claims.estimates import Estimate, estimate_lines
from disputes.claims.line_inputs import Workpapers
from disputes.lifecycle.moves import send_back
from disputes.lifecycle.notifications import mailing_once
from disputes.models import Dispute
from disputes.responses import adr
from disputes.workflow import DECIDED, Stage
from market.cases import LineInputs
from settlement.rules.grouping import grouped
from settlement.rules.money import Cents

DENIED = "stays denied"
AFTER_ADR = "stays closed after ADR"
SAME_PAYMENT = "stays closed, with the same payment"


@dataclass(frozen=True)
class Effect:
    """On one line. Its estimates are as if it were granted."""

    dispute: Dispute
    before: Estimate
    after: Estimate
    spared: str = ""  # why the line's outcome stands, if it does

    @property
    def resource(self) -> str:
        return self.before.inputs.claim.resource

    @property
    def cents(self) -> Cents | None:
        if self.spared:
            return 0
        before, after = self.before.cents, self.after.cents
        return None if before is None or after is None else after - before

    @property
    def sends_back(self) -> bool:
        return self.dispute.stage in DECIDED and not self.spared


def effects(what_ifs: Iterable[tuple[Dispute, Workpapers, Workpapers]]) -> list[Effect]:
    """One for each line whose inputs differ between the two sets of workpapers."""
    changed = [(dispute, old, _changed_lines(old, new)) for dispute, old, new in what_ifs]
    estimates = iter(estimate_lines([inputs for *_, pairs in changed for pair in pairs for inputs in pair]))
    return [
        effect
        for dispute, old, pairs in changed
        for effect in _sparing([Effect(dispute, next(estimates), next(estimates)) for _ in pairs], old)
    ]


def carry_out(found: Iterable[Effect], why: str, *, by: User) -> None:
    """The lines that are reached need deciding again, and a decided dispute goes back into review."""
    reached = grouped((each for each in found if not each.spared), attrgetter("dispute"))
    with mailing_once():
        for dispute, some in reached.items():
            send_back(dispute, {each.resource for each in some}, why, by=by)


def _changed_lines(before: Workpapers, after: Workpapers) -> list[tuple[LineInputs, LineInputs]]:
    return [(old, new) for old, new in zip(before.approved(), after.approved(), strict=True) if old != new]


def _sparing(found: Sequence[Effect], workpapers: Workpapers) -> Sequence[Effect]:
    """Of one dispute. A denied line is paid nothing, whatever its inputs."""
    found = [
        replace(each, spared=DENIED) if workpapers.granted(each.resource) is False else each for each in found
    ]
    if not found or found[0].dispute.stage != Stage.CLOSED:
        return found
    if adr.has_ended(found[0].dispute):
        return [replace(each, spared=AFTER_ADR) for each in found]
    if all(each.cents == 0 for each in found):
        return [replace(each, spared=each.spared or SAME_PAYMENT) for each in found]
    return found
