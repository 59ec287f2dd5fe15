"""Records money that has moved. Makewhole moves none itself."""

from collections.abc import Collection, Mapping, Sequence
from datetime import date
from typing import Any

from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from accounts import audit, clock, locks
from accounts.access import found, require, require_reason
from accounts.errors import Refused
from accounts.models import User
from accounts.queries import people_with
from accounts.roles import Role
from invoicing.cash.journal import ACCOUNTS, account_codes
from invoicing.cash.payouts import positions
from invoicing.cash.receipts import Receipt, ReceiptRow, check_receipts, day_problem
from invoicing.models import AccountCode, CashEntry, Invoice
from invoicing.operations.banking import lock_accounts
from invoicing.queries import cash
from jobs import mail
from settlement.tables.cells import CellError, parse_label
from web import wording
from web.forms import sentence


@transaction.atomic
def record_receipts(rows: Sequence[ReceiptRow], *, by: User) -> list[Receipt]:
    """All or nothing. One that is recorded already is recognised, and passed over."""
    _begin(by)
    receipts = check_receipts(rows, by=by)
    for row, invoice, is_new, _, earlier_tries, _ in receipts:
        if is_new:
            details = {"reference": row.reference, "earlier_tries": earlier_tries}
            _enter(CashEntry.Kind.RECEIPT, invoice, row.amount, row.received_on, by, **details)
    return receipts


@transaction.atomic
def record_payouts(
    issue_id: int, *, day: date, reference: str, digest: str, held: Collection[int] = (), by: User
) -> list[CashEntry]:
    """`digest` is that of the `Position` that the person saw. The shares of the `held` invoices wait."""
    _begin(by)
    lock_accounts()
    (position,) = positions(by, [found(cash.issues(by), pk=issue_id)])
    if digest != position.digest:
        raise Refused(
            "Payments or bank details have changed since you opened this page. Check the figures, "
            "and whether these payouts are recorded already."
        )
    if problem := day_problem(day, timezone.localdate(position.issue.at)):
        raise Refused(sentence(problem), field="day")
    reference = _label(reference, "reference")
    entries = [
        _enter(CashEntry.Kind.PAYOUT, balance.invoice, -cents, day, by, reference=reference, account=account)
        for balance, cents, account, _ in position.payable
        if balance.invoice.pk not in held
    ]
    if not entries:
        raise Refused("There is nothing to pay out.")
    for entry in entries:
        _tell(entry.invoice, f"A payout on {entry.invoice} has been sent")
    return entries


@transaction.atomic
def reverse_entry(entry_id: int, *, reason: str, by: User) -> CashEntry:
    """The reversal is dated today, so a journal that has been exported for earlier days stays true."""
    _begin(by)
    entry = found(cash.entries(by), pk=entry_id)
    if entry.reverses_id:
        raise Refused("A reversal cannot be reversed. Record the payment again instead.")
    if hasattr(entry, "reversal"):
        raise Refused(f"This {entry.kind} has been reversed already.")
    details = {"reference": entry.reference, "account": entry.account, "reason": require_reason(reason)}
    _tell(entry.invoice, f"A {entry.kind} on {entry.invoice} has been reversed")
    return _enter(entry.kind, entry.invoice, -entry.cents, clock.today(), by, reverses=entry, **details)


@transaction.atomic
def set_account_codes(codes: Mapping[str, str], *, by: User) -> None:
    _begin(by)
    before = account_codes()
    for account, text in codes.items():
        if account not in ACCOUNTS:
            raise Refused(f"The journal has no account {account}.")
        if (code := _label(text, account)) != before[account]:
            row, _ = AccountCode.objects.update_or_create(account=account, defaults={"code": code})
            audit.record(by, "set", row, before=before[account], now=code)


def _begin(by: User) -> None:
    require(by, Role.FINANCE)
    locks.hold("cash")


def _enter(kind: str, invoice: Invoice, cents: int, day: date, by: User, **details: Any) -> CashEntry:
    entry = CashEntry.objects.create(
        kind=kind, invoice=invoice, cents=cents, day=day, by=by, at=clock.now(), **details
    )
    facts: dict[str, Any] = {
        "invoice": invoice.reference,
        "amount": wording.size(cents),
        "reason": entry.reason,
    }
    audit.record(by, "recorded", entry, qse=invoice.qse, **facts)
    return entry


def _tell(invoice: Invoice, news: str) -> None:
    path = reverse("invoices:invoice", args=[invoice.pk])
    text = f"{news}. The invoice is to {invoice.qse}, and its page shows the amount and what is left:"
    mail.tell(people_with(Role.QSE_FINANCE, qse=invoice.qse), news, text, path)


def _label(text: str, field: str) -> str:
    try:
        return parse_label(text)
    except CellError as error:
        raise Refused(sentence(str(error)), field=field) from None
