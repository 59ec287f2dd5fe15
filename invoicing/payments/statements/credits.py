"""Which invoices a credit pays."""

import re
from collections.abc import Collection, Sequence
from typing import TypeAlias

from django.utils import timezone

from invoicing.models import Invoice
from invoicing.payments.receipts import day_problem
from invoicing.payments.statements.proposals import Match, Status
from invoicing.payments.statements.transfers import Transfer
from invoicing.payments.statements.wire_text import Named
from settlement.rules.grouping import grouped
from web import wording
from web.forms import sentence

Invoices: TypeAlias = Sequence[Invoice]

_NO_PAYMENT = re.compile(
    r"\b(?:RETURN(?:ED)?|RTN|REVERSAL|REJECT(?:ED)?|REFUND|FEES?|INTEREST)\b", re.IGNORECASE
)
_INTEREST = re.compile(r"\bINTEREST\b", re.IGNORECASE)


class Credits:
    """Matches a file's credits, and keeps count of what its sure ones leave to pay."""

    def __init__(self, invoices: Collection[Invoice]) -> None:
        self._by_number = {each.number: each for each in invoices}
        self._left = {each.number: each.left for each in invoices if each.cents > 0}
        self._unpaid = [each for each in invoices if self._left.get(each.number)]
        self._by_qse = grouped(self._unpaid, lambda each: each.qse_id)

    def count(self, match: Match) -> None:
        for invoice, cents in match.receipts:
            self._left[invoice.number] -= cents

    def match(self, transfer: Transfer, named: Named, payers: set[int]) -> Match:
        if named.invoices:
            return self._by_whole_number(transfer, named, payers)
        perhaps = [each for each in self._known(named.perhaps) if self._left.get(each.number)]
        fitting = [each for each in perhaps if each.qse_id in payers or self._is_all(transfer, [each])]
        if len(fitting) == 1 and transfer.cents <= self._left[fitting[0].number]:
            is_sure = fitting[0].qse_id in payers and self._is_all(transfer, fitting)
            why = "Its text has a number like this invoice's."
            return self._paying(transfer, fitting, why, is_sure=is_sure)
        return self._by_payer_and_amount(transfer, payers)

    def _by_whole_number(self, transfer: Transfer, named: Named, payers: set[int]) -> Match:
        invoices = self._known(named.invoices)
        if unknown := [each for each in named.invoices if each not in self._by_number]:
            return self._instead(transfer, payers, f"There is no {Invoice(number=unknown[0])}.")
        if payee := next((each for each in invoices if each.cents <= 0), None):
            why = f"ERCOT is the one to pay {payee}. If the bank sent a payout back, reverse its entry."
            return _unmatched(transfer, why)
        unpaid = [each for each in invoices if self._left[each.number]]
        # "MW-000003/000007" names two.
        more = [each for each in self._known(named.perhaps) if self._left.get(each.number)]
        if more and self._is_all(transfer, [*unpaid, *more]):
            unpaid += more
        left, numbers = self._sum(unpaid), wording.some_of(each.reference for each in invoices)
        if transfer.cents > left or (transfer.cents < left and len(unpaid) > 1):
            why = f"It names {numbers}, on which {wording.money(left)} is left to pay."
            return self._instead(transfer, payers or {each.qse_id for each in invoices}, why)
        if payers and not payers.issuperset(each.qse_id for each in unpaid):
            return self._paying(transfer, unpaid, f"It names {numbers}, but also another QSE.", is_sure=False)
        if transfer.cents == left:
            return self._paying(transfer, unpaid, "Its text names the invoice.", is_sure=True)
        why = f"Its text names the invoice, and it leaves {wording.money(left - transfer.cents)} to pay."
        if other := next(
            (each for each in self._by_qse[unpaid[0].qse_id] if self._is_all(transfer, [each])), None
        ):
            return self._paying(transfer, unpaid, f"{why} It is just what is left on {other}.", is_sure=False)
        return self._paying(transfer, unpaid, why, is_sure=True)

    def _instead(self, transfer: Transfer, payers: set[int], why: str) -> Match:
        """The invoice that it names will not do."""
        other = self._by_payer_and_amount(transfer, payers) if payers else None
        if other and other.receipts:
            return Match(transfer, other.status, f"{why} {other.why}", other.receipts, rest=transfer.cents)
        return _unmatched(transfer, why)

    def _by_payer_and_amount(self, transfer: Transfer, payers: set[int]) -> Match:
        owing = [each for qse in payers for each in self._by_qse.get(qse, ())] if payers else self._unpaid
        owing = [each for each in owing if self._left[each.number]]
        same = [each for each in owing if self._left[each.number] == transfer.cents]
        if len(same) == 1:
            why = "Only the payer and the amount agree." if payers else "Only the amount agrees."
            return self._paying(transfer, same, why, is_sure=False)
        if same:
            numbers = wording.some_of(each.reference for each in same)
            return _unmatched(transfer, f"This amount is left on each of {numbers}.")
        if len(payers) == 1 and self._is_all(transfer, owing):
            return self._paying(transfer, owing, "It is all that this payer owes.", is_sure=False)
        if payers and owing:
            debts = (f"{wording.money(self._left[each.number])} on {each.reference}" for each in owing)
            return _unmatched(transfer, f"Its payer seems to owe {wording.some_of(debts)}.")
        if _INTEREST.search(transfer.text) and not payers:
            return Match(transfer, Status.LEFT_OUT, "It is the bank's interest.")
        return _unmatched(transfer, "Its text names no unpaid invoice, and none has this amount left.")

    def _paying(self, transfer: Transfer, invoices: Invoices, why: str, *, is_sure: bool) -> Match:
        for each in invoices:
            if transfer.day and (problem := day_problem(transfer.day, timezone.localdate(each.issue.at))):
                return _unmatched(transfer, f"It may be for {each}. {sentence(problem)}")
        if found := _NO_PAYMENT.search(transfer.text):
            why, is_sure = f"{why} It also says “{found[0].lower()}”.", False
        parts = tuple((each, min(transfer.cents, self._left[each.number])) for each in invoices)
        return Match(
            transfer, Status.MATCHED if is_sure else Status.DOUBTFUL, why, parts, rest=transfer.cents
        )

    def _known(self, numbers: Sequence[int]) -> list[Invoice]:
        return [self._by_number[each] for each in numbers if each in self._by_number]

    def _sum(self, invoices: Invoices) -> int:
        return sum(self._left[each.number] for each in invoices)

    def _is_all(self, transfer: Transfer, invoices: Invoices) -> bool:
        return self._sum(invoices) == transfer.cents


def _unmatched(transfer: Transfer, why: str) -> Match:
    return Match(transfer, Status.UNMATCHED, why, rest=transfer.cents)
