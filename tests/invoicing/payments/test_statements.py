"""From a statement to receipts and payouts. QLONG owes $52,061.44, QSHORT1 $83,298.28, QSHORT2 $46,855.28."""

from datetime import timedelta

import pytest
from django.urls import reverse

from accounts import clock
from invoicing.models import BatchPayment, CashEntry, PayoutBatch
from invoicing.payments.operations import cash
from tests.invoicing.billed import invoice_to
from tests.invoicing.issued_once import *  # noqa: F403
from tests.invoicing.payments.bank_files import bai2
from tests.invoicing.payments.desk import *  # noqa: F403
from tests.invoicing.payments.desk import booked
from tests.support.forms import form_on
from tests.support.visitor import file, words

pytestmark = pytest.mark.usefixtures("plain_pdfs")

RECORD = "Record the chosen rows"


def send(desk, text):
    numbers = {code: invoice_to(code).reference for code in ("QGEN", "QLONG", "QSHORT1", "QSHORT2")}
    return desk.client.post(reverse("payments:upload"), {"file": file("bank.txt", text.format(**numbers))})


def show(desk, *rows):
    """Each row is its amount, reference and text, in which {QLONG} is that QSE's invoice."""
    return send(
        desk, "\n".join(["Date,Amount,Reference,Description", *(f"{clock.today()},{r}" for r in rows)])
    )


def load(desk, *rows, **chosen):
    return desk.press(show(desk, *rows), RECORD, **chosen)


def statuses(page):
    return [match.status.name for match in page.context["form"].matches]


def received():
    return [(each.invoice.qse.code, each.cents) for each in CashEntry.objects.filter(kind="receipt")]


def test_named_credits_are_recorded_and_debits_fees_and_interest_are_not(desk):
    shown = show(desk, "52061.44,A,INV {QLONG}", "100,B,{QSHORT1}", "-15,C,WIRE FEE", "3.10,D,INTEREST PAID")
    assert (statuses(shown), received()) == (["MATCHED", "MATCHED", "LEFT_OUT", "LEFT_OUT"], [])
    desk.press(shown, RECORD)
    assert received() == [("QLONG", 52_061_44), ("QSHORT1", 100_00)]


def test_a_row_that_is_unchecked_is_skipped(desk):
    load(desk, "5,A,{QLONG}", "6,B,{QSHORT1}", confirmed="1")
    assert received() == [("QSHORT1", 6_00)]


@pytest.mark.parametrize(
    "row",
    [
        "83298.28,A,B/O SAMPLE RETAIL ONE LLC",
        "83298.28,A,WIRE IN",
        "83298.28,A,SAMPLE RETAIL ONE MW-999999",
        "83298.28,A,SAMPLE RETAIL ONE {QLONG}",
        "83298.28,A,SAMPLE COOPERATIVE {QSHORT1}",
        "83298.28,A,RETURNED ITEM {QSHORT1}",
    ],
)
def test_a_proposal_is_recorded_only_if_a_person_checks_it(desk, row):
    load(desk, row)
    assert received() == []
    load(desk, row, confirmed="0")
    assert received() == [("QSHORT1", 83_298_28)]


def test_nothing_is_proposed_that_the_invoice_or_the_payer_contradicts(desk):
    rows = ["83298.28,A,SAMPLE COOPERATIVE", "60000,B,{QLONG}", "5,C,{QGEN}", "6,D,{QLONG} {QSHORT1}"]
    assert statuses(show(desk, *rows)) == ["UNMATCHED"] * 4


def test_a_credit_from_before_the_invoice_is_not_matched(desk):
    shown = send(desk, bai2("16,195,500,,A,,{QLONG}", day=clock.today() - timedelta(days=1)))
    assert statuses(shown) == ["UNMATCHED"]


def test_one_wire_pays_two_invoices_and_is_known_again(desk):
    row = "130153.56,A,{QSHORT1}/" + invoice_to("QSHORT2").reference[3:]
    load(desk, row)
    assert received() == [("QSHORT1", 83_298_28), ("QSHORT2", 46_855_28)]
    assert statuses(show(desk, row)) == ["RECORDED"]


def test_a_person_gives_the_invoice_of_an_unmatched_credit_and_keeps_their_choices_after_a_slip(desk):
    rows = ["60000,A,DEPOSIT", "5,B,{QLONG}", "6,C,{QLONG}"]
    refused = load(desk, *rows, invoice_0=invoice_to("QSHORT2").reference, confirmed="2")
    assert ("only $46,855.28 is left" in words(refused), received()) == (True, [])
    desk.press(refused, RECORD, invoice_0=invoice_to("QSHORT1").reference)
    assert received() == [("QSHORT1", 60_000_00), ("QLONG", 6_00)]
    assert statuses(show(desk, *rows)) == ["RECORDED", "MATCHED", "RECORDED"]


def test_part_of_an_overpayment_is_recorded_from_its_link_and_known_again(desk):
    shown = show(desk, "60000,A&B,{QLONG}")
    link = shown.text.split('" target="_blank"')[0].rsplit('href="', 1)[1].replace("&amp;", "&")
    typed = {"invoice": invoice_to("QLONG").reference, "amount": "52061.44"}
    form_on(desk.client.get(link), "Record the receipt").send(desk.client, **typed)
    assert show(desk, "60000,A&B,{QLONG}").context["form"].matches[0].rest == 7_938_56


