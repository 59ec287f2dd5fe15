"""`settle`, as a whole process."""

import csv
import os
import shutil
import subprocess
import sys
import time
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import asdict, replace
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import psutil

from benchmarks import report
from makewhole.demo.invented.case import Size

COMMAND = (sys.executable, "-m", "makewhole")
TRIES = 5
SECONDS_BETWEEN_LOOKS = 0.01


class Cost(NamedTuple):
    """Other work only ever adds time, so the quickest try counts."""

    tries: Sequence[float]
    bare_tries: Sequence[float]
    megabytes: float

    @property
    def seconds(self) -> float:
        return min(self.tries)


@cache
def case_folder(size: Size, scratch: Path) -> Path:
    folder = scratch / f"case-{size.days}-days"
    options = [f"--{name}={value}" for name, value in asdict(size).items()]
    _run([*COMMAND, "make_case", "--out", str(folder), *options])
    return folder


@cache
def cost_of_settle(size: Size, scratch: Path) -> Cost:
    case = case_folder(size, scratch)
    in_turns = [(_time_settle(case), report.seconds(lambda: _bare_pass(case))) for _ in range(TRIES)]
    tries, bare_tries = zip(*in_turns, strict=True)
    with _settle_command(case) as command:
        return Cost(tries, bare_tries, peak_megabytes(command))


def settle(size: Size, scratch: Path) -> None:
    files = list(case_folder(size, scratch).glob("*.csv"))
    rows = sum(path.read_bytes().count(b"\n") - 1 for path in files)
    report.note(f"The case has {rows:,} rows in {sum(path.stat().st_size for path in files) / 1e6:.0f} MB.")
    cost = cost_of_settle(size, scratch)
    bare = min(cost.bare_tries)
    report.ratio("settle", cost.seconds, "one pass of csv.reader", bare, most=10)
    report.note(f"The slowest tries took {max(cost.tries):.2f} s and {max(cost.bare_tries):.2f} s.")
    report.figure("settle's memory", f"{cost.megabytes:,.0f} MB", "under 1 GB", met=cost.megabytes < 1000)
    if shutil.which("taskset"):
        confined = ("taskset", "--cpu-list", str(min(os.sched_getaffinity(0))))
        alone = min(_time_settle(case_folder(size, scratch), *confined) for _ in range(TRIES))
        report.note(f"On one core it takes {alone:.2f} s, or {alone / bare:.1f} times that pass.")


def scaling(size: Size, scratch: Path) -> None:
    short, long = (cost_of_settle(replace(size, days=days), scratch) for days in (3, 30))
    report.ratio("settle of 30 days", long.seconds, "3 days", short.seconds, most=12)
    report.ratio("its memory", long.megabytes, "3 days", short.megabytes, most=10, unit="MB")


def _time_settle(case: Path, *wrapper: str) -> float:
    with _settle_command(case) as command:
        return report.seconds(lambda: _run([*wrapper, *command]))


@contextmanager
def _settle_command(case: Path) -> Iterator[list[str]]:
    with TemporaryDirectory(dir=case.parent) as out:
        yield [*COMMAND, "settle", str(case), "--out", out]


def _run(command: Sequence[str]) -> None:
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)


def peak_megabytes(command: Sequence[str]) -> float:
    """The most that a process and its children hold together. Looking slows them, so it is not timed."""
    process, peak = psutil.Popen(command, stdout=subprocess.DEVNULL), 0
    while process.poll() is None:
        with suppress(psutil.NoSuchProcess):
            peak = max(peak, sum(each.memory_info().rss for each in (process, *process.children())))
        time.sleep(SECONDS_BETWEEN_LOOKS)
    return peak / 1e6


def _bare_pass(case: Path) -> None:
    for path in case.glob("*.csv"):
        with path.open(newline="", encoding="utf-8") as file:
            deque(csv.reader(file), maxlen=0)
