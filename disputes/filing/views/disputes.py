"""A QSE's disputes: each as it was filed, and as it would be amended."""

from typing import Any

import django_filters
import django_tables2 as tables
from django import forms
from django.contrib import messages
from django.db.models import F
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.functional import lazy

from accounts import clock
from accounts.models import Qse, User
from accounts.roles import CLAIMANTS, QSE_ROLES, Role
from disputes.claims.drafts import drafts_of
from disputes.claims.estimates import estimate_lines
from disputes.claims.operations import drafting
from disputes.deals.queries import drawn_on
from disputes.filing.facts import CONTACT_AND_REASONS, facts_of_dispute, facts_of_draft, facts_of_lines
from disputes.filing.forms import ContactAndReasonsForm
from disputes.filing.operations import filing
from disputes.filing.queries import own_dispute
from disputes.filing.signing import Entry
from disputes.lifecycle.deadlines import FilingDeadlines
from disputes.lifecycle.moves import require_move
from disputes.lifecycle.queries import disputes, moves_open_to, stages_here, timeline
from disputes.models import Dispute
from disputes.tracing.views.notice import notice_of
from disputes.workflow import AMENDABLE, TO_BE_FILED, Stage, moves_into
from web import wording
from web.forms import ReasonForm, bound, refusals_on
from web.lists import ONE_LINE, DayColumn, DayFilter, MoneyColumn, list_page
from web.pages import Request, qse_page
from web.phrases import phrase
from web.shown import confirming, editing


class DisputeTable(tables.Table):
    reference = tables.Column("Dispute", empty_values=(), order_by="number", linkify=True, attrs=ONE_LINE)
    operating_day = DayColumn("Operating Day", default="An invoice")
    status = tables.Column("Status", order_by="stage")
    stage = tables.Column("Stage")
    filed_at = DayColumn(lazy(phrase, str)("Filed"))
    claimed = MoneyColumn("Claimed", accessor="filed__claimed_cents")
    granted = MoneyColumn("Granted", accessor="verdict__granted_cents")
    export_headings = {"Stage": "Where it stands"}

    class Meta:
        empty_text = "No disputes yet. They appear here once they are drafted."

    def render_reference(self, value: str) -> str:
        return value or "Draft"

    def render_status(self, record: Dispute) -> str:
        return record.status.label


class DisputeFilter(django_filters.FilterSet):
    stage = django_filters.ChoiceFilter(
        label="Stage", choices=lambda: [(each, each.label) for each in stages_here()]
    )
    kind = django_filters.ChoiceFilter(label="Kind", choices=Dispute.Kind.choices)
    since = DayFilter("operating_day", "gte", label="Days from")
    until = DayFilter("operating_day", "lte", label="Days until")


@qse_page(*QSE_ROLES)
def dispute_list(request: Request, qse: Qse) -> HttpResponse:
    rows = disputes(request.user).filter(qse=qse).select_related("filed", "verdict").defer("filed__canonical")
    rows = rows.order_by(F("operating_day").desc(nulls_first=True), "-id")
    context = {"qse": qse, "is_claimant": request.user.has_role(*CLAIMANTS, qse=qse)}
    return list_page(
        request,
        "disputes/filing/disputes.html",
        rows,
        DisputeTable,
        DisputeFilter,
        name="disputes",
        context=context,
    )


@qse_page(*CLAIMANTS)
def dispute(request: Request, qse: Qse, dispute_id: int) -> HttpResponse:
    shown = own_dispute(request.user, qse, dispute_id)
    context = {
        "qse": qse,
        "dispute": shown,
        "moves": moves_open_to(request.user, shown),
        "is_officer": request.user.has_role(Role.QSE_OFFICER, qse=qse),
        "rejection": timeline(request.user, shown).filter(move__in=moves_into(Stage.REJECTED)).last(),
        "revisions": shown.revisions.select_related("signature").defer("canonical").order_by("-number"),
        "exhibits": shown.filed.exhibits.select_related("evidence__document").order_by("evidence")
        if shown.filed
        else (),
    }
    return render(
        request,
        "disputes/filing/dispute.html",
        context | _as_filed(request.user, shown) | _as_drafted(request.user, qse, shown),
    )


