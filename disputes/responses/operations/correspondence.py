"""Requests for information and their answers, messages between the two sides, and ERCOT's own notes."""

from collections.abc import Mapping, Sequence
from datetime import date

from django.db import transaction

from accounts import audit, clock
from accounts.access import found, require, require_reason
from accounts.errors import Refused
from accounts.models import User
from accounts.roles import Role
from disputes.evidence.operations import keep_evidence
from disputes.lifecycle.deadlines import require_later
from disputes.lifecycle.locks import each_day, locked_days, locked_dispute, reviewers_operation
from disputes.lifecycle.moves import require_stage
from disputes.lifecycle.notifications import log, tell_qse, tell_reviewer
from disputes.lifecycle.queries import qse_side
from disputes.models import Attachment, Dispute, Event, InformationRequest
from disputes.workflow import DECIDABLE, TO_ANSWER, TO_ANSWER_ON_AN_INVOICE, Stage
from documents.store import store_files
from settlement.tables import Source
from web import wording


@reviewers_operation
def request_information(dispute: Dispute, *, question: str, by: User) -> InformationRequest:
    require_stage(dispute, DECIDABLE)
    due = (TO_ANSWER_ON_AN_INVOICE if dispute.is_of_invoice else TO_ANSWER).last_day(clock.today())
    title = f"Information requested, by {wording.day(due)}"
    asked = log(dispute, title, by=by, text=_require_words(question, "question"))
    tell_qse(dispute, f"needs your answer by {wording.day(due)}")
    return InformationRequest.objects.create(dispute=dispute, question=asked, due=due)


def answer_days(
    asked: Mapping[int, int], *, answer: str, files: Sequence[Source] = (), by: User
) -> list[InformationRequest]:
    """`asked` is the id of a request, by the id of its dispute. All or nothing."""
    received = clock.received_on()
    with locked_days(dict.fromkeys(asked), by=by) as days:
        words = _require_words(answer, "answer")
        answered = each_day(days, lambda dispute: _answer(dispute, asked[dispute.pk], words, received, by))
        attach([each.answer for each in answered if each.answer], files, by=by)
        return answered


def _answer(dispute: Dispute, request_id: int, answer: str, received: date, by: User) -> InformationRequest:
    """A late answer is taken, and noted as late, for as long as the dispute is undecided."""
    require(by, *qse_side(dispute), qse=dispute.qse)
    request = _open_request(dispute, request_id)
    title = "Request answered" + (", after its deadline" if received > request.due else "")
    request.answer = log(dispute, title, by=by, text=answer)
    request.closed_at = clock.now()
    request.save()
    dispute.due = Stage(dispute.stage).due_from(received) or dispute.due  # ERCOT's target starts again
    dispute.save(update_fields=["due"])
    tell_reviewer(dispute, "has an answer to your request", who=request.question.by)
    if dispute.assignee_id not in (None, request.question.by_id):
        tell_reviewer(dispute, "has an answer to a request")
    return request


@reviewers_operation
def extend_request(dispute: Dispute, request_id: int, *, until: date, reason: str, by: User) -> None:
    request = _open_request(dispute, request_id)
    require_later(until, request.due)
    request.due, request.flagged = until, False
    request.save()
    log(dispute, f"Time to answer extended to {wording.day(until)}", by=by, text=require_reason(reason))
    tell_qse(dispute, f"now needs your answer by {wording.day(until)}")


@reviewers_operation
def cancel_request(dispute: Dispute, request_id: int, *, reason: str, by: User) -> None:
    request = _open_request(dispute, request_id)
    if request.is_overdue:
        raise Refused("Its time has run out, which calls for a denial. To excuse that, first give more time.")
    request.closed_at = clock.now()
    request.save()
    log(dispute, "Request canceled", by=by, text=require_reason(reason))
    tell_qse(dispute, "no longer needs an answer to a request")


@transaction.atomic
def send_message(dispute_id: int, *, text: str, files: Sequence[Source] = (), by: User) -> Event:
    """From either side to the other. It starts no clock, and stops none. Only a QSE sends files."""
    dispute = locked_dispute(dispute_id, by=by)
    require(by, *qse_side(dispute), *([] if files else [Role.REVIEWER]), qse=dispute.qse)
    require_stage(dispute, set(Stage) - {Stage.DRAFT})
    from_ercot = by.has_role(Role.REVIEWER)
    title = f"Message to {'the QSE' if from_ercot else 'ERCOT'}"
    message = log(dispute, title, by=by, text=_require_words(text, "text"), kind=Event.Kind.MESSAGE)
    attach([message], files, by=by)
    (tell_qse if from_ercot else tell_reviewer)(dispute, "has a new message")
    return message


@reviewers_operation
def add_note(dispute: Dispute, *, text: str, by: User) -> Event:
    """Only ERCOT sees it."""
    return log(dispute, "Note", by=by, text=_require_words(text, "text"), internal=True, kind=Event.Kind.NOTE)


def attach(events: Sequence[Event], files: Sequence[Source], *, by: User) -> None:
    """A step of an operation. The files support no deal, so sending them redrafts nothing."""
    qse = events[0].dispute.qse
    for evidence in dict.fromkeys(keep_evidence(qse, store_files(qse, files, "files"), by=by)):
        for event in events:
            Attachment.objects.create(event=event, evidence=evidence)
            audit.record(by, "sent", evidence, qse=qse, about=event.dispute, sha256=evidence.document.sha256)


def _open_request(dispute: Dispute, request_id: int) -> InformationRequest:
    request = found(dispute.requests.select_related("question__by"), pk=request_id)
    if request.closed_at:
        raise Refused(why_closed(request))
    return request


def why_closed(request: InformationRequest) -> str:
    what = "has been answered" if request.answer_id else "no longer needs an answer"
    return f"This request {what}. To add something, send a message."


def _require_words(text: str, field: str) -> str:
    if not text.strip():
        raise Refused("Write something here.", field=field)
    return text.strip()
