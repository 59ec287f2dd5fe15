import csv
import io
import zipfile
from dataclasses import replace
from decimal import Decimal
from xml.etree import ElementTree

from django.urls import reverse
from pypdf import PdfReader

from accounts.roles import Role
from documents.models import Document
from invoicing.invoices.files import intervals_csv, invoice_pdf, invoice_xml
from invoicing.models import Invoice
from makewhole.demo.rehearsal.steps import Rehearsal
from settlement.rules.engine import settle
from settlement.rules.rows import QseRow
from settlement.tables import Source, read_case
from tests.invoicing.support import load_again
from tests.support.market import case_named, signed_in
from tests.support.pdfs import text_of, typeset_afresh
from tests.support.shared import CASES

ERCOTS_ELEMENTS = """Misc_Invoice AccountSection RecipientSection RecipientAccountName RecipientAccountID
    RecipientFinancialInst RecipientBankName RecipientRoutingNum RecipientBankAcctNum
    ERCOT_SECTION ERCOTAcctID ERCOTFinancialInst ERCOTBankName ERCOTRoutingNum ERCOTBankAcctNum
    InvoiceData InvoiceDetail DescriptionOne DescriptionTwo DescriptionThree DescriptionFour DetailAmount
    SummarySection Category InvoiceID InvoiceDate
    InvoiceDueDate InvoiceDueTime InvoiceTerms InvoicePayoutDate InvoiceTotal"""
HOSTILE = '<img src="file:///etc/hostname"> & ]]> Énergie ' + "Long " * 30


def rows(data):
    return list(csv.DictReader(io.StringIO(data.decode())))


def test_the_pdf_is_archival_says_all_that_an_invoice_must_and_carries_its_intervals(db, monkeypatch):
    case = case_named("slides-1")
    qses = [QseRow(row.qse, HOSTILE, "012345678") if row.qse == "QSHORT1" else row for row in case.qses]
    Rehearsal(replace(case, qses=qses)).play()
    invoice = Invoice.objects.get(qse__code="QSHORT1")
    pdf = Document.objects.get(key=invoice.pdf_key).read()

    for wanted in (
        '<img src="file:///etc/hostname"> & ]]> Énergie',
        "DUNS number 012345678",
        "Invoice number MW-000003 Invoice date Sep 28, 2021 Payments due Sep 30, 2021 17:00 CDT",
        "Payout date Oct 1, 2021 Last day to dispute Oct 12, 2021 Market Notice M-A092821-01",
        "You pay ERCOT $83,298.28",
        "Routing number 000000000",
        "Sep 14, 2021 Capacity-short charge (LCAPCSAMT) $52,061.44",
        "must wire all of it in US dollars",
        "SAMPLE",
    ):
        assert wanted in text_of(pdf)
    reader = PdfReader(io.BytesIO(pdf))
    assert (reader.xmp_metadata.pdfaid_part, reader.xmp_metadata.pdfaid_conformance) == ("3", "B")
    (attached,) = reader.attachments["MW-000003-intervals.csv"]
    expected = [
        row for row in rows((CASES / "slides-1/expected/amounts.csv").read_bytes()) if row["qse"] == "QSHORT1"
    ]
    assert sorted(tuple(row[name] for name in expected[0]) for row in rows(attached)) == sorted(
        tuple(row.values()) for row in expected
    )
    monkeypatch.setattr("documents.pdf._typeset", typeset_afresh)
    assert invoice_pdf(invoice) == pdf
    name = ElementTree.fromstring(invoice_xml(invoice)).findtext(".//RecipientAccountName")
    assert name == HOSTILE[:64]


def test_the_xml_has_ercots_elements_in_ercots_order(plain_pdfs, issued, claimant):
    root = ElementTree.fromstring(invoice_xml(claimant.invoices.get()))

    assert [each.tag for each in root.iter()] == ERCOTS_ELEMENTS.split()
    summary = {each.tag: each.text for each in root.find("SummarySection")}
    assert len(summary.pop("InvoiceTerms")) <= 254
    assert summary == {
        "Category": "SAMPLE Operating losses",
        "InvoiceID": "MW-000001",
        "InvoiceDate": "09/20/2021",
        "InvoiceDueDate": "09/22/2021",
        "InvoiceDueTime": "17:00",
        "InvoicePayoutDate": "09/23/2021",
        "InvoiceTotal": "-182215.00",
    }


def test_a_corrections_intervals_show_before_and_now_and_add_up_to_it(plain_pdfs, slides, issued, claimant):
    last = slides.case.prices[-1].interval
    load_again(slides, "prices", lambda row: row.interval == last, price=2100)

    listed = rows(intervals_csv(slides.issue(slides.run()).invoices.get(qse=claimant)))

    assert sum(Decimal(row["amount"]) for row in listed) == 35 * 100
    assert (listed[-1]["billed_before"], listed[-1]["now"]) == ("-45553.75", "-42053.75")


def test_an_issue_is_one_zip_and_its_run_a_case_that_settles_alike(plain_pdfs, slides, issued):
    auditor = signed_in(slides.cast(Role.AUDITOR))

    whole = zipfile.ZipFile(io.BytesIO(auditor.get(reverse("runs:zip", args=[issued.run_id])).getvalue()))
    case = auditor.get(reverse("runs:case", args=[issued.run_id])).getvalue()

    files = [f"MW-00000{number}.{kind}" for number in (1, 2, 3, 4) for kind in ("pdf", "xml")]
    assert sorted(whole.namelist()) == ["M-A092021-01.pdf", *files, "invoices.csv"]
    assert whole.read("MW-000001.pdf") == Document.objects.get(name="MW-000001.pdf").read()
    assert [row["amount"] for row in rows(whole.read("invoices.csv"))] == [
        "-182215.00",
        "52061.44",
        "83298.28",
        "46855.28",
    ]
    assert settle(read_case(Source("case.zip", case))).amounts == settle(slides.case).amounts
