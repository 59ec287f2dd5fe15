"""Invoices, notices, runs and market data, on ERCOT's first worked example."""

import csv
import io
from decimal import Decimal
from xml.etree import ElementTree

from accounts.roles import Role
from disputes.review.operations import assignment, resolution
from invoicing.models import Run
from jobs import worker
from market.models import Block
from settlement.tables import read_case
from tests.api.support import DAY, SOUND_BODIES, Api, places
from tests.invoicing.billed import invoice_to
from tests.invoicing.support import load_again
from tests.support.shared import CASES
from tests.support.visitor import file

EXPECTED = CASES / "slides-1" / "expected"
PRICES = (CASES / "slides-1" / "prices.csv").read_text()


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_an_invoice_is_the_same_in_every_format(analyst, issued):
    owed = sum(
        Decimal(r["amount"]) for r in rows((EXPECTED / "totals.csv").read_text()) if r["qse"] == "QGEN"
    )
    (invoice,) = analyst.get("invoices")["results"]
    path = f"invoices/{invoice['id']}"

    assert analyst.get(path) == invoice
    assert invoice["amount"] == invoice["outstanding"] == str(owed)
    assert invoice["due_at"].endswith("T17:00:00-05:00")
    assert sum(Decimal(line["amount"]) for line in invoice["lines"]) == owed
    assert sum(Decimal(row["amount"]) for row in rows(analyst.download(f"{path}/csv").decode())) == owed
    assert ElementTree.fromstring(analyst.download(f"{path}/xml")).findtext(".//InvoiceTotal") == str(owed)
    assert analyst.download(f"{path}/pdf").startswith(b"%PDF")

    assert analyst.get("estimate")["days"] == []
    assert analyst.get(f"estimate?first_day={DAY}")["amount"] == str(-owed)
    assert analyst.ids("notices") == [invoice["notice"]]
    assert "QGEN" not in str(analyst.get(f"notices/{invoice['notice']}"))
    assert analyst.download(f"notices/{invoice['notice']}/pdf").startswith(b"%PDF")


def test_invoices_can_be_filtered(slides, settlements, issued):
    (day,) = slides.days
    assert len(settlements.ids(f"invoices?operating_day={day}")) == issued.invoices.count() > 1
    assert len(settlements.ids("invoices?qse=qgen")) == 1
    assert settlements.ids("invoices?operating_day=2020-01-01") == []
    assert settlements.ids(f"invoices?issued_until={day}") == []


def test_a_run_is_started_polled_and_read(slides, settlements, granted, tmp_path):
    begun = settlements.call(
        "POST", "runs", {"operating_days": [str(day) for day in slides.days]}, expect=202
    )
    path = begun["Location"].removeprefix("/api/v1/")
    assert (begun.json()["finished"], begun.json()["totals"]) == (False, None)
    settlements.get(f"{path}/amounts", expect=409)
    worker.drain()

    run = settlements.get(path)
    assert (run["state"], run["finished"], run["faults"]) == ("ready", True, [])
    assert [each for each in run["totals"] if Decimal(each["amount"])] == rows(
        (EXPECTED / "totals.csv").read_text()
    )
    assert sorted(settlements.download(f"{path}/amounts").split()) == sorted(
        (EXPECTED / "amounts.csv").read_bytes().split()
    )
    (tmp_path / "case.zip").write_bytes(settlements.download(f"{path}/case"))
    assert list(read_case(tmp_path / "case.zip").claims) == list(slides.case.claims)

    assert (
        "same days and inputs"
        in settlements.post("runs", {"operating_days": run["operating_days"]}, expect=409)["detail"]
    )
    assert settlements.post(f"{path}/set-aside", {"reason": "A trial."})["state"] == "set_aside"
    assert (settlements.ids("runs?state=set_aside"), settlements.ids("runs?state=ready")) == ([run["id"]], [])


def test_a_run_that_names_a_disputed_invoice_closes_the_dispute(slides, settlements, issued):
    invoice, reviewer = invoice_to("QSHORT1"), slides.cast(Role.REVIEWER)
    objection = SOUND_BODIES["disputeInvoice"] | {"charge_type": "LCAPCSAMT"}
    controller = Api(slides.cast(Role.QSE_FINANCE, invoice.qse))
    named = controller.post(f"invoices/{invoice.reference}/dispute", objection, expect=201)["id"]
    wanted = {"operating_days": [DAY], "corrections": [named]}
    assert places(settlements.post("runs", wanted, expect=422)["errors"]) == ["/corrections/0"]

    dispute = assignment.start_review(invoice.disputed.dispute_id, by=reviewer)
    resolution.resolve_invoice_dispute(dispute.pk, "granted", reasons="So.", correction="Load", by=reviewer)
    assert "has not been made" in settlements.post("runs", wanted, expect=409)["detail"]
    load_again(slides, "load", lambda row: row.qse == "QSHORT1", rtaml=65)
    run = settlements.post("runs", wanted, expect=202)
    worker.drain()
    slides.issue(Run.objects.get(pk=run["id"]))

    assert run["corrections"] == [named]
    assert controller.get(f"disputes/{named}")["status"] == "closed"


def test_market_data_is_loaded_only_once_it_is_confirmed(settlements):
    header, first, *_ = PRICES.splitlines()
    corrected, blocks = f"{header}\n{first.rpartition(',')[0]},123.45\n", Block.objects.count()
    begun = settlements.post(
        "market-uploads", form={"table": "prices", "files": [file("p.csv", corrected)]}, expect=202
    )
    path = f"market-uploads/{begun['id']}"
    settlements.post(f"{path}/confirm", expect=409)
    worker.drain()

    checked = settlements.get(path)
    assert (checked["state"], checked["changes"]["changed"], Block.objects.count()) == ("checked", 1, blocks)
    assert not settlements.post(f"{path}/confirm", expect=202)["finished"]
    worker.drain()
    assert (settlements.get(path)["state"], Block.objects.count()) == ("loaded", blocks + 1)
    settlements.post(f"{path}/discard", expect=409)


def test_a_fault_in_market_data_names_its_file_row_and_column(settlements):
    header, first, *_ = PRICES.splitlines()
    bad = file("p.csv", f"{header}\n{first.rpartition(',')[0]},costly\n")
    begun = settlements.post("market-uploads", form={"table": "prices", "files": [bad]}, expect=202)
    worker.drain()
    (upload,) = settlements.get("market-uploads?table=prices")["results"]
    (fault,) = upload["faults"]
    assert (upload["state"], fault["file"], fault["row"], fault["column"]) == ("refused", "p.csv", 2, "price")
    assert settlements.post(f"market-uploads/{begun['id']}/discard")["state"] == "discarded"


def test_a_table_needs_the_role_that_keeps_it(slides):
    reviewer = Api(slides.cast(Role.REVIEWER))
    reviewer.post("market-uploads", form={"table": "prices", "files": [file("p.csv", PRICES)]}, expect=403)
    assert places(reviewer.post("market-uploads", form={"table": "x"}, expect=422)["errors"]) == [
        "/table",
        "/files",
    ]
