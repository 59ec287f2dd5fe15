"""A QSE accepts or rejects the exceptions of a decision, for one day or many."""

from collections.abc import Callable, Sequence
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect

from accounts.access import found, require
from disputes.lifecycle.queries import disputes
from disputes.models import Dispute, Verdict
from disputes.responses.letters import decisions_of
from disputes.responses.operations import decisions
from disputes.responses.queries import decided_alike
from disputes.responses.views.responding import (
    OTHER_DAYS,
    RESPONDERS,
    FilesForm,
    offer_days,
    on_days,
    respond_on,
)
from disputes.workflow import MOVES, Stage
from web import wording
from web.forms import ReasonForm, bound
from web.pages import Request, View, page
from web.shown import Facts, confirming


class ObjectionForm(ReasonForm, FilesForm):
    field_order = ["reason"]

    def __init__(self, **options: Any) -> None:
        super().__init__(label="Your reasons", hint="", **options)


def _decision_page(
    move: str, operation: Callable[..., object], form_class: type[forms.Form], **words: str
) -> View:
    """On which the QSE responds to a decision, and to those of the days that stand as it does."""
    row = MOVES[move]

    @page(*RESPONDERS)
    def respond(request: Request, dispute_id: int) -> HttpResponse:
        dispute = found(disputes(request.user), pk=dispute_id)
        require(request.user, *row.roles(of_invoice=dispute.is_of_invoice), qse=dispute.qse)
        verdict, form = dispute.verdict, bound(request, form_class)
        if not form.is_bound and dispute.stage not in row.start:
            messages.warning(request, f"“{words['title']}” is not possible at this dispute's current status.")
            return redirect(dispute)
        alike = decided_alike(request.user, dispute) if dispute.stage in row.start else [dispute]
        offer_days(form, {each: _granted(each.verdict) for each in alike if each.verdict})
        _confirming_decisions(form, dispute, alike)
        act = on_days(operation, dispute, {each.pk: each.verdict_id for each in alike})
        if len(alike) > 1:
            shown: dict[str, Any] = {
                "alike": [(each, decisions_of(each.verdict)) for each in alike if each.verdict]
            }
        else:
            shown = {"verdict": verdict, "decisions": decisions_of(verdict) if verdict else ()}
        return respond_on(request, dispute, form, act, **words, submit=words["title"], **shown)

    return respond


def _granted(verdict: Verdict) -> str:
    return (
        f"{wording.money(verdict.granted_cents)} granted of {wording.money(verdict.revision.claimed_cents)}"
    )


def _confirming_decisions(form: forms.Form, dispute: Dispute, alike: Sequence[Dispute]) -> None:
    def news(shown: Facts) -> str:
        if shown.get("_verdict") == str(dispute.verdict_id):
            if shown.get("_stage") == dispute.stage:
                return OTHER_DAYS
            return f"The dispute moved to “{Stage(dispute.stage).label}” after you opened this page."
        return (
            decisions.NEW_DECISION
            if dispute.verdict_id
            else "The dispute was withdrawn after you opened this page."
        )

    others = {f"_verdict of {each.pk}": str(each.verdict_id) for each in alike if each != dispute}
    confirming(form, {"_verdict": str(dispute.verdict_id), "_stage": dispute.stage, **others}, news)


accept_exceptions = _decision_page(
    "accept_exceptions",
    decisions.accept_days,
    forms.Form,
    title="Accept the exceptions",
    lead="This settles the dispute as it was decided. You give up the rest, and cannot take it to ADR.",
    done="The exceptions are accepted.",
)
reject_exceptions = _decision_page(
    "reject_exceptions",
    decisions.reject_days,
    ObjectionForm,
    title="Reject the exceptions",
    lead="The part that was granted is still paid, and ERCOT looks again at the rest.",
    done="The exceptions are rejected, and ERCOT will look again.",
)
