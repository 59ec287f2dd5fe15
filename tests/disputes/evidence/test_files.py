"""Real files: what is seen on a page, scans and photos, workbooks, and files that cannot be read."""

import io
from datetime import date

import pytest
import xlsxwriter
from PIL import Image, ImageFile
from pypdf import PdfReader, PdfWriter

from disputes.evidence.reading import (
    Medium,
    PictureError,
    State,
    document,
    limits,
    page_picture,
    read_document,
    reading_from_json,
    reading_to_json,
)
from disputes.evidence.reading.document import read
from disputes.evidence.reading.lines.finding import read_lines
from disputes.evidence.reading.lines.second_look import best_of
from disputes.evidence.reading.pages.ocr import turned
from disputes.evidence.reading.pages.opening import open_pages
from settlement.rules.money import Exact
from tests.support.supplier_documents import content, drawn, pdf, picture, reading, saved

INVOICE = """
    Brazos Bend Gas LLC                          INVOICE
    Invoice number: BB-2102     Invoice date: 03/08/2021

    Flow date      MMBtu        Price          Amount
    02/13/2021     5,000     120.5000      602,500.00
    02/14/2021     2,500     161.2575      403,143.75
    Total due                            1,005,643.75
"""
LINES = [(date(2021, 2, 13), 5000, Exact("120.5")), (date(2021, 2, 14), 2500, Exact("161.2575"))]
SLIP = picture(INVOICE).crop((0, 0, 1000, 700))  # small, since OCR is slow
ANOTHER = "02/15/2021     1,000     400.0000      400,000.00"
OVER_IT = "30 575 400 20 re f "  # a rectangle over the row at 200 points from the top


@pytest.fixture(autouse=True)
def small_scans(monkeypatch):
    monkeypatch.setattr(document, "SCAN_SIDE", 1000)


def figures(read):
    return [(line.first_day, line.quantity, line.price) for line in read.lines]


def has_ink(image, box):
    left, top, right, bottom = (side * whole for side, whole in zip(box, image.size * 2, strict=True))
    return image.convert("L").crop((left, top, right, bottom)).getextrema()[0] < 128


@pytest.mark.parametrize("rotate", [0, 90, 180, 270])
def test_a_pdfs_lines_are_read_with_their_places_on_its_upright_picture(rotate):
    data = pdf(INVOICE, rotate=rotate)
    found = read(data)
    assert (figures(found), found.is_complete) == (LINES, True)
    assert found.lines[0].box == pytest.approx((36 / 612, 92 / 792, 301 / 612, 103 / 792), abs=0.004)


def test_a_pages_picture_fits_its_boxes():
    data = pdf(INVOICE, rotate=90)
    [page] = read_document(data).pages
    image = Image.open(io.BytesIO(page_picture(data, 1, page.turn)))
    assert image.size == (page.width, page.height)
    assert all(has_ink(image, word.box) for word in page.words)


def test_a_page_that_is_not_there_has_no_picture():
    with pytest.raises(PictureError):
        page_picture(pdf(INVOICE), 2)


@pytest.mark.parametrize(
    ("more", "count"),
    [
        (drawn(ANOTHER, 36, 200), 3),
        ("1 g " + drawn(ANOTHER, 36, 200), 2),
        ("3 Tr " + drawn(ANOTHER, 36, 200), 2),
        (drawn(ANOTHER, 36, 200) + "1 g " + OVER_IT, 2),
        (OVER_IT + drawn(ANOTHER, 36, 200), 2),
        (drawn(ANOTHER, 36, 900), 2),
        (drawn(ANOTHER, 36, 200, size=1), 2),
        (drawn(ANOTHER, 36, 200) + "30 585.4 400 0.7 re f", 2),
    ],
    ids=["seen", "white", "invisible", "covered", "black on black", "off the page", "tiny", "struck out"],
)
def test_only_text_that_can_be_seen_makes_a_line(more, count):
    found = read(pdf(INVOICE, more=more))
    assert (len(found.lines), found.pages[0].hidden_words) == (count, 4 * (3 - count))


def test_a_figure_that_is_covered_by_another_is_not_read():
    more = drawn(ANOTHER, 36, 200) + "1 g " + OVER_IT + "0 g " + drawn(ANOTHER.replace("4", "3"), 36, 200)
    assert 400 not in [line.price for line in read(pdf(INVOICE, more=more)).lines]


def test_a_scan_is_read_from_its_picture_and_not_from_its_layer_of_text():
    scan = PdfReader(io.BytesIO(saved(SLIP.rotate(2, fillcolor=255), "PDF", resolution=200)))
    writer = PdfWriter(clone_from=scan)
    writer.pages[0].merge_page(
        PdfReader(io.BytesIO(pdf("", more="3 Tr " + drawn(ANOTHER, 36, 200)))).pages[0]
    )
    writer.write(file := io.BytesIO())
    found = read(file.getvalue())
    assert (figures(found), found.pages[0].medium) == (LINES, Medium.SCAN)


def test_a_photo_is_set_upright_by_its_exif_tag_and_by_its_text():
    exif = Image.Exif()
    exif[0x0112] = 6  # a quarter turn, which leaves this one upside down
    data = saved(SLIP.rotate(-93, expand=True, fillcolor=255), "JPEG", exif=exif)
    found = read(data)
    assert (figures(found), found.pages[0].turn) == (LINES, 180)
    upright = turned(open_pages(data).picture(1, 500), 180)
    assert has_ink(upright, found.pages[0].words[0].box)


