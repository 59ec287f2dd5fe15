"""What an issue can pay out, its hold-backs, and the making of a batch."""

from django import forms
from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import redirect, render

from accounts.roles import SEES_RUNS, Role
from documents.downloads import download_bytes
from invoicing.payments import queries
from invoicing.payments.forms import BatchForm, PayoutForm
from invoicing.payments.operations.batches import change_hold_backs, make_batch
from invoicing.payments.operations.cash import record_payouts
from invoicing.payments.payouts import CashPosition, cash_position, payouts_csv
from invoicing.payments.views.batches import say_recorded
from web import wording
from web.forms import bound, posted_ids, refusals_on
from web.pages import Request, page, redirect_saying
from web.shown import confirming


@page(*SEES_RUNS)
def payouts(request: Request, issue_id: int) -> HttpResponse:
    user, position = request.user, cash_position(request.user, issue_id)
    held, released = posted_ids(request, "held"), posted_ids(request, "released")
    if request.POST.get("step") == "hold":
        changed = change_hold_backs(issue_id, held=held, released=released, by=user)
        done = "The hold-backs are saved." if changed else "No hold-back was changed."
        return redirect_saying(request, done, "payments:payouts", issue_id)
    debts = queries.debts_by_qse(user)
    form = bound(request, PayoutForm if "reference" in request.POST else BatchForm)
    confirming(form, _facts(position, debts))
    if form.is_valid():
        with refusals_on(form):
            return _pay(request, issue_id, form, held, released)
    context = {
        "position": position,
        "rows": [(*each, debts.get(each.invoice.qse_id)) for each in position.payouts],
        "can_batch": any(each.cents and each.account for each in position.payouts),
        "open_batches": queries.open_batches(user).filter(issue=issue_id),
        "form": form,
        "held": held,
        "released": released,
    }
    return render(request, "invoicing/payments/payouts.html", context)


@page(Role.FINANCE)
def instructions(request: Request, issue_id: int) -> FileResponse:
    """For a program: the file that a batch would have if it were made now. It reserves no money."""
    position = cash_position(request.user, issue_id)
    data = payouts_csv(position.payments(posted_ids(request, "held")))
    return download_bytes(f"payouts-{position.issue.notice.number}.csv", data)


def _pay(
    request: Request, issue_id: int, form: forms.Form, held: set[int], released: set[int]
) -> HttpResponse:
    given, by = form.cleaned_data, request.user
    if isinstance(form, PayoutForm):
        sent = {name: given[name] for name in ("day", "reference", "digest")}
        say_recorded(request, record_payouts(issue_id, **sent, held=held, by=by))
    elif batch := make_batch(issue_id, digest=given["digest"], held=held, released=released, by=by):
        return redirect(batch)
    else:
        messages.success(request, "The hold-backs are saved. Nothing is left to put in a batch.")
    return redirect("payments:payouts", issue_id)


def _facts(position: CashPosition, debts: dict[int, str]) -> dict[str, str]:
    facts = {"_digest": position.digest}
    for invoice, cents, account, is_changing in position.payouts:
        where = f"the account ending {account.ending}" if account else "no account"
        notes = [
            "held back" if invoice.is_held else "",
            "a change of account is waiting" if is_changing else "",
            debts.get(invoice.qse_id, ""),
        ]
        label = f"{invoice.reference}, {invoice.qse}"
        facts[label] = "; ".join([f"{wording.money(cents)} to {where}", *filter(None, notes)])
    return facts
