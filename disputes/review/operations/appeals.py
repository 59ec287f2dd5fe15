"""ERCOT's side of an appeal: upholding the exceptions that a QSE rejected, and the start and end of ADR."""

from datetime import date
from functools import partial

from django.utils import timezone

from accounts import clock
from accounts.access import require_reason
from accounts.errors import Refused
from accounts.models import User
from disputes.lifecycle.locks import reviewers_operation
from disputes.lifecycle.moves import make_move, require_move
from disputes.models import Dispute
from disputes.responses.decision_in_force import require_verdict_stands, restore_lines
from disputes.workflow import ADR_OPEN, moves_into
from web import wording


@reviewers_operation
def record_adr(dispute: Dispute, *, received: date, reason: str, by: User) -> None:
    """ERCOT's Legal Department has the complete form. What counts is the day on which it came."""
    require_move(dispute, "record_adr", by)
    began = dispute.events.filter(move__in=moves_into(*ADR_OPEN)).latest("id")
    first, last = timezone.localdate(began.at), min(clock.today(), dispute.due or date.max)
    if not first <= received <= last:
        message = f"A request counts if it was received from {wording.day(first)} to {wording.day(last)}."
        raise Refused(message, field="received")
    text = f"Received on {wording.day(received)}. {require_reason(reason)}"
    make_move(dispute, "record_adr", by=by, text=text)


@reviewers_operation
def _stand_by_verdict(dispute: Dispute, *, move: str, reason: str, by: User) -> None:
    require_move(dispute, move, by)
    require_verdict_stands(dispute)
    restore_lines(dispute)
    make_move(dispute, move, by=by, text=require_reason(reason))


uphold = partial(_stand_by_verdict, move="uphold")  # the days for ADR begin
uphold_days = partial(_stand_by_verdict.on_days, move="uphold")
end_adr = partial(_stand_by_verdict, move="end_adr")  # with no award, which is a decision like any other
