"""System lambda, the COP snapshot and EIA's gas price."""

import shutil
from datetime import date

import pytest

from makewhole.cli import main
from settlement.rules.case import Case
from settlement.rules.intervals import days_between, operating_day
from settlement.rules.money import Exact
from settlement.rules.rows import Category, FuelIndexRow, ResourceRow
from settlement.samples import SAMPLES
from settlement.tables import Source, case_zip, load_case, read_case
from tests.settlement.tables.files import only_fault, read, unzipped, zipped
from tests.support.disclosures import lambda_csv
from tests.support.shared import SHARED, needs_shared

RUNS = ["12:00:00,N,100,0", "12:03:00,N,200,50", "12:09:00,N,400,0", "12:14:00,N,1000,0"]
COP = "Delivery Date,QSE Name,Resource Name,Hour Ending,Status,High Sustained Limit,Reg Up,RRS,NSPIN\n"


def runs_file(runs, names="SystemLambda,RTRDPA"):
    return f"SCEDTimestamp,RepeatedHourFlag,{names}\n" + "".join(f"01/26/2026 {run}\n" for run in runs)


@pytest.mark.parametrize(
    "names", ["SystemLambda,RTRDPA", "SystemLambda,RTORDPA", "CappedSystemLambda,RTRDPA"]
)
def test_lambda_and_its_adder_are_weighted_across_a_zip_for_each_run(names):
    files = {f"{at}.zip": zipped({"run.csv": runs_file([run], names)}) for at, run in enumerate(RUNS)}
    (row,) = read("prices", zipped(files)).rows
    # Three minutes at $100, six at $250, five at $400 and one at $1,000.
    assert (row.interval, row.settlement_point, row.price) == (
        operating_day(date(2026, 1, 26)).start + 48,
        "SYSTEM_LAMBDA",
        320,
    )


def test_too_few_runs_give_no_price():
    assert "hour ending 13 interval 1" in only_fault("prices", runs_file(RUNS[:1])).message
    reading = read("prices", runs_file([*RUNS, "13:00:00,N,5,0", "13:05:00,N,5,0", "13:10:00,N,5,0"]))
    assert ([row.price for row in reading.rows], reading.warnings[0].count) == ([320, 5], 3)


def test_lambdas_repeated_hour_is_kept_apart():
    rows = read("prices", lambda_csv([date(2026, 11, 1)], lambda at: (10, 90 * at.fold))).rows
    assert [row.price for row in rows] == [10] * 8 + [98, 100, 100, 100, 12] + [10] * 87


def test_the_cap_watch_counts_lambda_as_published(tmp_path, capsys):
    case = shutil.copytree(
        SAMPLES["cap-watch"].path, tmp_path / "case", ignore=shutil.ignore_patterns("alerts*")
    )
    (case / "prices").mkdir()
    (case / "prices.csv").rename(case / "prices" / "hub.csv")
    days = days_between(date(2026, 1, 1), date(2026, 1, 8))
    (case / "prices" / "lambda.csv").write_bytes(lambda_csv(days, lambda at: (4000, 1000 * (at.day == 2))))
    assert main(["watch_caps", str(case), "--out", str(tmp_path)]) == 0
    # The day's first 20 seconds are at $4,000, so the 48th interval at the cap ends at 12:15.
    assert "ECAP  2026-01-02 13:00 to 2026-01-03 13:00" in capsys.readouterr().out


def test_the_cop_snapshot_joins_a_train_and_says_what_it_leaves_out():
    case = Case(resources=[ResourceRow("M_CC1", "Q", "P", Category.COMBINED_CYCLE)])
    plans = ("M_CC1_1,01:00,OFF,200,0,0,0", "M_CC1_2,01:00,ON,500,10,20,0", "MILL_LD1,01:00,ONRL,9,0,0,0")
    reading = read("cop", COP + "".join(f"02/15/2021,Q,{plan}\n" for plan in plans), registers=case)
    assert [(row.resource, row.configuration, row.hasl) for row in reading.rows] == [
        ("M_CC1", "M_CC1_1", 200),
        ("M_CC1", "M_CC1_2", 470),
    ]
    assert "MILL_LD1" in reading.warnings[-1].message


def test_a_stand_in_fills_weekends_but_no_long_gap_and_no_day_of_ercots():
    prices = "Date,Price\n2021-02-12,6.12\n2021-02-15,\n2021-02-16,11.32\n2021-03-01,2.7\n"
    files = {
        "fuel_index_stand_in.csv": prices,
        "fuel_index.csv": "operating_day,fip,fop\n2021-02-13,150,\n2021-02-14,,15\n",
    }
    case, warnings = load_case(Source("case.zip", zipped(files)))
    friday = Exact("6.12")
    assert [(row.operating_day.day, *row[1:]) for row in case.fuel_index] == [
        (12, friday, None, True),
        (13, 150, None, None),
        (14, friday, 15, True),
        (15, friday, None, True),
        (16, Exact("11.32"), None, True),
        (1, Exact("2.7"), None, True),
    ]
    assert "2021-03-01" in warnings[0].message
    assert read_case(Source("saved.zip", case_zip(case))) == case


def test_a_saved_case_with_no_stand_in_keeps_its_bytes():
    saved = case_zip(Case(fuel_index=[FuelIndexRow(date(2021, 2, 13), Exact(3))]))
    assert unzipped(saved)["fuel_index.csv"] == b"operating_day,fip,fop\n2021-02-13,3,\n"


@pytest.mark.parametrize(("sample", "command"), [("cap-watch", "watch_caps"), ("exceptional-fuel", "settle")])
def test_a_command_takes_a_gas_price_only_as_a_stand_in_and_says_so(sample, command, tmp_path, capsys):
    case = shutil.copytree(SAMPLES[sample].path, tmp_path / "case")
    days = [row.operating_day for row in read_case(case).fuel_index]
    (case / "fuel_index.csv").write_text("Date,Price\n" + "".join(f"{day},3\n" for day in days))
    assert main([command, str(case), "--out", str(tmp_path)]) == 2
    assert "fuel_index_stand_in" in capsys.readouterr().err
    (case / "fuel_index.csv").rename(case / "fuel_index_stand_in.csv")
    assert main([command, str(case), "--out", str(tmp_path)]) == 0
    assert "standing in for ERCOT's Fuel Index Price" in "".join(capsys.readouterr())


@needs_shared
@pytest.mark.parametrize(
    "path", ["reports/eia-henry-hub-daily.csv", "gas/Henry_Hub_Natural_Gas_Spot_Price.csv"]
)
def test_eias_own_files_give_a_price_for_every_day(path):
    data = SHARED / "data"
    ours, theirs = (
        {
            row.operating_day: row.fip
            for row in read_case(Source("case.zip", zipped({name: file.read_bytes()}))).fuel_index
        }
        for name, file in (
            ("fuel_index_stand_in.csv", data / path),
            ("fuel_index.csv", data / "derived/fip-2020-2021.csv"),
        )
    )
    storm = days_between(date(2021, 2, 1), date(2021, 3, 31))
    assert [ours[day] for day in storm] == [theirs[day] for day in storm]
