"""The deals, worst first, and one of them beside its invoice, where a reviewer verifies it or rules on it."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from accounts.access import require
from accounts.errors import Refused
from accounts.roles import SEES_FILED_WORK, Role
from disputes.deals.queries import terms_of, versions
from disputes.review.invoice_figures import ruling_at_invoice
from disputes.review.operations.verifying import verify_deals
from disputes.review.queries import filed_deals
from disputes.review.queries.invoice_check import DEALS_ON_A_PAGE, InvoiceCheck, invoice_check
from disputes.review.queries.workspace import workspace_of
from disputes.review.views.deals import ruling_step
from disputes.review.views.workspace.frame import back, tab
from disputes.review.views.workspace.verifying import verifying_step
from disputes.tracing.comparison import comparison_of, places_of, steps_among
from disputes.tracing.queries import files_of
from disputes.tracing.support import supports_of
from disputes.tracing.viewer import viewer_of
from web import wording
from web.forms import bound, ids_among, refusals_on
from web.pages import Request, page
from web.shown import confirming

# With more, the effect of a ruling takes too long to calculate before anyone asks for it.
MOST_DEALS_PRICED_IN_PASSING = 300
GONE = "No live dispute in this event draws on that version of the deal now."


@page(*SEES_FILED_WORK)
def deals(request: Request, dispute_id: int) -> HttpResponse:
    """The query string names a `deal` or a `purchase`, and says what the viewer shows."""
    workspace = workspace_of(request.user, dispute_id)
    check = invoice_check(request.user, workspace)
    asked = max(ids_among([request.GET.get("deal", "")]), default=None)
    if request.method == "POST":
        require(request.user, Role.REVIEWER)
        if asked not in check.states:
            raise Refused(GONE)
    elif asked and asked not in check.states:
        messages.warning(request, GONE)
    version_id = asked if asked in check.states else next(iter(check.order), None)
    context = _list(check, version_id)
    if purchase := check.purchases.get(request.GET.get("purchase", "")):
        files, cited = files_of(request.user, check.tracing), purchase.found.citations
        context |= {"purchase": purchase, "places": places_of(cited, files)}
        context["viewer"] = viewer_of(request, files, cited)
    elif version_id:
        # The page's own links and forms must stay with this deal, though another may become the worst.
        query = request.GET.copy()
        query["deal"] = str(version_id)
        request.GET = query  # type: ignore[assignment]
        context |= _deal(request, check, version_id)
        if done := context.get("done"):
            messages.success(request, done)
            return redirect(f"{request.path}?{query.urlencode()}")
    return tab(request, workspace, "deals", context)


@page(Role.REVIEWER)
@require_POST
def verify_matches(request: Request, dispute_id: int) -> HttpResponse:
    by, workspace = request.user, workspace_of(request.user, dispute_id)
    check, qse = invoice_check(by, workspace), workspace.opened_from.qse
    form = bound(request, forms.Form)
    confirming(form, check.facts)
    if form.is_valid():
        supports, shown = supports_of(qse.pk, workspace.versions), set(check.matching)
        digests = {pk: each.digest for pk, each in supports.items() if pk in shown and each.is_traced}
        with refusals_on(form):
            count = len(verify_deals(qse, digests, by=by))
            messages.success(request, f"Verified {wording.counted(count, 'deal')}.")
    return back(request, workspace, form)


def _list(check: InvoiceCheck, version_id: int | None) -> dict[str, Any]:
    """The page of the list that has this deal."""
    at = check.order.index(version_id) if version_id else 0
    shown = Paginator(check.order, DEALS_ON_A_PAGE).page(at // DEALS_ON_A_PAGE + 1)
    rows, verifying_all = check.rows(list(shown)), forms.Form(auto_id=False)
    confirming(verifying_all, check.facts)
    return {
        "check": check,
        "page": shown,
        "flagged_rows": [each for each in rows if each.flags],
        "other_rows": [each for each in rows if not each.flags],
        "earlier": check.order[: shown.start_index() - 1][-1:],
        "later": check.order[shown.end_index() :][:1],
        "verifying_all": verifying_all,
    }


def _deal(request: Request, check: InvoiceCheck, version_id: int) -> dict[str, Any]:
    """With `done`, if a form was sent and saved."""
    by, version = request.user, filed_deals.filed_version(request.user, version_id)
    support = supports_of(version.deal.qse_id, versions(by).filter(pk=version_id)).get(version_id)
    if support is None:
        raise Refused(GONE)
    files, tied = files_of(by, check.tracing), list(filed_deals.evidence_for(by, version))
    comparison = comparison_of(support.trace, files)
    viewer = viewer_of(request, files, comparison.citations, [each.pk for each in tied])
    flags, ruling = check.flags.get(version_id), check.rulings.get(version_id)
    context = {
        "version": version,
        "support": support,
        "comparison": comparison,
        "viewer": viewer,
        "flags": flags,
        "in_force": ruling,
        "steps": steps_among(check.order, version_id, "?deal={}".format),
        "next_flagged": next((each for pk, each in check.flags.items() if pk != version_id), None),
    }
    if not by.has_role(Role.REVIEWER):
        return context
    is_verifying = "how" in request.POST
    is_ruling = request.method == "POST" and not is_verifying
    context |= verifying_step(
        request, version, support, viewer, check.tracing, tied, ruling=ruling, is_sent=is_verifying
    )
    is_asked = "at" in request.GET
    offers = bool(flags or is_asked) and not (ruling or support.verification or "done" in context)
    if offers and len(check.states) > MOST_DEALS_PRICED_IN_PASSING and not is_asked:
        offers = False
        context["has_figures"] = ruling_at_invoice(terms_of(version), support.match) is not None
    return ruling_step(request, version, is_sent=is_ruling, at_invoice=offers) | context
