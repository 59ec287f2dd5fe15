from django import forms
from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import redirect, render
from django.template.defaultfilters import pluralize

from accounts import clock
from accounts.access import found
from accounts.roles import SEES_RUNS, Role
from documents.downloads import download_bytes
from invoicing.cash.payouts import Position, positions
from invoicing.operations.cash import record_payouts
from invoicing.proposal import BANK_DETAILS
from invoicing.queries import cash
from settlement.rules.money import cents_text
from settlement.tables import csv_bytes
from web import wording
from web.forms import DayField, bound, posted_ids, refusals_on
from web.pages import Request, page


class PayoutForm(forms.Form):
    day = DayField(label="Sent on", initial=clock.today)
    reference = forms.CharField(label="Bank reference", help_text="Of the transfer, or of the batch.")
    digest = forms.CharField()


@page(*SEES_RUNS)
def payouts(request: Request, issue_id: int) -> HttpResponse:
    form = bound(request, PayoutForm)
    held = posted_ids(request, "held")
    if form.is_valid():
        with refusals_on(form):
            entries = record_payouts(issue_id, **form.cleaned_data, held=held, by=request.user)
            total = wording.size(sum(each.cents for each in entries))
            messages.success(request, f"Recorded {len(entries):,} payout{pluralize(len(entries))}: {total}.")
            return redirect("payments:payouts", issue_id)
    position = _position(request, issue_id)
    context = {
        "position": position,
        "form": form,
        "held": held,
        "is_early": clock.today() < position.issue.payout_day,
    }
    return render(request, "payments/payouts.html", context)


@page(Role.FINANCE)
def instructions(request: Request, issue_id: int) -> FileResponse:
    """What to send, and where: for the bank. It leaves out the shares that are ticked to be held back."""
    position, held = _position(request, issue_id), posted_ids(request, "held")
    rows = (
        (
            balance.invoice.reference,
            balance.invoice.qse.code,
            cents_text(cents),
            *(getattr(account, name) for name in BANK_DETAILS),
        )
        for balance, cents, account, _ in position.payable
        if balance.invoice.pk not in held
    )
    data = csv_bytes(("invoice", "qse", "amount", *BANK_DETAILS), rows)
    return download_bytes(f"payouts-{position.issue.notice.number}.csv", data)


def _position(request: Request, issue_id: int) -> Position:
    return positions(request.user, [found(cash.issues(request.user), pk=issue_id)])[0]
