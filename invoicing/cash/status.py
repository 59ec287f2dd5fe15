"""How far an invoice has been paid, in words. None of them says anything of another QSE."""

from typing import NamedTuple

from accounts import clock
from invoicing.cash.payouts import Balance


class Status(NamedTuple):
    label: str
    tone: str  # of its badge


def status_of(balance: Balance) -> Status:
    issue = balance.invoice.issue
    if not balance.owed:
        return Status("Nothing due", "")
    if balance.invoice.cents < 0:
        if not balance.left:
            return Status("Paid out", "good")
        return Status("Paid out in part", "warn") if balance.paid else Status("To be paid out", "info")
    if not balance.left:
        return Status("Paid", "good")
    if issue.due_at < clock.now():
        return Status("Overdue", "bad")
    return Status("Paid in part", "warn") if balance.paid else Status("Due", "info")
