"""Deciding a dispute: each of its lines, and then the whole, which is put in force or proposed."""

from collections.abc import Collection, Mapping, Sequence

from django.conf import settings

from accounts import clock
from accounts.access import require, require_reason
from accounts.errors import Refused
from accounts.models import User
from accounts.queries import people_with
from accounts.roles import Role
from disputes.lifecycle.locks import Seen, Stale, locked_days, reviewers_operation
from disputes.lifecycle.moves import drop_proposal, make_move, require_stage
from disputes.lifecycle.notifications import log, tell
from disputes.lifecycle.queries import review_limit
from disputes.models import Decision, Dispute, Letter, Line, Verdict
from disputes.responses.decision_in_force import set_line_outcomes
from disputes.responses.letter_deals import deals_for_letter
from disputes.review.draft_verdict import (
    DraftVerdict,
    Outcomes,
    require_fair,
    revision_to_decide,
    try_deciding,
    try_resolving,
)
from disputes.workflow import DECIDABLE, Resolution, Stage
from settlement.rules.money import Cents

MOVE_FOR: dict[str, str] = {
    Resolution.GRANTED: "grant",
    Resolution.EXCEPTIONS: "grant_in_part",
    Resolution.DENIED: "deny",
}


@reviewers_operation
def decide_lines(
    dispute: Dispute, resources: Collection[str], *, granted: bool, reason: str = "", by: User
) -> None:
    """Nothing is paid on them until the dispute is resolved."""
    require_lines(dispute, resources, DECIDABLE)
    reason = reason.strip() if granted else require_reason(reason)
    set_line_outcomes(dispute, dict.fromkeys(resources, (granted, reason)))
    title = f"{', '.join(sorted(resources))}: line {'granted' if granted else 'denied'}"
    log(dispute, title, by=by, text=reason, internal=True)
    drop_proposal(dispute, by=by)


@reviewers_operation
def resolve(dispute: Dispute, *, reasons: str, seen_cents: Cents | None = None, by: User) -> Verdict:
    """As `decide_days`, for one dispute whose every line has been granted or denied already."""
    return _decide([try_resolving(dispute, by=by)], reasons, {dispute.pk: seen_cents}, by)[0]


def decide_days(
    seen: Seen,
    *,
    reasons: str,
    outcomes: Outcomes | None = None,
    seen_cents: Mapping[int, Cents] | None = None,
    by: User,
) -> list[Verdict]:
    """Freezes the approved inputs of every line. Runs use them from the moment the verdicts are in force.

    `seen_cents` are the amounts that the reviewer was shown, which an import can change under them.
    """
    require(by, Role.REVIEWER)
    with locked_days(seen, by=by) as days:
        return _decide(try_deciding(days, outcomes, by=by), reasons, seen_cents or {}, by)


@reviewers_operation
def resolve_invoice_dispute(
    dispute: Dispute, resolution: str, *, reasons: str, correction: str, by: User
) -> Verdict:
    """A grant pays nothing by itself: it names the data to correct, and the next run bills the difference."""
    if not dispute.is_of_invoice:
        raise Refused("A claim is decided line by line.")
    if (resolution == Resolution.DENIED) == bool(correction.strip()):
        raise Refused("A grant names the data to correct, and a denial names none.", field="correction")
    verdict = Verdict(
        dispute=dispute,
        revision=revision_to_decide(dispute),
        resolution=Resolution(resolution),
        correction=correction.strip(),
        granted_cents=0,
    )
    require_fair(verdict)
    return _decide([DraftVerdict(verdict, [])], reasons, {}, by)[0]


def needs_second_reviewer(verdict: Verdict) -> bool:
    """By the most that is at stake, so that a large denial or reversal is checked like a large grant."""
    limit, in_force = review_limit(), verdict.dispute.verdict
    stakes = (
        verdict.revision.claimed_cents,
        verdict.granted_cents,
        in_force.granted_cents if in_force else 0,
    )
    return limit is not None and max(map(abs, stakes)) > limit


def _decide(
    drafts: Sequence[DraftVerdict], reasons: str, seen_cents: Mapping[int, Cents | None], by: User
) -> list[Verdict]:
    """If one day needs a second reviewer they all wait, so that the QSE gets one letter."""
    verdicts = [draft.verdict for draft in drafts]
    if any(seen_cents.get(each.dispute_id) not in (None, each.granted_cents) for each in verdicts):
        raise Stale("The amount has changed since you opened this page. Check it, and then retry.")
    for draft in drafts:
        _save(draft, require_reason(reasons, "reasons"), by)
    if any(map(needs_second_reviewer, verdicts)):
        for verdict in verdicts:
            _propose(verdict)
    else:
        put_in_force(verdicts)
    return verdicts


def _save(draft: DraftVerdict, reasons: str, by: User) -> None:
    verdict = draft.verdict
    verdict.reasons, verdict.by, verdict.at = reasons, by, clock.now()
    verdict.save()
    for decision in draft.decisions:
        decision.verdict = verdict
    Decision.objects.bulk_create(draft.decisions)
    outcomes = {each.line.resource_id: (each.granted, each.reason) for each in draft.decisions}
    set_line_outcomes(verdict.dispute, outcomes)


def _propose(verdict: Verdict) -> None:
    dispute, by = verdict.dispute, verdict.by
    dispute.proposed = verdict
    dispute.save(update_fields=["proposed"])
    log(dispute, f"Proposed: {verdict.get_resolution_display()}", by=by, text=verdict.reasons, internal=True)
    tell(people_with(Role.REVIEWER).exclude(pk=by.pk), dispute, "needs a second reviewer")


def put_in_force(verdicts: Sequence[Verdict], move: str = "", agreed_by: User | None = None) -> None:
    """A step of other operations, which hold the lock. The QSE gets one letter for them all."""
    first = None
    for verdict in verdicts:
        dispute = verdict.dispute
        dispute.verdict = verdict
        usual = "award" if dispute.stage == Stage.ADR else MOVE_FOR[verdict.resolution]
        make_move(dispute, move or usual, by=agreed_by or verdict.by, text=verdict.reasons)
        letter = _write_letter(verdict, agreed_by, first)
        first = first or letter


def _write_letter(verdict: Verdict, agreed_by: User | None, first: Letter | None) -> Letter:
    dispute = verdict.dispute
    return Letter.objects.create(
        sent_with=first,
        verdict=verdict,
        number=Letter.objects.filter(verdict__dispute=dispute).count() + 1,
        at=first.at if first else clock.now(),
        agreed_by=agreed_by,
        stage=dispute.stage,
        respond_by=dispute.due,
        deals=deals_for_letter(verdict),
        names={
            "operator": {part: settings.OPERATOR[part] for part in ("name", "address", "contact")},
            "qse": {"name": str(dispute.qse), "duns": dispute.qse.duns, "address": dispute.qse.address},
            "reviewer": verdict.by.name,
            "second_reviewer": agreed_by.name if agreed_by else "",
        },
    )


def require_lines(dispute: Dispute, resources: Collection[str], stages: Collection[Stage]) -> None:
    require_stage(dispute, stages)
    if not resources:
        raise Refused("Choose at least one line.", field="resources")
    filed = set(Line.objects.filter(revision=dispute.filed_id).values_list("resource", flat=True))
    if unknown := sorted(set(resources) - filed):
        raise Refused(f"This dispute has no line for {', '.join(unknown)}.", field="resource")
