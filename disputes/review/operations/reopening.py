"""A reviewer takes a decided dispute back into review, or undoes that."""

from functools import partial

from django.utils import timezone

from accounts import clock
from accounts.access import require_reason
from accounts.errors import Refused
from accounts.models import User
from disputes.lifecycle.locks import reviewers_operation
from disputes.lifecycle.moves import close_if_invoiced, require_no_request_unanswered
from disputes.lifecycle.notifications import log, tell_qse
from disputes.lifecycle.operations import move_with_reason
from disputes.models import Dispute
from disputes.responses.decision_in_force import require_verdict_stands, restore_lines
from disputes.workflow import RESPONSE_DUE, WITH_ERCOT, Resolution, Stage

# The old decision stands until it is replaced.
reopen = partial(move_with_reason, move="reopen")


@reviewers_operation
def undo_reopening(dispute: Dispute, *, reason: str, by: User) -> None:
    """Back to where it stood. A QSE that was to respond gets back the days for which it could not."""
    if not dispute.reopened_from:
        raise Refused("This dispute has not been reopened, so there is nothing to undo.")
    require_verdict_stands(dispute)
    if dispute.verdict and dispute.verdict.resolution != Resolution.DENIED:
        require_no_request_unanswered(dispute)
    stage, due = Stage(dispute.reopened_from), dispute.due_when_reopened
    if due and stage in RESPONSE_DUE:
        due += clock.today() - timezone.localdate(dispute.stage_since)
    dispute.stage, dispute.stage_since, dispute.due = stage, clock.now(), due
    dispute.reopened_from, dispute.due_when_reopened = "", None
    dispute.save()
    if stage not in WITH_ERCOT:
        dispute.requests.filter(closed_at=None).update(closed_at=clock.now())
    restore_lines(dispute)
    log(dispute, "Reopening undone: the decision stands", by=by, text=require_reason(reason))
    tell_qse(dispute, "is no longer reopened, and its decision stands")
    close_if_invoiced(dispute)
