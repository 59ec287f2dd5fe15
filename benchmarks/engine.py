"""`settle`, as a whole process."""

import csv
import os
import subprocess
import sys
import time
from collections import deque
from dataclasses import asdict, replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

from benchmarks import report
from makewhole.invented_case import Size

COMMAND = (sys.executable, "-m", "makewhole")
TRIES = 3
MB_IN_RUSAGE = 2**20 if sys.platform == "darwin" else 2**10


class Cost(NamedTuple):
    seconds: float
    megabytes: float


@cache
def case_folder(size: Size, scratch: Path) -> Path:
    folder = scratch / f"case-{size.days}-days"
    options = [f"--{name}={value}" for name, value in asdict(size).items()]
    subprocess.run([*COMMAND, "make_case", "--out", folder, *options], check=True, stdout=subprocess.DEVNULL)
    return folder


@cache
def cost_of_settle(size: Size, scratch: Path) -> Cost:
    """The quickest of a few tries, since other work on a machine only ever adds time."""
    return min(_settle(case_folder(size, scratch), scratch / "results") for _ in range(TRIES))


def settle(size: Size, scratch: Path) -> None:
    files = list(case_folder(size, scratch).glob("*.csv"))
    rows = sum(path.read_bytes().count(b"\n") - 1 for path in files)
    report.note(f"The case has {rows:,} rows in {sum(path.stat().st_size for path in files) / 1e6:.0f} MB.")
    bare = min(report.seconds(lambda: _bare_pass(files)) for _ in range(TRIES))
    cost = cost_of_settle(size, scratch)
    report.ratio("settle", cost.seconds, "one pass of csv.reader", bare, most=8)
    report.figure("settle's memory", f"{cost.megabytes:,.0f} MB", "under 1 GB", met=cost.megabytes < 1000)


def scaling(size: Size, scratch: Path) -> None:
    short, long = (cost_of_settle(replace(size, days=days), scratch) for days in (3, 30))
    report.ratio("settle of 30 days", long.seconds, "3 days", short.seconds, most=12)
    report.ratio("its memory", long.megabytes, "3 days", short.megabytes, most=10, unit="MB")


def _settle(case: Path, out: Path) -> Cost:
    began = time.perf_counter()
    process = subprocess.Popen([*COMMAND, "settle", case, "--out", out], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, process.args)
    return Cost(time.perf_counter() - began, usage.ru_maxrss / MB_IN_RUSAGE)


def _bare_pass(files: list[Path]) -> None:
    for path in files:
        with path.open(newline="", encoding="utf-8") as file:
            deque(csv.reader(file), maxlen=0)
