"""The moves that need nothing of another feature: by a person with a reason, by an invoice, and by time."""

from collections.abc import Collection
from datetime import date, timedelta
from operator import itemgetter

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from accounts import clock
from accounts.access import require_reason
from accounts.models import User
from disputes.lifecycle.locks import lock_qse, reviewers_operation
from disputes.lifecycle.moves import close_if_invoiced, make_move
from disputes.lifecycle.notifications import log, mailing_once, tell_qse, tell_reviewer
from disputes.models import Dispute, InformationRequest, Verdict
from disputes.workflow import RESPONSE_DUE, Stage
from settlement.rules.grouping import grouped
from web import wording

# A response received just before midnight may still be waiting for its lock just after.
GRACE = timedelta(minutes=5)
# The move that is made when a stage's last day has passed.
ON_LAPSE = {stage: each.on_silence for stage, each in RESPONSE_DUE.items()} | {
    Stage.INVOICED: "close_after_wait"
}


@reviewers_operation
def move_with_reason(dispute: Dispute, *, move: str, reason: str, by: User) -> None:
    make_move(dispute, move, by=by, text=require_reason(reason))


def pass_time() -> None:
    """It goes by stored dates, so one pass catches up on any downtime."""
    today = timezone.localdate(clock.now() - GRACE)
    unanswered = InformationRequest.objects.filter(closed_at=None, flagged=False, due__lt=today)
    lapsed = Q(stage__in=ON_LAPSE, due__lt=today) | Q(pk__in=unanswered.values("dispute"))
    found = Dispute.objects.filter(lapsed).order_by("number").values_list("qse", "pk")
    for qse_id, own in grouped(found, itemgetter(0)).items():
        with transaction.atomic(), mailing_once():
            lock_qse(qse_id)
            locked = Dispute.objects.select_related("qse").filter(pk__in=[pk for _, pk in own])
            for dispute in locked.order_by("number"):
                for request in unanswered.filter(dispute=dispute):
                    _flag(dispute, request)
                if dispute.stage in ON_LAPSE and dispute.due and dispute.due < today:
                    make_move(dispute, ON_LAPSE[dispute.stage], by=None, text=_ran_out(dispute.due))
                    close_if_invoiced(dispute)


def _flag(dispute: Dispute, request: InformationRequest) -> None:
    """Silence leads to denial, unless a reviewer gives more time."""
    request.flagged = True
    request.save(update_fields=["flagged"])
    log(dispute, "Request not answered in time", by=None, text=_ran_out(request.due))
    tell_qse(dispute, "may be denied, since a request was not answered in time")
    tell_reviewer(dispute, "has a request that was not answered in time")


def _ran_out(due: date) -> str:
    return f"The time ran out at the end of {wording.day(due)}."


def record_invoiced(verdict_ids: Collection[int]) -> None:
    """A step of issuing a run, which holds every input still."""
    for verdict in Verdict.objects.filter(pk__in=verdict_ids).select_related("dispute__qse").order_by("id"):
        dispute = verdict.dispute
        dispute.invoiced = verdict
        dispute.save(update_fields=["invoiced"])
        close_if_invoiced(dispute)
