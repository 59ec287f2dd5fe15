"""Generation from ERCOT's 60-day disclosure. Its runs come 20 seconds after each fifth minute."""

import shutil
from datetime import date, timedelta

import pytest

from makewhole.cli import main
from settlement.rules.case import Case
from settlement.rules.faults import BadInput
from settlement.rules.intervals import operating_day
from settlement.rules.money import Exact
from settlement.rules.rows import Category, CostRow, ParameterRow, ResourceRow
from settlement.tables import TABLES, Source, case_zip, limits, read_case, read_table
from settlement.tables.files.archive import Budget
from tests.settlement.tables.files import source, unzipped, zipped
from tests.support.disclosures import Unit, csv_of, disclosure_zip, sced_rows, smne_rows
from tests.support.shared import CASES, SHARED, needs_shared

DAY, OLD_DAY = date(2026, 1, 26), date(2021, 2, 15)
RAMP = ((0, 30), (100, 30), (110, 2000), (120, 2000))
SMNE = "Interval Time,Interval Number,Resource Code,Interval Value\n"
SCED = "SCED Time Stamp,Repeated Hour Flag,Resource Name,Telemetered Resource Status,LSL,HSL,Base Point"


def registers(*codes, **tables):
    kinds = {code: Category.COMBINED_CYCLE if "_CC" in code else Category.SIMPLE_CYCLE for code in codes}
    return Case(resources=[ResourceRow(code, "Q", "P", kind) for code, kind in kinds.items()], **tables)


def zip_of(*units, day=DAY):
    return Source(*disclosure_zip(units, day))


def read(*files, case=None):
    sources = [
        each if isinstance(each, Source) else source(each, f"{at}.csv") for at, each in enumerate(files)
    ]
    return read_table(TABLES["generation"], sources, registers=case)


def refusal(*files, case=None):
    with pytest.raises(BadInput) as bad:
        read(*files, case=case)
    return str(bad.value)


def first_interval(*runs, header="", name="A", case=None):
    """`runs` are the rest of each SCED row, after its day."""
    lines = "".join(f"01/26/2026 {run}\n" for run in runs)
    (row,) = read(f"{SMNE}01/26/2026 00:14:59,1,{name},7.5\n", f"{SCED}{header}\n{lines}", case=case).rows
    return row


@pytest.mark.parametrize("day", [OLD_DAY, DAY])
def test_a_downloaded_zip_gives_the_wanted_units_alone(day):
    battery = Unit("BAT_ESR1", mwh=-2, base_point=-8, lsl=-10, hsl=10, is_storage=True)
    file = zip_of(Unit("CT_1", mwh="24.5"), Unit("CT_10", lsl="junk"), battery, day=day)
    rows = read(file, case=registers("CT_1", "BAT_ESR1")).rows
    assert [row.interval for row in rows] == 2 * [*operating_day(day).intervals]
    assert {(row.resource, *row[2:7]) for row in rows} == {
        ("CT_1", Exact("24.5"), 40, 120, 100, False),
        ("BAT_ESR1", -2, -10, 10, -8, False),
    }


def test_figures_are_weighted_by_the_seconds_that_each_run_stood():
    row = first_interval("00:00:00,N,A,ON,10,90,30", "00:02:00,N,A,ON,10,90,60", "00:12:00,N,A,ON,20,100,90")
    assert (row.rtmg, row.lsl, row.hsl, row.base_point) == (Exact("7.5"), 12, 92, 62)


def test_a_run_reaches_across_midnight_only_if_its_day_is_given():
    eve, day = zip_of(Unit("A", base_point=10), day=DAY - timedelta(1)), zip_of(Unit("A", base_point=100))
    assert [row.base_point for row in read(day, eve).rows[95:98]] == [10, 98, 100]  # 20 s of 900 at 10 MW
    assert read(day).rows[0].base_point == 100


@pytest.mark.parametrize("day", [date(2021, 11, 7), date(2026, 11, 1)])
def test_the_repeated_hour_is_kept_apart(day):
    unit = Unit("A", mwh=lambda at: 1 + at.fold, base_point=lambda at: 100 + 90 * at.fold)
    rows = read(zip_of(unit, day=day)).rows
    assert [row.rtmg for row in rows] == [1] * 8 + [2] * 4 + [1] * 88
    assert [row.base_point for row in rows[7:14]] == [100, 188, 190, 190, 190, 102, 100]


def test_the_short_day_has_no_gap():
    day = date(2026, 3, 8)
    assert [row.interval for row in read(zip_of(Unit("A"), day=day)).rows] == [*operating_day(day).intervals]


