"""A bank's statement or a file of receipts is shown first, and recorded on a second step."""

from collections import Counter
from collections.abc import Sequence
from datetime import date
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from accounts.errors import Refused
from accounts.roles import Role
from documents.answers.forms import read_asking
from invoicing.payments import queries
from invoicing.payments.forms import MatchesForm, UploadForm
from invoicing.payments.operations.imports import import_transfers
from invoicing.payments.receipts import RECEIPTS, check_receipts, states_invoices
from invoicing.payments.statements.bai import bai2_transfers, is_bai2
from invoicing.payments.statements.matching import account_warning, matches
from invoicing.payments.statements.portal import STATEMENT
from invoicing.payments.statements.proposals import Match, Status
from invoicing.payments.statements.transfers import Transfer
from invoicing.payments.views.batches import say_recorded
from invoicing.payments.views.receipts import say_received
from settlement.rules.faults import BadInput, Fault, Findings
from settlement.tables import Source
from settlement.tables.files.opening import decoded
from web.checked_files import carried_rows, hidden_text
from web.forms import bound, refusals_on
from web.pages import Request, page

MOST_ROWS = 5_000
BADGES = {Status.MATCHED: "good", Status.DOUBTFUL: "warn", Status.UNMATCHED: "info"}


@page(Role.FINANCE)
def upload(request: Request) -> HttpResponse:
    if request.method == "POST" and "checked" in request.POST:
        return _confirm(request, matches(_carried(request.POST["checked"]), by=request.user))
    form = bound(request, UploadForm)
    if form.is_valid():
        with refusals_on(form):
            source = form.cleaned_data["file"]
            transfers, warnings = _read(request, form, source)
            if not 0 < len(transfers) <= MOST_ROWS:
                message = f"It has {len(transfers):,} transfers, and from 1 to {MOST_ROWS:,} are expected."
                raise Refused(message, field="file")
            if warning := account_warning(transfers):
                warnings = [Fault(warning, source.name), *warnings]
            shown = MatchesForm(matches(transfers, by=request.user))
            return _preview(request, shown, name=source.name, warnings=warnings)
    return render(request, "invoicing/payments/upload.html", {"form": form, "columns": RECEIPTS.columns})


def _read(request: Request, form: UploadForm, source: Source) -> tuple[list[Transfer], Sequence[Fault]]:
    try:
        text = decoded(source, Findings())
    except BadInput:  # a workbook, or something that the table reader will name
        text = ""
    if is_bai2(text):
        return bai2_transfers(source.name, text), ()
    if states_invoices(source):
        stated = read_asking(form, RECEIPTS, [source], qse=None, by=request.user)
        check_receipts(stated.rows, by=request.user, place=stated.place)
        rows = [
            Transfer(row.received_on, row.amount, row.reference, invoice=row.invoice) for row in stated.rows
        ]
        return rows, stated.warnings
    reading = read_asking(form, STATEMENT, [source], qse=None, by=request.user)
    return [row.transfer() for row in reading.rows], reading.warnings


def _confirm(request: Request, seen: list[Match]) -> HttpResponse:
    form = MatchesForm(seen, request.POST)
    if form.is_valid():
        with refusals_on(form):
            done = import_transfers(seen, confirmed=form.confirmed, invoices=form.invoices, by=request.user)
            say_received(request, done.receipts, known=sum(each.status == Status.RECORDED for each in seen))
            if done.payouts:
                say_recorded(request, done.payouts)
            elif not done.receipts:
                messages.info(request, "Nothing was recorded.")
            batches = {each.payment.batch_id for each in done.payouts if each.payment}
            if len(batches) == 1:
                return redirect("payments:batch", *batches)
            issues = {each.invoice.issue_id for each in done.receipts}
            return redirect("payments:issue", *issues) if len(issues) == 1 else redirect("payments:overview")
    return _preview(request, form)


def _preview(request: Request, form: MatchesForm, **more: Any) -> HttpResponse:
    seen, order = form.matches, list(Status)
    counts = Counter(each.status for each in seen)
    rows = [
        (index, each, BADGES.get(each.status, ""), index in form.confirmed, form.invoice_field(index))
        for index, each in sorted(enumerate(seen), key=lambda pair: order.index(pair[1].status))
    ]
    sure = [each.transfer.cents for each in seen if each.status == Status.MATCHED]
    context = {
        "form": form,
        "rows": rows,
        "counts": [(status.value, counts[status]) for status in Status if counts[status]],
        "money_in": sum(cents for cents in sure if cents > 0),
        "money_out": -sum(cents for cents in sure if cents < 0),
        "can_record": any(each.parts or each.takes_invoice for each in seen),
        "unpaid": queries.unpaid(request.user).order_by("number"),
        "checked": hidden_text(
            STATEMENT.name, [(str(day or ""), *rest) for day, *rest in (m.transfer for m in seen)]
        ),
    }
    return render(request, "invoicing/payments/dry_run.html", context | more)


def _carried(text: str) -> list[Transfer]:
    rows = carried_rows(STATEMENT.name, text)
    return [Transfer(date.fromisoformat(day) if day else None, *rest) for day, *rest in rows]
