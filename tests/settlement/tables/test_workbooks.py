from datetime import date, datetime, time
from fractions import Fraction

import pytest

from settlement.tables import TABLES, to_cells
from tests.settlement.tables.files import (
    FUEL_HEADER,
    FUEL_ROW,
    PRICES,
    clean,
    edited,
    faults,
    only_fault,
    read,
    workbook,
)

ROWS = [FUEL_HEADER, FUEL_ROW]


def with_cells(then=None, options=(), **cells):
    row = [cells.get(name, value) for name, value in zip(FUEL_HEADER, FUEL_ROW, strict=True)]
    return workbook({"Deals": [FUEL_HEADER, row]}, then, **dict(options))


def cells_of(book):
    (row,) = read("fuel", book).rows
    return to_cells(TABLES["fuel"], row)


@pytest.mark.parametrize(
    ("stored", "typed"),
    [(250.35, "250.35"), (0.1 + 0.2, "0.3"), (75191.15, "75191.15"), (4.678e-06, "0.000004678")],
)
def test_a_float_becomes_the_decimal_that_was_typed(stored, typed):
    assert read("fuel", with_cells(price=(stored, "$0.0"))).rows[0].price == Fraction(typed)


def test_a_number_used_as_a_reference_gains_no_point_and_keeps_its_shown_zeros():
    assert [cells_of(with_cells(deal=deal))["deal"] for deal in (4711, (42, "00000"))] == ["4711", "00042"]


@pytest.mark.parametrize("look", ["0.0%", 10])
def test_a_cell_shown_as_a_percentage_is_that_many_percent(look):
    assert cells_of(with_cells(retention_pct=(0.015, look)))["retention_pct"] == "1.5"
    assert only_fault("fuel", with_cells(price=(0.5, look))).column == "price"


@pytest.mark.parametrize("options", [{}, {"date_1904": True}])
def test_an_end_at_midnight_differs_from_a_bare_date(options):
    ends = [(date(2021, 2, 14), look) for look in ("m/d/yyyy h:mm", 22, "m/d/yyyy")]
    found = [cells_of(with_cells(options=options, end=end))["end"] for end in ends]
    assert found == ["2021-02-14 00:00", "2021-02-14 00:00", "2021-02-15 00:00"]


def test_a_time_that_a_formula_left_just_short_is_its_whole_second():
    almost = datetime.fromisoformat("2021-02-13 09:14:59.997")
    assert cells_of(with_cells(start=(almost, "m/d/yyyy h:mm")))["start"] == "2021-02-13 09:15"


@pytest.mark.parametrize(("cell", "hour"), [((time(7), "h:mm"), 7), ((1, "h:mm"), 24), ((1, "[h]:mm"), 24)])
def test_an_hour_ending_may_be_a_time_cell(cell, hour):
    rows = [["resource", "operating_day", "hour_ending", "mw", "price"], ["A", "2021-02-13", cell, 1, 2]]
    assert clean("offers", workbook({"Offers": rows})).endswith(f"A,2021-02-13,{hour},N,1,2\n")


def formula(result):
    return lambda book: book.worksheets()[0].write_formula("G2", "=1+1", None, result)


def test_a_formula_is_read_by_its_saved_result():
    assert cells_of(with_cells(formula(2)))["retention_pct"] == "2"


@pytest.mark.parametrize(
    ("book", "cause"),
    [
        (with_cells(formula("#DIV/0!")), "#DIV/0!"),
        (with_cells(formula(0)), "no saved result"),
        (
            edited(with_cells(formula(2)), b"<v>2</v></c></row></sheetData>", b"</c></row></sheetData>"),
            "no saved result",
        ),
        (with_cells(lambda book: book.worksheets()[0].merge_range("G2:G3", 1.5)), "merged"),
    ],
    ids=["error", "placeholder", "uncalculated", "merged"],
)
def test_a_cell_that_would_pass_for_blank_or_zero_is_refused(book, cause):
    fault = only_fault("fuel", book)
    assert (fault.row, fault.column) == (2, "retention_pct")
    assert cause in fault.message


def test_a_merged_title_and_an_error_in_an_unread_column_do_no_harm():
    def decorate(book):
        book.worksheets()[0].merge_range("A1:G1", "February gas")
        book.worksheets()[0].write_formula("H4", "=1/0", None, "#DIV/0!")

    reading = read("fuel", workbook({"Deals": [[], [], [*FUEL_HEADER, "check"], FUEL_ROW]}, decorate))
    assert reading.place(0) == ("file.csv", 4)


def test_the_sheet_with_the_table_is_found_among_others():
    assert cells_of(workbook({"Notes": [["Read me"]], "Blank": [], "Deals": ROWS}))["deal"] == "D1"


def test_two_sheets_that_could_be_the_table_are_refused_unless_one_has_its_name():
    assert (
        "'Draft', 'Final' could each be"
        in only_fault("fuel", workbook({"Draft": ROWS, "Final": ROWS})).message
    )
    reading = read("fuel", workbook({"Draft": [*ROWS, FUEL_ROW], "Fuel": ROWS}))
    assert (len(reading.rows), [each.file for each in reading.warnings]) == (1, ["file.csv, sheet Draft"])


def test_prices_are_read_from_every_sheet():
    header, *rows = (line.split(",") for line in PRICES.splitlines())
    assert (
        clean("prices", workbook({"Jan": [header, rows[0]], "Feb": [header, rows[1]], "Mar": []})) == PRICES
    )


def test_a_hidden_row_is_read_with_a_warning():
    reading = read(
        "fuel", with_cells(lambda book: book.worksheets()[0].set_row(1, None, None, {"hidden": True}))
    )
    assert (len(reading.rows), [each.row for each in reading.warnings]) == (1, [2])


def test_a_workbook_that_declares_entities_is_refused():
    book = edited(with_cells(), b"<worksheet ", b'<!DOCTYPE w [<!ENTITY a "aaaa">]><worksheet ')
    assert "damaged" in faults("fuel", book)[0].message
