"""Receipts, payouts, reversals and the journal. ERCOT owes QGEN $182,215.00, and three QSEs owe ERCOT."""

import csv
import io
from collections import Counter
from datetime import timedelta
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from hypothesis import given, settings
from hypothesis import strategies as st

from accounts import clock
from accounts.errors import Refused
from accounts.roles import Role
from invoicing.models import BankAccount, CashEntry
from invoicing.payments.journal import account_codes
from invoicing.payments.operations import cash
from invoicing.payments.payouts import top_ups
from invoicing.payments.receipts import ReceiptRow
from tests.invoicing.billed import controller, invoice_to
from tests.invoicing.issued_once import *  # noqa: F403
from tests.support.forms import form_on, go_ahead
from tests.support.market import signed_in
from tests.support.visitor import words

pytestmark = pytest.mark.usefixtures("plain_pdfs")

OWED = {"QLONG": 52_061_44, "QSHORT1": 83_298_28, "QSHORT2": 46_855_28}


@pytest.fixture
def clerk(slides, issued):
    return slides.cast(Role.FINANCE)


@pytest.fixture
def finance(clerk):
    return signed_in(clerk)


def receive(clerk, code, cents, reference="W1"):
    cash.record_receipts([ReceiptRow(invoice_to(code).number, cents, clock.today(), reference)], by=clerk)
    return CashEntry.objects.last()


def pay_out(finance, issue, **changes):
    url = reverse("payments:payouts", args=[issue.pk])
    digest = finance.get(url).context["position"].digest
    return finance.post(url, {"day": clock.today(), "reference": "B1", "digest": digest, **changes})


def upload(finance, *lines):
    text = "\n".join(["Invoice number,Amount,Value date,Wire reference", *lines])
    return finance.post(reverse("payments:upload"), {"file": SimpleUploadedFile("bank.csv", text.encode())})


def test_a_short_payment_is_paid_out_and_topped_up_later(slides, issued, clerk, finance):
    receive(clerk, "QLONG", OWED["QLONG"])
    receive(clerk, "QSHORT1", 10_000_00)
    assert "Pay out $62,061.44" in words(finance.get("/"))
    sent = finance.get(reverse("payments:instructions", args=[issued.pk])).getvalue().decode()
    assert "QGEN,62061.44,Example National Bank" in sent
    pay_out(finance, issued)
    page = words(controller(slides, "QGEN").get(invoice_to("QGEN").get_absolute_url()))
    assert "paid out $62,061.44 of $182,215.00" in page
    assert "QSHORT" not in page

    receive(clerk, "QSHORT1", 73_298_28, "W2")
    receive(clerk, "QSHORT2", OWED["QSHORT2"])
    pay_out(finance, issued)
    payouts = CashEntry.objects.filter(kind="payout").values_list("cents", flat=True)
    assert list(payouts) == [-62_061_44, -120_153_56]
    assert "Everything has been paid out" in words(finance.get(reverse("payments:payouts", args=[issued.pk])))


