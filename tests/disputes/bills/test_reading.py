"""What is made of an invoice's file and of its lines."""

from datetime import date

import pytest

from disputes.bills.reading import line_of, read_invoice
from settlement.rules.faults import BadInput
from settlement.tables import Source
from tests.disputes.bills.invoices import invoice_xml

PAID = ("OPLPAMT 02/15/2021", "-1000.50")


@pytest.mark.parametrize(
    "written",
    ["02/15/2021", "2/15/21", "2021-02-15", "15-Feb-2021", "February 15, 2021", "OD-02/15/2021 M-A021921-01"],
)
def test_one_date_is_the_lines_day(written):
    line = line_of(f"OPLPAMT for {written}.", -1)
    assert (line.day, line.is_of_one_day) == (date(2021, 2, 15), True)


@pytest.mark.parametrize(
    "written",
    [
        "",
        "02/15/2021-02/19/2021",
        "02/15/2021 to 02/19",
        "02/15 - 02/19/2021",
        "Feb 15-19, 2021",
        "15 to 19 Feb 2021",
        "Feb 15 through Feb 19, 2021",
        "2021-02-15-2021-02-19",
        "February 2021",
        "02/30/2021",
    ],
)
def test_a_run_of_days_or_none_is_no_single_day(written):
    assert not line_of(f"OPLPAMT {written}", -1).is_of_one_day


@pytest.mark.parametrize(
    ("text", "cents", "category", "is_payment"),
    [
        ("oplpamt", 5, "", True),
        ("Operating Losses Payment Amt", -5, "", True),
        ("02/15/2021", -5, "Operating losses", True),
        ("Operating losses", 5, "", False),
        ("LALCAPAMT, a share of OPLPAMT", -5, "Operating losses", False),
        ("RUCMWAMT", -5, "Operating losses", False),
        ("Interest on operating losses", -5, "", False),
        ("Refund", -5, "", False),
    ],
)
def test_which_lines_are_the_payment(text, cents, category, is_payment):
    assert line_of(text, cents, category).is_payment == is_payment


def test_amounts_are_read_in_any_form_of_a_double():
    lines = [("OPLPAMT", "-1.605045E5"), ("OPLPAMT", "-0.30000000000000004")]
    _, terms = read_invoice(Source("a.xml", invoice_xml(*lines)))
    assert [line.cents for line in terms.lines] == [-160_504_50, -30]


def test_an_invoice_with_no_lines_is_read_by_its_category():
    _, terms = read_invoice(Source("a.xml", invoice_xml(Category="Operating losses", InvoiceTotal="-7")))
    assert [(line.cents, line.is_payment) for line in terms.lines] == [(-7_00, True)]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"%PDF-1.7", "XML"),
        (invoice_xml(PAID)[:-30], "XML"),
        (b'<!DOCTYPE a [<!ENTITY b "c">]><Misc_Invoice>&b;</Misc_Invoice>', "XML"),
        (b"<MPDISPUTE_DATA/>", "MPDISPUTE_DATA"),
        (b"<Misc_Invoice/>", "InvoiceID"),
        (invoice_xml(PAID, InvoiceTotal="-1000.51"), "1,000.51"),
        (invoice_xml(("OPLPAMT", "NaN"), InvoiceTotal="1"), "DetailAmount of line 1"),
        (invoice_xml(("OPLPAMT", ""), InvoiceTotal="0"), "DetailAmount of line 1"),
        (invoice_xml(PAID, InvoiceDate="19/02/2021"), "InvoiceDate"),
        (invoice_xml(("Annual membership", "2000")), "none of its lines"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_bad_file_is_refused_with_its_cause(data, cause):
    with pytest.raises(BadInput, match=cause):
        read_invoice(Source("a.xml", data))
