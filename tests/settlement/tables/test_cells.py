from datetime import UTC, date, datetime
from fractions import Fraction

import pytest

from settlement.rules.intervals import start_of
from settlement.tables import cells
from settlement.tables.cells import CellError


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1234.50", "1234.5"),
        (" $1,234.50 ", "1234.5"),
        ("1,234,567", "1234567"),
        ("(12.00)", "-12"),
        ("($1,200)", "-1200"),
        ("$ (12.00)", "-12"),
        ("-$12", "-12"),
        ("$-12", "-12"),
        ("\N{MINUS SIGN}3.5", "-3.5"),
        ("12.00-", "-12"),
        ("+7", "7"),
        (".00999999977648258", "0.00999999977648258"),
        ("5.", "5"),
        ("010", "10"),
        ("-0.08", "-0.08"),
        ("4.678E-06", "0.000004678"),
        ("1.2e3", "1200"),
        (" $-   ", "0"),
    ],
)
def test_a_number_is_read_exactly(text, expected):
    assert cells.parse_number(text) == Fraction(expected)


@pytest.mark.parametrize(
    ("texts", "cause"),
    [
        (("12,5", "1.234,50", "1 234,5", "0,125", "1234,567"), "decimal comma"),
        (
            ("", "-", ".", "NaN", "inf", "1/3", "0x10", "1_000", "--1", "(-1)", "1 234", "10²", "12 MW"),
            "a number",
        ),
        (("1e999999", "1e-999999", "1" * 16, "0." + "1" * 31, "9" * 5000), "digits"),
        (("#DIV/0!", "#N/A", "####"), "spreadsheet's error"),
        (("5%",), "percentage"),
    ],
)
def test_what_is_not_surely_a_number_is_refused_with_the_cause(texts, cause):
    for text in texts:
        with pytest.raises(CellError, match=cause):
            cells.parse_number(text)


def test_a_date_may_be_written_in_any_usual_way():
    texts = (
        *("2021-02-13", "2/13/2021", "02/13/21", "2021/2/13", "20210213", "02-13-2021", "13-Feb-2021"),
        *("13-FEB-21", "13 February 2021", "Feb 13, 2021", "Saturday, February 13th, 2021", "13FEB2021"),
        *("2021-02-13T00:00:00", "2/13/2021 12:00:00 AM", "2/13/2021 0:00", "Feb-13-21", "2021-Feb-13"),
    )
    assert {cells.parse_date(text) for text in texts} == {date(2021, 2, 13)}


def test_a_slashed_date_has_the_month_first():
    assert cells.parse_date("1/2/2021") == date(2021, 1, 2)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("13/02/2021", "day first"),
        ("01.02.2021", "either way around"),
        ("01-02-2021", "either way around"),
        ("44240", "day number"),
        ("2021-02-30", "no such date"),
        ("9999-12-31", "a year from"),
        ("2021-02-13 09:00", "without a time"),
        ("2/13", "a date is expected"),
        ("Feb 13-16", "a date is expected"),
        ("Feb 13-14, 2021", "a date is expected"),
    ],
)
def test_a_doubtful_date_is_refused_with_the_cause(text, cause):
    with pytest.raises(CellError, match=cause):
        cells.parse_date(text)


@pytest.mark.parametrize(
    ("text", "utc"),
    [
        ("2021-02-13 09:00", "2021-02-13 15:00"),
        ("2/13/2021 9:00 PM", "2021-02-14 03:00"),
        ("2/13/2021 12:15 am", "2021-02-13 06:15"),
        ("2021-02-13 24:00", "2021-02-14 06:00"),
        ("2021-07-01T09:00:00", "2021-07-01 14:00"),
        ("2021-07-01T09:00:00.000Z", "2021-07-01 09:00"),
        ("2021-11-07 01:30-05:00", "2021-11-07 06:30"),
        ("2021-11-07 01:30-06:00", "2021-11-07 07:30"),
        ("2021-11-07 01:30 CST", "2021-11-07 07:30"),
    ],
)
def test_a_time_is_central_unless_it_says_otherwise(text, utc):
    assert cells.parse_moment(text) == datetime.fromisoformat(utc).replace(tzinfo=UTC)


def test_a_bare_date_as_an_end_takes_in_that_day_and_midnight_does_not():
    window = cells.parse_window("2021-11-07", "2021-11-07")
    assert (str(start_of(window.start)), len(window.intervals)) == ("2021-11-07 00:00:00-05:00", 100)
    assert len(cells.parse_window("2021-02-13", "2021-02-14 00:00").intervals) == 96


@pytest.mark.parametrize(
    ("start", "end", "column", "cause"),
    [
        ("2021-03-14 02:30", "2021-03-15", "start", "does not exist"),
        ("2021-11-06", "2021-11-07 01:30", "end", "comes twice"),
        ("2021-07-01 09:00 CST", "2021-07-02", "start", "not in force"),
        ("2021-02-13 09:10", "2021-02-14", "start", "quarter hour"),
        ("2021-02-13 09:00", "2021-02-13 09:00", "end", "after the start"),
        ("2021-02-13", "2099-01-01", "end", "at most 1,100 days"),
        ("2021-02-13 25:00", "2021-02-14", "start", "no such time"),
    ],
)
def test_a_bad_window_names_the_end_at_fault(start, end, column, cause):
    with pytest.raises(CellError, match=cause) as error:
        cells.parse_window(start, end)
    assert error.value.column == column


def test_an_hour_ending_may_be_written_in_any_usual_way():
    texts = ("7", "07", "7.0", "HE 07", "he7", "07:00", "7:00:00", "0700", "7 AM", "7.00E+00")
    assert {cells.parse_hour_ending(text) for text in texts} == {7}
    assert cells.parse_hour_ending("24:00") == 24


@pytest.mark.parametrize("text", ["0", "00:00", "12:00 AM", "25", "7:15", "7.5"])
def test_an_hour_ending_outside_1_to_24_is_refused(text):
    with pytest.raises(CellError, match="1 to 24"):
        cells.parse_hour_ending(text)


def test_a_code_is_put_in_capitals_whatever_its_spacing():
    texts = ("hb_north", " HB North ", "\ufeffHB\N{NO-BREAK SPACE}NORTH\u200b", "ＨＢ_NORTH")
    assert {cells.parse_code(text) for text in texts} == {"HB_NORTH"}


@pytest.mark.parametrize("text", ["", "=A1", "../x", "NORTH.", "A\nB", "#N/A", "1.23E+11", "A" * 65])
def test_what_is_not_a_code_is_refused(text):
    with pytest.raises(CellError):
        cells.parse_code(text)


def test_a_duns_number_keeps_its_digits_or_is_refused():
    texts = ("012345678", "825,777,204", "825 777 204", "825777204.0", "8.25777204E+08")
    assert list(map(cells.parse_digits, texts)) == ["012345678", *["825777204"] * 4]
    with pytest.raises(CellError, match="changed these digits"):
        cells.parse_digits("8.26E+08")
