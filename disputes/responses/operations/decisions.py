"""A QSE responds to the decisions of one day or many, all or nothing. `verdict_id` is the one it saw."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from django.db import transaction

from accounts import clock
from accounts.access import require, require_reason
from accounts.errors import Refused
from accounts.models import User
from accounts.queries import people_with
from disputes.claims.estimates import MOST_CENTS
from disputes.lifecycle.locks import Stale, each_day, locked_days, locked_dispute
from disputes.lifecycle.moves import close_if_invoiced, make_move, require_move
from disputes.lifecycle.notifications import log, tell
from disputes.lifecycle.queries import qse_side
from disputes.models import AdrStatement, Dispute, Event
from disputes.responses.decision_in_force import restore_lines, why_outdated
from disputes.responses.operations.correspondence import attach
from disputes.workflow import MOVES, Stage
from settlement.tables import Source
from web import wording

NEW_DECISION = "ERCOT has made a new decision since you opened this page. Read it before you respond."

# By the id of each dispute, that of the verdict that the person read. None is not checked.
Read = Mapping[int, int | None]


def accept_exceptions(dispute_id: int, *, verdict_id: int | None = None, by: User) -> Dispute:
    return accept_days({dispute_id: verdict_id}, by=by)[0]


def accept_days(read: Read, *, by: User) -> list[Dispute]:
    with locked_days(dict.fromkeys(read), by=by) as days:
        return each_day(days, lambda dispute: _accept(dispute, read[dispute.pk], by))


def _accept(dispute: Dispute, verdict_id: int | None, by: User) -> Dispute:
    """Accepting is no way around a ruling or a revision that came while ERCOT was looking again."""
    require_move(dispute, "accept_exceptions", by)
    _require_seen(dispute, verdict_id)
    outdated = dispute.stage == Stage.CONTESTED and why_outdated(dispute)
    make_move(dispute, "accept_exceptions", by=by)
    if outdated:
        make_move(dispute, "send_back", by=None, text=outdated)
    else:
        restore_lines(dispute)
        close_if_invoiced(dispute)
    return dispute


@transaction.atomic
def reject_days(read: Read, *, reason: str, files: Sequence[Source] = (), by: User) -> list[Dispute]:
    """The granted part is still paid, and ERCOT looks again at the rest."""
    events = _object(read, "reject_exceptions", reason, by)
    attach(events, files, by=by)
    return [event.dispute for event in events]


@transaction.atomic
def prepare_adr(
    dispute_id: int,
    *,
    reason: str,
    files: Sequence[Source] = (),
    verdict_id: int | None = None,
    by: User,
    **contents: Any,
) -> Dispute:
    """It stops no clock, since only ERCOT's form begins ADR. `contents` are fields of an `AdrStatement`."""
    received = clock.received_on()
    dispute = locked_dispute(dispute_id, by=by)
    require(by, *MOVES["start_adr"].roles(of_invoice=dispute.is_of_invoice), qse=dispute.qse)
    if dispute.adr_form_due is None:
        raise Refused(
            f"No request for ADR is due on {dispute}, whose status is “{dispute.get_stage_display()}”."
        )
    _require_seen(dispute, verdict_id)
    _require_in_time(dispute, received)
    event = log(dispute, "Contents of a request for ADR prepared", by=by, text=require_reason(reason))
    _keep_statement(event, contents, files, by)
    return dispute


@transaction.atomic
def start_adr(
    dispute_id: int,
    *,
    reason: str,
    files: Sequence[Source] = (),
    verdict_id: int | None = None,
    by: User,
    **contents: Any,
) -> Dispute:
    """For the API, whose callers expect the status ADR at once. ERCOT's form is due all the same."""
    (event,) = _object({dispute_id: verdict_id}, "start_adr", reason, by)
    _keep_statement(event, contents, files, by)
    return event.dispute


def _keep_statement(event: Event, contents: dict[str, Any], files: Sequence[Source], by: User) -> None:
    dispute = event.dispute
    if dispute.verdict is None or dispute.due is None:
        raise ValueError(f"{dispute} has no decision that is open to ADR.")
    if not 0 <= (contents.get("cents") or 0) < MOST_CENTS:
        raise Refused("The amount is zero or more, and below a trillion dollars.", field="cents")
    AdrStatement.objects.create(
        event=event, verdict=dispute.verdict, participant=str(dispute.qse), form_due=dispute.due, **contents
    )
    attach([event], files, by=by)
    due = wording.day(dispute.due)
    advice = f"ADR has not begun. ERCOT's own form must reach its Legal Department by the end of {due}."
    tell(
        people_with(*qse_side(dispute), qse=dispute.qse),
        dispute,
        f"needs ERCOT's form for ADR by {due}",
        advice,
    )


def _object(read: Read, move: str, reason: str, by: User) -> list[Event]:
    received = clock.received_on()

    def object_to(dispute: Dispute) -> Event:
        require_move(dispute, move, by)
        _require_seen(dispute, read[dispute.pk])
        _require_in_time(dispute, received)
        return make_move(dispute, move, by=by, text=require_reason(reason))

    with locked_days(dict.fromkeys(read), by=by) as days:
        return each_day(days, object_to)


def _require_in_time(dispute: Dispute, received: date) -> None:
    if dispute.due and received > dispute.due:
        raise Refused(f"The time for this ran out at the end of {wording.day(dispute.due)}.")


def _require_seen(dispute: Dispute, verdict_id: int | None) -> None:
    if verdict_id is not None and verdict_id != dispute.verdict_id:
        raise Stale(NEW_DECISION)
