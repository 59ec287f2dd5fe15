"""A storage unit's charging cost, any unit's O&M rate and a generator's heat rate, day by day."""

from dataclasses import replace
from datetime import date
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from accounts.models import Qse
from accounts.roles import CLAIMANTS
from disputes.claims.charging import cost_of, cost_per_mwh_discharged, dischargeable_mwh
from disputes.claims.forms import ChargingForm, CostsForm
from disputes.claims.operations.drafting import draft_claims, revise_lines
from disputes.claims.slips import cautions_about
from disputes.claims.spans import span_of
from disputes.claims.worksheet import own_cell, worksheet_of
from disputes.evidence.operations import add_evidence
from disputes.evidence.queries import evidence
from disputes.filing.facts import facts_of_line
from settlement.rules.money import round_cents
from web.cautions import heeded
from web.forms import bound, refusals_on
from web.pages import Request, qse_page
from web.shown import confirming


@qse_page(*CLAIMANTS)
def costs(request: Request, qse: Qse) -> HttpResponse:
    span = span_of(request, qse)
    cells = [cell for cell in worksheet_of(qse, span.days).cells if cell.figures_taken]
    codes = list(
        dict.fromkeys(cell.code for cell in sorted(cells, key=lambda c: (not c.resource.is_storage, c.code)))
    )
    code = request.GET.get("unit") or next(iter(codes), None)
    if code and code not in codes:
        raise Http404
    own = [cell for cell in cells if cell.code == code]
    form = bound(request, CostsForm, cells=own)
    if form.is_valid() and heeded(
        form, (said for cell, line in form.revised if line for said in cautions_about(cell, line))
    ):
        with refusals_on(form), transaction.atomic():
            revise_lines(qse, [(cell.entered, line) for cell, line in form.revised], by=request.user)
            if files := form.cleaned_data["evidence"]:
                claimed = draft_claims(qse, form.claimed, by=request.user)
                add_evidence(qse, files, disputes=claimed, by=request.user)
            messages.success(request, f"Saved the costs of {code}.")
            return redirect(request.get_full_path())
    drafted = [cell.dispute for cell in own if cell.drafted]
    context = {
        "qse": qse,
        "span": span,
        "codes": codes,
        "code": code,
        "form": form,
        "is_storage": any(cell.resource.is_storage for cell in own),
        "files": evidence(request.user).filter(links__dispute__in=drafted).distinct(),
    }
    return render(request, "disputes/claims/costs.html", context)


@qse_page(*CLAIMANTS)
def charging(request: Request, qse: Qse, day: date, code: str) -> HttpResponse:
    cell = own_cell(qse, day, code)
    if not cell.resource.is_storage:
        raise Http404
    claim, form = cell.entered, bound(request, ChargingForm)
    confirming(form, facts_of_line(replace(claim, om_rate=None, stated_cents=None, note="")))
    if form.is_valid():
        with refusals_on(form):
            if "forget" in request.POST:
                revise_lines(qse, [(claim, replace(claim, charging=()))], by=request.user)
                return redirect(request.path)
            records = form.records(cell, qse, request.user)
            calculated = replace(claim, charging=records, afc=cost_per_mwh_discharged(records))
            revise_lines(qse, [(claim, calculated)], by=request.user)
            messages.success(request, "Saved the records, and the charging cost that they give.")
            return redirect(request.path)
    context: dict[str, Any] = {"qse": qse, "cell": cell, "claim": claim, "form": form}
    if claim.charging:
        context |= {
            "cents": round_cents(cost_of(claim.charging)),
            "mwh_out": dischargeable_mwh(claim.charging),
            "afc": cost_per_mwh_discharged(claim.charging),
        }
    return render(request, "disputes/claims/charging.html", context)
