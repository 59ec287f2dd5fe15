"""The table of receipts, and what recording some would do."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from datetime import date
from typing import NamedTuple

from django.utils import timezone

from accounts import clock
from accounts.models import User
from invoicing.models import CashEntry, Invoice
from invoicing.payments import queries
from settlement.rules.faults import Fault, Findings
from settlement.rules.money import Cents, Exact, cents_text, round_cents
from settlement.tables import Source, Table, fields, headers
from settlement.tables.cells import CellError
from settlement.tables.cells.words import squeezed, tidied
from web import wording

_INVOICE = re.compile(r"(?:MW\W?)? ?([0-9]{1,9})(?:\.0+)?", re.IGNORECASE)


class ReceiptRow(NamedTuple):
    invoice: int  # its number
    amount: Cents
    received_on: date
    reference: str
    qse: str = ""


def invoice_number(cell: str) -> int:
    if found := _INVOICE.fullmatch(tidied(cell)):
        return int(found[1])
    raise CellError("an invoice number is expected, such as MW-000012")


def _cents(cell: str) -> Cents:
    dollars: Exact = fields.whole_cents(cell)
    if dollars <= 0:
        raise CellError("an amount above zero is expected; to undo a receipt, reverse it")
    return round_cents(dollars)


RECEIPTS = Table(
    "receipts",
    ReceiptRow,
    (
        fields.single(
            "invoice",
            "The invoice's number, such as MW-000012",
            invoice_number,
            lambda number: Invoice(number=number).reference,
            aliases=("invoice number", "invoice no", "invoice id"),
        ),
        fields.single(
            "amount",
            "Dollars received",
            _cents,
            cents_text,
            numeric=True,
            aliases=("amount received", "credit"),
        ),
        fields.day(
            "received_on", "The day it reached the bank", aliases=("date", "value date", "date received")
        ),
        fields.reference(
            "reference", "The bank's reference for the transfer", aliases=("bank reference", "wire reference")
        ),
        fields.code(
            "qse", "The payer's code, checked against the invoice", optional=True, aliases=("qse code",)
        ),
    ),
    unique=("invoice", "reference"),
    description="Money received from QSEs",
)


def states_invoices(source: Source) -> bool:
    """Whether a table is a file of receipts. A bank's statement has no column of invoices."""
    column = RECEIPTS.columns[0]
    names = {squeezed(each) for each in (column.name, *column.aliases)}
    return not names.isdisjoint(map(squeezed, headers(RECEIPTS, source)))


class Receipt(NamedTuple):
    row: ReceiptRow
    invoice: Invoice
    is_new: bool
    left: Cents  # on the invoice, once this is recorded
    earlier_tries: int
    doubt: str = ""


Place = Callable[[int], tuple[str, int]]


def check_receipts(rows: Sequence[ReceiptRow], *, by: User, place: Place | None = None) -> list[Receipt]:
    """Changes nothing. Raises `BadInput` with every fault; `place` gives a row's file and number."""
    balances = queries.balances(by).in_bulk({row.invoice for row in rows}, field_name="number")
    left = {number: each.left for number, each in balances.items()}
    earlier = CashEntry.objects.filter(
        kind=CashEntry.Kind.RECEIPT, reverses=None, invoice__number__in=list(balances)
    ).values_list("invoice__number", "reference", "cents", "day", "reversal")
    recorded = {(number, name): (cents, day) for number, name, cents, day, undone in earlier if not undone}
    tries = Counter((number, name) for number, name, _, _, undone in earlier if undone)
    alike = {(number, *what): name for (number, name), what in recorded.items()}
    findings, receipts = Findings(), []
    for index, row in enumerate(rows):
        key, what = (row.invoice, row.reference), (row.amount, row.received_on)
        try:
            invoice = _payable_invoice(row, balances.get(row.invoice))
            is_new = _is_new(row, recorded.get(key), left[row.invoice])
        except CellError as error:
            file, number = place(index) if place else ("", None)
            findings.fault(Fault(str(error), file, number, error.column))
            continue
        left[row.invoice] -= row.amount if is_new else 0
        doubt = _doubt(tries[key], alike.get((row.invoice, *what))) if is_new else ""
        receipts.append(Receipt(row, invoice, is_new, left[row.invoice], tries[key], doubt))
        recorded[key], alike[row.invoice, *what] = what, row.reference
    findings.raise_if_faulty()
    return receipts


def day_problem(day: date, issued: date) -> str:
    if day > clock.today():
        return f"{wording.day(day)} is in the future; record money once it has moved"
    return f"{wording.day(day)} is before the invoice's date, {wording.day(issued)}" if day < issued else ""


def _payable_invoice(row: ReceiptRow, invoice: Invoice | None) -> Invoice:
    if invoice is None:
        raise CellError(f"there is no {Invoice(number=row.invoice)}", "invoice")
    if invoice.cents <= 0:
        raise CellError(f"nothing is owed to ERCOT on {invoice}", "invoice")
    if row.qse not in ("", invoice.qse.code):
        raise CellError(f"{invoice} is for {invoice.qse.code}, not {row.qse}", "qse")
    if problem := day_problem(row.received_on, timezone.localdate(invoice.issue.at)):
        raise CellError(problem, "received_on")
    return invoice


def _is_new(row: ReceiptRow, recorded: tuple[Cents, date] | None, left: Cents) -> bool:
    if recorded and recorded != (row.amount, row.received_on):
        raise CellError(
            f"{row.reference} is recorded already, as {wording.money(recorded[0])} on "
            f"{wording.day(recorded[1])}; if that is wrong, reverse it first",
            "reference",
        )
    if not recorded and row.amount > left:
        raise CellError(
            f"only {wording.money(left)} is left to pay on {Invoice(number=row.invoice)}; "
            "record no more than that, and put the rest to another invoice or return it",
            "amount",
        )
    return not recorded


def _doubt(times_reversed: int, twin: str | None) -> str:
    if times_reversed:
        return "A receipt with this reference was reversed before."
    return f"The same amount came on the same day as {twin}." if twin else ""
