"""A dispute's resolution, and what follows from it."""

from collections.abc import Collection

from django.db import transaction

from accounts import clock
from accounts.access import require, require_reason
from accounts.errors import Refused
from accounts.models import User
from accounts.roles import Role
from disputes.estimates import estimate_lines
from disputes.line_inputs import Papers, papers_of
from disputes.models import Decision, Dispute, Verdict
from disputes.operations.steps import close_if_invoiced, locked_dispute, make_move, tell_qse
from disputes.workflow import Resolution
from settlement.tables import TABLES, pack

MOVE_FOR = {Resolution.GRANTED: "grant", Resolution.EXCEPTIONS: "grant_in_part", Resolution.DENIED: "deny"}


@transaction.atomic
def resolve(dispute_id: int, *, reasons: str, edition: int | None = None, by: User) -> Verdict:
    """Freezes the approved inputs of every line. From now on, runs use them."""
    require(by, Role.REVIEWER)
    dispute = locked_dispute(dispute_id, by=by, edition=edition)
    reasons, papers = require_reason(reasons, "reasons"), papers_of(dispute)
    decisions = _decisions(papers)
    resolution = _resolution(papers, decisions)
    dispute.verdict = verdict = Verdict.objects.create(
        dispute=dispute,
        revision_id=papers.lines[0].revision_id,
        resolution=resolution,
        reasons=reasons,
        granted_cents=sum(decision.granted_cents for decision in decisions),
        by=by,
        at=clock.now(),
    )
    for decision in decisions:
        decision.verdict = verdict
    Decision.objects.bulk_create(decisions)
    make_move(dispute, MOVE_FOR[resolution], by=by, text=reasons)
    tell_qse(dispute, "has been decided")
    return verdict


@transaction.atomic
def accept_exceptions(dispute_id: int, *, by: User) -> Dispute:
    dispute = locked_dispute(dispute_id, by=by)
    make_move(dispute, "accept_exceptions", by=by)
    close_if_invoiced(dispute)
    return dispute


def mark_invoiced(verdict_ids: Collection[int]) -> None:
    """A step of issuing a run, which holds every input still."""
    for verdict in Verdict.objects.filter(pk__in=verdict_ids).select_related("dispute__qse").order_by("id"):
        dispute = verdict.dispute
        dispute.invoiced = verdict
        dispute.save(update_fields=["invoiced"])
        close_if_invoiced(dispute)


def _decisions(papers: Papers) -> list[Decision]:
    decisions = []
    for line, estimate in zip(papers.lines, estimate_lines(papers.approved()), strict=True):
        code, review = line.resource_id, papers.reviews.get(line.resource_id)
        if review is None or review.granted is None:
            raise Refused(f"Grant or deny the line for {code} first.")
        cents = estimate.cents if review.granted else 0
        if cents is None:
            raise Refused(
                f"{code} cannot be granted until its payment can be worked out: {estimate.faults[0]}."
            )
        decisions.append(
            Decision(
                line=line,
                granted=review.granted,
                reason=review.reason,
                granted_cents=cents,
                ruling_ids=[ruling.pk for ruling in papers.rulings_on(code)],
                claim_row=pack(TABLES["claims"], [estimate.inputs.claim]),
                fuel_rows=pack(TABLES["fuel"], estimate.inputs.fuel),
                decision_rows=pack(TABLES["decisions"], estimate.inputs.decisions),
            )
        )
    return decisions


def _resolution(papers: Papers, decisions: list[Decision]) -> Resolution:
    if not any(decision.granted for decision in decisions):
        return Resolution.DENIED
    as_filed = all(decision.granted for decision in decisions) and papers.approved() == [
        line._replace(decisions=[]) for line in papers.claimed()
    ]
    return Resolution.GRANTED if as_filed else Resolution.EXCEPTIONS
