import shutil
import subprocess
import sys

import pytest

from makewhole.cli import main
from settlement.rules.engine import settle
from settlement.tables import load_case
from tests.settlement.tables.files import PRICES
from tests.support.shared import CASES, ROOT

SLIDES = CASES / "slides-1"
SMALL = ("--qses", "6", "--resources", "20", "--days", "2")


def run(*words):
    return main(list(map(str, words)))


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_settle_writes_three_files_and_sums_up(tmp_path, capsys):
    assert run("settle", SLIDES, "--out", tmp_path / "new" / "out") == 0
    assert sorted(contents(tmp_path / "new" / "out")) == ["amounts.csv", "totals.csv", "workings.csv"]
    assert "$182,215.00 paid by ERCOT" in capsys.readouterr().out


def test_the_order_of_rows_changes_no_byte_of_the_results(tmp_path):
    case = shutil.copytree(CASES / "mixed-nprr1086-a", tmp_path / "case")
    run("settle", case, "--out", tmp_path / "before")
    for path in case.glob("*.csv"):
        header, *rows = path.read_text().splitlines()
        path.write_text("\n".join([header, *reversed(rows)]))
    run("settle", case, "--out", tmp_path / "after")
    assert contents(tmp_path / "after") == contents(tmp_path / "before")


def test_bad_input_gives_status_2_a_line_for_each_fault_and_no_file(tmp_path, capsys):
    case = shutil.copytree(SLIDES, tmp_path / "case")
    (case / "claims.csv").write_text("resource,operating_day,afc\nPEAKER_1,soon,much\n")
    assert run("settle", case, "--out", tmp_path / "out") == 2
    printed = capsys.readouterr()
    assert (printed.out, len(printed.err.splitlines()), (tmp_path / "out").exists()) == ("", 2, False)


def test_a_folder_that_cannot_be_written_is_named(tmp_path, capsys):
    (tmp_path / "file").touch()
    assert run("settle", SLIDES, "--out", tmp_path / "file" / "out") == 2
    assert "out: the results cannot be written here" in capsys.readouterr().err


def test_earlier_results_stay_whole_when_one_file_cannot_be_written(tmp_path):
    (tmp_path / "amounts.csv").write_text("earlier")
    (tmp_path / "workings.csv").mkdir()
    assert run("settle", SLIDES, "--out", tmp_path) == 2
    assert sorted(path.name for path in tmp_path.iterdir()) == ["amounts.csv", "workings.csv"]
    assert (tmp_path / "amounts.csv").read_text() == "earlier"


def test_check_table_prints_the_table_alone_and_warns_on_standard_error(tmp_path, capsys):
    (tmp_path / "prices.txt").write_text(PRICES.replace(",", "\t").replace("\n", "\tnote\n"))
    assert run("check_table", "prices", tmp_path / "prices.txt") == 0
    printed = capsys.readouterr()
    assert (printed.out, printed.err.startswith("Warning: ")) == (PRICES, True)


def test_a_reader_that_goes_away_causes_no_complaint():
    command = [sys.executable, "-m", "makewhole", "check_table", "prices", CASES / "cap-watch" / "prices.csv"]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read() == b""


def test_settle_and_check_table_load_neither_django_nor_weasyprint(tmp_path):
    script = f"""
import sys
from makewhole.cli import main
main(["settle", {str(SLIDES)!r}, "--out", {str(tmp_path)!r}])
main(["check_table", "qses", {str(SLIDES / "qses.csv")!r}])
print({{"django", "weasyprint", "celery", "gmpy2"}} & set(sys.modules))
"""
    assert subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).endswith(
        "{'gmpy2'}\n"
    )


def test_an_invented_case_settles_without_a_warning_and_has_every_kind_of_amount(tmp_path):
    assert run("make_case", *SMALL, "--out", tmp_path) == 0
    case, warnings = load_case(tmp_path)
    result = settle(case)
    assert (len(case.claims), len(case.prices), warnings, result.warnings) == (6 * 2, 20 * 2 * 96, (), ())
    assert {each.charge_type for each in result.amounts} == {"OPLPAMT", "LCAPCSAMT", "LALCAPAMT"}


def test_the_seed_alone_decides_an_invented_case(tmp_path):
    for name, seed in (("a", 1), ("b", 1), ("c", 2)):
        run("make_case", *SMALL, "--seed", seed, "--out", tmp_path / name)
    assert contents(tmp_path / "a") == contents(tmp_path / "b") != contents(tmp_path / "c")


@pytest.mark.parametrize("words", [("--days", 0), ("--claiming", 2000), ("--resources", 10**7)])
def test_make_case_refuses_an_impossible_size(words, tmp_path):
    assert run("make_case", *words, "--out", tmp_path) == 2


def test_make_case_does_not_write_over_a_case(tmp_path):
    (tmp_path / "fuel.csv").write_text("mine")
    assert (run("make_case", *SMALL, "--out", tmp_path), contents(tmp_path)) == (2, {"fuel.csv": b"mine"})
