"""Check the bill."""

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_POST

from accounts.models import Qse
from accounts.roles import CLAIMANTS
from disputes.bills import operations
from disputes.bills.comparison import ClaimedSpans, compare
from disputes.bills.forms import FiguresForm, InvoiceFileForm
from disputes.claims.spans import span_of
from disputes.filing.outstanding import page_on
from disputes.models import Bill
from web import wording
from web.cautions import heeded
from web.forms import bound, refusals_on
from web.pages import Request, form_page, qse_page, redirect_saying


@qse_page(*CLAIMANTS)
def bills(request: Request, qse: Qse) -> HttpResponse:
    span, form = span_of(request, qse), bound(request, InvoiceFileForm)
    if form.is_valid():
        with refusals_on(form):
            return _saved(request, *operations.load_bill(qse, form.cleaned_data["file"], by=request.user))
    context = {"qse": qse, "span": span, "form": form, "comparison": compare(qse, span.days, by=request.user)}
    return render(request, "disputes/bills/bills.html", context)


@qse_page(*CLAIMANTS)
def enter(request: Request, qse: Qse) -> HttpResponse:
    if not (days := span_of(request, qse).days):
        raise Http404
    form = bound(request, FiguresForm, days=days)
    if form.is_valid() and heeded(form, form.doubts()):
        with refusals_on(form):
            return _saved(request, *operations.record_bill(qse, form.terms(), by=request.user))
    lead = (
        f"Enter what this one invoice pays you for operating losses (OPLPAMT) of {wording.days(days)}, as "
        "positive amounts. Leave out its charges, and leave blank a day that it does not name."
    )
    cancel = page_on("bills:bills", qse, days[0])
    return form_page(request, form, "Enter an invoice", submit="Save, and compare", lead=lead, cancel=cancel)


@qse_page(*CLAIMANTS)
@require_POST
def take_back(request: Request, qse: Qse, bill_id: int) -> HttpResponse:
    bill = operations.take_back(qse, bill_id, by=request.user)
    back = reverse("bills:bills", args=[qse.pk]) + span_of(request, qse).query
    return redirect_saying(request, f"Removed {bill}. It no longer counts.", back)


def _saved(request: Request, bill: Bill, is_new: bool) -> HttpResponse:
    line = bill.lines.order_by("-is_payment", "pk")[0]
    done = f"Saved {bill}." if is_new else f"Invoice {bill.number} was here already, and counts once."
    return redirect_saying(
        request, done, page_on("bills:bills", bill.qse, ClaimedSpans(bill.qse).of(line, bill)[0])
    )
