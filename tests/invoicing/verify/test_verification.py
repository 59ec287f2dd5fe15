"""Each test does what someone with the database's password, or the disk, could do."""

import hashlib
import json
from pathlib import Path

import pytest
from django.core.files.storage import default_storage
from django.db.models import F

from accounts import triggers
from accounts.models import Counter
from documents.models import Document
from invoicing.models import ChargeWorkings, Invoice, InvoiceLine, IssueDay, Run, RunAmount, RunDay
from invoicing.verify.books import Books
from market.models import Block
from settlement.tables import case_zip
from tests.invoicing.issued_once import *  # noqa: F403
from tests.support.market import case_named

pytestmark = pytest.mark.usefixtures("plain_pdfs")


@pytest.fixture
def paid(issued, claimant):
    """The claimant's invoice, in books that are sound and no longer guarded."""
    assert faults() == ""
    triggers.drop()
    paths = (Path(default_storage.path(each.path)) for each in Document.objects.all())
    files = {path: path.read_bytes() for path in paths}
    yield Invoice.objects.get(qse=claimant)
    for path, data in files.items():
        path.write_bytes(data)


def faults():
    return "\n".join(Books().faults())


def file_of(key):
    return Path(default_storage.path(Document.objects.get(key=key).path))


def test_a_cent_added_to_an_invoice_is_found(paid):
    Invoice.objects.filter(pk=paid.pk).update(cents=F("cents") - 1)

    assert "its invoices are out of balance by ($0.01)" in faults()
    assert f"{paid} is for ($182,215.01), but its lines add up to ($182,215.00)" in faults()


def test_money_moved_between_qses_is_found_though_everything_adds_up(paid):
    other = InvoiceLine.objects.exclude(invoice=paid).first()
    for line, cents in ((paid.lines.get(), -500), (other, 500)):
        InvoiceLine.objects.filter(pk=line.pk).update(
            cents=F("cents") + cents, now_cents=F("now_cents") + cents
        )
        Invoice.objects.filter(pk=line.invoice_id).update(cents=F("cents") + cents)

    assert "out of balance" not in faults()
    assert "shows ($182,220.00), but the case gives ($182,215.00)" in faults()


def test_a_cent_moved_between_intervals_is_found(paid):
    amount = RunAmount.objects.get(charge_type="OPLPAMT")
    first, second, *rest = json.loads(amount.packed)
    first[-1], second[-1] = first[-1] + 1, second[-1] - 1
    RunAmount.objects.filter(pk=amount.pk).update(packed=json.dumps([first, second, *rest]))

    assert "is stored as ($45,553.74), but the case gives ($45,553.75) (and 1 more like it)" in faults()
    assert "is out of balance by $0.01" in faults()


def test_changed_calculations_are_found(paid):
    ChargeWorkings.objects.filter(qse=None).update(packed="")

    assert "the stored calculations of the market on" in faults()


def test_a_changed_pdf_and_a_lost_one_are_found(paid):
    pdf = file_of(paid.pdf_key)
    pdf.write_bytes(pdf.read_bytes() + b" ")
    file_of(paid.issue.notice.pdf_key).unlink()

    assert f"File {paid.reference}.pdf: its SHA-256 is" in faults()
    assert f"File {paid.issue.notice.number}.pdf: it cannot be read" in faults()


def test_an_invoice_whose_pdf_is_struck_from_the_database_is_found(paid):
    Document.objects.filter(key=paid.pdf_key).delete()

    assert faults() == f"Run {paid.issue.run_id}: {paid.reference}.pdf is missing."


def test_another_case_is_found_even_with_its_own_hash(paid):
    key, other = paid.issue.run.case_key, case_zip(case_named("slides-2"))
    file_of(key).write_bytes(other)
    Document.objects.filter(key=key).update(sha256=hashlib.sha256(other).hexdigest())

    assert "SHA-256" not in faults()
    assert "has been billed ($182,215.00) in all, but the case gives ($189,607.08)" in faults()


def test_a_case_that_is_no_longer_a_zip_is_a_fault_and_not_a_crash(paid):
    file_of(paid.issue.run.case_key).write_bytes(b"PK nonsense")

    assert "its stored case cannot be settled" in faults()


def test_market_data_changed_under_a_run_is_found(paid):
    prices = Block.objects.get(table="prices")
    Block.objects.filter(pk=prices.pk).update(packed=prices.packed.replace("2000", "2001"))
    assert "the prices table of its stored case differs from its frozen inputs" in faults()

    RunDay.objects.update(verdict_ids=[])
    assert "do not match their fingerprint" in faults()


def test_a_gap_in_the_numbers_and_a_lost_last_invoice_are_found(paid):
    Invoice.objects.filter(number=2).update(number=5)
    assert "there is no invoice MW-000002" in faults()

    Invoice.objects.filter(number=5).update(number=2)
    Counter.objects.filter(series="invoices").update(last=5)
    assert "there is no invoice MW-000005" in faults()


def test_an_issue_that_skipped_its_approval_or_its_turn_is_found(paid):
    Run.objects.update(approved_by=None)
    IssueDay.objects.update(number=2)

    assert "is not marked as approved and issued" in faults()
    assert "its days are not the next issue of each" in faults()
