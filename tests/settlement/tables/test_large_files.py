"""Arrow splits a large file. Its rows, warnings and faults are those of the same text in a small one."""

from collections import Counter
from random import Random

import pytest

from settlement.rules.case import Case
from settlement.rules.faults import BadInput
from settlement.rules.money import Exact
from settlement.tables import TABLES, coded, limits, read_table
from settlement.tables.files import delimited
from tests.settlement.tables.files import PRICES, clean, faults, only_fault, read, source
from tests.settlement.tables.test_fuzzing import ROUNDS, damaged, sample

HEADER, FIRST, SECOND = PRICES.splitlines()


@pytest.fixture(autouse=True)
def by_arrow(monkeypatch):
    """Takes every file for a large one, and records whether Arrow could split each."""
    outcomes, split_lines = [], coded.split_lines

    def recording(*arguments):
        outcomes.append((columns := split_lines(*arguments)) is not None)
        return columns

    monkeypatch.setattr(delimited, "LARGE", 0)
    monkeypatch.setattr(coded, "split_lines", recording)
    return outcomes


def lines(*rows):
    return "\n".join([*rows, ""])


def quoted(line):
    return '"' + line.replace(",", '","') + '"'


@pytest.mark.parametrize(
    "text",
    [
        PRICES.replace("\n", "\r\n").encode("utf-16"),
        PRICES.replace(",", "\t").replace("1234.5", "$1,234.50").replace("-12", "(12)"),
        lines("Prices", "", HEADER, "", FIRST, ",,,,,", HEADER, SECOND, "Total,,,,,1222.5", ""),
        lines(HEADER, FIRST, SECOND, FIRST.replace("HB_NORTH", "hb_north").replace("2021-02-13", "2/13/21")),
        lines(*(quoted(line) for line in (HEADER, FIRST, SECOND))),
        PRICES.replace(",N,", ",").replace("repeated_hour,", "").rstrip(),
        lines(f"{HEADER},settlement_point_type", f"{FIRST},HU", f"{FIRST}x,LZEW", f"{SECOND},HU"),
    ],
)
def test_files_as_people_save_them(text, by_arrow):
    assert (clean("prices", text), by_arrow) == (PRICES, [True])


def test_a_quoted_comma_is_no_delimiter_even_where_the_count_of_cells_would_fit():
    rows = read("qses", lines("qse,name,duns", 'QA,"Alpha, Inc."', "QB,Beta,1")).rows
    assert [row.name for row in rows] == ["Alpha, Inc.", "Beta"]


def test_a_stray_quotation_mark_in_the_header_is_refused():
    fault = only_fault("prices", lines(quoted(HEADER).replace('"interval"', '"inter"val"'), quoted(FIRST)))
    assert (fault.row, "quotation mark" in fault.message) == (1, True)


def test_a_title_may_have_a_line_break():
    assert only_fault("prices", lines('"Real-time\nprices"', HEADER, f"{FIRST}x")).row == 3


def test_words_that_arrow_would_take_for_nothing_and_numbers_that_it_would_round_are_kept():
    digits = "123456789012345.000000000000000000000000000001"
    rows = read("prices", lines(HEADER, f"2021-02-13,7,1,N,NULL,{digits}", "2021-02-13,7,1,N,NaN,007")).rows
    assert [row[1:] for row in rows] == [("NULL", Exact(digits)), ("NAN", 7)]


def test_a_fault_has_its_row_and_the_count_of_its_kind(by_arrow):
    bad = [FIRST.replace("1234.5", word).replace("NORTH", str(at)) for at, word in enumerate("xyx")]
    fault = only_fault("prices", lines(HEADER, SECOND, "", *bad))
    assert (fault.row, fault.column, fault.value, fault.count, by_arrow) == (4, "price", "x", 3, [True])


def test_a_stray_byte_order_mark_is_quoted_with_its_cell():
    assert only_fault("prices", lines(HEADER, f"\ufeffx{FIRST}")).value == "\ufeffx2021-02-13"


