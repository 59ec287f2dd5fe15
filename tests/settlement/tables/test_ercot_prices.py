import json
from fractions import Fraction

import pytest

from settlement.rules.faults import BadInput
from settlement.rules.intervals import day_of, operating_day
from settlement.tables import TABLES, Source, read_table
from tests.settlement.tables.files import clean, only_fault, read
from tests.support.shared import SHARED, needs_shared

DATA = SHARED / "data"
REPORT = (
    "DeliveryDate,DeliveryHour,DeliveryInterval,"
    "SettlementPointName,SettlementPointType,SettlementPointPrice,DSTFlag\n"
)


def placed(rows):
    """As (day, position in the day from 1, point, price)."""
    return sorted(
        (str(day := day_of(interval)), interval - operating_day(day).start + 1, point, price)
        for interval, point, price in rows
    )


def read_file(path):
    return read_table(TABLES["prices"], [Source.from_path(path)]).rows


def test_energy_weighted_rows_are_skipped_and_the_repeated_hour_is_its_own():
    rows = (
        "11/07/2021,2,1,LZ_WEST,LZEW,9,N\n11/07/2021,2,1,LZ_WEST,LZ,1,N\n11/07/2021,2,1,LZ_WEST,LZ,2,Y\n"
        "11/07/2021,3,1,DC_E,LZ_DC,3,N\n11/07/2021,3,1,DC_E,LZ_DCEW,9,N\n"
    )
    assert placed(read("prices", REPORT + rows).rows) == [
        ("2021-11-07", 5, "LZ_WEST", 1),
        ("2021-11-07", 9, "LZ_WEST", 2),
        ("2021-11-07", 13, "DC_E", 3),
    ]


def test_a_page_of_the_public_api_is_read_with_a_warning_that_there_are_more():
    fields = [{"name": name} for name in REPORT.strip().split(",")]
    data = [["2021-11-07", 2, 4, "HB_PAN", "HU", 28.6, True]]
    page = json.dumps({"_meta": {"totalPages": 3}, "fields": fields, "data": data})
    assert clean("prices", page).endswith("\n2021-11-07,2,4,Y,HB_PAN,28.6\n")
    assert "other pages" in read("prices", page).warnings[0].message


def test_a_day_ahead_report_is_refused_as_such():
    text = (
        "DeliveryDate,HourEnding,SettlementPoint,SettlementPointPrice,DSTFlag\n02/13/2021,01:00,HB_PAN,20,N\n"
    )
    assert "Day-Ahead" in only_fault("prices", text).message


@needs_shared
def test_each_awkward_file_gives_its_expected_prices():
    folders = sorted((DATA / "awkward-prices").iterdir())
    assert folders
    for folder in folders:
        expected = json.loads((folder / "expected.json").read_text())["rows"]
        rows = read_file(next(folder.glob("prices.*")))
        assert placed(rows) == sorted((*row[:3], Fraction(row[3])) for row in expected), folder.name


@needs_shared
@pytest.mark.parametrize(
    ("pattern", "count"),
    [
        ("prices/RTM-2021-02.csv", 28 * 96 * 15),
        ("prices/cdr.*.csv", 896),
        ("prices/raw_rt_spp.csv", 3 * 96 * 100),
        ("prices/rt-prices-current.json", 2),
        ("derived/dst-2021-03-14.csv", 92 * 15),
        ("derived/dst-2021-11-07.csv", 100 * 15),
        ("derived/hubavg-2020.csv", 366 * 96),
        ("derived/hubavg-2021.csv", 365 * 96),
        ("derived/lcap-days-2021.csv", 4 * 96 * 15),
        ("derived/*RTMLZHBSPP_2010.xlsx", 31 * 96 * 14),
    ],
)
def test_a_real_time_file_is_read_as_it_was_downloaded(pattern, count):
    assert len(read_file(next(DATA.glob(pattern)))) == count


@needs_shared
@pytest.mark.parametrize("pattern", ["DAM-*.csv", "*DAMLZHBSPP*.xlsx"])
def test_a_real_day_ahead_file_is_refused_as_such(pattern):
    with pytest.raises(BadInput, match="Day-Ahead"):
        read_file(next((DATA / "prices").glob(pattern)))
