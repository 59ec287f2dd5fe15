"""`check_table generation` on ERCOT's 60-day disclosure, at the size of the real market."""

import io
import zipfile
from datetime import date, timedelta
from pathlib import Path

from benchmarks import engine, report
from makewhole.demo.invented.case import Size
from settlement.tables import csv_bytes
from tests.support.disclosures import Unit, disclosure_zip

PLANTS, UNITS_EACH = 30, 35  # 302,400 SCED rows a day
KEPT, DAYS = 10, 3
FIRST_DAY = date(2026, 1, 24)


def measure(size: Size, scratch: Path) -> None:
    plants = PLANTS if size == Size() else 1
    units = plants * UNITS_EACH
    zips = [_day(FIRST_DAY + timedelta(day), plants, scratch) for day in range(DAYS)]
    kept = scratch / "kept.csv"
    rows = [(f"PLANT0_G{number}", "QSE", "POINT", "simple_cycle") for number in range(KEPT)]
    kept.write_bytes(csv_bytes(("resource", "qse", "settlement_point", "category"), rows))
    report.note(f"Each day's SCED file has {288 * units:,} rows of 195 columns.")

    def check(what: str, *arguments: Path | str, rows: int, seconds: int, megabytes: int) -> None:
        out, peak = scratch / "generation.csv", []
        command = ["sh", "-c", '"$@" >"$0" 2>/dev/null', out, *engine.COMMAND, "check_table", "generation"]
        took = report.seconds(lambda: peak.append(engine.peak_megabytes([*map(str, (*command, *arguments))])))
        printed = out.read_bytes().count(b"\n") - 1
        report.figure(
            what,
            f"{printed:,} rows in {took:.1f} s and {peak[0]:,.0f} MB",
            f"{rows:,} rows in under {seconds} s and {megabytes} MB",
            met=printed == rows and took < seconds and peak[0] < megabytes,
        )

    only = ("--resources", kept)
    check(f"{KEPT} units from a day", zips[0], *only, rows=96 * KEPT, seconds=6, megabytes=150)
    check(f"{KEPT} units from {DAYS} days", *zips, *only, rows=96 * KEPT * DAYS, seconds=18, megabytes=150)
    check(f"all {units:,} units from a day", zips[0], rows=96 * units, seconds=60, megabytes=500)


def _day(day: date, plants: int, scratch: Path) -> Path:
    """Each plant is a copy of the first, since making every row again would take longer than reading it."""
    name, data = disclosure_zip(list(map(_unit, range(UNITS_EACH))), day)
    with (
        zipfile.ZipFile(io.BytesIO(data)) as small,
        zipfile.ZipFile(scratch / name, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as large,
    ):
        for path in small.namelist():
            header, _, rows = small.read(path).partition(b"\n")
            with large.open(path, "w") as member:
                member.write(header + b"\n")
                member.writelines(rows.replace(b"PLANT_", b"PLANT%d_" % each) for each in range(plants))
    return scratch / name


def _unit(number: int) -> Unit:
    """Figures vary from run to run, and have as many digits as ERCOT prints."""
    return Unit(
        f"PLANT_G{number}",
        mwh=lambda at: f"{20 + (number + at.hour * at.minute) % 977 / 97:.6f}",
        base_point=lambda at: f"{40 + (number * 7 + at.hour * at.minute) % 7919 / 99:.13f}",
        offer=[(f"{13.3 * point:.13f}", f"{20 + number / 7 + point:.13f}") for point in range(10)],
    )
