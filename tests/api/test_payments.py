"""Cash, batches, the journal and calculations. ERCOT owes QGEN $182,215.00, and QLONG owes $52,061.44."""

from collections import Counter
from decimal import Decimal

import pytest

from accounts.models import Qse
from accounts.roles import Role
from invoicing.models import CashEntry
from tests.api.support import DAY, PAID, Api, open_batch, places, receipt_on
from tests.invoicing.billed import correct, invoice_to
from tests.invoicing.issued_once import *  # noqa: F403


@pytest.fixture
def owed(finance):
    return finance.get("invoices?qse=QLONG")["results"][0]


@pytest.fixture
def payee(slides):
    return Api(slides.cast(Role.QSE_OFFICER, Qse.objects.get(code="QGEN")))


def sent(batch, **changes):
    ids = (each["end_to_end_id"] for each in batch["payments"])
    day = batch["made_at"][:10]
    return {"payments": [{"end_to_end_id": id, "day": day, "reference": "FED1", **changes} for id in ids]}


def total(rows, *names):
    return sum(Decimal(row[name]) for row in rows for name in names)


def test_a_receipt_is_recorded_once_and_not_by_a_dry_run(finance, owed):
    body = {"receipts": [receipt_on(owed)]}
    answers = [
        finance.post("receipts", body | {"dry_run": dry})["receipts"][0] for dry in (True, False, False)
    ]
    assert [(each["is_new"], each["outstanding"]) for each in answers] == [
        (is_new, "51961.44") for is_new in (True, True, False)
    ]
    assert CashEntry.objects.get().cents == 100_00


@pytest.mark.parametrize(
    "change",
    [{"amount": "60000"}, {"amount": "-1"}, {"invoice": "MW-999999"}, {"invoice": "3"}, {"qse": "QGEN"}],
)
def test_a_bad_receipt_is_pointed_at_and_stops_the_others(finance, owed, change):
    body = {"receipts": [receipt_on(owed), receipt_on(owed, reference="W2", **change)]}
    assert places(finance.post("receipts", body, expect=422)["errors"]) == [
        f"/receipts/1/{next(iter(change))}"
    ]
    assert not CashEntry.objects.exists()


def test_a_batch_is_made_downloaded_and_confirmed_and_its_payee_sees_only_its_own_entry(finance, payee):
    batch = open_batch(finance)
    path, id = f"payout-batches/{batch['id']}", batch["payments"][0]["end_to_end_id"]
    assert f"<EndToEndId>{id}<".encode() in finance.download(f"{path}/file")
    assert b",QGEN,100.00," in finance.download(f"{path}/file?format=csv")
    cursor = finance.get("payout-batches")["cursor"]
    finance.post(f"{path}/confirm", sent(batch))
    assert [each["sent"] for each in finance.get(f"payout-batches?cursor={cursor}")["results"]] == ["100.00"]
    (entry,) = payee.get("cash-entries")["results"]
    assert (entry["amount"], entry["reference"], entry["end_to_end_id"]) == ("-100.00", "FED1", id)
    finance.post(f"{path}/confirm", sent(batch), expect=422)


def test_a_batch_needs_the_digest_of_the_position_as_it_stands(finance, owed):
    digest = finance.get(f"cash-positions/{owed['notice']}")["digest"]
    finance.post("receipts", {"receipts": [receipt_on(owed)]})
    finance.post("payout-batches", {"notice": owed["notice"], "digest": digest}, expect=409)


def test_a_hold_back_stops_a_batchs_file_until_it_is_released(finance, payee):
    path, number = f"payout-batches/{open_batch(finance)['id']}/file", invoice_to("QGEN").reference
    finance.post("hold-backs", {"invoice": number})
    assert payee.ids("hold-backs") == [number]
    finance.get(path, expect=409)
    assert finance.download(f"{path}?despite_warnings=true")
    finance.call("DELETE", f"hold-backs/{number}", expect=204)
    assert (payee.ids("hold-backs"), bool(finance.download(path))) == ([], True)


def test_a_canceled_batch_frees_its_money(finance):
    batch = open_batch(finance)
    assert finance.post(f"payout-batches/{batch['id']}/cancel", {"reason": "Wrong day"})["open"] == "0.00"
    assert finance.get(f"cash-positions/{batch['notice']}")["shares"][0]["amount"] == "100.00"


def test_the_journal_has_invoices_receipts_and_reversals(finance, owed):
    finance.post("receipts", {"receipts": [receipt_on(owed), receipt_on(owed, amount="7", reference="W2")]})
    first = finance.ids(f"cash-entries?invoice={owed['id']}")[0]
    assert (
        finance.post(f"cash-entries/{first}/reverse", {"reason": "Recalled"}, expect=201)["reverses"] == first
    )
    balances = Counter()
    for each in finance.get("journal")["postings"]:
        balances[each["account_code"]] += Decimal(each["debit"]) - Decimal(each["credit"])
    assert (balances["CASH"], balances["RECEIVABLE"], balances.total()) == (7, 182_208, 0)
    assert finance.get("journal?last_day=2020-01-01")["postings"] == []


def test_other_staff_only_read_and_a_qse_gets_neither_batches_nor_the_journal(
    finance, settlements, payee, owed
):
    path = f"payout-batches/{open_batch(finance)['id']}"
    for each in (path, "payout-batches", "journal", f"cash-positions/{owed['notice']}"):
        settlements.get(each)
        payee.get(each, expect=403)
    settlements.get(f"{path}/file", expect=403)
    settlements.post("receipts", {"receipts": [receipt_on(owed, reference="W2")]}, expect=403)


def test_the_intervals_of_a_payment_add_up_in_the_invoice_and_in_the_estimate(payee):
    billed = payee.get(f"invoices/{invoice_to('QGEN').reference}/calculation")["now"]["payments"]
    estimated = payee.get(f"estimate/calculation?operating_day={DAY}&resource=PEAKER_1")["payments"]
    assert total(billed, "amount") == total(estimated, "amount") == -Decimal(PAID)
    first = next(each for each in billed if each["amount"] != "0.00")
    assert (first["when"]["start"], first["when"]["hour_ending"]) == (f"{DAY}T16:00:00-05:00", 17)
    assert (first["lcap"], first["eligible"], first["afc"]) == ("2000", True, None)


def test_a_line_or_a_day_that_is_not_there_has_no_calculation(payee):
    payee.get(f"estimate/calculation?operating_day={DAY}&resource=NOBODYS", expect=422)
    payee.get(f"invoices/{invoice_to('QGEN').reference}/calculation?operating_day=2021-01-01", expect=404)


def test_a_corrections_intervals_differ_by_what_it_bills(slides, finance):
    correct(slides, "generation", lambda row: True, rtmg=1)
    invoice = invoice_to("QLONG")
    sides = finance.get(f"invoices/{invoice.reference}/calculation?operating_day={DAY}")
    before, now = (total(sides[each]["charges"], "lcapcsamt", "lalcapamt") for each in ("before", "now"))
    assert (before, 100 * (now - before)) == (Decimal("52061.44"), invoice.cents)
