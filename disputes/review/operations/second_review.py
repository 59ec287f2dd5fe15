"""Above a limit, a decision is only proposed until a second reviewer agrees to it."""

from django.db import transaction

from accounts import audit, clock
from accounts.access import require, require_reason
from accounts.errors import Refused
from accounts.models import User
from accounts.roles import Role
from disputes.claims.estimates import MOST_CENTS, estimate_lines, total
from disputes.deals.overdraws import refuse_double_grant
from disputes.lifecycle.locks import Seen, each_day, locked_days, reviewers_operation
from disputes.lifecycle.moves import drop_proposal
from disputes.lifecycle.notifications import log
from disputes.models import Decision, Dispute, ReviewLimit, Verdict
from disputes.review.draft_verdict import require_fair, require_no_late_revision
from disputes.review.operations.resolution import put_in_force
from settlement.rules.money import Cents
from web import wording

SETS_THE_LIMIT = (Role.ADMINISTRATOR, Role.SETTLEMENTS)


def agree(dispute_id: int, *, change_count: int | None = None, by: User) -> Verdict:
    return agree_to_days({dispute_id: change_count}, by=by)[0]


def agree_to_days(seen: Seen, *, by: User) -> list[Verdict]:
    require(by, Role.REVIEWER)
    with locked_days(seen, by=by) as days:
        verdicts = each_day(days, lambda dispute: _agreed(dispute, by))
        refuse_double_grant({each.dispute: each.decisions.all() for each in verdicts})
        put_in_force(verdicts, agreed_by=by)
        return verdicts


def _agreed(dispute: Dispute, by: User) -> Verdict:
    verdict = _proposal(dispute)
    if verdict.by_id == by.pk:
        raise Refused("You reached this decision, so another reviewer must agree to it.")
    require_no_late_revision(dispute)
    require_fair(verdict)
    _require_same_amounts(list(verdict.decisions.all()))
    log(dispute, "Second reviewer agreed", by=by, internal=True)
    return verdict


@reviewers_operation
def disagree(dispute: Dispute, *, reason: str, by: User) -> None:
    """The reviewer who proposed it can take it back in the same way."""
    _proposal(dispute)
    drop_proposal(dispute, by=by, why=require_reason(reason))


@transaction.atomic
def set_review_limit(cents: Cents | None, *, by: User) -> ReviewLimit:
    require(by, *SETS_THE_LIMIT)
    if cents is not None and not 0 <= cents < MOST_CENTS:
        raise Refused("The limit is zero or more, and below a trillion dollars.", field="limit")
    limit = ReviewLimit.objects.create(cents=cents, by=by, at=clock.now())
    audit.record(by, "set", limit, to="none" if cents is None else wording.money(cents))
    return limit


def _proposal(dispute: Dispute) -> Verdict:
    if dispute.proposed is None:
        raise Refused("No decision on this dispute is waiting for a second reviewer.")
    dispute.proposed.dispute = dispute
    return dispute.proposed


def _require_same_amounts(decisions: list[Decision]) -> None:
    """A letter gives the amounts of its own date, and an import can come between proposing and agreeing."""
    granted = [each for each in decisions if each.granted]
    now = [each.cents for each in estimate_lines([each.inputs() for each in granted])]
    if now != [each.granted_cents for each in granted]:
        cents = total(now)
        how = "cannot be calculated" if cents is None else f"now comes to {wording.money(cents)}"
        raise Refused(
            f"Market data has changed since this was proposed, and the grant {how}. "
            "Cancel the proposal, and resolve the dispute again."
        )