@qse_page(*CLAIMANTS)
def details(request: Request, qse: Qse, dispute_id: int) -> HttpResponse:
    shown = own_dispute(request.user, qse, dispute_id)
    form = bound(
        request, ContactAndReasonsForm, initial={name: getattr(shown, name) for name in CONTACT_AND_REASONS}
    )
    editing(form)
    if form.is_valid():
        with refusals_on(form):
            given = {name: form.cleaned_data[name] for name in CONTACT_AND_REASONS}
            drafting.describe_dispute(shown.pk, **given, by=request.user)
            messages.success(request, f"Saved. {phrase('once_signed')}")
            return redirect(_page_of(shown))
    context = {
        "title": f"Contact and reasons of the {shown}",
        "form": form,
        "submit": "Save",
        "cancel": _page_of(shown),
    }
    return render(request, "web/form_page.html", context)


@qse_page(Role.QSE_OFFICER)
def withdraw(request: Request, qse: Qse, dispute_id: int) -> HttpResponse:
    shown = own_dispute(request.user, qse, dispute_id)
    form = bound(request, ReasonForm, hint=phrase("withdrawal_reason"))
    require_move(shown, "withdraw", request.user)
    facts = facts_of_dispute(shown)
    confirming(form, facts)
    if form.is_valid():
        with refusals_on(form):
            filing.withdraw(
                shown.pk, reason=form.cleaned_data["reason"], change_count=shown.change_count, by=request.user
            )
            messages.success(request, f"Dispute {shown.reference} is withdrawn.")
            return redirect(_page_of(shown))
    deadlines = FilingDeadlines(qse)
    too_late = deadlines.why_too_late(shown.day, clock.today())
    lead = f"{phrase('on_withdrawal')} "
    if too_late:
        lead += f"You will not be able to file it again. {too_late}"
    else:
        lead += f"You can file it again until {wording.day(deadlines.deadline(shown.day))}."
    context = {"title": f"Withdraw {shown}?", "lead": lead, "form": form, "submit": "Withdraw the dispute"}
    return render(
        request, "disputes/filing/confirm.html", context | {"facts": facts, "cancel": _page_of(shown)}
    )


@qse_page(*CLAIMANTS)
def discard(request: Request, qse: Qse, dispute_id: int) -> HttpResponse:
    shown = own_dispute(request.user, qse, dispute_id)
    if shown.stage != Stage.DRAFT:
        raise Http404
    (draft,), form = drafts_of(qse, [shown]), bound(request, forms.Form)
    confirming(form, facts_of_draft(draft))
    if form.is_valid():
        with refusals_on(form):
            drafting.discard_draft(shown.pk, digest=draft.digest, by=request.user)
            messages.success(request, "The draft is discarded.")
            return redirect("filing:disputes", qse.pk)
    context = {
        "title": f"Discard the draft for {wording.day(shown.day)}?",
        "lead": "Its lines are removed, with their charging costs, records and notes. Deals and files stay.",
        "facts": facts_of_lines(draft),
        "form": form,
        "submit": "Discard the draft",
        "cancel": _page_of(shown),
    }
    return render(request, "disputes/filing/confirm.html", context)


def _page_of(dispute: Dispute) -> str:
    return reverse("filing:dispute", args=[dispute.qse_id, dispute.pk])


def _as_filed(by: User, dispute: Dispute) -> dict[str, Any]:
    if dispute.filed is None:
        return {}
    decided = dispute.verdict.decisions.select_related("line") if dispute.verdict else ()
    decisions = {each.line.resource_id: each for each in decided}
    return {
        "lines": [(line, decisions.get(line.resource_id)) for line in dispute.filed.lines.all()],
        "deals": drawn_on(by, dispute.filed),
    }


def _as_drafted(by: User, qse: Qse, dispute: Dispute) -> dict[str, Any]:
    """With an `entry` if there is something to sign."""
    deadlines = FilingDeadlines(qse)
    context: dict[str, Any] = {
        "deadline": deadlines.deadline(dispute.day),
        "too_late": deadlines.why_too_late(dispute.day, clock.today()),
        "is_to_be_filed": dispute.stage in TO_BE_FILED,
        "can_change": dispute.stage in TO_BE_FILED | AMENDABLE,
    }
    if context["can_change"]:
        (draft,) = drafts_of(qse, [dispute])
        context["notice"] = notice_of(by, qse, [draft])
        if context["is_to_be_filed"] or not draft.is_signed:
            context["entry"] = Entry(draft, estimate_lines(draft.inputs, private_to=qse))
    return context
