"""What an issue can pay out, its hold-backs, and its batches from their making to the bank's word."""

from collections.abc import Iterator
from typing import Any

from django.db import transaction
from django.db.models import Prefetch, QuerySet
from django.http import FileResponse, Http404, HttpResponse

from accounts.access import found
from accounts.errors import Refused
from accounts.models import User
from accounts.roles import SEES_RUNS
from api.protocol.access import Call
from api.protocol.answers import answer, no_content
from api.protocol.feeds import Item, Listing, Paging
from api.protocol.problems import error_at, invalid, pointer
from api.protocol.routes import Endpoint, Route
from api.v1.cash import READ, WRITE, ReasonShape
from api.v1.ids import invoice_named, issue_named, numbered
from api.v1.payout_shapes import (
    BatchFileShape,
    CashPositionShape,
    ConfirmationShape,
    HoldBackShape,
    NewBatchShape,
    NewHoldBackShape,
    PayoutBatchShape,
)
from documents.downloads import download_bytes
from invoicing.models import BatchPayment, Invoice, PayoutBatch
from invoicing.payments import queries
from invoicing.payments.operations import batches
from invoicing.payments.operations.entries import lock_cash
from invoicing.payments.payouts import batch_warnings, cash_position, sending_problem


def _batches(by: User) -> QuerySet[PayoutBatch]:
    return queries.batch_totals(by).prefetch_related(Prefetch("payments", queries.batch_payments(by)))


def _batch_items(listed: QuerySet[PayoutBatch], by: User) -> Iterator[Item]:
    for pk, *sums in listed.order_by("id").values_list("pk", "sent", "open"):  # type: ignore[misc]
        yield Item(pk, PayoutBatch(pk=pk).number, list(map(int, sums)))


def _held(by: User) -> QuerySet[Invoice]:
    return queries.balances(by).filter(hold_back__isnull=False)


BATCHES = Listing("PayoutBatch", PayoutBatchShape, _batches, _batch_items)
HOLD_BACKS = Listing(
    "HoldBack", HoldBackShape, _held, lambda held, by: (Item(each.pk, each.reference) for each in held)
)


def _shown(batch_id: int, by: User) -> Any:
    return PayoutBatchShape(found(_batches(by), pk=batch_id)).data


def _open_payments(id: str, by: User) -> tuple[PayoutBatch, list[BatchPayment]]:
    lock_cash(by)
    batch = found(queries.batches(by), pk=numbered("B", id))
    return batch, list(queries.open_payments(by).filter(batch=batch))


class OneCashPosition(Endpoint):
    @Route("getCashPosition", READ, {200: CashPositionShape}, roles=SEES_RUNS)
    def get(self, request: Call, id: str) -> HttpResponse:
        """Read what has come in on an issue's invoices, and what can be paid out."""
        issue = issue_named(queries.issues(request.user), id)
        return answer(CashPositionShape(cash_position(request.user, issue.pk)).data)


class Batches(Endpoint):
    @Route("listPayoutBatches", READ, {200: BATCHES.page_shape}, roles=SEES_RUNS, query=Paging)
    def get(self, request: Call) -> HttpResponse:
        """List payout batches."""
        return BATCHES.page(request)

    @Route("makePayoutBatch", WRITE, {201: PayoutBatchShape}, json=NewBatchShape)
    def post(self, request: Call) -> HttpResponse:
        """Make a batch of every share that has an account and is not held back."""
        try:
            issue = issue_named(queries.issues(request.user), request.given["notice"])
        except Http404:
            raise Refused("No issue has a Market Notice with this number.", field="notice") from None
        position = batches.locked_position(issue.pk, request.given["digest"], request.user)
        return answer(_shown(batches.freeze(position, by=request.user).pk, request.user), 201)


class OneBatch(Endpoint):
    @Route("getPayoutBatch", READ, {200: PayoutBatchShape}, roles=SEES_RUNS)
    def get(self, request: Call, id: str) -> HttpResponse:
        """Read a payout batch."""
        return answer(_shown(numbered("B", id), request.user))


class BatchFile(Endpoint):
    @Route("getPayoutBatchFile", WRITE, {200: "application/octet-stream"}, query=BatchFileShape)
    def get(self, request: Call, id: str) -> FileResponse:
        """Download a batch's open payments, for the bank.

        The batch's history records it. It is refused after any news that could stop the batch.
        """
        with transaction.atomic():
            batch, payments = _open_payments(id, request.user)
            warnings = batch_warnings(payments, cash_position(request.user, batch.issue_id))
            if warnings and not request.asked["despite_warnings"]:
                raise Refused(" ".join([*warnings, "Cancel the batch, or ask with despite_warnings."]))
            name, data = batches.download_batch(batch.pk, format=request.asked["format"], by=request.user)
        response = download_bytes(name, data)
        response["Content-Type"] = "application/octet-stream"
        return response


class ConfirmBatch(Endpoint):
    @Route("confirmPayoutBatch", WRITE, {200: PayoutBatchShape}, json=ConfirmationShape)
    def post(self, request: Call, id: str) -> HttpResponse:
        """Confirm payments as sent, and book them. The others stay open."""
        batch, payments = _open_payments(id, request.user)
        by_id, sent = {each.end_to_end_id: each for each in payments}, {}
        for at, given in enumerate(request.given["payments"]):
            if not (payment := by_id.pop(given["end_to_end_id"], None)):
                where = pointer("payments", at, "end_to_end_id")
                raise invalid([error_at(where, "No open payment of this batch has this id.")])
            if problem := sending_problem(batch, given["day"]):
                raise invalid([error_at(pointer("payments", at, "day"), problem)])
            sent[payment.pk] = batches.Sending(given["day"], given["reference"])
        batches.confirm_payments(batch.pk, sent, by=request.user)
        return answer(_shown(batch.pk, request.user))


class CancelBatch(Endpoint):
    @Route("cancelPayoutBatch", WRITE, {200: PayoutBatchShape}, json=ReasonShape)
    def post(self, request: Call, id: str) -> HttpResponse:
        """Cancel what is still open in a batch. Make sure first that the bank will not send it."""
        batch, payments = _open_payments(id, request.user)
        batches.cancel_batch(
            batch.pk, unsent={each.pk for each in payments}, **request.given, by=request.user
        )
        return answer(_shown(batch.pk, request.user))


class HoldBacks(Endpoint):
    @Route("listHoldBacks", READ, {200: HOLD_BACKS.page_shape}, query=Paging)
    def get(self, request: Call) -> HttpResponse:
        """List the invoices whose payouts are held back. A QSE gets its own."""
        return HOLD_BACKS.page(request)

    @Route("holdBack", WRITE, {200: HoldBackShape}, json=NewHoldBackShape)
    def post(self, request: Call) -> HttpResponse:
        """Keep an invoice's share out of every new batch."""
        lock_cash(request.user)
        invoice = queries.balances(request.user).filter(number=request.given["invoice"]).first()
        if not (invoice and invoice.cents < 0 and invoice.left):
            raise Refused("ERCOT has nothing to pay on an invoice with this number.", field="invoice")
        batches.change_hold_backs(invoice.issue_id, held=[invoice.pk], by=request.user)
        return answer(HoldBackShape(invoice).data)


class OneHoldBack(Endpoint):
    @Route("releaseHoldBack", WRITE, {204: None})
    def delete(self, request: Call, id: str) -> HttpResponse:
        """Release a hold-back."""
        invoice = invoice_named(_held(request.user), id)
        batches.change_hold_backs(invoice.issue_id, released=[invoice.pk], by=request.user)
        return no_content()
