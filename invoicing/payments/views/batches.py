"""Payout batches: the list, and the page on which one is downloaded, confirmed or canceled."""

from collections.abc import Sequence

import django_filters as filters
import django_tables2 as tables
from django.contrib import messages
from django.db.models import Q
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render

from accounts import clock
from accounts.access import found
from accounts.roles import SEES_RUNS, Role
from documents.downloads import download_bytes
from invoicing.models import CashEntry
from invoicing.payments import queries
from invoicing.payments.badges import batch_badge
from invoicing.payments.forms import DownloadForm, SentForm
from invoicing.payments.operations.batches import cancel_batch, confirm_batch, download_batch
from invoicing.payments.payouts import batch_warnings, cash_position
from invoicing.payments.views.payments import list_tab
from web import wording
from web.forms import ReasonForm, posted_ids, refusals_on
from web.lists import ONE_LINE, BadgeColumn, ConditionFilter, MomentColumn, MoneyColumn
from web.pages import Request, page, redirect_saying
from web.shown import confirming


class BatchTable(tables.Table):
    number = tables.Column("Batch", order_by="id", linkify=True, attrs=ONE_LINE)
    notice = tables.Column("Market Notice", accessor="issue__notice__number", order_by="issue_id")
    at = MomentColumn("Made")
    total = MoneyColumn("Amount")
    sent = MoneyColumn("Sent")
    open = MoneyColumn("Still open")
    status = BadgeColumn("Status", batch_badge)

    class Meta:
        order_by = "-number"
        empty_text = "No batch has been made yet. To make one, open an issue and then Money out."


class BatchFilter(filters.FilterSet):
    state = ConditionFilter("Status", {"open": ("Open", Q(open__gt=0)), "closed": ("Closed", Q(open=0))})


@page(*SEES_RUNS)
def batches(request: Request) -> HttpResponse:
    rows = queries.batch_totals(request.user)
    return list_tab(request, "Payout batches", rows, BatchTable, BatchFilter, name="payout-batches")


@page(*SEES_RUNS)
def batch(request: Request, batch_id: int) -> HttpResponseBase:
    user, step = request.user, request.POST.get("step")
    shown = found(queries.batch_totals(user), pk=batch_id)
    payments = list(queries.batch_payments(user).filter(batch=shown))
    unsent = {each.pk for each in payments if each.is_open}
    position, debts = cash_position(user, shown.issue_id), queries.debts_by_qse(user)
    now = {each.invoice.pk: each for each in position.payouts}
    warnings = batch_warnings([each for each in payments if each.is_open], position)
    history = list(queries.batch_history(user, shown))
    downloads = [each for each in history if each.action == "downloaded"]

    # A colleague who has the file may be sending it. One's own download leaves this page as it was.
    others = wording.some_of(str(each.actor) for each in downloads if each.actor != user)
    still_open = wording.money(shown.open)
    facts = {"Still open": still_open, "Downloaded by": others or "nobody else"}
    download = DownloadForm(request.POST if step == "download" else None, auto_id="download_%s")
    confirming(download, {**facts, "_warnings": " ".join(warnings)})
    cancel = ReasonForm(request.POST if step == "cancel" else None, label="Reason for canceling")
    confirming(cancel, facts)
    # Confirming records what the bank has done, so nothing that has happened since can stop it.
    form = SentForm(request.POST if step == "confirm" else None)
    sent = posted_ids(request, "sent") if form.is_bound else unsent

    if download.is_valid():
        with refusals_on(download):
            chosen = download.cleaned_data["format"] or "csv"
            return download_bytes(*download_batch(batch_id, format=chosen, by=user))
    if form.is_valid():
        with refusals_on(form):
            say_recorded(request, confirm_batch(batch_id, sent=sent, **form.cleaned_data, by=user))
            return redirect(shown)
    if cancel.is_valid():
        with refusals_on(cancel):
            cancel_batch(batch_id, unsent=unsent, reason=cancel.cleaned_data["reason"], by=user)
            return redirect_saying(request, f"{still_open} is canceled, and can go into a new batch.", shown)
    context = {
        "batch": shown,
        "badge": batch_badge(shown),
        "rows": [(each, now[each.invoice_id], debts.get(each.invoice.qse_id)) for each in payments],
        "warnings": warnings,
        "is_early": clock.today() < shown.issue.payout_day,
        "can_act": bool(unsent) and user.has_role(Role.FINANCE),
        "history": history,
        "last_download": downloads[-1] if downloads else None,
        "download": download,
        "form": form,
        "sent": sent,
        "cancel": cancel,
    }
    return render(request, "invoicing/payments/batch.html", context)


def say_recorded(request: Request, entries: Sequence[CashEntry]) -> None:
    total = wording.size(sum(each.cents for each in entries))
    messages.success(request, f"Recorded {wording.counted(len(entries), 'payout')}: {total}.")
