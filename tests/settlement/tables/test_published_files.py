"""Files in other people's layouts. The figures are invented."""

import json

import pytest

from documents.answers.columns import column_questions
from settlement.rules.faults import BadInput, Findings
from settlement.tables import TABLES, Source, read_table, table_csv
from settlement.tables.files.archive import Budget
from settlement.tables.layouts import Mapper
from settlement.tables.reading import read_sound_rows
from tests.settlement.tables.files import PRICES, clean, only_fault, read, source
from tests.support.shared import SHARED, needs_shared

CORRECTIONS = (
    "DeliveryDate,DeliveryHour,DeliveryInterval,SettlementPointName,SettlementPointType,"
    "SPPOriginal,SPPCorrected,PriceCorrectionTime,DSTFlag\n"
    "02/13/2021,7,1,HB_NORTH,HU,9000,1234.5,02/15/2021 16:00:00,N\n"
    "02/13/2021,7,2,HB_NORTH,HU,1,-12,02/15/2021 16:00:00,N\n"
    "02/13/2021,7,2,LZ_WEST,LZEW,1,2,02/15/2021 16:00:00,N\n"
)
GRIDSTATUS = "Time,Interval Start,Interval End,Location,Location Type,Market,SPP\n"
AWKWARD = SHARED / "data" / "awkward-tables"


def api_page(text):
    header, *rows = (line.split(",") for line in text.splitlines())
    return json.dumps(
        {"_meta": {"totalPages": 1}, "fields": [{"name": each} for each in header], "data": rows}
    )


@pytest.mark.parametrize("saved", [str, api_page])
def test_a_price_correction_gives_the_corrected_price(saved):
    assert (clean("prices", saved(CORRECTIONS)), read("prices", saved(CORRECTIONS)).warnings) == (PRICES, ())


def test_a_page_of_the_api_with_no_rows_is_refused():
    assert "no rows" in only_fault("prices", api_page(CORRECTIONS.splitlines()[0])).message


def test_an_interval_may_be_given_by_its_start_and_end_through_the_repeated_hour():
    rows = (
        ",2021-11-07 01:45:00-05:00,2021-11-07 01:00:00-06:00,HB_WEST,Trading Hub,REAL_TIME_15_MIN,21.5\n"
        ",2021-11-07 07:00:00+00:00,2021-11-07 07:15:00+00:00,HB_WEST,Trading Hub,REAL_TIME_15_MIN,22\n"
    )
    assert clean("prices", GRIDSTATUS + rows).splitlines()[1:] == [
        "2021-11-07,2,4,N,HB_WEST,21.5",
        "2021-11-07,2,1,Y,HB_WEST,22",
    ]


@pytest.mark.parametrize("zone", ["", "+00:00"])
def test_a_start_and_an_end_may_be_in_utc(zone):
    text = (
        f"interval_start_utc,interval_end_utc,location,spp\n2021-02-13 12:00{zone},2021-02-13 12:15{zone},A,1"
    )
    assert clean("prices", text).endswith("2021-02-13,7,1,N,A,1\n")


@pytest.mark.parametrize(
    ("table", "text"), [("prices", CORRECTIONS), ("generation", "SCED Time Stamp,A,B,C,D,E,F,G,H,I,J\n")]
)
def test_a_known_report_raises_no_question_about_its_columns(table, text):
    mapper = Mapper()
    read_sound_rows(TABLES[table], [source(text)], Findings(), Budget(), mapper)
    assert [
        each for layout in mapper.layouts for each in column_questions(TABLES[table], layout, mapper).open
    ] == []


def test_an_hour_given_by_its_start_and_end_is_refused():
    fault = only_fault("prices", f"{GRIDSTATUS},2021-02-13 06:00,2021-02-13 07:00,HB_WEST,,,21\n")
    assert (fault.row, "Day-Ahead" in fault.message) == (2, True)


def test_a_column_of_ours_wins_over_a_reports():
    header, *rows = PRICES.splitlines()
    assert clean("prices", "\n".join([f"{header},SPP,Location", *(f"{row},1,X" for row in rows)])) == PRICES


@pytest.mark.parametrize(
    ("services", "mw", "hasl"), [("RRS", "20", 265), ("RRSPFR,RRSFFR,RRSUFR,ECRS", "1,2,,40", 242)]
)
def test_a_cop_snapshots_hasl_is_its_hsl_less_the_upward_services(services, mw, hasl):
    header = (
        "Delivery Date,QSE Name,Resource Name,Hour Ending,Status,High Sustained Limit,Reg Up,Reg Down,NSPIN"
    )
    reading = read("cop", f"{header},{services}\n02/13/2021,QA,CT1,07:00,ON,300,10,99,5,{mw}\n")
    assert ([(row.hsl, row.hasl) for row in reading.rows], len(reading.warnings)) == ([(300, hasl)], 1)


@pytest.mark.parametrize(
    ("table", "text", "named"),
    [
        ("prices", "SCEDTimeStamp,RepeatedHourFlag,SystemLambda\n2/13/2021 12:15:18,N,31", "NP6-323"),
        ("prices", "DeliveryDate,DeliveryHour,DeliveryInterval,RTRDPA\n2/13/2021,1,1,0", "NP6-323"),
        ("generation", "SCED Time Stamp,Resource Name,HSL,Base Point\n2/13/2021 0:00:21,CT1,9,5", "lsl"),
        ("generation", "Interval Time,Resource Code,Interval Value\n2/13/2021 0:14:59,CT1,5", "SCED"),
        ("fuel_index", "Date,Price\n2021-02-10,3.76", "fuel_index_stand_in"),
        ("fuel_index", "operating_day,Price\n2021-02-10,3.76", "fip"),
        ("offers", "resource,operating_day,hour_ending,mw,price\nA,2021-11-07,HE25,1,2", "repeated"),
    ],
)
def test_a_file_that_is_not_read_is_told_what_is_wanted(table, text, named):
    assert named in only_fault(table, text).message


def test_a_wide_files_unknown_columns_fold_but_a_misspelling_is_named():
    header, *rows = PRICES.replace("repeated_hour", "x").splitlines()
    extra = ",".join(f"curve {number}" for number in range(100))
    warnings = read(
        "prices", "\n".join([f"{header},{extra},repeted_hour", *(row + "," * 101 for row in rows)])
    ).warnings
    assert (len(warnings), warnings[-1].column) == (10, "repeted_hour")


@needs_shared
@pytest.mark.parametrize("folder", sorted(AWKWARD.glob("*/")), ids=lambda folder: folder.name)
def test_an_awkward_table_gives_its_answer(folder):
    expected = json.loads((folder / "expected.json").read_text())
    table = TABLES[expected["table"]]

    def outcome(path):
        try:
            reading = read_table(table, [Source.from_path(path, "file")])
        except BadInput as bad:
            return None, str(bad)
        return table_csv(table, reading.rows), str(reading.warnings)

    printed, said = outcome(next(folder.glob(f"{table.name}.*")))
    assert expected.get("refused", expected.get("names", "")) in said
    if "names" not in expected:
        assert printed == (outcome(folder / expected["same_as"])[0] if "same_as" in expected else None)
