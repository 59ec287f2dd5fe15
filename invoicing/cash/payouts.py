"""What can be paid out on an issue's invoices, given what has come in on them."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from accounts.models import User
from invoicing.models import BankAccount, Invoice, Issue
from invoicing.queries import cash
from settlement.rules.case import grouped
from settlement.rules.money import Cents, Exact, split


def top_ups(received: Cents, owed: Mapping[str, Cents], paid: Mapping[str, Cents]) -> dict[str, Cents]:
    """Brings each payee up to its pro-rata share of all that has come in. Every figure is positive.

    Splitting a larger sum can give a party a cent less than before. Nothing is taken back: the money in hand
    is shared among those that are behind, by how far behind they are.
    """
    in_hand = received - sum(paid.values())
    if in_hand <= 0:
        return dict.fromkeys(owed, 0)
    shares = split(received, {qse: Exact(cents) for qse, cents in owed.items()})
    return split(in_hand, {qse: Exact(max(0, shares[qse] - paid[qse])) for qse in owed})


class Balance(NamedTuple):
    """Of one invoice, in positive figures."""

    invoice: Invoice
    owed: Cents
    paid: Cents

    @classmethod
    def of(cls, invoice: Invoice) -> "Balance":
        """The invoice comes from `queries.cash.balances`."""
        return cls(invoice, abs(invoice.cents), abs(int(vars(invoice)["settled"])))

    @property
    def left(self) -> Cents:
        return self.owed - self.paid


class Payout(NamedTuple):
    balance: Balance
    cents: Cents
    account: BankAccount | None
    account_is_changing: bool


@dataclass(frozen=True)
class Position:
    """Where an issue stands. Each issue is paid out of its own receipts."""

    issue: Issue
    payers: Sequence[Balance]
    payees: Sequence[Balance]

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

    @cached_property
    def payouts(self) -> list[Payout]:
        """For every payee, also those that get nothing now."""
        by_code = {each.invoice.qse.code: each for each in self.payees}
        owed, paid = (
            {code: getattr(each, name) for code, each in by_code.items()} for name in ("owed", "paid")
        )
        due = top_ups(self.received, owed, paid)
        states = (BankAccount.State.IN_USE, BankAccount.State.PROPOSED)
        accounts = BankAccount.objects.filter(qse__code__in=by_code, state__in=states)
        held = {(each.qse_id, each.state): each for each in accounts}
        return [
            Payout(
                each,
                due[code],
                held.get((each.invoice.qse_id, states[0])),
                (each.invoice.qse_id, states[1]) in held,
            )
            for code, each in sorted(by_code.items())
        ]

    @property
    def payable(self) -> list[Payout]:
        """The share of a payee with no bank details waits for it."""
        return [each for each in self.payouts if each.cents and each.account]

    @property
    def digest(self) -> str:
        """Changes with any amount or account, and with every payout that is recorded."""
        shown = [
            (each.balance.invoice.pk, each.balance.paid, each.cents, each.account and each.account.pk)
            for each in self.payouts
        ]
        return hashlib.sha256(repr(shown).encode()).hexdigest()


def positions(by: User, issues: Sequence[Issue]) -> list[Position]:
    # Each invoice would otherwise make a copy of its issue.
    of_them = cash.balances(by).filter(issue__in=issues).select_related(None).select_related("qse")
    invoices, by_id = of_them.defer("recipient").order_by("number"), {issue.pk: issue for issue in issues}
    for invoice in invoices:
        invoice.issue = by_id[invoice.issue_id]
    sides = grouped(map(Balance.of, invoices), lambda each: (each.invoice.issue_id, each.invoice.cents < 0))
    return [
        Position(issue, sides.get((issue.pk, False), []), sides.get((issue.pk, True), [])) for issue in issues
    ]
