"""What each transfer in a file would record, and how sure that is."""

from dataclasses import dataclass
from enum import Enum

from invoicing.models import BatchPayment, Invoice
from invoicing.payments.statements.transfers import Transfer
from settlement.rules.money import Cents, cents_text


class Status(Enum):
    """In the order in which a person should look at them."""

    DOUBTFUL = "Doubtful"
    UNMATCHED = "No match"
    MATCHED = "Matched"
    RECORDED = "Recorded already"
    LEFT_OUT = "Left out"


@dataclass(frozen=True)
class Match:
    transfer: Transfer
    status: Status
    why: str
    receipts: tuple[tuple[Invoice, Cents], ...] = ()
    payouts: tuple[BatchPayment, ...] = ()
    rest: Cents = 0  # of a credit, what a person could still record by hand

    @property
    def parts(self) -> list[tuple[Invoice, Cents]]:
        return [*self.receipts, *((each.invoice, each.cents) for each in self.payouts)]

    @property
    def rest_text(self) -> str:
        return cents_text(self.rest)

    @property
    def is_suggested(self) -> bool:
        """Whether it is recorded unless a person says otherwise. What they stated themselves is no guess."""
        is_stated = self.transfer.invoice is not None and self.status == Status.DOUBTFUL
        return self.status == Status.MATCHED or is_stated

    @property
    def takes_invoice(self) -> bool:
        """Whether a person may name the invoice that it pays."""
        return self.status in (Status.DOUBTFUL, Status.UNMATCHED) and 0 < self.rest == self.transfer.cents

    def __str__(self) -> str:
        parts = ", ".join(f"{invoice.reference} {cents}" for invoice, cents in self.parts)
        return f"{self.status.name} {parts} {[each.pk for each in self.payouts]}"
