"""Whether the decision in force still answers the dispute, when somebody wants to let it stand."""

from disputes.letters import decisions_of
from disputes.line_inputs import papers_of
from disputes.models import Dispute
from settlement.tables import TABLES, pack


def why_outdated(dispute: Dispute) -> str:
    """Blank if nothing that the decision rests on has changed."""
    verdict = dispute.verdict
    if verdict is None or verdict.revision_id != dispute.filed_id:
        return "A new revision has been filed since the decision."
    approved = [] if dispute.is_of_invoice else papers_of(dispute).approved()
    for decision, (claim, fuel, overrides) in zip(decisions_of(verdict), approved, strict=True):
        now = (
            pack(TABLES["claims"], [claim]),
            pack(TABLES["fuel"], fuel),
            pack(TABLES["decisions"], overrides),
        )
        if now != (decision.claim_row, decision.fuel_rows, decision.decision_rows):
            return f"The inputs of {claim.resource} have changed since the decision."
    return ""


def restore_lines(dispute: Dispute) -> None:
    """The working papers go back to granting and denying what the decision does."""
    for decision in decisions_of(dispute.verdict) if dispute.verdict else ():
        review = dispute.line_reviews.filter(resource=decision.line.resource_id)
        review.update(granted=decision.granted, reason=decision.reason)
