"""A QSE answers requests and writes to ERCOT."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from accounts.access import found, require
from accounts.roles import QSE_ROLES
from disputes.filing.operations import filing
from disputes.lifecycle.forms import given
from disputes.lifecycle.queries import disputes, moves_open_to
from disputes.models import Dispute
from disputes.responses.operations import correspondence
from disputes.responses.queries import asked_alike
from disputes.workflow import MOVES
from documents.fields import FilesField
from web import wording
from web.forms import LongTextField, ReasonForm, bound, refusals_on
from web.pages import Request, page, redirect_saying
from web.shown import FIELD, confirming

OTHER_DAYS = "The days that await this response have changed since you opened the page. Check them again."
RESPONDERS = MOVES["accept_exceptions"].roles(of_invoice=True)


class FilesForm(forms.Form):
    files = FilesField(  # type: ignore[assignment]
        required=False, help_text="Up to 50 MB each. Once sent, a file cannot be taken back."
    )


class AnswerForm(FilesForm):
    answer = LongTextField(label="Your answer")
    field_order = ["answer"]


class MessageForm(FilesForm):
    text = LongTextField(label="Message")
    field_order = ["text"]


@page(*QSE_ROLES)
def invoice_dispute(request: Request, dispute_id: int) -> HttpResponse:
    shown = found(disputes(request.user).filter(kind=Dispute.Kind.INVOICE), pk=dispute_id)
    moves = moves_open_to(request.user, shown)
    return render(request, "disputes/responses/invoice_dispute.html", {"dispute": shown, "moves": moves})


@page(*QSE_ROLES)
def answer(request: Request, dispute_id: int, request_id: int) -> HttpResponse:
    dispute = found(disputes(request.user), pk=dispute_id)
    asked = found(dispute.requests.select_related("question__by"), pk=request_id)
    form = bound(request, AnswerForm)
    if asked.closed_at and not form.is_bound:
        messages.warning(request, correspondence.why_closed(asked))
        return redirect(dispute)
    alike = [asked] if asked.closed_at else asked_alike(request.user, asked)
    offer_days(form, {each.dispute: f"due {wording.day(each.due)}" for each in alike})
    ids = {each.dispute_id: each.pk for each in alike}
    if not asked.closed_at:  # otherwise the operation says what became of it
        confirming(form, {"_requests": str(ids)}, lambda _: OTHER_DAYS)
    return respond_on(
        request,
        dispute,
        form,
        on_days(correspondence.answer_days, dispute, ids),
        title="Answer ERCOT's request",
        submit="Send the answer",
        done="ERCOT has your answer.",
        asked=asked,
    )


@page(*QSE_ROLES)
def message(request: Request, dispute_id: int) -> HttpResponse:
    return respond_on(
        request,
        found(disputes(request.user), pk=dispute_id),
        bound(request, MessageForm),
        partial(correspondence.send_message, dispute_id),
        title="Send a message to ERCOT",
        lead="A message stops no clock. It does not answer a request, or reject exceptions.",
        submit="Send the message",
        done="The message is sent.",
    )


@page(*RESPONDERS)
def withdraw(request: Request, dispute_id: int) -> HttpResponse:
    dispute = found(disputes(request.user).filter(kind=Dispute.Kind.INVOICE), pk=dispute_id)
    require(request.user, *RESPONDERS, qse=dispute.qse)
    return respond_on(
        request,
        dispute,
        bound(request, ReasonForm, hint="ERCOT sees it, and it is kept on the record."),
        partial(filing.withdraw, dispute_id),
        title="Withdraw the dispute",
        lead="ERCOT stops work on it. You can file it again only until the last day to dispute the invoice.",
        submit="Withdraw it",
        done="The dispute is withdrawn.",
    )


def offer_days(form: forms.Form, days: Mapping[Dispute, str]) -> None:
    """Each is checked at first. A program that posts without opening the page acts on its own day alone."""
    if len(days) > 1 and (not form.is_bound or FIELD in form.data):
        form.fields["days"] = forms.TypedMultipleChoiceField(
            label="For these Operating Days",
            choices=[(each.pk, f"{wording.day(each.day)} ({each.reference}): {days[each]}") for each in days],
            coerce=int,
            initial=[each.pk for each in days],
            widget=forms.CheckboxSelectMultiple,
            help_text="Uncheck a day to leave it as it is.",
            error_messages={"required": "Check at least one day.", "invalid_choice": "Check the days again."},
        )
        form.order_fields(["days"])


def on_days(
    operation: Callable[..., object], own: Dispute, ids: Mapping[int, int | None]
) -> Callable[..., object]:
    """`ids` are what the operation takes, for every day that was offered."""
    return lambda days=(own.pk,), **values: operation({each: ids[each] for each in days}, **values)


def respond_on(
    request: Request, dispute: Dispute, form: forms.Form, operation: Callable[..., object], **context: Any
) -> HttpResponse:
    if form.is_valid():
        with refusals_on(form):
            operation(**given(form), by=request.user)
            days = form.cleaned_data.get("days", [dispute.pk])
            done = context["done"] + (f" That covers {len(days)} days." if len(days) > 1 else "")
            return redirect_saying(
                request, done, "disputes:dispute", dispute.pk if dispute.pk in days else days[0]
            )
    shown = {"dispute": dispute, "form": form, "cancel": dispute.get_absolute_url()}
    return render(request, "disputes/responses/form.html", {**context, **shown})
