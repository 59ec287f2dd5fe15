"""One deal, or one unlisted purchase, beside the page of its invoice."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.text import capfirst

from accounts.access import found
from accounts.models import Qse
from accounts.roles import CLAIMANTS
from disputes.deals.differences import deal_changes
from disputes.deals.queries import deals, filed_on, terms_of
from disputes.deals.terms import DealTerms
from disputes.evidence.queries import evidence
from disputes.models import Tracing
from disputes.tracing.comparison import Steps, comparison_of, places_of, steps_among
from disputes.tracing.corrections import as_invoiced
from disputes.tracing.operations import dismiss_purchase, take_back_dismissal, take_invoice_figures, tie_files
from disputes.tracing.purchases import purchases_of
from disputes.tracing.queries import own_tracing
from disputes.tracing.summary import IN_QUESTION
from disputes.tracing.ties import facts_of_ties, ties_to_offer
from disputes.tracing.viewer import viewer_of
from web import wording
from web.forms import LongTextField, bound, ids_among, refusals_on
from web.pages import Request, qse_page
from web.phrases import phrase
from web.shown import confirming


class DismissalForm(forms.Form):
    reason = LongTextField(
        label="Why is it not part of your claim?", help_text="ERCOT reads this once it has the file."
    )


@qse_page(*CLAIMANTS)
def deal(request: Request, qse: Qse, deal_id: int) -> HttpResponse:
    """A post takes the invoice's figures or, with `tie`, only ties the files in which the deal was found."""
    shown = found(deals(request.user), qse=qse, pk=deal_id)
    tracing, files = own_tracing(request.user, qse), evidence(request.user).filter(qse=qse)
    trace = tracing.traces.select_related("version__deal__qse").filter(version__deal=shown).first()
    if trace is None:
        messages.warning(request, "This deal is not checked against invoices, since it claims no fuel.")
        return redirect("deals:deal", qse.pk, shown.pk)
    comparison, terms = comparison_of(trace, files), terms_of(trace.version)
    parts = as_invoiced(terms, comparison.match, set(qse.deals.values_list("reference", flat=True)))
    changes, ties = _changes(terms, parts), ties_to_offer(tracing, [shown.pk])
    steps, form = _steps(request, tracing, ("deal", shown.pk)), bound(request, forms.Form)
    offer = {"What the invoice would change": f"“{'; '.join(changes) or 'nothing'}”"}
    confirming(form, {"The deal": f"version {trace.version.number}", **offer, **facts_of_ties(ties)})
    if form.is_valid():
        with refusals_on(form):
            if "tie" in request.POST:
                tie_files(qse, ties, by=request.user)
            elif parts:
                take_invoice_figures(trace.version, parts, by=request.user)
                is_filed = filed_on(request.user, shown).exists()
                then = f" {phrase('once_signed')}" if is_filed else ""
                messages.success(request, f"Saved {shown} with the invoice's figures.{then}")
            return redirect(f"{request.path}?step={steps.number}")
    tied = shown.evidence_links.values_list("evidence", flat=True)
    context = {
        "qse": qse,
        "comparison": comparison,
        "viewer": viewer_of(request, files, comparison.citations, tied),
        "steps": steps,
        "form": form,
        "changes": changes,
        "ties": ties,
        "next_in_question": tracing.traces.filter(IN_QUESTION)
        .exclude(pk=trace.pk)
        .select_related("version")
        .first(),
    }
    return render(request, "disputes/tracing/deal.html", context)


@qse_page(*CLAIMANTS)
def purchase(request: Request, qse: Qse, purchase: str) -> HttpResponse:
    tracing, files = own_tracing(request.user, qse), evidence(request.user).filter(qse=qse)
    shown = purchases_of(tracing).get(purchase)
    if shown is None:
        return no_longer_unlisted(request, qse)
    form = bound(request, forms.Form if shown.dismissal else DismissalForm)
    confirming(form, {"Why it is dismissed": f"“{shown.dismissal.reason}”"} if shown.dismissal else {})
    if form.is_valid():
        with refusals_on(form):
            if reason := form.cleaned_data.get("reason"):
                dismiss_purchase(qse, shown, reason=reason, by=request.user)
            else:
                take_back_dismissal(qse, shown, by=request.user)
            return redirect(request.path)
    context = {
        "form": form,
        "qse": qse,
        "purchase": shown,
        "places": places_of(shown.found.citations, files),
        "viewer": viewer_of(request, files, shown.found.citations),
        "steps": _steps(request, tracing, ("purchase", purchase)),
    }
    return render(request, "disputes/tracing/purchase.html", context)


def no_longer_unlisted(request: Request, qse: Qse) -> HttpResponse:
    messages.warning(request, "That purchase is no longer missing from your claim, so nothing was added.")
    return redirect("tracing:overview", qse.pk)


def _changes(terms: DealTerms, parts: list[DealTerms]) -> list[str]:
    if not parts:
        return []
    added = (
        f"A new deal, {part.reference}, for {wording.delivery(part.window)}: "
        f"{wording.number(part.quantity)} {part.unit} at ${wording.price(part.price)}"
        for part in parts[1:]
    )
    return [capfirst(each) for each in (*deal_changes(terms, parts[0]).split("; "), *added)]


def _steps(request: Request, tracing: Tracing, here: tuple[str, object]) -> Steps:
    """The deals to look at, then the unlisted purchases, then the deals that match.

    A deal that was just corrected keeps its `?step=`, so that Next leads on from where the person was.
    """
    ids = tracing.traces.values_list("version__deal", flat=True)
    every: list[tuple[str, object]] = [("deal", pk) for pk in ids.filter(IN_QUESTION)]
    every += [("purchase", key) for key in purchases_of(tracing)]
    every += [("deal", pk) for pk in ids.exclude(IN_QUESTION)]
    if step := max(ids_among(request.GET.getlist("step")), default=0):
        every = [each for each in every if each != here]
        every.insert(step - 1, here)
    return steps_among(
        every, here, lambda each: reverse(f"tracing:{each[0]}", args=[tracing.qse_id, each[1]])
    )
