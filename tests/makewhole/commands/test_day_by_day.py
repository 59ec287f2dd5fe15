"""A case settled a day at a time, in any number of processes, gives what it gives whole."""

import multiprocessing
import os
import random
import re
import shutil
import signal
import subprocess
import sys

import pytest

from makewhole.cli import main
from makewhole.commands import day_by_day
from settlement.rules.engine import estimate
from settlement.rules.intervals import day_of
from settlement.rules.operating_loss import PROGRAM
from settlement.tables import read_case
from settlement.tables.days import Days
from settlement.tables.files import delimited
from tests.support.shared import CASES, ROOT

FILES = ["amounts.csv", "totals.csv", "workings.csv"]


@pytest.fixture
def settled(monkeypatch, tmp_path, capsys):
    """The command's status, words and files: as for a large case on so many cores, or else whole."""

    def settle(case, cores=None):
        shutil.rmtree(out := tmp_path / "out", ignore_errors=True)
        with monkeypatch.context() as patch:
            if cores:
                patch.setattr(delimited, "LARGE", 0)
                patch.setattr(day_by_day, "CLAIMS_TO_A_PROCESS", 1)
                patch.setattr(day_by_day, "usable_cores", lambda: cores)
            else:
                patch.setattr("makewhole.commands.settle.settle_by_day", day_by_day.settle_whole)
            status = main(["settle", str(case), "--out", str(out)])
        return status, capsys.readouterr(), {path.name: path.read_bytes() for path in out.glob("*")}

    return settle


@pytest.fixture
def invented(tmp_path, capsys):
    main(["make_case", "--out", str(case := tmp_path / "case"), "--qses=3", "--resources=14", "--days=5"])
    capsys.readouterr()
    return case


@pytest.fixture
def days_settled(monkeypatch):
    """How many days of claims each case had that this process settled."""
    counts, settle = [], day_by_day.settle

    def counting(case, programs):
        counts.append(len({claim.operating_day for claim in case.claims}))
        return settle(case, programs)

    monkeypatch.setattr(day_by_day, "settle", counting)
    return counts


def rewrite(path, change):
    header, *lines = path.read_text().splitlines()
    path.write_text("\n".join([header, *change(lines), ""]))


@pytest.mark.parametrize(
    "name", ["mixed-nprr1086-a", "mixed-nprr1086-b", "mixed-nprr1216", "exceptional-fuel", "half-cents"]
)
def test_the_worked_cases_come_out_as_expected(name, settled):
    expected = (CASES / name / "expected" / "amounts.csv").read_bytes()
    assert sorted(settled(CASES / name, 2)[2]["amounts.csv"].splitlines()) == sorted(expected.splitlines())


def shuffled(header, lines):
    return [header, *random.Random(1).sample(lines, len(lines))]


def quoted(header, lines):
    return ['"' + line.replace(",", '","') + '"' for line in (header, *lines)]


def as_a_report(header, lines):
    """Bars between cells, in reverse order, with slashed dates, and a date above the header."""
    barred = ["|".join(reversed(line.split(","))) for line in (header, *lines)]
    slashed = [re.sub(r"2023-01-(..)", r"1/\1/2023", line) for line in barred]
    return ["|".join(cell if "/" in cell else "" for cell in slashed[1].split("|")), *slashed]


@pytest.mark.parametrize(("cores", "layout"), [(2, shuffled), (3, quoted), (1, as_a_report)])
def test_files_and_warnings_are_those_of_the_whole(cores, layout, invented, settled, days_settled):
    rewrite(invented / "fuel.csv", lambda lines: [line.replace(",even,", ",output,") for line in lines[1:4]])
    rewrite(invented / "positions.csv", lambda lines: [line for line in lines if "01-25" not in line])
    rewrite(invented / "positions.csv", lambda lines: [*lines, lines[0], lines[-1]])
    for name in ("prices", "generation", "load", "cop", "positions"):
        header, *lines = (path := invented / f"{name}.csv").read_text().splitlines()
        path.write_text("\n".join(layout(header, lines)))
    (invented / "notes.txt").write_text("")

    status, words, files = by_day = settled(invented, cores)
    assert set(days_settled) <= {1}
    assert (status, sorted(files)) == (0, FILES)
    assert all(cause in words.err for cause in ("no fuel counts", "both count", "no table has this name"))
    assert by_day == settled(invented)


@pytest.mark.parametrize("a_day", [(4, 1, 1, 0, 1), (0, 4, 4, 4, 0)])
def test_claims_may_fall_unevenly_on_the_days(a_day, invented, settled):
    days = [f"2023-01-{day}" for day in range(23, 28)]
    claimed = [
        f"UNIT_000{unit + 1},{day}" for day, count in zip(days, a_day, strict=True) for unit in range(count)
    ]
    rewrite(
        invented / "claims.csv", lambda lines: [line for line in lines if line.startswith(tuple(claimed))]
    )
    whole = settled(invented)
    assert whole[2]["workings.csv"].count(b"\n") == 1 + 96 * sum(a_day)
    assert settled(invented, 3) == whole


