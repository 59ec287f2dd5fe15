"""The workbook is recalculated by LibreOffice, from a copy whose stored results have been taken out."""

import csv
import io
import re
from collections import Counter
from decimal import Decimal

import pytest
from django.urls import reverse
from python_calamine import CalamineWorkbook

from invoicing.explain.workbook import workbook_of
from invoicing.models import Invoice
from makewhole.demo.rehearsal.steps import Rehearsal
from tests.invoicing.billed import controller, correct, invoice_to
from tests.support.market import case_named
from tests.support.shared import CASES
from tests.support.spreadsheets import parts_of, recalculated, total_row, without_results

pytestmark = pytest.mark.usefixtures("plain_pdfs")

RECALCULATED, DIFFERENCE = 5, 7  # columns of the first sheet


def worked_totals(name):
    totals = Counter()
    with (CASES / name / "expected" / "totals.csv").open() as file:
        for row in csv.DictReader(file):
            totals[row["qse"]] += Decimal(row["amount"])
    return totals


@pytest.mark.parametrize(
    "name", ["half-cents", pytest.param("mixed-nprr1086-a", marks=pytest.mark.exhaustive)]
)
def test_a_spreadsheet_reaches_every_invoice_and_its_correction(db, tmp_path, name):
    rehearsal = Rehearsal(case_named(name))
    first = rehearsal.play().issue
    correction = correct(rehearsal, "prices", lambda row: row.interval % 3 == 0, price="2011.37")
    invoices = {invoice.reference: invoice for invoice in Invoice.objects.all()}
    workbooks = {reference: without_results(workbook_of(each)) for reference, each in invoices.items()}
    # The control: with the market's first total doubled, the formulas must reach something else.
    payer = first.invoices.filter(cents__gt=0).latest("cents")
    altered = dict(workbooks[payer.reference])
    altered["xl/worksheets/sheet2.xml"] = re.sub(
        r'(<c r="E2"[^>]*><v>)([^<]*)',
        lambda cell: f"{cell[1]}{2 * float(cell[2])}",
        altered["xl/worksheets/sheet2.xml"],
    )

    books = recalculated(tmp_path, {**workbooks, "altered": altered})

    totals = {name: total_row(book) for name, book in books.items()}
    assert totals.pop("altered")[DIFFERENCE] != 0
    reached = {reference: Decimal(str(row[RECALCULATED])) for reference, row in totals.items()}
    assert reached == {reference: Decimal(each.cents) / 100 for reference, each in invoices.items()}
    assert {each.qse.code: reached[each.reference] for each in first.invoices.all()} == worked_totals(name)
    assert sum(reached[each.reference] != 0 for each in correction.invoices.all()) >= 3


def test_a_workbook_has_its_own_figures_and_nothing_of_another_qse(slides, issued):
    url = reverse("explain:workbook", args=[invoice_to("QSHORT1").pk])
    data = controller(slides, "QSHORT1").get(url).getvalue()
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    assert book.sheet_names == ["Invoice", "Charges"]
    headings, row, *_ = book.get_sheet_by_name("Charges").to_python()
    cells = dict(zip(headings, row, strict=True))
    # $19,523.04 × 40 ÷ 60 is $13,015.36 exactly; $26,030.71 × 30% is $7,809.213.
    assert (cells["Your load (AML), MWh"], cells["Capacity-short charge (LCAPCSAMT)"]) == (75, 13015.36)
    assert (cells["Left-over cent (uplift)"], cells["Uplift (LALCAPAMT)"]) == (0, 7809.21)
    assert not {125, 50, 600, 180} & set(row)
    everything = "".join(parts_of(data).values())
    for secret in ("QSHORT2", "QLONG", "QGEN", "Retail Two", "Cooperative", "Sample Generation", "PEAKER"):
        assert secret not in everything
