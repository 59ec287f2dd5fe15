"""Whether the decision in force still answers the dispute, when somebody wants to let it stand."""

from collections.abc import Mapping

from accounts.errors import Refused
from disputes.claims.calculations import drifts, is_cut_by_costs
from disputes.claims.line_inputs import workpapers_of
from disputes.filing.revision_changes import is_same_claim
from disputes.lifecycle.moves import require_no_answer_awaited
from disputes.models import Decision, Dispute, LineReview
from disputes.responses.letters import decisions_of


def why_outdated(dispute: Dispute) -> str:
    """Blank if nothing that the decision rests on has changed."""
    verdict = dispute.verdict
    if verdict is None or dispute.filed is None or not is_same_claim(verdict.revision, dispute.filed):
        return "A new revision has been filed since the decision."
    approved = [] if dispute.is_of_invoice else workpapers_of(dispute).approved()
    decisions = list(decisions_of(verdict))
    for decision, inputs in zip(decisions, approved, strict=True):
        packed = Decision.packed(inputs) if decision.granted else {}  # a denial rests on no input
        if any(getattr(decision, name) != rows for name, rows in packed.items()):
            return f"The inputs of {inputs.claim.resource} have changed since the decision."
    for code, drift in drifts(verdict, decisions).items():
        if is_cut_by_costs(drift.steps):
            return f"New costs have cut the grant for {code} since the decision."
    return ""


def restore_lines(dispute: Dispute) -> None:
    """The workpapers go back to granting and denying what the decision does."""
    decided = Decision.objects.filter(verdict=dispute.verdict_id)
    rows = decided.values_list("line__resource", "granted", "reason")
    set_line_outcomes(dispute, {code: (granted, reason) for code, granted, reason in rows})


def set_line_outcomes(dispute: Dispute, outcomes: Mapping[str, tuple[bool, str]]) -> None:
    """By Resource: whether the workpapers grant its line, and why."""
    LineReview.objects.bulk_create(
        (
            LineReview(dispute=dispute, resource_id=code, granted=granted, reason=reason)
            for code, (granted, reason) in outcomes.items()
        ),
        update_conflicts=True,
        unique_fields=["dispute", "resource"],
        update_fields=["granted", "reason"],
    )


def require_verdict_stands(dispute: Dispute) -> None:
    """Refused if the workpapers have moved on, since a change would then be left undecided for good."""
    if dispute.proposed_id:
        raise Refused("A new decision is waiting for a second reviewer. Agree to it, or cancel it.")
    if outdated := why_outdated(dispute):
        raise Refused(f"{outdated} Decide the dispute again.")
    require_no_answer_awaited(dispute)
