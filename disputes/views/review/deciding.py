"""Taking a dispute up, deciding its lines, resolving it, and agreeing as the second reviewer."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from accounts.errors import Refused
from accounts.roles import SEES_FILED_WORK, Role
from disputes.letters import decisions_of
from disputes.models import Dispute, Line, Verdict
from disputes.operations import resolving, review
from disputes.operations.outcomes import try_resolving
from disputes.views.forms import EditionForm, catch_up, reason_field, refusals_and_news
from disputes.views.review.steps import shown_dispute
from disputes.workflow import Resolution
from web.forms import LongTextField, bound
from web.pages import Request, page


class LinesForm(EditionForm):
    resources = forms.MultipleChoiceField(
        label="Lines",
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": "Pick at least one line."},
    )
    outcome = forms.ChoiceField(choices=[("grant", "Grant"), ("deny", "Deny")], widget=forms.RadioSelect)
    reason = LongTextField(
        required=False, help_text="A denial needs one. The QSE will read it in the letter."
    )

    def __init__(self, dispute: Dispute, **options: Any) -> None:
        super().__init__(initial={"edition": dispute.edition}, **options)
        codes = Line.objects.filter(revision=dispute.filed_id).values_list("resource", "resource")
        self.fields["resources"].choices = list(codes)  # type: ignore[attr-defined]


class ResolveForm(EditionForm):
    seen_cents = forms.IntegerField(widget=forms.HiddenInput, required=False)
    reasons = reason_field("Reasons for the decision")


class InvoiceResolveForm(EditionForm):
    resolution = forms.ChoiceField(choices=Resolution.choices, widget=forms.RadioSelect)
    correction = LongTextField(
        label="Data to correct", required=False, help_text="A grant names it, for settlements staff to load."
    )
    reasons = reason_field("Reasons for the decision")


@page(Role.REVIEWER)
@require_POST
def take_up(request: Request, dispute_id: int) -> HttpResponse:
    review.take_up(dispute_id, by=request.user)
    messages.success(request, "The dispute is open, and the QSE has been told.")
    return redirect("review:dispute", dispute_id)


@page(Role.REVIEWER)
def decide_lines(request: Request, dispute_id: int) -> HttpResponse:
    """The dispute's page posts here, so this page is seen only when something needs mending."""
    dispute = shown_dispute(request.user, dispute_id)
    form = bound(request, LinesForm, dispute=dispute)
    if form.is_valid():
        with refusals_and_news(form):
            given = dict(form.cleaned_data)
            granted = given.pop("outcome") == "grant"
            review.decide_lines(dispute_id, **given, granted=granted, by=request.user)
            what = f"{'Granted' if granted else 'Denied'}: {', '.join(given['resources'])}"
            messages.success(request, f"{what}. Nothing takes effect until the dispute is resolved.")
            return redirect("review:dispute", dispute_id)
    return _page(request, "review/step.html", dispute, form, title="Grant or deny lines", submit="Save")


@page(Role.REVIEWER)
def resolve(request: Request, dispute_id: int) -> HttpResponse:
    dispute = shown_dispute(request.user, dispute_id)
    if dispute.is_of_invoice:
        return _resolve_invoice_dispute(request, dispute)
    try:
        outcome = try_resolving(dispute, by=request.user)
    except Refused as refusal:
        form = bound(request, ResolveForm, initial={"edition": dispute.edition})
        return _page(request, "review/resolve.html", dispute, form, refusal=refusal)
    cents = outcome.verdict.granted_cents
    form = bound(request, ResolveForm, initial={"edition": dispute.edition, "seen_cents": cents})
    if form.is_valid():
        catch_up(form, "seen_cents", cents)
        with refusals_and_news(form):
            return _resolved(request, resolving.resolve(dispute_id, **form.cleaned_data, by=request.user))
    shown = {**vars(outcome), "needs_second": resolving.needs_second_reviewer(outcome.verdict)}
    return _page(request, "review/resolve.html", dispute, form, **shown)


@page(*SEES_FILED_WORK)
def proposal(request: Request, dispute_id: int) -> HttpResponse:
    dispute = shown_dispute(request.user, dispute_id)
    if (verdict := dispute.proposed) is None:
        messages.warning(request, "No decision on this dispute is waiting for a second reviewer.")
        return redirect("review:dispute", dispute_id)
    form = bound(request, EditionForm, initial={"edition": dispute.edition})
    if form.is_valid():
        with refusals_and_news(form):
            return _resolved(request, resolving.agree(dispute_id, **form.cleaned_data, by=request.user))
    shown = {"verdict": verdict, "decisions": decisions_of(verdict)}
    is_reviewer = request.user.has_role(Role.REVIEWER)
    return _page(request, "review/proposal.html", dispute, form, **shown, is_reviewer=is_reviewer)


def _resolve_invoice_dispute(request: Request, dispute: Dispute) -> HttpResponse:
    form = bound(request, InvoiceResolveForm, initial={"edition": dispute.edition})
    if form.is_valid():
        with refusals_and_news(form):
            verdict = resolving.resolve_invoice_dispute(dispute.pk, **form.cleaned_data, by=request.user)
            return _resolved(request, verdict)
    lead = (
        "The QSE gets a decision letter. A grant pays nothing by itself: once the data is corrected, "
        "the next run bills the difference."
    )
    title = "Resolve the dispute"
    return _page(request, "review/step.html", dispute, form, title=title, submit=title, lead=lead)


def _resolved(request: Request, verdict: Verdict) -> HttpResponse:
    told = (
        "It takes effect when a second reviewer agrees."
        if verdict.dispute.proposed_id
        else "The QSE has been told."
    )
    messages.success(request, f"{verdict.get_resolution_display()}. {told}")
    return redirect("review:dispute", verdict.dispute_id)


def _page(request: Request, template: str, dispute: Dispute, form: forms.Form, **more: Any) -> HttpResponse:
    cancel = reverse("review:dispute", args=[dispute.pk])
    return render(request, template, {"dispute": dispute, "form": form, "cancel": cancel, **more})