def test_payees_share_a_short_payment_pro_rata():
    owed = {"A": 600_00, "B": 300_00, "C": 100_00}
    first = top_ups(500_00, owed, dict.fromkeys(owed, 0))
    assert first == {"A": 300_00, "B": 150_00, "C": 50_00}
    assert top_ups(800_00, owed, first | {"C": 0}) == {"A": 180_00, "B": 90_00, "C": 80_00}


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.lists(st.integers(1, 500), min_size=1, max_size=6), st.lists(st.integers(0, 100), max_size=6))
def test_top_ups_never_take_back_or_overpay_and_end_whole(amounts, percents):
    owed = {f"Q{number}": cents for number, cents in enumerate(amounts)}
    paid = Counter()
    for received in [*(sum(amounts) * each // 100 for each in sorted(percents)), sum(amounts)]:
        more = top_ups(received, owed, {code: paid[code] for code in owed})
        paid.update(more)
        assert min(more.values()) >= 0
        assert paid.total() == received
        assert all(paid[code] <= owed[code] for code in owed)
    assert paid == owed


def test_a_double_click_records_payouts_once(issued, clerk, finance):
    receive(clerk, "QLONG", 100_00)
    digest = finance.get(reverse("payments:payouts", args=[issued.pk])).context["position"].digest
    pay_out(finance, issued, digest=digest)
    receive(clerk, "QLONG", 100_00, "W2")
    assert "have changed since you opened" in words(pay_out(finance, issued, digest=digest))
    assert CashEntry.objects.filter(kind="payout").count() == 1


def test_the_file_for_the_bank_leaves_out_a_share_that_is_held_back(issued, clerk, finance):
    receive(clerk, "QLONG", 100_00)
    url = reverse("payments:instructions", args=[issued.pk])
    assert "QGEN,100.00" in finance.post(url).getvalue().decode()
    assert "QGEN" not in finance.post(url, {"held": invoice_to("QGEN").pk}).getvalue().decode()


def test_a_share_waits_if_it_is_held_back_or_has_no_account(issued, clerk, finance):
    receive(clerk, "QLONG", 100_00)
    assert "nothing to pay out" in words(pay_out(finance, issued, held=[invoice_to("QGEN").pk, "9" * 5000]))
    BankAccount.objects.filter(qse__code="QGEN").update(state="replaced")
    assert "None, so its share waits" in words(pay_out(finance, issued))
    assert not CashEntry.objects.filter(kind="payout")


def test_a_typed_receipt_is_checked_and_recorded_once(finance):
    url, invoice = reverse("payments:receipt"), invoice_to("QLONG")
    assert finance.get(url, {"invoice": invoice.reference}).context["form"].initial["amount"] == "52061.44"
    typed = {"invoice": invoice.reference, "amount": "$1,000", "received_on": clock.today(), "reference": "W"}
    for change, cause in [
        ({"amount": "52061.45"}, "Only $52,061.44 is left"),
        ({"amount": "0"}, "above zero"),
        ({"amount": "1.001"}, "cents"),
        ({"amount": "9" * 40}, "Amount received"),
        ({"invoice": "MW-999"}, "no invoice MW-000999"),
        ({"invoice": invoice_to("QGEN").reference}, "Nothing is owed to ERCOT"),
        ({"received_on": clock.today() + timedelta(days=1)}, "in the future"),
        ({"received_on": "2020-01-01"}, "before the invoice's date"),
        ({"received_on": "0001-01-01"}, "Received on"),
        ({"reference": "W" * 65}, "Bank reference"),
        ({"reference": "W\0"}, "Bank reference"),
    ]:
        errors = words(finance.post(url, typed | change)).split("Nothing was saved")[1][:200]
        assert cause.lower() in errors.lower(), change
    assert "Recorded 1 receipt: $1,000.00" in words(finance.post(url, typed, follow=True))
    assert "recorded already" in words(finance.post(url, typed, follow=True))
    assert "reverse it first" in words(finance.post(url, typed | {"amount": "2"}))
    assert CashEntry.objects.get().cents == 1_000_00


def test_a_file_is_shown_first_and_may_overlap_an_earlier_one(clerk, finance):
    receive(clerk, "QLONG", 5_00)
    today, long, short = clock.today(), invoice_to("QLONG").reference, invoice_to("QSHORT1").reference
    shown = upload(finance, f"{long},5.00,{today},W1", f'{short},"83,298.28",{today:%m/%d/%Y},W7')
    assert "Matched receipts $83,298.28 Matched 1 row Recorded already 1 row" in words(shown)
    assert CashEntry.objects.count() == 1
    for _ in range(2):
        finance.post(reverse("payments:upload"), {"checked": shown.context["checked"]})
    assert [each.cents for each in CashEntry.objects.all()] == [5_00, 83_298_28]
    unpaid = finance.get(reverse("payments:template")).getvalue().decode()
    assert f"{long},52056.44" in unpaid
    assert short not in unpaid


def test_a_doubtful_receipt_is_listed_first(clerk, finance):
    receive(clerk, "QLONG", 5_00)
    today, long, short = clock.today(), invoice_to("QLONG").reference, invoice_to("QSHORT1").reference
    shown = upload(finance, f"{short},7,{today},W7", f"{long},5.00,{today},W2")
    assert [match.transfer.reference for _, match, *_ in shown.context["rows"]] == ["W2", "W7"]


def test_a_faulty_file_names_its_rows_and_records_nothing(finance):
    today, long = clock.today(), invoice_to("QLONG").reference
    text = words(upload(finance, f"{long},50000,{today},W1", f"{long},3000,{today},W2", f"77,1,{today},W3"))
    assert "row 3" in text
    assert "only $2,061.44 is left" in text
    assert "there is no invoice MW-000077" in text
    assert "It has 0 transfers" in words(upload(finance))
    assert finance.post(reverse("payments:upload"), {"checked": "damaged"}).status_code == 409
    assert not CashEntry.objects.exists()


def test_an_invoice_is_overdue_after_its_due_time_until_it_is_paid(slides, issued, clerk, finance):
    receive(clerk, "QLONG", OWED["QLONG"])
    receive(clerk, "QSHORT1", 298_28)
    with clock.at(issued.due_at):
        assert "No invoice is overdue" in words(finance.get(reverse("payments:overdue")))
    with clock.at(issued.due_at + timedelta(days=3)):
        late = words(finance.get(reverse("payments:overdue")))
        assert "Days late" in late
        assert "$83,298.28 Overdue" in words(finance.get(reverse("invoices:list")))
        assert "Sample Retail One $83,298.28 $298.28 $83,000.00" in late
        assert "Sample Cooperative" not in late
        assert "overdue $129,855.28" in words(finance.get(reverse("payments:overview")))
        assert "Chase 2 overdue invoices" in words(finance.get("/"))
        assert "has $83,000.00 to pay" in words(controller(slides, "QSHORT1").get("/"))
        assert "Pay invoice" not in words(controller(slides, "QLONG").get("/"))
        export = finance.get(reverse("payments:issue", args=[issued.pk]), {"export": "csv", "qse": "one"})
        assert export.content.decode().splitlines()[1].endswith("83298.28,298.28,83000.00,Overdue")


def test_a_mistake_is_reversed_by_a_new_entry_and_only_once(issued, clerk, finance):
    entry = receive(clerk, "QLONG", 100_00)
    pay_out(finance, issued)
    url = reverse("payments:entry", args=[entry.pk])
    assert "leaves the issue $100.00 short" in words(finance.get(url))
    assert "Reverses" in words(finance.post(url, {"reason": "The bank sent it back."}, follow=True))
    assert "reversed already" in words(finance.post(url, {"reason": "Again"}))
    with pytest.raises(Refused, match="cannot be reversed"):
        cash.reverse_entry(entry.reversal.pk, reason="Undo", by=clerk)
    assert "Receipt, reversed" in words(finance.get(reverse("payments:entries")))

    receive(clerk, "QLONG", 130_00)  # with the same reference; it first makes good the $100
    pay_out(finance, issued)
    assert [each.cents for each in CashEntry.objects.all()] == [100_00, -100_00, -100_00, 130_00, -30_00]


def test_the_journal_balances_entry_by_entry_in_the_codes_that_staff_set(issued, clerk, finance):
    cash.reverse_entry(receive(clerk, "QSHORT1", 7_00).pk, reason="Mistyped", by=clerk)
    receive(clerk, "QLONG", 100_00)
    pay_out(finance, issued)
    url = reverse("payments:codes")
    finance.post(url, finance.get(url).context["form"].initial | {"CASH": "1010", "RECEIVABLE": "1200"})
    data = finance.get(reverse("payments:journal"), {"export": "csv"}).getvalue()
    entries, accounts = Counter(), Counter()
    for row in csv.DictReader(io.StringIO(data.decode("utf-8-sig"))):
        amount = Decimal(row["debit"] or 0) - Decimal(row["credit"] or 0)
        entries[row["entry"]] += amount
        accounts[row["account_code"]] += amount
    assert list(entries.values()) == [0] * 8
    assert {code: str(amount) for code, amount in accounts.items()} == {
        "1010": "0.00",
        "1200": "182115.00",
        "PAYABLE": "-182115.00",
        "OPLPAMT": "182215.00",
        "LCAPCSAMT": "-78092.16",
        "LALCAPAMT": "-104122.84",
    }


@pytest.mark.parametrize(
    ("days", "expected"),
    [
        ({"first": "0001-01-01", "last": "9999-12-31"}, "Total $364,430.00 $364,430.00"),
        ({"last": "2020-01-01"}, "Total $0.00 $0.00"),
        ({"first": "2021-02-01", "last": "2021-01-01"}, "before the first day"),
    ],
)
def test_the_journal_covers_the_days_asked_for(finance, days, expected):
    assert expected in words(finance.get(reverse("payments:journal"), days))


def test_only_ercot_finance_records_money(slides, issued, clerk):
    entry, auditor = receive(clerk, "QLONG", 1_00), slides.cast(Role.AUDITOR)
    with pytest.raises(PermissionDenied):
        receive(auditor, "QLONG", 1_00, "W2")
    reader, url = signed_in(auditor), reverse("payments:entry", args=[entry.pk])
    assert "Reverse this entry" not in words(reader.get(url))
    assert reader.post(url, {"reason": "None"}).status_code == 403
    assert pay_out(reader, issued).status_code == 403
    assert controller(slides, "QLONG").get(url).status_code == 403


def test_a_typed_receipt_that_looks_like_a_twin_is_recorded_only_after_a_warning(clerk, finance):
    receive(clerk, "QLONG", 5_00)
    form = form_on(finance.get(reverse("payments:receipt")), "Record the receipt")
    warned = form.send(finance, invoice=invoice_to("QLONG").reference, amount="5", reference="W2")
    assert "The same amount came on the same day as W1" in words(warned)
    assert CashEntry.objects.count() == 1
    assert "$5.00, from Sample Cooperative" in words(go_ahead(warned, follow=True))


def test_a_file_is_shown_again_if_a_receipt_has_become_doubtful(clerk, finance):
    shown = upload(finance, f"{invoice_to('QLONG').reference},5.00,{clock.today()},W2")
    receive(clerk, "QLONG", 5_00)
    again = form_on(shown, "Record the chosen rows").send(finance)
    assert "The same amount came on the same day as W1" in words(again)
    assert CashEntry.objects.count() == 1
    form_on(again, "Record the chosen rows").send(finance)
    assert CashEntry.objects.last().reference == "W2"


def test_reversing_a_receipt_that_was_paid_out_meanwhile_asks_again(issued, clerk, finance):
    opened = finance.get(reverse("payments:entry", args=[receive(clerk, "QLONG", 100_00).pk]))
    pay_out(finance, issued)
    again = form_on(opened, "Reverse the receipt").send(finance, reason="Mistyped")
    assert "leaves the issue $100.00 short" in words(again)
    assert not CashEntry.objects.exclude(reverses=None)
    form_on(again, "Reverse the receipt").send(finance)
    assert CashEntry.objects.last().reason == "Mistyped"


def test_account_codes_saved_from_a_stale_tab_keep_a_colleagues_code(clerk, finance):
    opened = finance.get(reverse("payments:codes"))
    cash.set_account_codes({"CASH": "1010"}, by=clerk)
    form_on(form_on(opened, "Save the codes").send(finance, PAYABLE="2000"), "Save the codes").send(finance)
    assert (account_codes()["CASH"], account_codes()["PAYABLE"]) == ("1010", "2000")
