"""What is booked is what went to the bank. ERCOT owes QGEN $182,215.00, and three QSEs owe ERCOT."""

import io
from datetime import timedelta
from zipfile import ZipFile

import pytest
from django.urls import reverse

from accounts import clock
from accounts.errors import Refused
from accounts.models import Qse
from accounts.roles import Role
from invoicing.models import CashEntry, PayoutBatch
from invoicing.payments.operations import banking, batches, cash
from invoicing.payments.payouts import cash_position
from tests.invoicing.billed import invoice_to
from tests.invoicing.issued_once import *  # noqa: F403
from tests.invoicing.payments.desk import *  # noqa: F403
from tests.invoicing.payments.desk import OWED, Desk, booked, first_ending
from tests.support.forms import form_on
from tests.support.market import signed_in
from tests.support.visitor import words

pytestmark = pytest.mark.usefixtures("plain_pdfs")


def test_the_file_has_the_released_columns(batched):
    invoice = invoice_to("QGEN")
    account = f"Example National Bank,Sample Generation,000000000,{invoice.recipient['account_number']}"
    assert batched.download() == [
        "invoice,qse,amount,bank,account_name,routing_number,account_number",
        f"{invoice.reference},QGEN,50000.00,{account}",
    ]
    assert booked() == []


def test_a_late_receipt_changes_neither_the_file_nor_what_is_booked(batched):
    sent = batched.download()
    batched.receive("QSHORT1", 80_000_00)
    assert batched.download() == sent
    batched.confirm()
    assert booked() == [("QGEN", 50_000_00)]


def test_an_account_approved_later_is_flagged_and_not_booked(batched):
    batched.replace_account()
    assert "The account of Sample Generation has been replaced" in words(batched.batch_page())
    batched.confirm()
    assert CashEntry.objects.last().account.ending == first_ending()


def test_the_approver_of_an_account_hears_that_a_batch_keeps_the_old_one(batched, slides):
    qse = Qse.objects.get(code="QGEN")
    details = {"bank": "B", "account_name": "N", "routing_number": "123456780", "account_number": "9988"}
    banking.propose_account(qse, **details, by=slides.cast(Role.QSE_FINANCE, qse))
    page = words(batched.client.get(reverse("payments:bank", args=[qse.pk])))
    assert (
        f"$50,000.00 in {PayoutBatch.objects.get()} still goes to the account ending {first_ending()}" in page
    )


def test_a_stale_page_makes_no_batch_and_says_what_changed(desk):
    desk.receive("QLONG", 100_00)
    opened = desk.money_out()
    desk.receive("QLONG", 50_00)
    again = desk.press(opened, "Make the batch")
    assert f"was $100.00 to the account ending {first_ending()}, and is now $150.00" in words(again)
    assert not PayoutBatch.objects.exists()
    assert "In the batch $150.00" in words(desk.press(again, "Make the batch"))


def test_money_in_an_open_batch_goes_into_no_other(batched):
    batched.receive("QSHORT1", 7_00)
    assert "In the batch $7.00" in words(batched.make())


def test_the_one_step_route_leaves_out_what_is_in_an_open_batch(batched):
    batched.receive("QSHORT1", 7_00)
    file = batched.client.get(reverse("payments:instructions", args=[batched.issue.pk]))
    assert "QGEN,7.00," in file.getvalue().decode()
    digest = cash_position(batched.clerk, batched.issue.pk).digest
    cash.record_payouts(batched.issue.pk, day=clock.today(), reference="R", digest=digest, by=batched.clerk)
    assert booked() == [("QGEN", 7_00)]


def test_canceling_frees_the_money_and_books_nothing(batched):
    batched.cancel()
    assert booked() == []
    assert "In the batch $50,000.00" in words(batched.make())


def test_a_canceled_batch_can_be_neither_confirmed_nor_downloaded(batched):
    opened = batched.batch_page()
    batched.cancel()
    refused = words(batched.press(opened, "Confirm as sent", reference="FED-7"))
    assert "was canceled by" in refused
    assert "FED-7" in refused
    assert "Nothing was downloaded" in words(batched.press(opened, "Download"))
    assert booked() == []


def test_a_stale_page_gives_no_file_until_it_has_shown_that_an_account_was_replaced(batched):
    opened = batched.batch_page()
    batched.replace_account()
    again = batched.press(opened, "Download")
    assert "has been replaced" in words(again)
    assert b"QGEN,50000.00" in batched.press(again, "Download").getvalue()


def test_a_stale_page_gives_no_file_until_it_has_shown_that_a_colleague_has_it(batched, slides):
    opened = batched.batch_page()
    Desk(slides, batched.issue, second=True).download()
    assert "The file was last downloaded" in words(batched.press(opened, "Download"))


def test_the_list_of_batches_narrows_to_those_that_are_open(batched):
    batched.cancel()
    batched.make()
    listed = batched.client.get(reverse("payments:batches"), {"state": "open"}).context["table"].data
    assert list(listed) == [PayoutBatch.objects.first()]


def test_canceling_asks_again_if_a_colleague_has_downloaded_the_file(batched, slides):
    opened = batched.batch_page()
    Desk(slides, batched.issue, second=True).download()
    again = batched.press(opened, "Cancel $", reason="Wrong day.")
    assert "Downloaded by: was nobody else" in words(again)
    assert "Still open $0.00" in words(batched.press(again, "Cancel $"))


def test_part_of_a_batch_is_confirmed_and_the_rest_stays_open(refunds):
    refunds.make()
    refunds.confirm(sent=invoice_to("QLONG").batch_payments.get().pk)
    assert booked() == [("QLONG", -invoice_to("QLONG").cents)]
    assert [line.split(",")[1] for line in refunds.download()[1:]] == ["QSHORT1", "QSHORT2"]


