"""What is read while a person waits has tighter limits, which are checked before anything is parsed."""

import pytest

from disputes.uploads.sheets import tabs_in
from settlement.rules.faults import Findings
from settlement.tables import Source, limits
from settlement.tables.files import opening, workbook_survey
from tests.settlement.tables.files import FUEL_HEADER, FUEL_ROW, edited, workbook, zipped

TEN_ROWS = [FUEL_HEADER, *[FUEL_ROW] * 10]
TEXT = "deal,resource,gas_day,quantity,price\n" + "G-1,PEAKER_1,2021-02-15,9600,300\n" * 20_000


def faults_in(*files):
    findings = Findings()
    tabs_in([Source(f"file {n}", data) for n, data in enumerate(files)], (), findings)
    return [fault.message for fault in findings.faults]


@pytest.fixture
def nothing_is_parsed(monkeypatch):
    monkeypatch.setattr(workbook_survey._Walk, "over", lambda *_: pytest.fail("a sheet was parsed"))
    monkeypatch.setattr(opening, "from_bytes", lambda *_, **__: pytest.fail("text was decoded"))


@pytest.mark.parametrize(
    ("limit", "value", "data", "named"),
    [
        ("REQUEST_ROWS", 9, workbook({"Deals": TEN_ROWS}), "9 rows"),
        ("REQUEST_CELLS", 12 * len(FUEL_ROW), workbook({"One": TEN_ROWS, "Two": TEN_ROWS}), "cells"),
        ("REQUEST_TEXT_BYTES", limits.MB, zipped({"a.csv": TEXT, "b.csv": TEXT}), "1 MB"),
        ("REQUEST_UNPACKED_BYTES", limits.MB, zipped({"a.xlsx": TEXT * 2}), "1 MB"),
    ],
    ids=["rows", "cells", "text", "unpacked"],
)
def test_a_file_past_a_limit_is_refused_unread(nothing_is_parsed, monkeypatch, limit, value, data, named):
    monkeypatch.setattr(limits, limit, value)
    (message,) = faults_in(data)
    assert named in message


def test_the_text_of_several_files_counts_together(monkeypatch):
    monkeypatch.setattr(limits, "REQUEST_TEXT_BYTES", limits.MB)
    assert faults_in(TEXT.encode()) == []
    assert len(faults_in(TEXT.encode(), TEXT.encode() + b"\n")) == 1


def test_rows_that_show_nothing_and_hidden_sheets_are_not_counted(monkeypatch):
    monkeypatch.setattr(limits, "REQUEST_ROWS", 10)
    book = workbook({"Deals": TEN_ROWS, "Lists": TEN_ROWS * 2}, lambda book: book.worksheets()[1].hide())
    blank = b'<row><c s="0"/><c t="str"><f>""</f><v></v></c></row>'
    assert faults_in(edited(book, b"</sheetData>", blank * 20 + b"</sheetData>")) == []
