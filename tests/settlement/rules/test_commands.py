"""The programs, the cap watch and the comparison, from files to files."""

import csv
import shutil
import subprocess
import sys
from decimal import Decimal

import pytest

from makewhole.cli import main
from settlement import samples
from settlement.samples import SAMPLES
from tests.support.shared import CASES, ROOT, SHARED, needs_shared


def run(command, case, out):
    return main([command, str(case), "--out", str(out)])


def rows(path):
    return list(csv.DictReader(path.read_text().splitlines()))


def test_watch_caps_gives_exactly_the_expected_margin_and_periods(tmp_path, capsys):
    assert run("watch_caps", CASES / "cap-watch", tmp_path) == 0
    for name in ("pnm.csv", "periods.csv"):
        assert rows(tmp_path / name) == rows(CASES / "cap-watch" / "expected" / name)
    assert "The system price is SYSTEM_LAMBDA" in capsys.readouterr().out


def test_watch_caps_reads_no_other_table(tmp_path, capsys):
    case = shutil.copytree(SAMPLES["cap-watch"].path, tmp_path / "case")
    (case / "claims.csv").write_text("resource,operating_day\nNOBODY,never\n")
    assert run("watch_caps", case, tmp_path / "out") == 0
    assert "The system price is HB_HUBAVG" in capsys.readouterr().out
    # The 48th interval at $5,000 ends at 23:00, and the last alert ends at 09:35 on the 6th.
    assert rows(tmp_path / "out" / "periods.csv") == [
        {"kind": "ECAP", "start": "2026-01-05 23:00-06:00", "end": "2026-01-07 10:00-06:00"}
    ]


@pytest.mark.parametrize(("command", "cause"), [("watch_caps", "HB_HUBAVG"), ("compare", "OPL")])
def test_a_case_without_what_the_command_needs_is_refused_and_nothing_is_written(
    command, cause, tmp_path, capsys
):
    assert run(command, SAMPLES["exceptional-fuel"].path, tmp_path / "out") == 2
    assert cause in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


@needs_shared
def test_real_hub_prices_cross_the_threshold_on_16_february_2021(tmp_path, capsys):
    derived, case = SHARED / "data" / "derived", tmp_path / "case"
    (case / "prices").mkdir(parents=True)
    for year in (2020, 2021):
        shutil.copy(derived / f"hubavg-{year}.csv", case / "prices")
    shutil.copy(derived / "fip-2020-2021.csv", case / "fuel_index.csv")
    assert run("watch_caps", case, tmp_path) == 0
    assert "crossed on 2021-02-16" in capsys.readouterr().out
    assert rows(tmp_path / "periods.csv") == [
        {"kind": "LCAP", "start": "2021-02-17 00:00-06:00", "end": "2022-01-01 00:00-06:00"}
    ]

    ours = {row["operating_day"]: row["cumulative"] for row in rows(tmp_path / "pnm.csv")}
    ercots = {row["AsOfDate"][:10]: row["PeakerNetMargin"] for row in rows(derived / "pnm-2020-2021.csv")}
    page = (ROOT / "docs" / "rules.md").read_text(encoding="utf-8")
    for year in (2020, 2021):
        assert f"| {Decimal(ours[f'{year}-12-31']):,} | {Decimal(ercots[f'12/31/{year}']):,} |" in page


def test_compare_shows_ercots_second_example_moving_from_the_short_to_all_load(tmp_path, capsys):
    assert run("compare", SAMPLES["ercot-example-2"].path, tmp_path) == 0
    # Four payments of $47,401.77, each split 50:30:20 into 23,700.89, 14,220.53 and 9,480.35.
    assert (tmp_path / "comparison.csv").read_text().splitlines() == [
        "qse,charge_type,nprr1086,nprr1216,difference",
        "QGEN,OPLPAMT,-189607.08,-189607.08,0.00",
        "QLONG,LALCAPAMT,0.00,94803.56,94803.56",
        "QSHORT1,LALCAPAMT,0.00,56882.12,56882.12",
        "QSHORT1,LCAPCSAMT,126404.72,0.00,-126404.72",
        "QSHORT2,LALCAPAMT,0.00,37921.40,37921.40",
        "QSHORT2,LCAPCSAMT,63202.36,0.00,-63202.36",
    ]
    printed = capsys.readouterr().out
    assert "$94,803.56 worse off" in printed
    assert "$69,522.60 better off" in printed