def test_of_two_looks_at_a_scan_each_row_is_taken_from_the_one_that_multiplies_out():
    looks = (content(1, INVOICE.replace(*slip)) for slip in ((" 5,000", " 6,000"), (" 2,500", " 2,600")))
    assert figures(read_lines([best_of(*looks)])) == LINES


def test_without_the_ocr_engine_a_scan_says_so_and_still_has_its_pages(monkeypatch):
    monkeypatch.setattr(document, "ocr_is_installed", lambda: False)
    page = Image.new("L", (85, 110), 255)
    found = read(saved(page, "TIFF", save_all=True, append_images=[page]))
    assert (found.state, len(found.pages), found.lines) == (State.NEEDS_OCR, 2, ())


def workbook(*, hidden_row=None, hidden_columns=None, style=None, formulas=False):
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        book.add_worksheet("Cover").write_row(0, 0, ["Invoice number", "BB-2102"])
        sheet = book.add_worksheet("Detail")
        sheet.write_row(2, 0, ["Gas day", "Dth", "Price", "Amount"])
        for row, (day, quantity, price) in enumerate(LINES, start=3):
            sheet.write_datetime(row, 0, day, book.add_format({"num_format": "d-mmm"}))
            amount = f"=B{row + 1}*C{row + 1}" if formulas else float(quantity * price)
            sheet.write_row(row, 1, [quantity, float(price), amount], book.add_format(style))
            sheet.set_row(row, options={"hidden": row + 1 == hidden_row})
        if hidden_columns:
            sheet.set_column(hidden_columns, options={"hidden": True})
    return file.getvalue()


@pytest.mark.parametrize("formulas", [False, True])
def test_a_workbooks_lines_have_their_sheet_and_row(formulas):
    found = read(workbook(formulas=formulas))
    assert figures(found) == LINES
    assert [(line.page, line.row, line.doubt) for line in found.lines] == [(2, 4, ""), (2, 5, "")]


def test_a_hidden_row_makes_no_line():
    assert figures(read(workbook(hidden_row=5))) == LINES[:1]


@pytest.mark.parametrize(
    ("hiding", "shown"),
    [
        ({"hidden_columns": "B:D"}, []),
        ({"style": {"font_color": "#FFFFFF"}}, []),
        ({"style": {"num_format": ";;;"}}, []),
        ({"style": {"font_color": "#FFFFFF", "bg_color": "#000080"}}, LINES),
    ],
)
def test_only_cells_that_can_be_seen_make_a_line(hiding, shown):
    assert figures(read(workbook(**hiding))) == shown


def test_a_csv_file_is_read():
    text = "FLOW_DT;VOL_MMBTU;PRICE;AMT\r\n20210213;5000;120.5;602500\r\n20210214;2500;161.2575;403143.75\r\n"
    assert figures(read(text.encode("utf-16"))) == LINES


@pytest.mark.parametrize(
    ("data", "state"),
    [
        (b"", State.DAMAGED),
        (b"%PDF-1.7 and nothing more", State.DAMAGED),
        (saved(Image.effect_noise((200, 200), 50), "JPEG")[:900], State.DAMAGED),
        (workbook()[:900], State.DAMAGED),
        (pdf(INVOICE, password="secret"), State.LOCKED),
        (pdf(*[""] * (limits.PAGES + 1)), State.TOO_LARGE),
        (saved(Image.new("1", (9000, 9000)), "PNG"), State.TOO_LARGE),
        (b"a," * 5000, State.TOO_LARGE),
        (b"MZ\0\0\x90\x03", State.UNSUPPORTED),
    ],
    ids=[
        "empty",
        "pdf cut short",
        "photo cut short",
        "workbook cut short",
        "locked",
        "pages",
        "pixels",
        "columns",
        "program",
    ],
)
def test_a_file_that_cannot_be_read_has_a_state_that_says_why(data, state, monkeypatch):
    # Importing WeasyPrint turns this on for the whole process. The reading child never imports it.
    monkeypatch.setattr(ImageFile, "LOAD_TRUNCATED_IMAGES", False)
    found = read(data)
    assert (found.state, bool(found.problem), found.lines) == (state, True, ())


def test_a_reading_that_takes_too_long_is_ended(monkeypatch):
    monkeypatch.setattr(limits, "READING_SECONDS", 0.01)
    assert read_document(pdf(INVOICE)).state == State.TOO_SLOW


def test_a_reading_is_stored_in_its_written_format():
    found = reading("Gas 2/13/21, deal 7001, 5,000 Dth @ $120.50   $602,500.00")
    stored = reading_to_json(found)
    assert reading_to_json(reading_from_json(stored)) == stored
    assert stored | {"pages": [], "lines": [], "names": []} == {
        "format": 1, "version": 1, "state": "read", "problem": "", "is_complete": None, "issued_on": None,
        "is_replacement": False, "cited_invoices": [], "names": [], "pages": [], "lines": [],
    }  # fmt: skip
    assert stored["lines"][0] | {"text": "", "box": None} == {
        "number": 1, "kind": "purchase", "page": 1, "row": None, "box": None, "text": "",
        "first_day": "2021-02-13", "last_day": "2021-02-13", "quantity": "5000", "unit": "MMBtu",
        "heat_content": None, "price": "120.5", "included_rate": None, "amount": "602500",
        "references": ["7001"], "invoice_number": "", "table": 0, "buyer": "", "seller": "", "side": "",
        "is_confirmation": False, "is_rebill": False, "doubt": "",
    }  # fmt: skip
