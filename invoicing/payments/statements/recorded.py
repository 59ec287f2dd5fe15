"""Which of a statement's transfers are in the books already, so that none is recorded twice."""

import re
from collections.abc import Iterable, Sequence
from datetime import date

from invoicing.models import CashEntry
from invoicing.payments.statements.transfers import Transfer
from settlement.rules.grouping import grouped
from web import wording

DAYS_APART = 4  # two reports of one transfer may date it either side of a long weekend
_SUFFIX = re.compile(r" #\d+$")


class Recorded:
    """A transfer is known by its reference, day and amount. Each entry accounts for only one transfer."""

    def __init__(self, entries: Iterable[CashEntry], transfers: Sequence[Transfer]) -> None:
        entries = [each for each in entries if not each.reverses_id]
        self._reversed = {_key(each) for each in entries if hasattr(each, "reversal")}
        self._spare = grouped((each for each in entries if not hasattr(each, "reversal")), _key)
        self.entries_of: dict[int, list[CashEntry]] = {}  # by the transfer's index
        real = [(index, each) for index, each in enumerate(transfers) if not each.left_out]
        for index, transfer in real:
            spare = self._spare.get(_key(transfer), [])
            if same := next((each for each in spare if each.cents == transfer.cents), None):
                spare.remove(same)
                self.entries_of[index] = [same]
        for index, transfer in real:  # one that paid several invoices, or of which only a part was recorded
            spare = self._spare.get(_key(transfer), [])
            if spare and index not in self.entries_of and _may_be_parts(spare, transfer):
                self.entries_of[index] = self._spare.pop(_key(transfer))
        self._by_amount = grouped(
            (each for own in self._spare.values() for each in own), lambda each: each.cents
        )

    def doubt(self, transfer: Transfer) -> str:
        """Why one that is not recorded may yet be a repeat."""
        if _key(transfer) in self._reversed:
            return "An entry with this reference was reversed before."
        for each in self._by_amount.get(transfer.cents, ()):
            is_near = transfer.day and abs((each.day - transfer.day).days) <= DAYS_APART
            if is_near or _key(each)[0] == _key(transfer)[0]:
                return (
                    f"It may be recorded already: {each.number} on {each.invoice.reference} has the same "
                    f"amount, on {wording.day(each.day)}, with the reference {each.reference}."
                )
        return ""


def unused(reference: str, taken: set[str]) -> str:
    """An invoice's receipts are told apart by their references, but a bank may use one again."""
    free, count = reference, 1
    while free in taken:
        count += 1
        free = f"{reference} #{count}"
    taken.add(free)
    return free


def _key(each: CashEntry | Transfer) -> tuple[str, date | None, bool]:
    """A spreadsheet drops leading zeros."""
    return _SUFFIX.sub("", each.reference).lstrip("0"), each.day, each.cents > 0


def _may_be_parts(entries: Sequence[CashEntry], transfer: Transfer) -> bool:
    total = sum(each.cents for each in entries)
    return total == transfer.cents or 0 < total < transfer.cents
