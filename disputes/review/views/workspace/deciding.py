"""Deciding many days at once, and agreeing to that as the second reviewer. Each is all or nothing."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.http import HttpResponse

from accounts.access import require
from accounts.errors import Refused
from accounts.roles import SEES_FILED_WORK, Role
from disputes.claims.signed_format import sha256
from disputes.lifecycle.forms import ERCOT_ONLY, QSE_READS
from disputes.models import Verdict
from disputes.responses.letters import decisions_of
from disputes.review import slips
from disputes.review.draft_verdict import DraftVerdict, try_deciding
from disputes.review.operations import resolution, second_review
from disputes.review.queries.workspace import Workspace, flags_proposed, workspace_of
from disputes.review.views.workspace.frame import OUT_OF_TURN, DaysForm, seen, tab
from disputes.workflow import Stage
from jobs import mail
from web import wording
from web.cautions import heeded
from web.forms import LongTextField, bound, refusals_on
from web.pages import Request, page, redirect_saying

HAS_MOVED = "The account is not the one that you last saw. Check it, and decide again."


class DecideForm(DaysForm):
    denied = forms.MultipleChoiceField(label="Lines to deny", required=False, error_messages=OUT_OF_TURN)
    denial = LongTextField(label="Why they are denied", required=False, help_text=QSE_READS)
    reasons = LongTextField(label="Reasons for the decision", help_text=QSE_READS)

    def __init__(self, workspace: Workspace, **options: Any) -> None:
        super().__init__(workspace.decidable, workspace, **options)
        self._lines = {
            f"{each.pk}:{code}": (each.pk, code, line.granted is False)
            for each in self.offered
            for code, line in workspace.lines[each.pk].items()
        }
        self._units = workspace.units
        self.fields["denied"].choices = [(key, key) for key in self._lines]  # type: ignore[attr-defined]
        self.initial.setdefault("denied", [key for key, (*_, is_denied) in self._lines.items() if is_denied])

    @property
    def boxes(self) -> list[tuple[str, list[tuple[Any, str, bool]]]]:
        """For each unit and day: the dispute, its box's value if it has a line, and if that is checked."""
        checked = set(self["denied"].value())
        keys = {code: [(each, f"{each.pk}:{code}") for each in self.offered] for code in self._units}
        return [
            (code, [(each, key if key in self._lines else "", key in checked) for each, key in row])
            for code, row in keys.items()
        ]

    def outcomes(self, denial: str) -> dict[int, dict[str, tuple[bool, str]]]:
        """Of the lines that it changes. One that was denied before keeps the reason given then."""
        checked, outcomes = set(self["denied"].value()), dict[int, dict[str, tuple[bool, str]]]()
        for key, (pk, code, was_denied) in self._lines.items():
            if (key in checked) != was_denied:
                outcomes.setdefault(pk, {})[code] = (True, "") if was_denied else (False, denial)
        return outcomes

    def clean(self) -> None:
        changed = (self.outcomes("").get(each.pk, {}) for each in self.chosen)
        if any(not granted for day in changed for granted, _ in day.values()) and not self.cleaned_data.get(
            "denial"
        ):
            self.add_error("denial", "Say why these lines are denied.")


class AgreeForm(DaysForm):
    reason = LongTextField(label="To cancel it, say why", required=False, help_text=ERCOT_ONLY)


@page(Role.REVIEWER)
def decide(request: Request, dispute_id: int) -> HttpResponse:
    by, workspace = request.user, workspace_of(request.user, dispute_id)
    form, context = _decide_form(request, workspace), dict[str, Any]()
    try:
        drafts = try_deciding(form.chosen, form.outcomes(form["denial"].value() or "Denied."), by=by)
    except Refused as refusal:
        drafts, context["refusal"] = [], refusal
    account = sha256(repr([(each.verdict.dispute_id, _amounts(each)) for each in drafts]))
    if form.is_bound and drafts and request.POST.get("account", account) != account:
        form.add_error(None, HAS_MOVED)
    if drafts and heeded(form, _warnings(workspace, drafts)) and form.is_valid():
        with refusals_on(form):
            verdicts = resolution.decide_days(
                seen(form.chosen),
                reasons=form.cleaned_data["reasons"],
                outcomes=form.outcomes(form.cleaned_data["denial"]),
                seen_cents={each.verdict.dispute_id: each.verdict.granted_cents for each in drafts},
                by=by,
            )
            return redirect_saying(request, _decided(verdicts), "review:workspace", dispute_id)
    context |= {"form": form, "account": account, **_totals(drafts)}
    context["needs_second"] = any(resolution.needs_second_reviewer(each.verdict) for each in drafts)
    return tab(request, workspace, "decide", context)


