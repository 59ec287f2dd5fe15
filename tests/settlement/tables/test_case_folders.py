import shutil

import pytest

from settlement.rules.case import Case
from settlement.rules.faults import BadInput
from settlement.tables import case_zip, load_case, read_case
from tests.settlement.tables.files import PRICES, source, zipped
from tests.support.shared import CASES

SLIDES = CASES / "slides-1"


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(SLIDES, tmp_path / "case")


def change(path, old, new):
    path.write_text(path.read_text().replace(old, new))


def refused(where):
    with pytest.raises(BadInput) as bad:
        read_case(where)
    return list(map(str, bad.value.faults))


@pytest.mark.parametrize("prefix", ["", "storm/", "fuel/", "mail/storm/"])
def test_a_zip_of_the_folder_is_the_same_case(prefix):
    files = {f"{prefix}{path.relative_to(SLIDES)}": path.read_bytes() for path in SLIDES.rglob("*.csv")}
    assert load_case(source(zipped(files))) == (read_case(SLIDES), ())


def test_a_zip_of_one_tables_folder_is_not_mistaken_for_the_case_folder():
    assert len(read_case(source(zipped({"prices/february.csv": PRICES}))).prices) == 2


def test_a_table_may_be_a_folder_of_files_and_its_name_may_have_capitals(folder):
    header, *rows = (folder / "load.csv").read_text().splitlines(keepends=True)
    (folder / "load.csv").unlink()
    (folder / "Load").mkdir()
    (folder / "Load" / "a.TSV").write_text((header + rows[0]).replace(",", "\t"))
    (folder / "Load" / "b.zip").write_bytes(zipped({"b.csv": header + "".join(rows[1:])}))
    (folder / "~$fuel.xlsx").write_bytes(b"\0")
    assert load_case(folder) == (read_case(SLIDES), ())


def test_a_file_with_no_tables_name_is_warned_of_with_the_nearest(folder):
    (folder / "positions.csv").rename(folder / "postions.csv")
    (warning,) = load_case(folder)[1]
    assert (warning.file, warning.message.split()[-1]) == ("postions.csv", "positions")


def test_a_table_in_a_format_that_is_not_read_is_an_error_rather_than_absent(folder):
    (folder / "fuel.csv").rename(folder / "fuel.xls")
    assert refused(folder)[0].startswith("fuel.xls: it is not read")


def test_a_table_given_twice_is_refused(folder):
    shutil.copy(folder / "fuel.csv", folder / "fuel.tsv")
    assert "fuel.csv and fuel.tsv are both this table" in refused(folder)[0]


def test_the_faults_of_all_tables_come_at_once(folder):
    change(folder / "claims.csv", "PEAKER_1", "PEAKER1")
    change(folder / "prices.csv", "2021-09-14", "someday")
    (folder / "cop.csv").write_text("")
    lines = refused(folder)
    assert [line.split(".")[0] for line in lines] == ["prices", "cop", "claims"]
    assert lines[2] == (
        "claims.csv, row 2, column resource, value 'PEAKER1': "
        "no row of resources defines this code; the nearest is PEAKER_1"
    )


def test_a_bad_register_does_not_make_every_use_of_its_codes_a_fault(folder):
    change(folder / "resources.csv", "simple_cycle", "peaker")
    assert [line.split(".")[0] for line in refused(folder)] == ["resources"]


def test_only_the_tables_asked_for_are_read(folder):
    (folder / "qses.csv").write_text("")
    assert read_case(folder, only=["prices", "load"]) == Case(
        prices=read_case(SLIDES).prices, load=read_case(SLIDES).load
    )


def test_what_is_not_a_case_is_refused(tmp_path):
    assert "no table" in refused(tmp_path)[0]
    assert "No such file" in refused(tmp_path / "absent")[0]
    assert "a folder of tables" in refused(SLIDES / "fuel.csv")[0]


def test_an_empty_case_reads_back():
    assert read_case(source(case_zip(Case()))) == Case()
