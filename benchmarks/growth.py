"""Ten times the work against once, and input past a stated limit, on both databases."""

import zipfile
from pathlib import Path

from benchmarks import report
from benchmarks.trials import on_each_database
from makewhole.demo.invented.case import Size
from tests.settlement.tables.files import unzipped, zipped
from tests.settlement.tables.test_limits import BOOK, HEADER, SHEET, bomb

LARGER = {"upload_rows": 5_000, "deals_on_a_unit": 2_000, "window_days": 1_090, "disputes": 150}
SMALL = {"upload_rows": 500, "deals_on_a_unit": 200, "window_days": 100, "disputes": 60}
MOST_TIMES = 12
MOST_SECONDS, MOST_MB = 3, 500


def measure(size: Size, scratch: Path) -> None:
    larger = LARGER if size == Size() else SMALL
    trials = [(scene, each) for scene, n in larger.items() for each in (n // 10, n)]
    for database, costs in on_each_database(trials, scratch):
        for (scene, n), few, many in zip(larger.items(), costs[::2], costs[1::2], strict=True):
            what, tenth = f"{scene.replace('_', ' ')}, {n:,}, on {database}", f"{n // 10:,}"
            for step, seconds in many.seconds.items():
                report.ratio(f"{what}: {step}", seconds, tenth, few.seconds[step], most=MOST_TIMES)
            report.ratio(f"{what}: memory", many.added_mb, tenth, few.added_mb, most=MOST_TIMES, unit="MB")


def limits(size: Size, scratch: Path) -> None:
    rows = "".join(f"G-{n},PEAKER_1,2021-02-15,100,300\n" for n in range(50_001))
    paths = [
        _workbook(scratch / "99,000 by 100 cells.xlsx", 100),
        _workbook(scratch / "99,000 rows.xlsx", 20),
    ]
    for name, data in {
        "50,001 rows.csv": (HEADER + rows).encode(),
        "1.4 GB unpacked.zip": bomb(1_400),
        "1 GB in inner zips.zip": zipped({f"{n}.zip": bomb(250) for n in range(4)}),
    }.items():
        paths.append(scratch / name)
        paths[-1].write_bytes(data)
    for database, costs in on_each_database([("past_a_limit", path) for path in paths], scratch):
        for path, cost in zip(paths, costs, strict=True):
            times = ", ".join(f"{step} {seconds:.2f} s" for step, seconds in cost.seconds.items())
            met = max(cost.seconds.values()) < MOST_SECONDS and cost.peak_mb < MOST_MB
            what, target = f"refusing {path.name}, on {database}", f"under {MOST_SECONDS} s and {MOST_MB} MB"
            report.figure(what, f"{times}; {cost.peak_mb:.0f} MB", target, met=met)


def _workbook(path: Path, columns: int) -> Path:
    parts = unzipped(BOOK)
    head, tail = parts.pop(SHEET).split(b"</sheetData>")
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as book:
        for name, data in parts.items():
            book.writestr(name, data)
        with book.open(SHEET, "w") as sheet:
            sheet.writelines([head, *[b"<row>" + b"<c><v>1</v></c>" * columns + b"</row>"] * 99_000])
            sheet.write(b"</sheetData>" + tail)
    return path