@pytest.mark.parametrize(
    ("base_points", "at_cap"), [((110, 115, 105), True), ((109, 109, 109), False), ((120, 50, 50), False)]
)
def test_the_offer_is_at_the_cap_if_it_was_so_at_the_base_point_for_half_the_time(base_points, at_cap):
    unit = Unit("A", offer=RAMP, base_point=lambda at: base_points[at.minute % 15 // 5])
    assert read(zip_of(unit)).rows[1].offer_at_cap is at_cap


def test_the_cap_is_the_cases_own_and_zeros_after_a_curve_are_no_points():
    file = zip_of(Unit("A", offer=((0, 30), (90, 1500))), day=OLD_DAY)
    lowered = registers("A", parameters=[ParameterRow("LCAP", Exact(1500))])
    assert [read(file, case=case).rows[0].offer_at_cap for case in (None, lowered)] == [False, True]


@pytest.mark.parametrize(
    ("curves", "at_cap"),
    [("50,2000,50,45", False), ("50,2000,,", True), ("50,1999.98999023438,0,0", False), (",,,", None)],
)
def test_the_qses_own_curve_comes_before_sceds_and_no_curve_is_unknown(curves, at_cap):
    header = ",SCED1 Curve-MW1,SCED1 Curve-Price1,Submitted TPO-MW1,Submitted TPO-Price1"
    assert first_interval(f"00:00:14,N,A,ON,10,90,50,{curves}", header=header).offer_at_cap is at_cap


def test_a_base_point_printed_with_more_digits_is_not_above_its_lsl():
    row = first_interval("00:00:14,N,A,ON,4.3,90,4.30000019073486")
    assert row.base_point == row.lsl


@pytest.mark.parametrize(
    ("costed", "configuration"), [((), "M_CC1_2"), (("1", "2"), "2"), (("M_CC1_2",), "M_CC1_2"), (("",), "")]
)
def test_a_train_is_one_resource_in_the_configuration_that_ran_longest(costed, configuration):
    case = registers("M_CC1", costs=[CostRow("M_CC1", each) for each in costed])
    runs = ["00:00:00,N,M_CC1_1,ON,50,200,150", "00:00:00,N,M_CC1_3,OFF,90,900,0"]
    runs += [f"00:{minute}:00,N,M_CC1_2,ON,80,500,300" for minute in ("05", "10")]
    row = first_interval(*runs, name="M_CC1", case=case)
    assert (row.resource, row.configuration, row.lsl, row.hsl, row.base_point) == (
        "M_CC1",
        configuration,
        70,
        400,
        250,
    )


@pytest.mark.parametrize(
    ("figure", "missing", "named"),
    [("mwh", None, "SMNE"), ("mwh", "", "SMNE"), ("base_point", None, "SCED"), ("hsl", "", "SCED")],
)
def test_an_hour_that_either_file_lacks_gets_no_rows_and_a_warning(figure, missing, named):
    reading = read(zip_of(Unit("A", **{figure: lambda at: missing if at.hour == 6 else 50})))
    start = operating_day(DAY).start
    assert [row.interval - start for row in reading.rows] == [*range(24), *range(28, 96)]
    (warning,) = (each for each in reading.warnings if "hour ending 7 interval 1" in each.message)
    assert (warning.count, f"the {named} file" in warning.message) == (4, True)


def test_either_file_alone_names_the_other():
    assert "60d_SCED_Gen_Resource_Data" in refusal(csv_of(smne_rows([Unit("A")], DAY)))
    assert "60d_SCED_SMNE_GEN_RES" in refusal(csv_of(sced_rows([Unit("A")], OLD_DAY)))


def test_files_that_give_no_row_are_refused_with_the_cause():
    units = [Unit("A")]
    assert "2021-02-15" in refusal(csv_of(smne_rows(units, DAY)), csv_of(sced_rows(units, OLD_DAY)))
    assert "B is not in ERCOT's files" in refusal(zip_of(*units), case=registers("B"))
    assert "A is not in the SMNE file" in refusal(zip_of(Unit("A", mwh=None, is_storage=True)))
    assert "no Resource is registered" in refusal(zip_of(*units), case=registers())
    assert "60-day SCED" in refusal(source(zipped({"60d_DAM_Gen_Resource_Data-27-MAR-26.csv": "a,b\n1,2\n"})))


def test_a_bad_cell_is_told_with_its_own_row():
    bad = Unit("B", offer=lambda at: ((0, "n/a"),) if (at.hour, at.minute) == (0, 5) else RAMP)
    said = refusal(zip_of(Unit("A"), bad), case=registers("B"))
    assert "60d_SCED_Gen_Resource_Data-27-MAR-26.csv, row 5" in said
    assert "interval_number" in refusal(f"{SMNE}01/26/2026 00:15:00,2,A,1\n")


def test_a_day_given_twice_must_agree():
    assert len(read(zip_of(Unit("A"), day=OLD_DAY), zip_of(Unit("A"), day=OLD_DAY)).rows) == 96
    assert "keep one" in refusal(zip_of(Unit("A"), day=OLD_DAY), zip_of(Unit("A", hsl=9), day=OLD_DAY))


def test_a_file_that_is_cut_short_or_damaged_is_refused():
    smne, sced = (csv_of(rows([Unit("A")], OLD_DAY)) for rows in (smne_rows, sced_rows))
    assert "cut short" in refusal(smne, sced[:-40])
    whole = zip_of(Unit("A")).data
    at = whole.index(b"60d_SCED_Gen_Resource_Data") + 2000
    assert "damaged" in refusal(whole[:at] + bytes(50) + whole[at + 50 :])


def test_files_saved_with_a_title_and_semicolons_read_alike():
    files = [csv_of(rows([Unit("A", offer=RAMP), Unit("B")], OLD_DAY)) for rows in (smne_rows, sced_rows)]
    saved = [("Storm\n" + each.decode().replace(",", ";")).encode("utf-16") for each in files]
    assert read(*saved, case=registers("A")).rows == read(*files).rows[:96]


def test_the_disclosures_have_a_limit_of_their_own(monkeypatch):
    nested = source(zipped({"1130.zip": zip_of(Unit("A")).data}))
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 100_000)
    assert len(read(nested).rows) == 96
    monkeypatch.setattr(limits, "STREAMED_BYTES", 100_000)
    assert "limit" in refusal(nested)


@pytest.mark.parametrize("is_unzipped", [False, True])
def test_a_case_takes_the_files_as_its_generation(is_unzipped, tmp_path):
    case = shutil.copytree(CASES / "slides-1", tmp_path / "case")
    (own, *_) = read_case(case).generation
    (case / "generation.csv").unlink()
    (case / "generation").mkdir()
    figures = (str(float(each)) for each in (own.rtmg, own.base_point, own.lsl, own.hsl))
    name, data = disclosure_zip(
        [Unit(own.resource, *figures), Unit("OTHER")], read_case(case).claims[0].operating_day
    )
    for path, content in (unzipped(data) if is_unzipped else {name: data}).items():
        (case / "generation" / path).write_bytes(content)
    assert main(["settle", str(case), "--out", str(tmp_path)]) == 0
    assert sorted((tmp_path / "totals.csv").read_text().split()) == sorted(
        (case / "expected" / "totals.csv").read_text().split()
    )
    assert read_case(Source("saved.zip", case_zip(read_case(case)))) == read_case(case)


def test_check_table_takes_several_files_and_the_units_to_keep(tmp_path, capsys):
    units = [Unit("A"), Unit("B")]
    (tmp_path / "m.csv").write_bytes(csv_of(smne_rows(units, OLD_DAY)))
    (tmp_path / "s.csv").write_bytes(csv_of(sced_rows(units, OLD_DAY)))
    (tmp_path / "r.csv").write_text("resource,qse,settlement_point,category\nB,Q,P,coal\n")
    m, s, r = (str(tmp_path / f"{each}.csv") for each in "msr")
    assert main(["check_table", "generation", m, s, "--resources", r]) == 0
    printed = capsys.readouterr()
    assert printed.out.splitlines()[1].startswith("B,2021-02-15,1,1,N,25,40,120,100,N")
    assert "Dispatch Instructions" in printed.err


@needs_shared
def test_ercots_own_rows_of_2014_are_read():
    files = (
        SHARED / "data" / "resources" / f"60d-sced-{each}-2014-sample.csv"
        for each in ("smne", "gen-resource")
    )
    rows = read(*map(Source.from_path, files)).rows
    assert [(row.resource, *row[2:7]) for row in rows] == [
        ("AMISTAD_AMISTAG1", 0, 10, 28, 0, False),
        ("AMISTAD_AMISTAG2", Exact("6.175434"), 10, 28, 28, True),
    ]


def test_a_request_counts_the_lines_that_are_kept_and_not_the_rest(monkeypatch):
    monkeypatch.setattr(limits, "REQUEST_TEXT_BYTES", 100_000)
    file = zip_of(Unit("A"), Unit("B"), day=OLD_DAY)  # each has about 75,000 bytes

    def rows(*codes):
        budget = Budget.of_a_request("generation")
        return read_table(TABLES["generation"], [file], budget=budget, registers=registers(*codes)).rows

    assert len(rows("A")) == 96
    with pytest.raises(BadInput, match="at most"):
        rows("A", "B")