@pytest.mark.parametrize("order", [(0, 1, 2), (2, 1, 0), (1, 0, 2)])
def test_two_spellings_of_one_key_are_a_repeat(order):
    rows = (FIRST, SECOND, "2/13/2021,HE 07,1,No,hb_north,99")
    assert "keep one of the two" in only_fault("prices", lines(HEADER, *(rows[at] for at in order))).message


def test_uneven_rows_are_left_to_the_reader_that_can_name_them(by_arrow):
    fault = only_fault("prices", lines(HEADER, FIRST, f"{SECOND},5"))
    assert (fault.row, "more cells than the header" in fault.message, by_arrow) == (3, True, [False])


@pytest.mark.parametrize("rows", [[], [",,,,,,"], [f"{FIRST},LZEW"]])
def test_a_file_may_have_no_row_that_counts(rows):
    assert read("prices", lines(f"{HEADER},settlement_point_type", *rows)).rows == []


def test_several_files_are_one_table():
    reading = read_table(TABLES["prices"], [source(lines(HEADER, SECOND), "a"), source(PRICES, "b")])
    assert ([row.price for row in reading.rows], reading.place(1)) == ([-12, Exact("1234.5")], ("b", 2))


def test_a_file_of_several_of_arrows_pieces(monkeypatch, by_arrow):
    monkeypatch.setattr(coded, "_BYTES_AT_A_TIME", 200)
    written = [(f"P{number % 61}", number % 17) for number in range(500)]
    text = lines(HEADER, *(f"2021-02-13,{1 + at // 61},1,N,{p},{n}" for at, (p, n) in enumerate(written)))
    assert ([row[1:] for row in read("prices", text).rows], by_arrow) == (written, [True])


def test_reading_stops_at_the_row_with_one_fault_too_many(monkeypatch):
    monkeypatch.setattr(limits, "DISTINCT_BAD_VALUES", 3)
    told, stop = faults("prices", lines(HEADER, *(f"{FIRST}x{number}" for number in range(9))))
    assert (told.count, stop.row, "too many errors" in stop.message) == (4, 5, True)


@pytest.mark.parametrize(
    ("first", "second", "total"),
    [
        ("0.1", "0.2", "0.3"),
        ("-5", "1.125", "-3.875"),
        ("1", "0.000000000000000000000000000001", "1.000000000000000000000000000001"),
        ("900000000000000.0001", "900000000000000.0001", "1800000000000000.0002"),  # each fits 64 bits
    ],
)
def test_load_is_summed_exactly_however_fine_and_however_spelled(first, second, total, by_arrow):
    rows = (
        f"QA,LZ_WEST,2021-02-13,7,1,{first}",
        f"qa,LZ_NORTH,2/13/2021,7,1,{second}",
        "QB,LZ_WEST,2021-02-13,7,1,7",
    )
    load = read("load", lines("qse,settlement_point,operating_day,hour_ending,interval,rtaml", *rows)).columns
    assert (Case(load=load).aml(load[0].interval), by_arrow) == ({"QA": Exact(total), "QB": 7}, [True])


def outcome(table, data):
    try:
        reading = read_table(table, [source(data)])
    except BadInput as bad:
        return Counter(bad.faults), Counter(bad.warnings)
    return reading.rows, [reading.place(at) for at in range(len(reading.rows))], Counter(reading.warnings)


@pytest.mark.parametrize("name", TABLES)
def test_damaged_text_reads_alike_either_way(name, monkeypatch, by_arrow):
    random, rows = Random(name), sample(name)
    texts = lines(*rows, rows[1]), lines(*map(quoted, rows))
    files = [damaged(text.encode(), random) for text in texts for _ in range(25 * ROUNDS)]
    as_large = [outcome(TABLES[name], data) for data in files]
    monkeypatch.setattr(delimited, "LARGE", limits.FILE_BYTES)
    assert as_large == [outcome(TABLES[name], data) for data in files]
    assert any(by_arrow)