@page(*SEES_FILED_WORK)
def proposal(request: Request, dispute_id: int) -> HttpResponse:
    by, workspace = request.user, workspace_of(request.user, dispute_id)
    if request.method == "POST":
        require(by, Role.REVIEWER)
    form = bound(request, AgreeForm, offered=workspace.proposed, workspace=workspace, by=by)
    drafts = [
        DraftVerdict(each.proposed, list(decisions_of(each.proposed)))
        for each in form.offered
        if each.proposed
    ]
    is_setting_aside = "set_aside" in request.POST
    warnings = [] if is_setting_aside else slips.of_decisions(d for each in drafts for d in each.decisions)
    if heeded(form, warnings) and form.is_valid():
        with refusals_on(form):
            if is_setting_aside:
                second_review.disagree.on_days(seen(form.chosen), reason=form.cleaned_data["reason"], by=by)
                done = "The proposed decision is canceled."
            else:
                done = _decided(second_review.agree_to_days(seen(form.chosen), by=by))
            return redirect_saying(request, done, "review:workspace", dispute_id)
    context = {"form": form, "is_own": all(each.verdict.by_id == by.pk for each in drafts), **_totals(drafts)}
    return tab(request, workspace, "proposal", context | {"flagged": flags_proposed(workspace)})


def _decide_form(request: Request, workspace: Workspace) -> DecideForm:
    """A day in ADR, or whose exceptions were rejected, is decided again only if the reviewer chooses it."""
    if "show" not in request.POST:
        days = [each.pk for each in workspace.decidable if each.stage == Stage.IN_REVIEW]
        return bound(request, DecideForm, workspace=workspace, by=request.user, initial={"days": days})
    typed: dict[str, Any] = {name: request.POST.get(name, "") for name in ("denial", "reasons")}
    typed |= {name: request.POST.getlist(name) for name in ("days", "denied")}
    return DecideForm(workspace, by=request.user, initial=typed)


def _amounts(draft: DraftVerdict) -> list[object]:
    return [draft.verdict.resolution, *((each.granted, each.granted_cents) for each in draft.decisions)]


def _warnings(workspace: Workspace, drafts: Sequence[DraftVerdict]) -> list[str]:
    decisions = [(each.verdict.dispute_id, decision) for each in drafts for decision in each.decisions]
    granted = {(pk, each.line.resource_id) for pk, each in decisions if each.granted}
    flagged = [each.name for each in workspace.flags if not granted.isdisjoint(each.lines)]
    waiting = (
        [f"Flags are still open on {wording.some_of(flagged)}. Granting answers them."] if flagged else []
    )
    return waiting + slips.of_decisions(each for _, each in decisions)


def _totals(drafts: Sequence[DraftVerdict]) -> dict[str, Any]:
    claimed = sum(each.verdict.revision.claimed_cents for each in drafts)
    granted = sum(each.verdict.granted_cents for each in drafts)
    return {"drafts": drafts, "claimed": claimed, "granted": granted, "difference": granted - claimed}


def _decided(verdicts: Sequence[Verdict]) -> str:
    days = wording.counted(len(verdicts), "day")
    cents = wording.money(sum(each.granted_cents for each in verdicts))
    if verdicts[0].dispute.proposed_id:
        return f"Proposed {cents} for {days}. It takes effect when a second reviewer agrees."
    return f"Decided {days}, granting {cents}. {mail.if_sent('The QSE has been told, in one letter.')}"
