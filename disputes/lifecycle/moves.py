"""Takes a dispute from stage to stage, for an operation that holds its lock."""

from collections.abc import Collection

from django.utils import timezone

from accounts import clock
from accounts.access import require
from accounts.errors import Refused
from accounts.models import User
from accounts.roles import Role
from disputes.lifecycle.notifications import log, tell_qse, tell_reviewer
from disputes.models import Dispute, Event
from disputes.workflow import DECIDED, MOVES, TO_CLOSE, WITH_ERCOT, Resolution, Stage
from web import wording


def require_stage(dispute: Dispute, stages: Collection[str]) -> None:
    if dispute.stage not in stages:
        raise _out_of_turn(dispute)


def _out_of_turn(dispute: Dispute) -> Refused:
    return Refused(f"That cannot be done to {dispute}, whose status is “{dispute.get_stage_display()}”.")


def require_no_answer_awaited(dispute: Dispute) -> None:
    if waiting := dispute.requests.filter(closed_at=None, due__gte=clock.today()).first():
        raise Refused(
            f"The QSE has until {wording.day(waiting.due)} to answer a request. Wait for the answer, or "
            "cancel the request, before granting less than it claims."
        )


def require_no_request_unanswered(dispute: Dispute) -> None:
    """Protocols 6.8.1(5) and 9.14.4(2): silence is denied, unless ERCOT extends the time."""
    if lapsed := dispute.requests.filter(closed_at=None, due__lt=clock.today()).first():
        deny = "uphold the exceptions" if dispute.stage == Stage.CONTESTED else "deny the dispute"
        raise Refused(
            f"A request was not answered by {wording.day(lapsed.due)}, so nothing can be granted "
            f"now. Give more time to answer, with your reason, or {deny}."
        )


def require_move(dispute: Dispute, name: str, by: User | None) -> None:
    move = MOVES[name]
    if move.by:
        if by is None:
            raise ValueError(f"The move {name} needs a person.")
        require(by, *move.roles(of_invoice=dispute.is_of_invoice), qse=dispute.qse)
    if not move.starts_from(dispute.stage, dispute.due):
        raise _out_of_turn(dispute)


def make_move(dispute: Dispute, name: str, *, by: User | None, text: str = "") -> Event:
    """Takes a move of the workflow table, starts the next clock, and saves the dispute."""
    require_move(dispute, name, by)
    move = MOVES[name]
    way_back = (dispute.stage, dispute.due) if name == "reopen" else ("", None)
    dispute.reopened_from, dispute.due_when_reopened = way_back
    if not move.keeps_due:
        dispute.due = move.end.due_from(clock.today())
    dispute.stage, dispute.stage_since, dispute.proposed = move.end, clock.now(), None
    dispute.save()
    if move.end not in WITH_ERCOT:
        dispute.requests.filter(closed_at=None).update(closed_at=clock.now())
    if move.news:
        tell_qse(dispute, move.news)
    # An event's hundreds of filings are news for the queue, not for every reviewer's mailbox.
    is_followed = dispute.assignee_id or name != "file"
    if is_followed and (move.end in WITH_ERCOT or move.by == Role.QSE_OFFICER):
        tell_reviewer(dispute, move.news or f"was {move.done.lower()}", but=by)
    return log(dispute, move.done, by=by, text=text, move=name)


def send_back(dispute: Dispute, resources: set[str], why: str, *, by: User) -> None:
    """What these lines rest on has changed, so they need deciding again. The old verdict stands till then."""
    dispute.line_reviews.filter(resource__in=resources).update(granted=None)
    drop_proposal(dispute, by=by)
    if dispute.stage in DECIDED:
        make_move(dispute, "send_back", by=by, text=why)


def drop_proposal(dispute: Dispute, *, by: User, why: str = "What it rested on has changed.") -> None:
    if dispute.proposed:
        tell_reviewer(dispute, "must be decided again", who=dispute.proposed.by, but=by)
        dispute.proposed = None
        dispute.save(update_fields=["proposed"])
        # A QSE reads the audit trail of its own people, and must not learn that there was a proposal.
        actor = by if by.has_role(Role.REVIEWER) else None
        log(dispute, "Proposed decision canceled", by=actor, text=why, internal=True)


def close_if_invoiced(dispute: Dispute) -> None:
    """A grant with exceptions also waits out its 10 Business Days, however soon they are accepted."""
    if dispute.stage != Stage.GRANTED or dispute.verdict is None or dispute.invoiced_id != dispute.verdict_id:
        return
    if dispute.verdict.resolution == Resolution.EXCEPTIONS:
        last_day = TO_CLOSE.last_day(timezone.localdate(dispute.verdict.letter.at))
        if clock.today() <= last_day:
            dispute.due = last_day
            make_move(dispute, "wait_to_close", by=None)
            return
    make_move(dispute, "close_as_invoiced", by=None)
