"""`check_table generation` on ERCOT's 60-day disclosure, at the size of the real market."""

import subprocess
import time
from datetime import date, timedelta
from pathlib import Path

from benchmarks import engine, report
from makewhole.demo.invented.case import Size
from settlement.tables import csv_bytes
from tests.support.disclosures import Unit, disclosure_zip

UNITS, KEPT, DAYS = 1_050, 10, 3  # 302,400 SCED rows a day
FIRST_DAY = date(2026, 1, 24)


def measure(size: Size, scratch: Path) -> None:
    count = UNITS if size == Size() else size.resources
    units = list(map(_unit, range(count)))
    zips = []
    for day in range(DAYS):
        name, data = disclosure_zip(units, FIRST_DAY + timedelta(day))
        zips.append(scratch / name)
        zips[-1].write_bytes(data)
    kept = scratch / "kept.csv"
    rows = [(unit.name, "QSE", "POINT", "simple_cycle") for unit in units[:KEPT]]
    kept.write_bytes(csv_bytes(("resource", "qse", "settlement_point", "category"), rows))
    report.note(f"Each day's SCED file has {288 * count:,} rows of 195 columns")
    _check(f"{KEPT} units from a day's disclosure", [zips[0], "--resources", kept], 96 * KEPT, 5, 150)
    _check(f"{KEPT} units from {DAYS} days", [*zips, "--resources", kept], 96 * KEPT * DAYS, 15, 150)
    _check(f"all {count:,} units from a day", [zips[0]], 96 * count, 60, 600)


def _unit(number: int) -> Unit:
    """Figures vary from run to run, and have as many digits as ERCOT prints."""
    return Unit(
        f"PLANT_{number}_G1",
        mwh=lambda at: f"{20 + (number + at.hour * at.minute) % 977 / 97:.6f}",
        base_point=lambda at: f"{40 + (number * 7 + at.hour * at.minute) % 7919 / 99:.13f}",
        offer=[(f"{13.3 * point:.13f}", f"{20 + number / 7 + point:.13f}") for point in range(10)],
    )


def _check(what: str, arguments: list[Path | str], rows: int, most_seconds: int, most_megabytes: int) -> None:
    command = [*engine.COMMAND, "check_table", "generation", *map(str, arguments)]
    began = time.perf_counter()
    printed = subprocess.run(command, check=True, capture_output=True).stdout.count(b"\n") - 1
    seconds, megabytes = time.perf_counter() - began, engine.peak_megabytes(command)
    report.figure(
        what,
        f"{printed:,} rows in {seconds:.1f} s and {megabytes:,.0f} MB",
        f"{rows:,} rows in under {most_seconds} s and {most_megabytes} MB",
        met=printed == rows and seconds < most_seconds and megabytes < most_megabytes,
    )
