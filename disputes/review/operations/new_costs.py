"""A run pays on the costs in force, so costs that are approved after a grant can cut it.

That is an exception: the QSE gets a new decision on the same inputs, and may reject it.
"""

from collections.abc import Collection
from copy import copy
from typing import Any

from accounts import clock
from accounts.models import User
from disputes.claims.calculations import Drift, drifts, is_cut_by_costs
from disputes.claims.snapshots import snapshot_of
from disputes.lifecycle.locks import lock_qse
from disputes.lifecycle.notifications import log, mailing_once, tell_qse, tell_reviewer
from disputes.models import Decision, Dispute, Line, Verdict
from disputes.responses.letters import decisions_of
from disputes.review.operations.resolution import put_in_force
from disputes.workflow import MOVES, Resolution
from web import wording

CUT = MOVES["cut_by_costs"]


@mailing_once()
def follow_new_costs(resources: Collection[str], by: User, **_: Any) -> None:
    """Receives `costs_changed`, in the transaction that changed them."""
    filed = Line.objects.filter(resource__in=resources)
    # Locked first, so that a decision which is being reached on the old costs is not missed.
    for qse_id in sorted(set(filed.values_list("revision__dispute__qse", flat=True))):
        lock_qse(qse_id)
    granted = Decision.objects.filter(granted=True, line__resource__in=resources).values("verdict")
    for verdict in Verdict.objects.filter(pk__in=granted, in_force_on__isnull=False).order_by("id"):
        decisions = list(decisions_of(verdict))
        moved = drifts(verdict, decisions)
        # A unit that has gone to another QSE has that QSE's costs, which are its secret.
        moved = {code: each for code, each in moved.items() if each.today.is_of(verdict.dispute.qse)}
        if cut := [code for code, drift in moved.items() if is_cut_by_costs(drift.steps)]:
            why = f"New costs of {wording.listed(cut)} lower the payment on the inputs that were granted."
            if verdict.dispute.stage in CUT.start:
                _decide_again(verdict, decisions, moved, why, by)
            else:
                _tell_of_cut(verdict.dispute, why)


def _decide_again(
    old: Verdict, decisions: list[Decision], moved: dict[str, Drift], why: str, by: User
) -> None:
    again = [_on_todays_data(each, moved.get(each.line.resource_id)) for each in decisions]
    cents = sum(each.granted_cents for each in again)
    change = f"The grant was {wording.money(old.granted_cents)}, and is now {wording.money(cents)}."
    verdict = Verdict.objects.create(
        dispute=old.dispute,
        revision_id=old.revision_id,
        resolution=Resolution.EXCEPTIONS,
        reasons=f"{why} {change}\n\nThe reasons for the decision that this replaces: {old.reasons}",
        granted_cents=cents,
        by=by,
        at=clock.now(),
    )
    for decision in again:
        decision.verdict = verdict
    Decision.objects.bulk_create(again)
    put_in_force([verdict], CUT.name)


def _on_todays_data(old: Decision, drift: Drift | None) -> Decision:
    new = copy(old)
    new.pk = None
    if drift and drift.today.cents is not None:
        new.granted_cents, new.snapshot = drift.today.cents, snapshot_of(drift.today)
        new.steps = [*old.steps, *(step.as_stored() for step in drift.steps)]
    return new


def _tell_of_cut(dispute: Dispute, why: str) -> None:
    """A reviewer has the dispute, and cannot let the old decision stand."""
    text = f"{why} ERCOT must decide the dispute again."
    if not dispute.events.filter(text=text, at__gte=dispute.stage_since).exists():  # it is not said twice
        log(dispute, "New costs cut the grant", by=None, text=text)
        tell_qse(dispute, CUT.news)
        tell_reviewer(dispute, CUT.news)
