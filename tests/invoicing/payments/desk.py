"""ERCOT finance at work. ERCOT owes QGEN $182,215.00, and three QSEs owe ERCOT."""

import pytest
from django.urls import reverse

from accounts import clock
from accounts.models import Qse
from accounts.roles import Role
from invoicing.models import CashEntry, PayoutBatch
from invoicing.payments.operations import banking, cash
from invoicing.payments.receipts import ReceiptRow
from tests.invoicing.billed import controller, correct, invoice_to
from tests.support.forms import form_on
from tests.support.market import signed_in
from tests.support.visitor import words

__all__ = ["batched", "desk", "refunds"]

OWED = {"QLONG": 52_061_44, "QSHORT1": 83_298_28, "QSHORT2": 46_855_28}


class Desk:
    """ERCOT finance, at work on one issue."""

    def __init__(self, market, issue, second=False):
        self.market, self.issue = market, issue
        self.clerk = market.cast(Role.FINANCE, second=second)
        self.client = signed_in(self.clerk)

    def receive(self, code, cents):
        row = ReceiptRow(invoice_to(code).number, cents, clock.today(), f"W{CashEntry.objects.count()}")
        cash.record_receipts([row], by=self.clerk)
        return CashEntry.objects.last()

    def receive_all(self):
        for invoice in self.issue.invoices.filter(cents__gt=0):
            self.receive(invoice.qse.code, invoice.cents)

    def money_out(self):
        return self.client.get(reverse("payments:payouts", args=[self.issue.pk]))

    def batch_page(self):
        return self.client.get(PayoutBatch.objects.first().get_absolute_url())

    def press(self, page, button, **typed):
        return form_on(page, button).send(self.client, follow=True, **typed)

    def make(self, **typed):
        return self.press(self.money_out(), "Make the batch", **typed)

    def hold(self, **typed):
        return self.press(self.money_out(), "Save the hold-backs", **typed)

    def download(self):
        return self.press(self.batch_page(), "Download").getvalue().decode("utf-8-sig").splitlines()

    def confirm(self, **typed):
        return self.press(self.batch_page(), "Confirm as sent", reference="FED-1", **typed)

    def cancel(self):
        return self.press(self.batch_page(), "Cancel $", reason="The bank refused the file.")

    def replace_account(self):
        qse = Qse.objects.get(code="QGEN")
        numbers = {"routing_number": "123456780", "account_number": "99887766"}
        own = self.market.cast(Role.QSE_FINANCE, qse)
        account = banking.propose_account(qse, bank="Second Bank", account_name="New", **numbers, by=own)
        banking.approve_account(account.pk, by=self.clerk)

    def invoice_page(self):
        return words(controller(self.market, "QGEN").get(invoice_to("QGEN").get_absolute_url()))


@pytest.fixture
def desk(slides, issued):
    return Desk(slides, issued)


@pytest.fixture
def batched(desk):
    """With $50,000.00 for QGEN in an open batch."""
    desk.receive("QLONG", 50_000_00)
    desk.make()
    return desk


@pytest.fixture
def refunds(slides, issued):
    """A correction, paid in full by QGEN, on which ERCOT owes the three QSEs that it charged."""
    desk = Desk(slides, correct(slides, "generation", lambda row: True, rtmg=1))
    desk.receive_all()
    return desk


def booked():
    return [(each.invoice.qse.code, -each.cents) for each in CashEntry.objects.filter(kind="payout")]


def first_ending():
    return invoice_to("QGEN").recipient["account_number"][-4:]
