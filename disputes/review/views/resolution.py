"""Granting or denying a dispute's lines, resolving it, and agreeing to that as the second reviewer."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts.errors import Refused
from accounts.models import User
from accounts.roles import SEES_FILED_WORK, Role
from disputes.claims.estimates import estimate_lines
from disputes.claims.line_inputs import workpapers_of
from disputes.lifecycle.forms import QSE_READS, confirming_dispute, given
from disputes.models import Dispute, Verdict
from disputes.responses.letters import decisions_of
from disputes.review import slips
from disputes.review.draft_verdict import try_resolving
from disputes.review.operations import resolution
from disputes.review.operations.second_review import agree
from disputes.review.queries.disputes import filed_dispute
from disputes.workflow import Resolution
from jobs import mail
from settlement.rules.money import Cents
from web import wording
from web.cautions import heeded
from web.forms import LongTextField, bound, refusals_on
from web.pages import Request, page, redirect_saying


class LinesForm(forms.Form):
    resources = forms.MultipleChoiceField(
        label="Lines",
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": "Select at least one line."},
    )
    outcome = forms.ChoiceField(choices=[("grant", "Grant"), ("deny", "Deny")], widget=forms.RadioSelect)
    reason = LongTextField(
        required=False, help_text="A denial needs one. The QSE will read it in the letter."
    )

    def __init__(
        self, dispute: Dispute, by: User, amounts: Mapping[str, Cents | None], **options: Any
    ) -> None:
        """`amounts` are by Resource, with ERCOT's values."""
        super().__init__(**options)
        shown = {
            code: "not known" if cents is None else wording.money(cents) for code, cents in amounts.items()
        }
        choices = [(code, f"{code}: {amount}") for code, amount in shown.items()]
        self.fields["resources"].choices = choices  # type: ignore[attr-defined]
        confirming_dispute(self, dispute, by, shown)


class ResolveForm(forms.Form):
    reasons = LongTextField(label="Reasons for the decision", help_text=QSE_READS)


class InvoiceResolveForm(forms.Form):
    resolution = forms.ChoiceField(choices=Resolution.choices, widget=forms.RadioSelect)
    correction = LongTextField(
        label="Data to correct", required=False, help_text="A grant names it, for settlements staff to load."
    )
    reasons = LongTextField(label="Reasons for the decision", help_text=QSE_READS)


@page(Role.REVIEWER)
def decide_lines(request: Request, dispute_id: int) -> HttpResponse:
    """The dispute's page posts here, so this page is seen only when something needs fixing."""
    dispute = filed_dispute(request.user, dispute_id)
    approved = [] if dispute.is_of_invoice else estimate_lines(workpapers_of(dispute).approved())
    amounts = {each.inputs.claim.resource: each.cents for each in approved}
    form = bound(request, LinesForm, dispute=dispute, by=request.user, amounts=amounts)
    if form.is_valid():
        with refusals_on(form):
            values = given(form)
            granted = values.pop("outcome") == "grant"
            resolution.decide_lines(
                dispute_id, **values, granted=granted, change_count=dispute.change_count, by=request.user
            )
            what = f"{'Granted' if granted else 'Denied'}: {', '.join(values['resources'])}"
            done = f"{what}. Nothing takes effect until the dispute is resolved."
            return redirect_saying(request, done, "review:dispute", dispute_id)
    return _page(
        request, "disputes/review/action.html", dispute, form, title="Grant or deny lines", submit="Save"
    )


@page(Role.REVIEWER)
def resolve(request: Request, dispute_id: int) -> HttpResponse:
    dispute = filed_dispute(request.user, dispute_id)
    if dispute.is_of_invoice:
        return _resolve_invoice_dispute(request, dispute)
    by = request.user
    form = bound(request, ResolveForm)
    try:
        draft = try_resolving(dispute, by=by)
    except Refused as refusal:
        return _page(request, "disputes/review/resolve.html", dispute, form, refusal=refusal)
    cents, needs_second = draft.verdict.granted_cents, resolution.needs_second_reviewer(draft.verdict)
    facts = {
        "Resolution": draft.verdict.get_resolution_display(),
        "Granted": wording.money(cents),
        "Taking effect": "when a second reviewer agrees" if needs_second else "at once",
    }
    facts |= {each.line.resource_id: wording.money(each.granted_cents) for each in draft.decisions}
    confirming_dispute(form, dispute, by, facts)
    if heeded(form, slips.of_decisions(draft.decisions)) and form.is_valid():
        with refusals_on(form):
            seen = {"change_count": dispute.change_count, "seen_cents": cents}
            return _resolved(request, resolution.resolve(dispute_id, **given(form), **seen, by=by))
    return _page(
        request, "disputes/review/resolve.html", dispute, form, **vars(draft), needs_second=needs_second
    )


@page(*SEES_FILED_WORK)
def proposal(request: Request, dispute_id: int) -> HttpResponse:
    dispute = filed_dispute(request.user, dispute_id)
    if (verdict := dispute.proposed) is None:
        messages.warning(request, "No decision on this dispute is waiting for a second reviewer.")
        return redirect("review:dispute", dispute_id)
    form = bound(request, forms.Form)
    confirming_dispute(form, dispute, request.user)
    decisions = decisions_of(verdict)
    if heeded(form, slips.of_decisions(decisions)) and form.is_valid():
        with refusals_on(form):
            return _resolved(request, agree(dispute_id, change_count=dispute.change_count, by=request.user))
    shown = {"verdict": verdict, "decisions": decisions}
    is_reviewer = request.user.has_role(Role.REVIEWER)
    return _page(request, "disputes/review/proposal.html", dispute, form, **shown, is_reviewer=is_reviewer)


def _resolve_invoice_dispute(request: Request, dispute: Dispute) -> HttpResponse:
    form = bound(request, InvoiceResolveForm)
    confirming_dispute(form, dispute, request.user)
    if form.is_valid():
        with refusals_on(form):
            verdict = resolution.resolve_invoice_dispute(
                dispute.pk, **given(form), change_count=dispute.change_count, by=request.user
            )
            return _resolved(request, verdict)
    lead = (
        "The QSE gets a decision letter. A grant pays nothing by itself: once the data is corrected, "
        "the next run bills the difference."
    )
    title = "Resolve the dispute"
    return _page(request, "disputes/review/action.html", dispute, form, title=title, submit=title, lead=lead)


def _resolved(request: Request, verdict: Verdict) -> HttpResponse:
    told = (
        "It takes effect when a second reviewer agrees."
        if verdict.dispute.proposed_id
        else mail.if_sent("The QSE has been told.")
    )
    done = f"{verdict.get_resolution_display()}. {told}"
    return redirect_saying(request, done, "review:dispute", verdict.dispute_id)


def _page(request: Request, template: str, dispute: Dispute, form: forms.Form, **more: Any) -> HttpResponse:
    cancel = reverse("review:dispute", args=[dispute.pk])
    return render(request, template, {"dispute": dispute, "form": form, "cancel": cancel, **more})
