"""A payout batch is made, downloaded for the bank, and then confirmed as sent or canceled."""

from collections.abc import Collection, Mapping, Sequence
from datetime import date, timedelta
from typing import NamedTuple

from django.conf import settings
from django.db import transaction
from django.db.models import Max
from django.utils import timezone

from accounts import audit, clock
from accounts.access import found, require_reason
from accounts.errors import Refused
from accounts.models import User
from invoicing.models import BatchCancellation, BatchPayment, CashEntry, HoldBack, PayoutBatch
from invoicing.payments import queries
from invoicing.payments.operations.banking import lock_accounts
from invoicing.payments.operations.entries import checked_label, enter, lock_cash, tell_qse
from invoicing.payments.payouts import CashPosition, cash_position, payouts_csv, sending_problem
from invoicing.payments.wires import pain_001
from market.calendar import Calendar
from web import wording


class Sending(NamedTuple):
    day: date
    reference: str  # the bank's


@transaction.atomic
def change_hold_backs(
    issue_id: int, *, held: Collection[int] = (), released: Collection[int] = (), by: User
) -> int:
    """Both are invoices' ids, and any other invoice stays as it is. It gives how many it changed."""
    lock_cash(by)
    changed = 0
    for invoice in cash_position(by, issue_id).payees:
        if invoice.pk in held and invoice.left and not invoice.is_held:
            audit.record(by, "placed", HoldBack.objects.create(invoice=invoice), qse=invoice.qse)
            changed += 1
        elif invoice.pk in released and invoice.is_held:
            audit.record(by, "released", invoice.hold_back, qse=invoice.qse)
            invoice.hold_back.delete()
            changed += 1
    return changed


@transaction.atomic
def make_batch(
    issue_id: int, *, digest: str, held: Collection[int] = (), released: Collection[int] = (), by: User
) -> PayoutBatch | None:
    """Of all that can be paid once the hold-backs are changed. None if they leave nothing to pay."""
    locked_position(issue_id, digest, by)
    changed = change_hold_backs(issue_id, held=held, released=released, by=by)
    position = cash_position(by, issue_id)
    return None if changed and not position.payable else freeze(position, by=by)


@transaction.atomic
def download_batch(batch_id: int, *, format: str, by: User) -> tuple[str, bytes]:
    """The name and content of the bank's file, as "csv" or a version of pain.001.

    A payment that was sent is left out, so that it is not sent again.
    """
    batch, payments = _open_batch(batch_id, by)
    name = f"payouts-{batch.issue.notice.number}-{batch.number}"
    _audit(by, "downloaded", batch, payments, format=format)
    if format == "csv":
        return f"{name}.csv", payouts_csv(payments)
    day, calendar = max(clock.today(), batch.issue.payout_day), Calendar()
    while not calendar.is_bank_day(day):
        day += timedelta(days=1)
    now = timezone.localtime(clock.now())
    return f"{name}.xml", pain_001(payments, settings.OPERATOR, version=format, day=day, now=now)


def confirm_batch(
    batch_id: int, *, sent: Collection[int], day: date, reference: str, by: User
) -> list[CashEntry]:
    """For payments that were all sent on one day, under one reference."""
    return confirm_payments(batch_id, dict.fromkeys(sent, Sending(day, reference)), by=by)


@transaction.atomic
def confirm_payments(batch_id: int, sent: Mapping[int, Sending], *, by: User) -> list[CashEntry]:
    """Books the payments whose ids are in `sent`, just as they were frozen. The others stay open."""
    batch, payments = _open_batch(batch_id, by)
    chosen, entries = [each for each in payments if each.pk in sent], []
    if not sent:
        raise Refused("Check each payment that the bank has sent.")
    if len(chosen) < len(sent):
        raise Refused("Some of these payments have been confirmed already. Check the others again.")
    for each in chosen:
        day, reference = sent[each.pk]
        if problem := sending_problem(batch, day):
            raise Refused(problem, field="day")
        details = {
            "reference": checked_label(reference, "reference"),
            "account": each.account,
            "payment": each,
        }
        entries.append(enter(CashEntry.Kind.PAYOUT, each.invoice, -each.cents, day, by, **details))
        tell_qse(each.invoice, f"A payout on {each.invoice} has been sent")
    _audit(by, "confirmed", batch, chosen, reference=wording.some_of(each.reference for each in entries))
    return entries


@transaction.atomic
def cancel_batch(batch_id: int, *, unsent: Collection[int], reason: str, by: User) -> None:
    """`unsent` has the ids of the payments that the person saw as open. Their money can be batched again."""
    batch, payments = _open_batch(batch_id, by)
    if {each.pk for each in payments} != set(unsent):
        raise Refused("Some of these payments have been confirmed as sent. Check the others again.")
    reason = require_reason(reason)
    BatchCancellation.objects.create(batch=batch, reason=reason, by=by, at=clock.now())
    _audit(by, "canceled", batch, payments, reason=reason)


def locked_position(issue_id: int, digest: str, by: User) -> CashPosition:
    """`digest` is that of the `CashPosition` that the person saw."""
    lock_cash(by)
    lock_accounts()
    position = cash_position(by, issue_id)
    if digest != position.digest:
        raise Refused(
            "Payments or bank details have changed since you opened this page. Check the figures, "
            "and whether these payouts are in a batch or recorded already."
        )
    return position


def freeze(position: CashPosition, *, left_out: Collection[int] = (), by: User) -> PayoutBatch:
    """Stores what is payable in a `locked_position` as a batch."""
    if not (payments := position.payments(left_out)):
        raise Refused("There is nothing to pay out.")
    receipts = queries.live_entries(by).filter(invoice__issue=position.issue, kind=CashEntry.Kind.RECEIPT)
    funded_on = receipts.aggregate(last=Max("day"))["last"]
    batch = PayoutBatch.objects.create(issue=position.issue, funded_on=funded_on, by=by, at=clock.now())
    for each in payments:
        each.batch = batch
    _audit(by, "made", batch, BatchPayment.objects.bulk_create(payments))
    return batch


def _open_batch(batch_id: int, by: User) -> tuple[PayoutBatch, list[BatchPayment]]:
    lock_cash(by)
    batch = found(queries.batches(by), pk=batch_id)
    if hasattr(batch, "cancellation"):
        raise Refused(f"This batch was canceled by {batch.cancellation.by}.")
    if not (payments := list(queries.open_payments(by).filter(batch=batch))):
        raise Refused("Every payment in this batch has been confirmed as sent.")
    return batch, payments


def _audit(by: User, action: str, batch: PayoutBatch, payments: Sequence[BatchPayment], **more: str) -> None:
    facts = {
        "amount": wording.money(sum(each.cents for each in payments)),
        "invoices": ", ".join(each.invoice.reference for each in payments),
    }
    audit.record(by, action, batch, qse=None, private=False, **facts, **more)
