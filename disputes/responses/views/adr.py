"""A QSE prepares the contents of its request for ADR, and takes them away as a PDF."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import redirect, render

from accounts.access import found, require
from accounts.models import User
from accounts.roles import QSE_ROLES, SEES_FILED_WORK
from disputes.lifecycle.forms import given
from disputes.lifecycle.queries import disputes
from disputes.models import Dispute
from disputes.responses import adr
from disputes.responses.operations import decisions
from disputes.responses.views.responding import RESPONDERS, FilesForm
from disputes.workflow import MOVES
from documents.downloads import download
from settlement.rules.money import cents_text
from web import wording
from web.forms import DollarsField, LongTextField, bound, refusals_on
from web.pages import Request, page, redirect_saying
from web.shown import confirming

THOSE_CHARGED = "The QSEs that would be charged for the payment under Protocols section 6.8.3."


class StatementForm(FilesForm):
    relief = LongTextField(label=adr.CONTENTS["relief"], help_text="What you want ERCOT to do.")
    cents = DollarsField(
        label="Compensation requested, $", help_text="Beyond anything that is granted already."
    )
    reason = LongTextField(label="Grounds", help_text="In detail: the basis of each of your claims.")
    provisions = LongTextField(
        label=adr.CONTENTS["provisions"],
        help_text="Each Protocol section, statute, rule or agreement that you say ERCOT violated.",
    )
    other_parties = LongTextField(label=adr.CONTENTS["other_parties"], help_text="All of them, or “None”.")
    representative = LongTextField(
        label=adr.CONTENTS["representative"],
        help_text="Someone with authority to resolve the dispute: name, title, e-mail address and phone.",
    )
    field_order = ["relief", "cents", "reason", "provisions", "other_parties", "representative"]


@page(*RESPONDERS)
def prepare(request: Request, dispute_id: int) -> HttpResponse:
    by = request.user
    dispute = found(disputes(by), pk=dispute_id)
    require(by, *MOVES["start_adr"].roles(of_invoice=dispute.is_of_invoice), qse=dispute.qse)
    form: forms.Form = bound(request, StatementForm, initial=_known(by, dispute))
    if not form.is_bound and not adr.may_prepare(by, dispute):
        messages.warning(
            request, "“Prepare a request for ADR” is not possible at this dispute's current status."
        )
        return redirect(dispute)
    news = (
        decisions.NEW_DECISION if dispute.verdict else "The dispute was withdrawn after you opened this page."
    )
    confirming(form, {"_verdict": str(dispute.verdict_id)}, lambda _: news)
    if form.is_valid():
        with refusals_on(form):
            decisions.prepare_adr(dispute_id, **given(form), verdict_id=dispute.verdict_id, by=by)
            done = (
                f"Your statement is saved. ERCOT's own form must still arrive by {wording.day(dispute.due)}."
            )
            return redirect_saying(request, done, dispute)
    context = {"dispute": dispute, "form": form, "cancel": dispute.get_absolute_url()}
    return render(request, "disputes/responses/adr_form.html", context)


@page(*QSE_ROLES, *SEES_FILED_WORK)
def pdf(request: Request, dispute_id: int) -> FileResponse:
    return download(adr.latest_pdf(request.user, found(disputes(request.user), pk=dispute_id)))


def _known(by: User, dispute: Dispute) -> dict[str, Any]:
    """An event brings a dispute for each day, so the QSE's last statement is the start of its next."""
    if (verdict := dispute.verdict) is None:
        return {}
    known = {"other_parties": "" if dispute.is_of_invoice else THOSE_CHARGED}
    cents = max(0, verdict.revision.claimed_cents - verdict.granted_cents)
    own = adr.statements(by, dispute).last()
    alike = adr.all_statements(by).filter(event__dispute__qse=dispute.qse, event__dispute__kind=dispute.kind)
    if last := own or alike.last():
        known |= {name: text for name in adr.CONTENTS if (text := getattr(last, name))}
        known["reason"] = last.event.text
    return known | {"cents": cents_text(own.cents if own and own.cents is not None else cents)}
