"""What a reviewer does to a dispute with one form and one operation. Each has a page, and most a button."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts import clock
from accounts.access import found
from accounts.models import User
from accounts.roles import Role
from disputes.lifecycle.forms import ERCOT_ONLY, QSE_READS, confirming_dispute, given
from disputes.lifecycle.queries import moves_open_to
from disputes.models import Dispute
from disputes.responses.operations import correspondence
from disputes.review.operations import admission, appeals, extensions, reopening, second_review
from disputes.review.queries.disputes import filed_dispute
from disputes.workflow import DECIDABLE, MOVES, RESPONSE_DUE
from web.forms import DayField, LongTextField, ReasonForm, bound, refusals_on
from web.pages import Request, View, page, redirect_saying


class QuestionForm(forms.Form):
    question = LongTextField(label="What do you need?", help_text=QSE_READS)


class AdrForm(ReasonForm):
    received = DayField(label="Day on which the complete form was received", initial=clock.today)
    field_order = ["received"]


class ExtensionForm(ReasonForm):
    until = DayField(label="New last day")
    field_order = ["until"]


class MessageForm(forms.Form):
    text = LongTextField(label="Message")


class NoteForm(forms.Form):
    text = LongTextField(label="Note")


REASON_FORM = partial(ReasonForm, hint=QSE_READS)


@dataclass(frozen=True)
class Action:
    name: str  # one that is named for a move is open only when that move is
    title: str
    lead: str
    operation: Callable[..., object]
    done: str
    form: Callable[..., forms.Form] = REASON_FORM
    when: Callable[[Dispute], object] = lambda dispute: True
    has_button: bool = True  # among the dispute's next steps
    of_request: bool = False
    confirms: bool = True  # it is refused if the dispute has changed since its page was shown
    compares_revisions: bool = False

    def is_open(self, by: User, dispute: Dispute) -> bool:
        if self.name in MOVES and self.name not in moves_open_to(by, dispute):
            return False
        return by.has_role(Role.REVIEWER) and bool(self.when(dispute))


ACTIONS = (
    Action(
        "admit_revision",
        "Admit the late revision",
        "It replaces the revision under review, and every line must be decided again.",
        admission.admit_revision,
        "The revision is admitted.",
        when=lambda dispute: dispute.offered_id,
        compares_revisions=True,
    ),
    Action(
        "decline_revision",
        "Decline the late revision",
        "It stays on the record, and review continues with the earlier one.",
        admission.decline_revision,
        "The revision is declined.",
        when=lambda dispute: dispute.offered_id,
        compares_revisions=True,
    ),
    Action(
        "disagree",
        "Cancel the proposal",
        "The QSE has not seen it. The dispute can then be changed, and resolved again.",
        second_review.disagree,
        "The proposed decision is canceled.",
        form=partial(ReasonForm, hint=ERCOT_ONLY),
        when=lambda dispute: dispute.proposed_id,
    ),
    Action(
        "request",
        "Ask for information",
        "The QSE has 10 Business Days to answer about a claim, and 5 about an invoice. Until it does, or "
        "that time runs out, the dispute can be resolved only by granting it in full.",
        correspondence.request_information,
        "The request is sent, and its clock has started.",
        form=QuestionForm,
        when=lambda dispute: dispute.stage in DECIDABLE,
    ),
    Action(
        "uphold",
        "Uphold the exceptions",
        "The decision stands, and the QSE has 45 days to request Alternative Dispute Resolution (ADR).",
        appeals.uphold,
        "The exceptions are upheld.",
        when=lambda dispute: not dispute.proposed_id,
    ),
    Action(
        "record_adr",
        "Record a request for ADR",
        "Alternative Dispute Resolution begins on the day that the Legal Department receives ERCOT's form, "
        "complete (Protocols 20.4). What the QSE prepares here does not count.",
        appeals.record_adr,
        "The dispute is in ADR.",
        form=partial(AdrForm, label="What the request says", hint=QSE_READS),
    ),
    Action(
        "end_adr",
        "End ADR with no change",
        "The decision stands and the dispute closes. If ADR changed it, resolve the dispute instead.",
        appeals.end_adr,
        "ADR has ended, and the dispute is closed.",
        when=lambda dispute: not dispute.proposed_id,
    ),
    Action(
        "extend_response",
        "Give the QSE more time",
        "To accept or reject the exceptions, or to request ADR.",
        extensions.extend_response,
        "The QSE has more time.",
        form=partial(ExtensionForm, hint=QSE_READS),
        when=lambda dispute: dispute.stage in RESPONSE_DUE,
    ),
    Action(
        "reopen",
        "Reopen",
        "The dispute goes back into review. The decision stands, and is paid, until a new one replaces it.",
        reopening.reopen,
        "The dispute is reopened.",
    ),
    Action(
        "undo_reopening",
        "Undo the reopening",
        "The decision stands, and the dispute goes back to where it was. A QSE that was to respond gets back "
        "the days for which the dispute was reopened.",
        reopening.undo_reopening,
        "The reopening is undone.",
        when=lambda dispute: dispute.reopened_from and not dispute.proposed_id,
    ),
    Action(
        "reject",
        "Reject as late or incomplete",
        "This is not a denial: the QSE can complete the dispute and file it again while there is time. "
        "Cite the words of the Protocols that it does not meet (9.14.4.1.4).",
        admission.reject,
        "The dispute is rejected.",
        when=lambda dispute: not dispute.verdict_id,
    ),
    Action(
        "extend_request",
        "Give more time to answer",
        "The request stays open until the end of the new day, Central time.",
        correspondence.extend_request,
        "The QSE has more time to answer.",
        form=partial(ExtensionForm, hint=QSE_READS),
        has_button=False,
        of_request=True,
    ),
    Action(
        "cancel_request",
        "Cancel the request",
        "The QSE then need not answer it.",
        correspondence.cancel_request,
        "The request is canceled.",
        has_button=False,
        of_request=True,
    ),
    Action(
        "message",
        "Send a message to the QSE",
        "The QSE will read this. It starts no clock: if you need an answer, ask for information instead.",
        correspondence.send_message,
        "The message is sent.",
        form=MessageForm,
        confirms=False,
        has_button=False,
    ),
    Action(
        "note",
        "Add a note for ERCOT",
        "The QSE never sees it. It cannot be changed or removed afterwards.",
        correspondence.add_note,
        "The note is added.",
        form=NoteForm,
        confirms=False,
        has_button=False,
    ),
)


def view_of(action: Action) -> View:
    @page(Role.REVIEWER)
    def act(request: Request, dispute_id: int, **which: int) -> HttpResponse:
        dispute, back = filed_dispute(request.user, dispute_id), reverse("review:dispute", args=[dispute_id])
        asked = found(dispute.requests.all(), pk=which["request_id"]) if action.of_request else None
        form = bound(request, action.form)
        seen = {"change_count": dispute.change_count} if action.confirms else {}
        if seen:
            confirming_dispute(form, dispute, request.user)
        if form.is_valid():
            with refusals_on(form):
                action.operation(dispute_id, **which, **given(form), **seen, by=request.user)
                return redirect_saying(request, action.done, back)
        if not form.is_bound and not action.is_open(request.user, dispute):
            messages.warning(request, f"“{action.title}” is not possible at this dispute's current status.")
            return redirect(back)
        words = {"title": action.title, "lead": action.lead, "submit": action.title, "cancel": back}
        context = {**words, "dispute": dispute, "form": form, "asked": asked, "action": action}
        return render(request, "disputes/review/action.html", context)

    return act
