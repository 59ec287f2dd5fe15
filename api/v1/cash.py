"""Receipts, the entries that money makes on invoices, and the journal."""

from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from rest_framework.exceptions import ValidationError
from rest_framework.serializers import BooleanField, CharField

from accounts.models import User
from accounts.roles import SEES_RUNS
from api.protocol.access import Call
from api.protocol.answers import answer
from api.protocol.feeds import Item, Listing, Paging
from api.protocol.fields import Choice, Code, Day, Flag, Many, Moment, Money, Reference, Shape, Text
from api.protocol.problems import error_at, invalid, pointer
from api.protocol.routes import Endpoint, Route
from api.scopes import Scope
from api.v1.ids import InvoiceNumber, numbered
from invoicing.models import CashEntry
from invoicing.payments import queries
from invoicing.payments.journal import ACCOUNTS, account_codes, postings
from invoicing.payments.operations.cash import record_receipts, reverse_entry
from invoicing.payments.operations.entries import lock_cash
from invoicing.payments.receipts import ReceiptRow, check_receipts
from settlement.rules.faults import BadInput

READ, WRITE = Scope.PAYMENTS_READ, Scope.PAYMENTS_WRITE
MOST_RECEIPTS = 5_000


class CashEntryShape(Shape):
    id = CharField(source="number", help_text="Such as P-000012.")
    kind = Choice(CashEntry.Kind.values, help_text="A reversal has the kind of the entry that it reverses.")
    invoice = CharField(source="invoice.reference")
    qse = CharField(source="invoice.qse.code")
    amount = Money(source="cents", help_text="Positive: money came to ERCOT. Negative: it left.")
    day = Day()
    reference = CharField(help_text="The bank's.")
    account_ending = CharField(source="account.ending", allow_null=True, help_text="Where a payout went.")
    end_to_end_id = CharField(
        source="payment.end_to_end_id", allow_null=True, help_text="Of a payout's wire."
    )
    reverses = CharField(source="reverses.number", allow_null=True)
    reversed_by = CharField(source="reversal.number", allow_null=True)
    recorded_at = Moment(source="at")


class CashEntryFilters(Paging):
    invoice = InvoiceNumber(source="invoice__number", required=False)
    qse = Code(source="invoice__qse__code", required=False)
    kind = Choice(CashEntry.Kind.values, required=False)
    first_day = Day(source="day__gte", required=False)
    last_day = Day(source="day__lte", required=False)


class NewReceiptShape(Shape):
    invoice = InvoiceNumber()
    amount = Money(help_text="Above zero, and no more than is left to pay.")
    received_on = Day()
    reference = Reference(help_text="The bank's. With the invoice, it is how a receipt is known again.")
    qse = Code(default="", help_text="If given, it is checked against the invoice.")

    def validate_amount(self, cents: int) -> int:
        if cents <= 0:
            raise ValidationError("An amount above zero is expected. To undo a receipt, reverse it.")
        return cents


class NewReceiptsShape(Shape):
    receipts = Many(NewReceiptShape(), allow_empty=False, max_length=MOST_RECEIPTS)
    dry_run = Flag(default=False, help_text="Only check them.")


class CheckedReceiptShape(Shape):
    invoice = CharField(source="invoice.reference")
    reference = CharField(source="row.reference")
    is_new = BooleanField(help_text="False if it was recorded already, and so was passed over.")
    outstanding = Money(source="left", help_text="On the invoice, after it.")
    warning = CharField(source="doubt", help_text="Why it may be a repeat. It is recorded all the same.")


class CheckedReceiptsShape(Shape):
    receipts = CheckedReceiptShape(many=True)


class ReasonShape(Shape):
    reason = Text()


class PostingShape(Shape):
    day = Day()
    entry = CharField(help_text="The number of an invoice or of a cash entry. Its postings add up to zero.")
    account_code = CharField(help_text="The operator's own.")
    account = CharField()
    debit = Money()
    credit = Money()
    qse = CharField()
    invoice = CharField()
    description = CharField()


class JournalShape(Shape):
    postings = PostingShape(many=True)


class JournalFilters(Shape):
    first_day = Day(source="first", required=False)
    last_day = Day(source="last", required=False)


def _visible(by: User) -> QuerySet[CashEntry]:
    related = ("invoice__qse", "account", "payment__invoice", "reverses", "reversal")
    return queries.entries(by).select_related(*related)


def _items(entries: QuerySet[CashEntry], by: User) -> Iterator[Item]:
    for pk, reversal in entries.values_list("pk", "reversal"):
        yield Item(pk, CashEntry(pk=pk).number, reversal)


ENTRIES = Listing("CashEntry", CashEntryShape, _visible, _items)


class CashEntries(Endpoint):
    @Route("listCashEntries", READ, {200: ENTRIES.page_shape}, query=CashEntryFilters)
    def get(self, request: Call) -> HttpResponse:
        """List receipts, payouts and their reversals.

        A QSE gets those on its own invoices. An entry is listed again when it is reversed.
        """
        return ENTRIES.page(request)


class ReverseEntry(Endpoint):
    @Route("reverseCashEntry", WRITE, {201: CashEntryShape}, json=ReasonShape)
    def post(self, request: Call, id: str) -> HttpResponse:
        """Reverse a receipt or a payout, by a new entry that is dated today."""
        return answer(
            CashEntryShape(reverse_entry(numbered("P", id), **request.given, by=request.user)).data, 201
        )


class Receipts(Endpoint):
    @Route("recordReceipts", WRITE, {200: CheckedReceiptsShape}, json=NewReceiptsShape)
    def post(self, request: Call) -> HttpResponse:
        """Record receipts, all or none. One that is recorded already is passed over."""
        rows = [ReceiptRow(**each) for each in request.given["receipts"]]
        lock_cash(request.user)
        try:
            receipts = check_receipts(rows, by=request.user, place=lambda index: ("", index))
        except BadInput as bad:
            places = ((pointer("receipts", each.row or 0, each.column), each.message) for each in bad.faults)
            raise invalid(error_at(*each) for each in places) from None
        if not request.given["dry_run"]:
            record_receipts(rows, by=request.user)
        return answer(CheckedReceiptsShape({"receipts": receipts}).data)


class Journal(Endpoint):
    @Route("getJournal", READ, {200: JournalShape}, roles=SEES_RUNS, query=JournalFilters)
    def get(self, request: Call) -> HttpResponse:
        """Read the journal: invoices and payments as debits and credits, by day."""
        codes = account_codes()
        listed: list[dict[str, Any]] = [
            each._asdict()
            | {"account_code": codes[each.account], "account": ACCOUNTS[each.account]}
            | {"debit": max(0, each.cents), "credit": max(0, -each.cents)}
            | {"qse": each.invoice.qse.code, "invoice": each.invoice.reference}
            for each in postings(request.user, **request.asked)
        ]
        return answer(JournalShape({"postings": listed}).data)
