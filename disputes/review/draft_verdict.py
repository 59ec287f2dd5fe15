"""The verdict that a dispute's workpapers lead to, or why none can be reached yet."""

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace

from accounts.access import require
from accounts.errors import Refused
from accounts.models import User
from accounts.roles import Role
from disputes.claims.calculations import Step, is_cut_by_costs
from disputes.claims.estimates import MOST_CENTS
from disputes.claims.line_inputs import Workpapers, escaped_rulings, workpapers_of
from disputes.claims.snapshots import snapshot_of
from disputes.deals.overdraws import refuse_double_grant
from disputes.lifecycle.locks import each_day
from disputes.lifecycle.moves import require_no_answer_awaited, require_no_request_unanswered, require_stage
from disputes.models import Decision, Dispute, LineReview, Revision, Verdict
from disputes.review.variance import Variance, variances
from disputes.workflow import DECIDABLE, Resolution, Stage

# By the id of a dispute and then by Resource: whether the line is granted, and why.
Outcomes = Mapping[int, Mapping[str, tuple[bool, str]]]


@dataclass(frozen=True)
class DraftVerdict:
    """A verdict and its decisions, not yet saved."""

    verdict: Verdict
    decisions: list[Decision]


def try_resolving(dispute: Dispute, *, by: User) -> DraftVerdict:
    """What `resolve` would decide, or its refusal."""
    return _drafts([dispute], None, by)[0]


def try_deciding(
    days: Sequence[Dispute], outcomes: Outcomes | None = None, *, by: User
) -> list[DraftVerdict]:
    """What `decide_days` would decide, or its refusal. A line that has no outcome anywhere is granted."""
    return _drafts(days, outcomes or {}, by)


def _drafts(days: Sequence[Dispute], outcomes: Outcomes | None, by: User) -> list[DraftVerdict]:
    require(by, Role.REVIEWER)
    drafts = each_day(days, lambda dispute: _draft(dispute, outcomes))
    if drafts:
        refuse_double_grant({each.verdict.dispute: each.decisions for each in drafts})
    return drafts


def _draft(dispute: Dispute, outcomes: Outcomes | None) -> DraftVerdict:
    revision = revision_to_decide(dispute)
    if dispute.is_of_invoice:
        raise Refused("A dispute of an invoice has no lines. Choose its resolution.")
    workpapers = workpapers_of(dispute)
    if outcomes is not None:
        workpapers = _with_outcomes(workpapers, outcomes.get(dispute.pk, {}))
    _require_lines_decided(workpapers)
    each_line = variances(revision, workpapers, workpapers.lines)
    decisions = [_decision(workpapers, variance) for variance in each_line]
    verdict = Verdict(
        dispute=dispute,
        revision=revision,
        resolution=_resolution(workpapers, decisions, each_line),
        granted_cents=sum(decision.granted_cents for decision in decisions),
    )
    require_fair(verdict)
    return DraftVerdict(verdict, decisions)


def revision_to_decide(dispute: Dispute) -> Revision:
    require_stage(dispute, DECIDABLE)
    require_no_late_revision(dispute)
    if dispute.proposed_id or dispute.filed is None:
        raise Refused("A decision is waiting for a second reviewer. Agree to it, or cancel it.")
    return dispute.filed


def require_no_late_revision(dispute: Dispute) -> None:
    if dispute.offered:
        raise Refused(f"Admit or decline revision {dispute.offered.number}, which came late, first.")


def require_fair(verdict: Verdict) -> None:
    dispute = verdict.dispute
    if dispute.stage == Stage.CONTESTED and verdict.resolution == Resolution.DENIED:
        raise Refused("Only the exceptions are in question. To deny what was granted, reopen the dispute.")
    if verdict.resolution != Resolution.DENIED:
        require_no_request_unanswered(dispute)
    if verdict.resolution != Resolution.GRANTED:
        require_no_answer_awaited(dispute)


def _with_outcomes(workpapers: Workpapers, outcomes: Mapping[str, tuple[bool, str]]) -> Workpapers:
    reviews = {
        line.resource_id: copy(workpapers.reviews.get(line.resource_id, LineReview()))
        for line in workpapers.lines
    }
    if unknown := sorted(outcomes.keys() - reviews.keys()):
        raise Refused(f"This dispute has no line for {', '.join(unknown)}.")
    for code, review in reviews.items():
        if code in outcomes:
            review.granted, review.reason = outcomes[code][0], outcomes[code][1].strip()
            if not (review.granted or review.reason):
                raise Refused(f"Give a reason for denying {code}.")
        elif review.granted is None:
            review.granted, review.reason = True, ""
    return replace(workpapers, reviews=reviews)


def _require_lines_decided(workpapers: Workpapers) -> None:
    outcomes = {line.resource_id: workpapers.granted(line.resource_id) for line in workpapers.lines}
    if undecided := [code for code, granted in outcomes.items() if granted is None]:
        raise Refused(f"Grant or deny the line for {', '.join(undecided)} first.")
    escaped = escaped_rulings(workpapers)
    for version in (each for code in outcomes if outcomes[code] for each in workpapers.feeding(code)):
        if version.pk in escaped:
            raise Refused(
                f"The QSE has changed {version.deal} since it was ruled on. Rule on version {version.number}."
            )


def _decision(workpapers: Workpapers, variance: Variance) -> Decision:
    line, estimate = variance.line, variance.approved
    review = workpapers.reviews[line.resource_id]
    cents = estimate.cents if review.granted else 0
    if cents is None:
        raise Refused(
            f"{line.resource_id} cannot be granted until its payment can be calculated: {estimate.faults[0]}."
        )
    if abs(cents) >= MOST_CENTS:
        raise Refused(
            f"{line.resource_id} comes to a trillion dollars or more. Check the values decided for it."
        )
    steps = variance.steps if review.granted else [Step("Line denied", review.reason, -line.claimed_cents)]
    return Decision(
        line=line,
        granted=bool(review.granted),
        reason=review.reason,
        granted_cents=cents,
        steps=[step.as_stored() for step in steps],
        ruling_ids=[ruling.pk for ruling in workpapers.rulings_on(line.resource_id)],
        snapshot=snapshot_of(estimate) if review.granted else None,
        **Decision.packed(estimate.inputs),
    )


def _resolution(workpapers: Workpapers, decisions: list[Decision], each_line: list[Variance]) -> Resolution:
    if not any(decision.granted for decision in decisions):
        return Resolution.DENIED
    as_filed = all(decision.granted for decision in decisions) and workpapers.approved() == [
        line._replace(decisions=[]) for line in workpapers.claimed()
    ]
    is_cut = any(
        is_cut_by_costs(variance.steps) and decision.granted_cents < variance.line.claimed_cents
        for variance, decision in zip(each_line, decisions, strict=True)
    )
    return Resolution.GRANTED if as_filed and not is_cut else Resolution.EXCEPTIONS
