"""Acting once for many days: starting their review, asking for information, and upholding exceptions."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.views.decorators.http import require_POST

from accounts.roles import Role
from disputes.lifecycle.forms import QSE_READS
from disputes.responses.operations import correspondence
from disputes.review.operations import appeals, assignment
from disputes.review.queries.workspace import workspace_of
from disputes.review.views.actions import QuestionForm
from disputes.review.views.workspace.frame import DaysForm, back, confirming_days, seen, tab
from disputes.workflow import DECIDABLE
from jobs import mail
from web import wording
from web.forms import ReasonForm, bound, refusals_on
from web.pages import Request, page, redirect_saying


class AskForm(DaysForm, QuestionForm):
    field_order = ["days"]


class UpholdForm(DaysForm, ReasonForm):
    field_order = ["days"]


@page(Role.REVIEWER)
@require_POST
def start(request: Request, dispute_id: int) -> HttpResponse:
    workspace, form = workspace_of(request.user, dispute_id), bound(request, forms.Form)
    confirming_days(form, workspace, request.user)
    if form.is_valid():
        with refusals_on(form):
            count = len(assignment.start_review.on_days(seen(workspace.not_started), by=request.user))
            told = mail.if_sent("The QSE has been told.")
            messages.success(request, f"Review of {wording.counted(count, 'day')} has started. {told}")
    return back(request, workspace, form)


@page(Role.REVIEWER)
def ask(request: Request, dispute_id: int) -> HttpResponse:
    by, workspace = request.user, workspace_of(request.user, dispute_id)
    offered = [each for each in workspace.disputes if each.stage in DECIDABLE]
    form = bound(request, AskForm, offered=offered, workspace=workspace, by=by)
    if form.is_valid():
        with refusals_on(form):
            question = form.cleaned_data["question"]
            correspondence.request_information.on_days(seen(form.chosen), question=question, by=by)
            days = wording.counted(len(form.chosen), "day")
            done = f"The request is sent for {days}, and its clock has started."
            return redirect_saying(request, done, "review:workspace", dispute_id)
    return tab(request, workspace, "ask", {"form": form})


@page(Role.REVIEWER)
def uphold(request: Request, dispute_id: int) -> HttpResponse:
    by, workspace = request.user, workspace_of(request.user, dispute_id)
    form = bound(request, UpholdForm, offered=workspace.contested, workspace=workspace, by=by, hint=QSE_READS)
    if form.is_valid():
        with refusals_on(form):
            appeals.uphold_days(seen(form.chosen), reason=form.cleaned_data["reason"], by=by)
            done = f"The exceptions are upheld for {wording.counted(len(form.chosen), 'day')}."
            return redirect_saying(request, done, "review:workspace", dispute_id)
    return tab(request, workspace, "uphold", {"form": form})
