"""Records what a person has confirmed of a bank's statement, or of a file of receipts."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from datetime import date
from typing import NamedTuple

from django.db import transaction

from accounts.errors import Refused
from accounts.models import User
from invoicing.models import CashEntry
from invoicing.payments import queries
from invoicing.payments.operations.batches import Sending, confirm_payments
from invoicing.payments.operations.cash import record_receipts
from invoicing.payments.operations.entries import lock_cash
from invoicing.payments.receipts import Receipt, ReceiptRow, check_receipts
from invoicing.payments.statements.matching import matches
from invoicing.payments.statements.proposals import Match
from invoicing.payments.statements.recorded import unused


class Imported(NamedTuple):
    receipts: list[Receipt]
    payouts: list[CashEntry]


@transaction.atomic
def import_transfers(
    seen: Sequence[Match], *, confirmed: Collection[int], invoices: Mapping[int, int], by: User
) -> Imported:
    """All or nothing. `confirmed` has indexes of `seen`, and `invoices` the number given for some."""
    lock_cash(by)
    if list(map(str, matches([each.transfer for each in seen], by=by))) != list(map(str, seen)):
        raise Refused("Payments were recorded while this was being checked. Look again, then confirm.")
    rows, indexes = _receipts(seen, confirmed, invoices, by)
    check_receipts(rows, by=by, place=lambda at: (f"Transfer {seen[indexes[at]].transfer.reference}", 0))
    receipts = record_receipts(rows, by=by)
    batches: dict[int, dict[int, Sending]] = defaultdict(dict)
    for match in (each for index, each in enumerate(seen) if index in confirmed):
        for payment in match.payouts:
            if payment.pk in batches[payment.batch_id]:
                raise Refused(f"Two rows are checked for the payout on {payment.invoice}. Uncheck one.")
            batches[payment.batch_id][payment.pk] = Sending(_day(match), match.transfer.reference)
    payouts = [each for pk, sent in batches.items() for each in confirm_payments(pk, sent, by=by)]
    return Imported(receipts, payouts)


def _receipts(
    seen: Sequence[Match], confirmed: Collection[int], invoices: Mapping[int, int], by: User
) -> tuple[list[ReceiptRow], list[int]]:
    """With the index of each one's transfer."""
    taken: dict[int, set[str]] = defaultdict(set)
    for number, reference in queries.live_entries(by).values_list("invoice__number", "reference"):
        taken[number].add(reference)
    rows, indexes = [], []
    for index, match in enumerate(seen):
        parts = [(invoice.number, cents) for invoice, cents in match.receipts if index in confirmed]
        if index in invoices and match.takes_invoice:
            parts = [(invoices[index], match.transfer.cents)]
        for number, cents in parts:
            rows.append(
                ReceiptRow(number, cents, _day(match), unused(match.transfer.reference, taken[number]))
            )
            indexes.append(index)
    return rows, indexes


def _day(match: Match) -> date:
    assert match.transfer.day, "a transfer with no day is left out"
    return match.transfer.day