def test_canceling_the_rest_frees_only_what_was_not_sent(refunds):
    refunds.make()
    refunds.confirm(sent=invoice_to("QLONG").batch_payments.get().pk)
    assert "Sent in part, the rest canceled" in words(refunds.cancel())
    refunds.make()
    refunds.confirm()
    assert booked() == [(code, -invoice_to(code).cents) for code in OWED]


def test_a_payment_is_not_confirmed_again_from_a_stale_page(refunds):
    opened = refunds.make()
    refunds.confirm(sent=invoice_to("QLONG").batch_payments.get().pk)
    assert "confirmed already" in words(refunds.press(opened, "Confirm as sent", reference="FED-2"))
    assert len(booked()) == 1


def test_a_payment_sent_meanwhile_stops_a_cancellation(refunds):
    refunds.make()
    batch = PayoutBatch.objects.get()
    unsent = set(batch.payments.values_list("pk", flat=True))
    refunds.confirm(sent=min(unsent))
    with pytest.raises(Refused, match="confirmed as sent"):
        batches.cancel_batch(batch.pk, unsent=unsent, reason="Refused by the bank.", by=refunds.clerk)


def test_a_payout_that_the_bank_sent_back_can_be_batched_again(batched):
    batched.confirm()
    cash.reverse_entry(CashEntry.objects.last().pk, reason="Returned.", by=batched.clerk)
    assert "In the batch $50,000.00" in words(batched.make())


def test_a_batch_says_when_its_receipt_was_reversed(batched):
    cash.reverse_entry(CashEntry.objects.get().pk, reason="Recalled.", by=batched.clerk)
    assert "the issue is $50,000.00 short" in words(batched.batch_page())


def test_a_payout_cannot_be_dated_before_its_money_came_in(desk):
    issued_on = clock.today()
    with clock.at(clock.now() + timedelta(days=2)):
        desk.receive("QLONG", 100_00)
        desk.make()
        refused = desk.confirm(day=issued_on + timedelta(days=1))
        assert "was not all in until" in words(refused)
        assert booked() == []
        desk.press(refused, "Confirm as sent", day=clock.today())
    assert CashEntry.objects.last().reference == "FED-1"


def test_a_later_receipt_does_not_move_the_earliest_date(batched):
    sent_on = clock.today()
    with clock.at(clock.now() + timedelta(days=2)):
        batched.receive("QSHORT1", 7_00)
        batched.confirm(day=sent_on)
    assert booked() == [("QGEN", 50_000_00)]


def test_enter_in_the_bank_reference_confirms_the_batch(batched):
    form = form_on(batched.batch_page(), "Confirm as sent")
    form.pressed = None
    form.send(batched.client, reference="FED-1")
    assert booked() == [("QGEN", 50_000_00)]


def test_a_payee_that_owes_ercot_is_flagged(refunds):
    flag = "Sample Cooperative In debt It owes ERCOT $52,061.44 on MW-"
    assert flag in words(refunds.money_out())
    assert flag in words(refunds.make())


def test_an_open_batch_is_on_the_home_page_until_it_is_closed(batched):
    home = words(batched.client.get("/"))
    assert f"Confirm or cancel {PayoutBatch.objects.get()}" in home
    assert "Pay out $" not in home
    batched.confirm()
    assert "Confirm or cancel" not in words(batched.client.get("/"))


def test_each_step_of_a_batch_is_in_the_audit_trail(batched, slides):
    batched.download()
    batched.confirm()
    auditor = signed_in(slides.cast(Role.AUDITOR))
    trail = auditor.get(reverse("people:trail"), {"kind": "invoicing.payoutbatch"}).context["table"].data
    steps = {each.action: each.details["amount"] for each in trail}
    assert steps == dict.fromkeys(["made", "downloaded", "confirmed"], "$50,000.00")


def test_a_disputes_record_names_the_batch_that_paid_it(batched, slides, granted):
    batched.confirm()
    answer = signed_in(slides.cast(Role.QSE_OFFICER, granted.qse)).get(
        reverse("records:record", args=[granted.pk])
    )
    name = f"{granted.reference}-record/invoices/{invoice_to('QGEN').reference}-payments.csv"
    _, row = ZipFile(io.BytesIO(answer.getvalue())).read(name).decode().splitlines()
    assert (
        row == f"{clock.today()},Payout,-50000.00,FED-1,{first_ending()},{PayoutBatch.objects.get().number}"
    )


def test_the_list_of_batches_exports_how_each_ended(batched):
    batched.cancel()
    batched.make()
    batched.confirm()
    export = batched.client.get(reverse("payments:batches"), {"export": "csv"}).content.decode()
    assert [line.split(",", 3)[3] for line in export.splitlines()[1:]] == [
        "50000.00,50000.00,0.00,Sent",
        "50000.00,0.00,0.00,Canceled",
    ]


def test_an_invoice_shows_the_account_in_use_as_where_its_payout_goes(desk):
    desk.replace_account()
    page = desk.invoice_page()
    assert "ending 7766 Still to come $182,215.00" in page
    assert f"ending {first_ending()}" not in page


def test_an_invoice_shows_where_each_part_of_its_payout_went(batched):
    batched.confirm()
    batched.replace_account()
    page = batched.invoice_page()
    assert "ending 7766 Still to come $132,215.00" in page
    assert f"ending {first_ending()} Since replaced Sent $50,000.00" in page


def test_an_invoice_blames_the_market_only_for_what_has_not_come_in(batched):
    batched.confirm()
    batched.receive("QSHORT1", 32_215_00)
    page = batched.invoice_page()
    assert "ERCOT has $32,215.00 on hand" in page
    assert "The other $100,000.00 follows as the market pays" in page
