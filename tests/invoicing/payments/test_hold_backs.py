"""A share that is held back stays out of new batches until it is released."""

import pytest

from invoicing.models import PayoutBatch
from tests.invoicing.billed import invoice_to
from tests.invoicing.issued_once import *  # noqa: F403
from tests.invoicing.payments.desk import *  # noqa: F403
from tests.invoicing.payments.desk import OWED, booked
from tests.support.visitor import words

pytestmark = pytest.mark.usefixtures("plain_pdfs")


def test_a_share_held_back_is_in_neither_the_file_nor_the_books(refunds):
    refunds.make(held=invoice_to("QLONG").pk)
    assert [line.split(",")[1] for line in refunds.download()[1:]] == ["QSHORT1", "QSHORT2"]
    refunds.confirm()
    assert booked() == [(code, -invoice_to(code).cents) for code in ("QSHORT1", "QSHORT2")]


def test_a_hold_back_lasts_until_it_is_released(desk):
    desk.hold(held=invoice_to("QGEN").pk)
    desk.receive("QLONG", 100_00)
    assert "nothing to pay out" in words(desk.make())
    desk.make(released=invoice_to("QGEN").pk)
    assert "QGEN,100.00" in desk.download()[1]


def test_holding_back_every_share_saves_that_and_makes_no_batch(desk):
    desk.receive("QLONG", 100_00)
    assert "Held back" in words(desk.make(held=invoice_to("QGEN").pk))
    assert not PayoutBatch.objects.exists()


def test_a_later_hold_back_does_not_change_a_batch(batched):
    batched.hold(held=invoice_to("QGEN").pk)
    assert "The payout to Sample Generation has been held back" in words(batched.batch_page())
    batched.confirm()
    assert booked() == [("QGEN", 50_000_00)]


def test_a_stale_page_does_not_release_a_colleagues_hold_back(refunds):
    opened = refunds.money_out()
    refunds.hold(held=invoice_to("QLONG").pk)
    refunds.press(refunds.press(opened, "Make the batch"), "Make the batch")
    assert "QLONG" not in "".join(refunds.download())


def test_the_home_page_does_not_ask_to_pay_out_what_is_held_back(desk):
    desk.receive("QLONG", 100_00)
    desk.hold(held=invoice_to("QGEN").pk)
    home = words(desk.client.get("/"))
    assert "Review $100.00" in home
    assert "Pay out $" not in home


def test_an_invoice_says_that_ercot_held_its_payout_back(batched):
    batched.confirm()
    for code, cents in (OWED | {"QLONG": 2_061_44}).items():
        batched.receive(code, cents)
    batched.hold(held=invoice_to("QGEN").pk)
    page = batched.invoice_page()
    assert "ERCOT is holding back $132,215.00" in page
    assert "the market pays its charges" not in page
