"""Receipts that are typed one at a time, and the file of unpaid invoices to fill in."""

from collections.abc import Sequence

from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import redirect
from django.template.defaultfilters import pluralize
from django.urls import reverse

from accounts.roles import Role
from documents.downloads import download_bytes
from invoicing.payments import queries
from invoicing.payments.forms import ReceiptForm
from invoicing.payments.operations.cash import record_receipts
from invoicing.payments.receipts import RECEIPTS, Receipt, check_receipts
from settlement.rules.money import cents_text
from settlement.tables import csv_bytes, from_cells
from web import wording
from web.cautions import heeded
from web.forms import bound, refusals_on
from web.pages import Request, form_page, page


@page(Role.FINANCE)
def receipt(request: Request) -> HttpResponse:
    form = bound(request, ReceiptForm, initial=_suggested(request))
    if form.is_valid():
        with refusals_on(form):
            row = from_cells(RECEIPTS, {name: str(value) for name, value in form.cleaned_data.items()})
            (checked,) = check_receipts([row], by=request.user)
            if heeded(form, filter(None, [checked.doubt])):
                recorded = record_receipts([row], by=request.user)
                say_received(
                    request, [each for each in recorded if each.is_new], known=int(not recorded[0].is_new)
                )
                return redirect("payments:issue", checked.invoice.issue_id)
    back = reverse("payments:overview")
    return form_page(request, form, "Record a receipt", submit="Record the receipt", cancel=back)


@page(Role.FINANCE)
def template(request: Request) -> FileResponse:
    """A row for each unpaid invoice, to fill in or delete."""
    unpaid = queries.unpaid(request.user).order_by("number")
    rows = ((each.reference, cents_text(each.left), "", "", each.qse.code) for each in unpaid)
    return download_bytes("receipts.csv", csv_bytes([column.name for column in RECEIPTS.columns], rows))


def _suggested(request: Request) -> dict[str, str]:
    wanted = request.GET.get("invoice", "")
    for invoice in queries.unpaid(request.user) if wanted else ():
        if invoice.reference == wanted:
            return {"invoice": wanted, "amount": cents_text(invoice.left)}
    return {name: request.GET[name] for name in ("amount", "received_on", "reference") if name in request.GET}


def say_received(request: Request, new: Sequence[Receipt], *, known: int) -> None:
    if new:
        total = wording.money(sum(each.row.amount for each in new))
        whose = f", from {new[0].invoice.qse} on {new[0].invoice}" if len(new) == 1 else ""
        messages.success(request, f"Recorded {wording.counted(len(new), 'receipt')}: {total}{whose}.")
    if known:
        messages.warning(
            request, f"{known:,} {pluralize(known, 'was,were')} recorded already, and not again."
        )