@pytest.mark.parametrize("references", [("A", "B"), ("", ""), ("SAME", "SAME")])
def test_overlapping_statements_record_each_transfer_once(desk, references):
    first, second = f"5,{references[0]},{{QLONG}}", f"7,{references[1]},{{QLONG}}"
    load(desk, first)
    load(desk, second, first)
    assert statuses(show(desk, first, second)) == ["RECORDED", "RECORDED"]
    assert received() == [("QLONG", 5_00), ("QLONG", 7_00)]


def test_the_same_wire_in_another_format_under_another_reference_waits_for_a_person(desk):
    load(desk, "5,,WIRE {QLONG}")
    desk.press(send(desk, bai2("16,195,500,,FED1,,{QLONG}", day=clock.today())), RECORD)
    assert received() == [("QLONG", 5_00)]


def test_a_row_that_comes_twice_is_recorded_twice_only_if_a_person_says_so(desk):
    rows = ["5,,{QLONG}"] * 2
    load(desk, *rows)
    assert received() == [("QLONG", 5_00)]
    load(desk, *rows, confirmed="1")
    assert (len(received()), statuses(show(desk, *rows))) == (2, ["RECORDED"] * 2)


def test_a_reversed_receipt_is_not_recorded_again_unasked(desk):
    load(desk, "5,A,{QLONG}")
    cash.reverse_entry(CashEntry.objects.get().pk, reason="Recalled.", by=desk.clerk)
    assert statuses(show(desk, "5,A,{QLONG}")) == ["DOUBTFUL"]


def test_a_credit_that_the_same_statement_takes_back_is_doubted(desk):
    assert statuses(show(desk, "5,A,{QLONG}", "-5,B,RECALL {QLONG}")) == ["DOUBTFUL", "UNMATCHED"]


def test_a_credit_to_another_account_is_doubted(desk):
    ours, other = (
        bai2(f"16,195,{cents},,A{cents},,{{QLONG}}", day=clock.today(), account=account)
        for cents, account in ((500, "1"), (600, "7788"))
    )
    assert statuses(send(desk, ours + other)) == ["MATCHED", "DOUBTFUL"]
    assert "its account is 7788" in words(send(desk, other))


def test_a_second_tab_records_nothing_again(desk):
    tabs = [show(desk, "5,A,{QLONG}", "83298.28,B,WIRE") for _ in range(2)]
    for tab in tabs:
        last = desk.press(tab, RECORD, confirmed=["0", "1"])
    assert (len(received()), statuses(last)) == (2, ["RECORDED"] * 2)


def test_an_unknown_header_is_asked_about_once(desk):
    text = f"Date,Amount,Wire notes\n{clock.today()},5,{{QLONG}}"
    asked = form_on(send(desk, text), "Check the file")
    (question,) = {each.name for each in asked.controls if each.value == "-" and each.is_sent}
    asked.send(desk.client, **{question: "memo"})
    assert statuses(send(desk, text)) == ["MATCHED"]


def test_a_bad_file_records_nothing(desk):
    refused = show(desk, "5,A,{QLONG}", "five,B,{QLONG}")
    assert ("row 3" in words(refused), received()) == (True, [])


def test_each_payout_is_confirmed_by_its_end_to_end_id_with_its_own_reference(refunds):
    refunds.make()
    first, second, _ = BatchPayment.objects.all()
    rows = [f"-{each.cents / 100:.2f},FED{each.pk},WIRE OUT {each.end_to_end_id}" for each in (first, second)]
    load(refunds, *rows, f"-15,FEE,{first.end_to_end_id}")
    sent = CashEntry.objects.filter(kind="payout").values_list("payment", "reference")
    assert list(sent) == [(first.pk, f"FED{first.pk}"), (second.pk, f"FED{second.pk}")]
    assert statuses(show(refunds, *rows)) == ["RECORDED"] * 2


def test_one_debit_for_a_whole_batch_is_proposed(refunds):
    refunds.make()
    row = f"-{sum(each.cents for each in BatchPayment.objects.all()) / 100:.2f},A,BULK WIRES"
    assert statuses(show(refunds, row)) == ["DOUBTFUL"]
    load(refunds, row, confirmed="0")
    assert (len(booked()), statuses(show(refunds, row))) == (3, ["RECORDED"])


@pytest.mark.parametrize(
    ("row", "status"),
    [
        ("-50000,A,INVOICE {QGEN}", "MATCHED"),
        ("-50000,A,BNF SAMPLE GENERATION", "DOUBTFUL"),
        ("-50000,A,BNF SAMPLE COOPERATIVE", "LEFT_OUT"),
        ("-49975,A,INVOICE {QGEN}", "UNMATCHED"),
    ],
)
def test_a_debit_without_an_id_is_matched_only_as_far_as_its_text_and_amount_agree(batched, row, status):
    assert statuses(show(batched, row)) == [status]


def test_a_payout_that_was_confirmed_by_hand_is_recognized(batched):
    batched.confirm()
    assert statuses(show(batched, f"-50000,A,{BatchPayment.objects.get().end_to_end_id}")) == ["RECORDED"]


def test_a_canceled_payout_that_the_bank_sent_does_not_confirm_its_successor(batched):
    old = BatchPayment.objects.get().end_to_end_id
    batched.cancel()
    batched.make()
    shown = show(batched, f"-50000,A,{old}")
    assert (statuses(shown), PayoutBatch.objects.last().number in words(shown)) == (["UNMATCHED"], True)


def test_two_rows_cannot_confirm_one_payout(batched):
    refused = load(batched, "-50000,A,WIRE", "-50000,B,WIRE", confirmed=["0", "1"])
    assert ("Two rows" in words(refused), booked()) == (True, [])
