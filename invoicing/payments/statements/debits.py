"""Which of a batch's payouts a debit confirms. Any other debit is left out."""

from collections.abc import Collection, Sequence

from invoicing.models import BatchPayment
from invoicing.payments.payouts import sending_problem
from invoicing.payments.statements.proposals import Match, Status
from invoicing.payments.statements.transfers import Transfer
from invoicing.payments.statements.wire_text import Named
from settlement.rules.grouping import grouped
from web import wording


class Debits:
    """Matches a file's debits, and keeps count of the payments that its sure ones confirm."""

    def __init__(self, payments: Collection[BatchPayment]) -> None:
        self._by_id = {(each.batch_id, each.invoice.number): each for each in payments}
        self._open = {each.pk: each for each in payments if each.is_open}
        self._by_batch = grouped(self._open.values(), lambda each: each.batch_id)

    def count(self, match: Match) -> None:
        for each in match.payouts:
            del self._open[each.pk]

    def match(self, transfer: Transfer, named: Named, payees: set[int]) -> Match:
        if payment := next((self._by_id[each] for each in named.payouts if each in self._by_id), None):
            return self._by_end_to_end_id(transfer, payment)
        same = [each for each in self._open.values() if each.cents == -transfer.cents]
        if named.invoices:
            same = [each for each in same if each.invoice.number in named.invoices]
        elif payees:
            same = [each for each in same if each.invoice.qse_id in payees]
        if len(same) == 1:
            agreeing = "invoice" if named.invoices else "payee" if payees else ""
            why = f"Only the {agreeing} and the amount agree." if agreeing else "Only the amount agrees."
            return _confirming(transfer, same, why, is_sure=bool(named.invoices))
        if same:
            return Match(transfer, Status.UNMATCHED, "Several open payouts fit it. Confirm it on its batch.")
        for batch_id, payments in self._by_batch.items():
            payments = [each for each in payments if each.pk in self._open]
            if len(payments) > 1 and sum(each.cents for each in payments) == -transfer.cents:
                why = f"It is the total of what is open in {payments[0].batch}."
                return _confirming(transfer, payments, why, is_sure=batch_id in named.batches)
        if named.invoices:
            why = "It names an invoice, but is no open payout. If a receipt went back, reverse its entry."
            return Match(transfer, Status.UNMATCHED, why)
        return Match(transfer, Status.LEFT_OUT, "It is a debit or a fee, and matches no open payout.")

    def _by_end_to_end_id(self, transfer: Transfer, payment: BatchPayment) -> Match:
        which = f"the payout on {payment.invoice.reference} in {payment.batch.number}"
        if payment.cents != -transfer.cents:
            why = f"It names {which}, but that is {wording.money(payment.cents)}. It may be the wire's fee."
            return Match(transfer, Status.UNMATCHED if payment.pk in self._open else Status.LEFT_OUT, why)
        if payment.is_sent:
            return Match(transfer, Status.RECORDED, f"As {payment.entry.number}.")
        if payment.pk in self._open:
            return _confirming(transfer, [payment], "It has the payout's end-to-end ID.", is_sure=True)
        if payment.is_open:
            return Match(transfer, Status.UNMATCHED, f"The bank seems to have sent {which} twice.")
        why = (
            f"The bank has sent {which}, which was canceled. To record it, make a new batch and confirm this "
            "payout in it before you send that batch to the bank."
        )
        return Match(transfer, Status.UNMATCHED, why)


def _confirming(transfer: Transfer, payments: Sequence[BatchPayment], why: str, *, is_sure: bool) -> Match:
    if transfer.day and (problem := sending_problem(payments[0].batch, transfer.day)):
        return Match(transfer, Status.UNMATCHED, f"It may be for {payments[0].batch}. {problem}")
    return Match(transfer, Status.MATCHED if is_sure else Status.DOUBTFUL, why, payouts=tuple(payments))
