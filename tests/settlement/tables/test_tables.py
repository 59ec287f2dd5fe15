"""What each table accepts, and what a reading tells its caller."""

from dataclasses import fields as case_fields
from datetime import date
from typing import NamedTuple

import pytest

from settlement.rules.case import Case
from settlement.rules.faults import BadInput
from settlement.rules.money import Exact
from settlement.rules.rows import PriceRow, QseRow
from settlement.tables import TABLES, Table, fields, from_cells, headers, pack, read_table, unpack
from settlement.tables.layouts import ColumnAnswer, Mapper
from tests.settlement.tables.files import PRICES, clean, faults, only_fault, read, source, workbook

DEAL = {"deal": "D1", "resource": "A", "gas_day": "2021-02-13", "quantity": "10", "price": "-2"}
DECISION = {"resource": "A", "start": "2021-02-13", "end": "2021-02-13", "input": "wafp", "value": "1"}
HOUR = {"operating_day": "2021-03-14", "hour_ending": "2"}
RESERVE = {**HOUR, "zone": "N", "procured_mw": "1", "mcpc": "1", "cost": "1.25"}
SOUND = {
    "fuel": DEAL,
    "decisions": DECISION,
    "reserve": RESERVE,
    "parameters": {"name": "stom.COAL", "value": "4"},
    "alerts": {"start": "2021-02-13 09:07", "end": "2021-02-13 09:08"},
}


def as_csv(*rows):
    return "\n".join([",".join(rows[0]), *(",".join(row.values()) for row in rows), ""])


def test_every_table_of_a_case_is_declared():
    assert list(TABLES) == [field.name for field in case_fields(Case)]


@pytest.mark.parametrize(
    ("table", "change", "column", "cause"),
    [
        ("fuel", {"quantity": "0"}, "quantity", "above zero"),
        ("fuel", {"retention_pct": "100"}, "retention_pct", "below 100"),
        ("fuel", {"retention_pct": "-1"}, "retention_pct", "from 0"),
        ("fuel", {"unit": "bbl"}, "heat_content", "MMBtu in one bbl"),
        ("fuel", {"unit": "Mcf", "heat_content": "0"}, "heat_content", "above zero"),
        ("fuel", {"unit": "MMcf"}, "unit", "one of MMBtu, Dth"),
        ("fuel", {"start": "2021-02-13", "end": "2021-02-14"}, "gas_day", "not both"),
        ("fuel", {"gas_day": "", "start": "2021-02-13"}, "end", "needed"),
        ("decisions", {"value": ""}, "value", "needs a value"),
        ("decisions", {"input": "AHR", "value": "0"}, "value", "above zero"),
        ("parameters", {"name": "LCAP2"}, "name", "one of LCAP"),
        ("reserve", {"cost": "1.255"}, "cost", "whole cents"),
        ("reserve", {"hour_ending": "3"}, "hour_ending", "does not exist"),
        ("reserve", {"repeated_hour": "Y"}, "repeated_hour", "clocks go back"),
        ("reserve", {"congested": "maybe"}, "congested", "Y or N"),
        ("alerts", {"end": "2021-02-13 09:00"}, "end", "after the start"),
    ],
)
def test_a_bad_value_is_refused_alike_in_a_file_and_in_a_form(table, change, column, cause):
    from_cells(TABLES[table], SOUND[table])
    cells = {**SOUND[table], **change}
    with pytest.raises(BadInput) as bad:
        from_cells(TABLES[table], cells)
    for fault in (only_fault(table, as_csv(cells)), *bad.value.faults):
        assert fault.column == column
        assert cause in fault.message


def test_a_gas_day_runs_from_nine_to_nine_and_blanks_take_their_defaults():
    assert clean("fuel", as_csv(DEAL)).endswith(
        "D1,A,2021-02-13 09:00,2021-02-14 09:00,,10,MMBtu,,-2,0,0,0,even,\n"
    )