def test_compare_leaves_blank_what_a_case_without_operating_plans_cannot_give(tmp_path, capsys):
    assert run("compare", CASES / "mixed-nprr1216", tmp_path) == 0
    lines, expected = (
        rows(tmp_path / "comparison.csv"),
        rows(CASES / "mixed-nprr1216" / "expected" / "totals.csv"),
    )
    assert {(line["qse"], line["charge_type"], line["nprr1216"]) for line in lines} == {
        tuple(row.values()) for row in expected
    }
    assert {line["charge_type"] for line in lines if not line["nprr1086"]} == {"LALCAPAMT"}
    for said in (capsys.readouterr().out, (tmp_path / "notes.txt").read_text()):
        assert "without the Current Operating Plans" in said


@pytest.mark.parametrize(("command", "sample"), [("compare", "emergency-cap"), ("watch_caps", "cap-watch")])
def test_the_command_loads_no_django(command, sample, tmp_path):
    script = "import sys; from makewhole.cli import main; sys.exit(main() or 'django' in sys.modules)"
    words = [sys.executable, "-c", script, command, SAMPLES[sample].path, "--out", tmp_path]
    assert subprocess.run(words, cwd=ROOT, capture_output=True).returncode == 0


@pytest.mark.parametrize(
    ("sample", "status", "quarters"),
    [
        ("exceptional-fuel", "Ended in April 2019", set("1234")),
        ("replacement-reserve", "Never adopted", {""}),
    ],
)
def test_an_old_program_is_labeled_in_the_summary_and_the_calculation(
    sample, status, quarters, tmp_path, capsys
):
    assert run("settle", SAMPLES[sample].path, tmp_path) == 0
    assert status in capsys.readouterr().out
    workings = rows(tmp_path / "workings.csv")
    assert all(status in row["standing"] for row in workings)
    assert {row["interval"] for row in workings} == quarters


@pytest.mark.parametrize("sample", SAMPLES.values(), ids=SAMPLES)
def test_a_sample_runs_without_a_warning_and_gives_something_to_look_at(sample, tmp_path, capsys):
    assert run(sample.command, sample.path, tmp_path) == 0
    assert capsys.readouterr().err == ""
    assert all(map(rows, tmp_path.iterdir()))


def test_every_sample_folder_is_in_the_index():
    (package,) = samples.__path__
    assert {table.parent.name for table in (ROOT / package).glob("*/*.csv")} == set(SAMPLES)


@pytest.mark.parametrize("number", [1, 2])
def test_the_samples_of_ercots_examples_give_ercots_amounts(number, tmp_path):
    assert run("settle", SAMPLES[f"ercot-example-{number}"].path, tmp_path) == 0
    assert rows(tmp_path / "totals.csv") == rows(CASES / f"slides-{number}" / "expected" / "totals.csv")


def test_warnings_of_one_kind_fold_into_one_line(tmp_path, capsys):
    case = shutil.copytree(CASES / "slides-1", tmp_path / "case")
    deals = (f"D{number},PEAKER_1,2021-09-14,1,1.03,5\n" for number in range(300))
    (case / "fuel.csv").write_text("deal,resource,gas_day,quantity,heat_content,price\n" + "".join(deals))
    assert run("settle", case, tmp_path / "out") == 0
    (line,) = capsys.readouterr().err.splitlines()
    assert ("heat_content" in line, "299 more" in line) == (True, True)


@pytest.mark.parametrize(("name", "payment"), [("slides-1", "OPLPAMT"), ("exceptional-fuel", "EFCMWAMT")])
def test_payments_only_needs_no_load_and_charges_nobody(name, payment, tmp_path, capsys):
    market = shutil.ignore_patterns("load*", "cop*", "positions*")
    case = shutil.copytree(CASES / name, tmp_path / "case", ignore=market)
    assert run("settle", case, tmp_path / "out") == 2
    assert "--payments-only" in capsys.readouterr().err
    assert main(["settle", str(case), "--out", str(tmp_path / "out"), "--payments-only"]) == 0
    paid = [row for row in rows(case / "expected" / "amounts.csv") if row["charge_type"] == payment]
    assert rows(tmp_path / "out" / "amounts.csv") == paid != []