def test_a_day_has_other_days_meters_only_where_fuel_follows_output(invented):
    def second_deal_by_output(lines):
        return [line.replace(",even,", ",output,") if "UNIT_0001-1," in line else line for line in lines]

    rewrite(invented / "fuel.csv", second_deal_by_output)
    days = Days(read_case(invented), PROGRAM)
    first = days.case_of(days.claimed[0])
    metered = {(row.resource, day_of(row.interval).day) for row in first.generation}
    assert metered == {("UNIT_0001", 24), *((f"UNIT_000{unit}", 23) for unit in (1, 2, 3, 4))}
    assert len(first.prices) == 4 * 96


def test_days_share_their_meters_where_a_window_is_long_and_settle_the_same(invented, monkeypatch):
    rewrite(invented / "fuel.csv", lambda lines: [line.replace(",even,", ",output,") for line in lines])
    days = Days(read_case(invented), PROGRAM)
    cut_out = estimate(days.case_of(days.claimed[1]))
    monkeypatch.setattr("settlement.tables.days.MOST_DAYS_CUT_OUT", 0)
    first, second = map(days.case_of, days.claimed[:2])
    assert first.meters is second.meters
    assert estimate(second) == cut_out
    assert any(each.cents for each in cut_out)


@pytest.mark.parametrize(
    ("table", "change", "cause"),
    [
        ("prices", lambda lines: [*lines, "2030-01-01,1,1,N,NODE_0001,costly"], "'costly'"),
        ("prices", lambda lines: [line for line in lines if "NODE_0002" not in line], "479 more like it"),
        ("cop", lambda lines: [*lines, "NOBODY,,2023-01-26,1,N,ON,1,1,"], "no row of resources"),
        ("cop", lambda lines: [line for line in lines if "01-26,7," not in line], "no row at all"),
        ("load", lambda lines: lines[:-1], "which has charges"),
        ("generation", lambda lines: lines[1:-1], "no row for UNIT_0004"),
        ("periods", lambda lines: [*lines, lines[0].replace("LCAP", "ECAP")], "has no ECAP"),
    ],
)
def test_a_fault_on_any_day_is_told_as_the_whole_tells_it(table, change, cause, invented, settled):
    rewrite(invented / f"{table}.csv", change)
    status, words, files = refused = settled(invented, 2)
    assert (status, files) == (2, {})
    assert cause in words.err
    assert refused == settled(invented)


def test_the_days_are_settled_by_the_workers(invented, settled, days_settled):
    assert (settled(invented, 2)[0], days_settled) == (0, [])


def killed(day):
    os.kill(os.getpid(), signal.SIGKILL)


def test_the_days_of_a_worker_that_is_killed_are_settled_all_the_same(
    invented, settled, days_settled, monkeypatch
):
    monkeypatch.setattr(day_by_day, "_settle_in_worker", killed)
    by_day = settled(invented, 2)
    assert days_settled == [1] * 5
    assert by_day == settled(invented)


def test_where_only_one_worker_can_start_it_is_ended_and_the_days_are_settled(invented, settled, monkeypatch):
    forks = [os.fork]

    def fork_once():
        if not forks:
            raise BlockingIOError
        return forks.pop()()

    monkeypatch.setattr(os, "fork", fork_once)
    assert settled(invented, 2) == settled(invented)
    for worker in multiprocessing.active_children():
        worker.join(30)
    assert (forks, multiprocessing.active_children()) == ([], [])


SLOW_DAYS = """
import os, signal, sys, time
from makewhole.cli import main
from makewhole.commands import day_by_day

def slow(case, programs):
    os.write(1, b"settling\\n")
    time.sleep(60)

signal.signal(signal.SIGINT, signal.default_int_handler)
day_by_day.settle, day_by_day.CLAIMS_TO_A_PROCESS, day_by_day.usable_cores = slow, 1, lambda: 2
sys.exit(main(sys.argv[1:]))
"""


@pytest.mark.parametrize(
    ("end", "how", "status"), [(os.kill, signal.SIGKILL, -9), (os.killpg, signal.SIGINT, 130)]
)
def test_no_worker_outlives_the_command(end, how, status, invented, tmp_path):
    words = [sys.executable, "-c", SLOW_DAYS, "settle", invented, "--out", tmp_path / "out"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(words, cwd=ROOT, start_new_session=True, **pipes) as command:
        assert [command.stdout.readline() for _ in range(2)] == [b"settling\n"] * 2
        end(command.pid, how)
        _, errors = command.communicate(timeout=30)  # the pipes close only when the workers have ended
    assert (command.returncode, errors) == (status, b"")