def test_all_faults_come_at_once_and_those_of_a_kind_fold():
    rows = [{**DEAL, "price": f"x{number}"} for number in range(500)] + [{**DEAL, "gas_day": "soon"}]
    assert sorted(map(str, faults("fuel", as_csv(*rows)))) == [
        "file.csv, row 2, column price, value 'x0': "
        "a number is expected, such as 1234.50 (and 499 more like it)",
        "file.csv, row 502, column gas_day, value 'soon': a date is expected, "
        "such as 2021-02-13 or 2/13/2021",
    ]


def test_a_key_with_two_values_names_both_rows_even_across_files():
    with pytest.raises(BadInput) as bad:
        read_table(TABLES["prices"], [source(PRICES, "a.csv"), source(PRICES.replace("-12", "-13"), "b.csv")])
    assert str(bad.value).startswith("b.csv, row 3, column price, value '-13': row 3 of a.csv has '-12' for")


def test_rows_keep_their_places_after_a_repeat_is_dropped():
    reading = read("qses", "qse\nQA\nqa\n\nQB\n")
    assert ([row.qse for row in reading.rows], reading.place(1)) == (["QA", "QB"], ("file.csv", 5))
    assert tuple(reading.lacking) == ("name", "duns")


@pytest.mark.parametrize(
    ("table", "row"), [("fuel", DEAL), ("positions", {**HOUR, "qse": "Q", "determinant": "DAEP", "mw": "5"})]
)
def test_where_rows_add_up_an_identical_one_counts_with_a_warning(table, row):
    reading = read(table, as_csv(row, row))
    assert (len(reading.rows), [each.row for each in reading.warnings]) == (2, [3])


def test_an_unknown_column_is_warned_of_with_the_nearest_name():
    (warning,) = read("fuel", as_csv({**DEAL, "retension": "2"})).warnings
    assert (warning.column, warning.message.split()[-1]) == ("retension", "retention_pct")


THEIRS = [
    ["Our gas, February"],
    ["Ticket #", "Plant", "Flow Date", "Dth", "Price", "All-in"],
    ["T1", "A", "2/13/21", "10", "1", "4"],
]


@pytest.mark.parametrize(
    "data",
    ["\n".join(map("\t".join, THEIRS)), workbook({"Cover": [["Gas"]], "Feb": THEIRS})],
    ids=["pasted", "workbook"],
)
def test_a_users_own_headers_are_offered_and_can_be_mapped(data):
    assert headers(TABLES["fuel"], source(data)) == THEIRS[1]
    mapping = {
        "ticket #": "deal",
        "Plant": "resource",
        "Flow Date": "gas_day",
        "Dth": "quantity",
        "All-in": "price",
    }
    mapper = Mapper([ColumnAnswer(theirs, THEIRS[1], ours) for theirs, ours in mapping.items()])
    (row,) = read("fuel", data, mapper=mapper).rows
    assert (row.deal, row.quantity, row.price) == ("T1", 10, 4)


def test_a_column_mapped_to_nothing_is_left_unread_without_a_warning():
    reading = read("fuel", as_csv({**DEAL, "unit": "GT 2"}), mapper=Mapper([ColumnAnswer("unit", DEAL, "")]))
    assert (reading.rows[0].unit, reading.warnings) == ("MMBtu", ())


class WiderQse(NamedTuple):
    qse: str
    name: str
    duns: str
    joined: date | None


def test_packed_text_is_fixed_for_ever_and_outlives_a_new_column():
    first = 1_792_440
    rows = [
        PriceRow(first + at, "HB_NORTH", Exact(text)) for at, text in ((0, "1.5"), (1, "-2"), (5, "0.001"))
    ]
    text = (
        '{"#":3,"@interval":[[1792440,1,2],[1792445,1,1]],'
        '"price":["1.5","-2","0.001"],"settlement_point":"HB_NORTH"}'
    )
    assert (pack(TABLES["prices"], rows), unpack(TABLES["prices"], text)) == (text, rows)

    wider = Table(
        "qses", WiderQse, (*TABLES["qses"].fields, fields.day("joined", "When", optional=True)), ("qse",)
    )
    assert unpack(wider, pack(TABLES["qses"], [QseRow("QA", "Ä")])) == [WiderQse("QA", "Ä", "", None)]
