"""What can be paid out on an issue's invoices, given what has come in on them."""

import hashlib
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import NamedTuple

from django.db.models import QuerySet
from django.utils import timezone

from accounts.access import found
from accounts.models import User
from invoicing.models import BANK_DETAILS, BankAccount, BatchPayment, Invoice, Issue, PayoutBatch
from invoicing.payments import queries
from invoicing.payments.receipts import day_problem
from settlement.rules.grouping import grouped
from settlement.rules.money import Cents, Exact, cents_text, split
from settlement.tables import csv_bytes
from web import wording
from web.forms import sentence


def top_ups(received: Cents, owed: Mapping[str, Cents], paid: Mapping[str, Cents]) -> dict[str, Cents]:
    """Brings each payee up to its pro-rata share of all that has come in. Every figure is positive.

    Splitting a larger sum can give a party a cent less than before. Nothing is taken back: the money on hand
    is shared among those that are behind, by how far behind they are.
    """
    in_hand = received - sum(paid.values())
    if in_hand <= 0:
        return dict.fromkeys(owed, 0)
    shares = split(received, {qse: Exact(cents) for qse, cents in owed.items()})
    return split(in_hand, {qse: Exact(max(0, shares[qse] - paid[qse])) for qse in owed})


class Payout(NamedTuple):
    invoice: Invoice
    cents: Cents
    account: BankAccount | None
    account_is_changing: bool


@dataclass(frozen=True)
class CashPosition:
    """The money in and out on one issue. Each issue is paid out of its own receipts."""

    issue: Issue
    payers: Sequence[Invoice]
    payees: Sequence[Invoice]

    @property
    def billed(self) -> Cents:
        return sum(each.owed for each in self.payers)

    @property
    def received(self) -> Cents:
        return sum(each.paid for each in self.payers)

    @property
    def to_come(self) -> Cents:
        return self.billed - self.received

    @property
    def paid_out(self) -> Cents:
        return sum(each.paid for each in self.payees)

    @property
    def in_hand(self) -> Cents:
        """Below zero only if a receipt was reversed after it had been paid out."""
        return self.received - self.paid_out

    @property
    def batched(self) -> Cents:
        return sum(each.batched for each in self.payees)

    @property
    def unbatched(self) -> Cents:
        """On hand, and in no open batch."""
        return self.in_hand - self.batched

    @cached_property
    def payouts(self) -> list[Payout]:
        """For every payee, also those that get nothing now."""
        by_code = {each.qse.code: each for each in self.payees}
        owed = {code: each.owed for code, each in by_code.items()}
        spoken_for = {code: each.paid + each.batched for code, each in by_code.items()}
        due = top_ups(self.received, owed, spoken_for)
        accounts = BankAccount.objects.filter(qse__code__in=by_code)
        in_use = {each.qse_id: each for each in accounts.filter(state=BankAccount.State.IN_USE)}
        changing = {each.qse_id for each in accounts.filter(state=BankAccount.State.PROPOSED)}
        return [
            Payout(each, due[code], in_use.get(each.qse_id), each.qse_id in changing)
            for code, each in sorted(by_code.items())
        ]

    @property
    def payable(self) -> list[Payout]:
        """The share of a payee that is held back, or has no bank details, waits for it."""
        return [each for each in self.payouts if each.cents and each.account and not each.invoice.is_held]

    def payments(self, left_out: Collection[int] = ()) -> list[BatchPayment]:
        """What is payable, but for the invoices of these ids, as payments that are in no batch yet."""
        return [
            BatchPayment(invoice=invoice, cents=cents, account=account)
            for invoice, cents, account, _ in self.payable
            if account and invoice.pk not in left_out
        ]

    @property
    def digest(self) -> str:
        """Changes with any amount, account or hold-back, and with every payout that is batched or sent."""
        shown: list[object] = [
            (invoice.pk, invoice.paid + invoice.batched, cents, account and account.pk)
            for invoice, cents, account, _ in self.payouts
        ]
        shown += [each.pk for each in self.payees if each.is_held]
        return hashlib.sha256(repr(shown).encode()).hexdigest()


def cash_positions(by: User, issues: Sequence[Issue]) -> list[CashPosition]:
    return _positions(queries.balances(by), issues)


def cash_position(by: User, issue_id: int) -> CashPosition:
    return cash_positions(by, [found(queries.issues(by), pk=issue_id)])[0]


def payout_on(invoice: Invoice) -> Payout:
    """For whoever may see this invoice of a payee. It takes the whole issue, but tells of no other QSE."""
    (position,) = _positions(queries.with_balances(Invoice.objects.all()), [invoice.issue])
    return next(each for each in position.payouts if each.invoice == invoice)


def sending_problem(batch: PayoutBatch, day: date) -> str:
    """Why its payments cannot have been sent on that day."""
    if problem := day_problem(day, timezone.localdate(batch.issue.at)):
        return sentence(problem)
    if day < batch.funded_on:
        funded_on = wording.day(batch.funded_on)
        return f"The money for these payouts was not all in until {funded_on}, so they cannot be earlier."
    return ""


def batch_warnings(unsent: Sequence[BatchPayment], position: CashPosition) -> list[str]:
    """What has happened since the batch was made that is a reason not to send it."""
    warnings, now = [], {each.invoice.pk: each for each in position.payouts}
    for each in unsent:
        if each.account != now[each.invoice_id].account:
            warnings.append(f"The account of {each.invoice.qse} has been replaced.")
        if now[each.invoice_id].invoice.is_held:
            warnings.append(f"The payout to {each.invoice.qse} has been held back.")
    if unsent and position.unbatched < 0:
        short = wording.size(position.unbatched)
        warnings.append(
            f"A receipt has been reversed, and the issue is {short} short of its payouts and batches."
        )
    return warnings


def payouts_csv(payments: Iterable[BatchPayment]) -> bytes:
    """What to send, and where: for the bank."""
    rows = (
        (
            *(each.invoice.reference, each.invoice.qse.code, cents_text(each.cents)),
            *(getattr(each.account, name) for name in BANK_DETAILS),
        )
        for each in payments
    )
    return csv_bytes(("invoice", "qse", "amount", *BANK_DETAILS), rows)


def _positions(balances: QuerySet[Invoice], issues: Sequence[Issue]) -> list[CashPosition]:
    # Each invoice would otherwise make a copy of its issue.
    of_them = balances.filter(issue__in=issues).select_related(None).select_related("qse")
    invoices, by_id = of_them.defer("recipient").order_by("number"), {issue.pk: issue for issue in issues}
    for invoice in invoices:
        invoice.issue = by_id[invoice.issue_id]
    sides = grouped(invoices, lambda each: (each.issue_id, each.cents < 0))
    return [
        CashPosition(issue, sides.get((issue.pk, False), []), sides.get((issue.pk, True), []))
        for issue in issues
    ]
