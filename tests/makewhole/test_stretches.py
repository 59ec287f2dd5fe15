"""A case settled in several processes gives what it gives in one."""

import os
import random
import re
import shutil

import pytest

from makewhole import stretches
from makewhole.cli import main
from makewhole.processes import Unanswered, at_once
from makewhole.stretches import in_stretches
from tests.support.shared import CASES

FILES = ("amounts.csv", "totals.csv", "workings.csv")


@pytest.fixture(autouse=True)
def any_case_is_large(monkeypatch):
    monkeypatch.setattr(stretches, "LEAST_CLAIMS", 1)


@pytest.fixture
def settled(monkeypatch, tmp_path, capsys):
    """The command's status, words and files, on so many cores."""

    def settle(case, cores):
        monkeypatch.setattr("makewhole.commands.settle.usable_cores", lambda: cores)
        shutil.rmtree(out := tmp_path / "out", ignore_errors=True)
        status = main(["settle", str(case), "--out", str(out)])
        return status, capsys.readouterr(), {path.name: path.read_bytes() for path in out.glob("*")}

    return settle


@pytest.fixture
def invented(tmp_path, capsys):
    main(["make_case", "--out", str(case := tmp_path / "case"), "--qses=3", "--resources=14", "--days=5"])
    capsys.readouterr()
    return case


def rewrite(path, change):
    header, *lines = path.read_text().splitlines()
    path.write_text("\n".join([header, *change(lines), ""]))


@pytest.mark.parametrize("name", ["mixed-nprr1086-a", "mixed-nprr1086-b", "mixed-nprr1216"])
def test_the_worked_cases_of_two_days_come_out_as_expected(name):
    answer, _ = in_stretches(CASES / name, cores=2)
    expected = (CASES / name / "expected" / "amounts.csv").read_bytes()
    assert sorted(b"".join(answer.amounts_csv).splitlines()) == sorted(expected.splitlines())


def shuffled(header, lines):
    return [header, *random.Random(1).sample(lines, len(lines))]


def quoted(header, lines):
    return ['"' + line.replace(",", '","') + '"' for line in (header, *lines)]


def as_a_report(header, lines):
    """Bars between cells, in reverse order, with slashed dates, and a date above the header."""
    barred = ["|".join(reversed(line.split(","))) for line in (header, *lines)]
    slashed = [re.sub(r"2023-01-(..)", r"1/\1/2023", line) for line in barred]
    return ["|".join(cell if "/" in cell else "" for cell in slashed[1].split("|")), *slashed]


@pytest.mark.parametrize(("cores", "layout"), [(2, shuffled), (3, quoted), (3, as_a_report)])
def test_files_and_warnings_are_those_of_one_process(cores, layout, invented, settled):
    rewrite(invented / "fuel.csv", lambda lines: [line.replace(",even,", ",output,") for line in lines[1:4]])
    rewrite(invented / "positions.csv", lambda lines: [*lines, lines[0], lines[-1]])
    for name in ("prices", "generation", "load", "cop", "positions"):
        header, *lines = (path := invented / f"{name}.csv").read_text().splitlines()
        path.write_text("\n".join(layout(header, lines)))
    (invented / "notes.txt").write_text("")

    assert in_stretches(invented, cores)
    status, words, files = whole = settled(invented, 1)
    assert (status, sorted(files)) == (0, list(FILES))
    assert all(cause in words.err for cause in ("no fuel counts", "both count", "no table has this name"))
    assert settled(invented, cores) == whole


@pytest.mark.parametrize("a_day", [(4, 1, 1, 0, 1), (1, 0, 0, 1, 4), (1, 4, 1, 0, 0), (0, 4, 4, 4, 0)])
def test_claims_may_fall_unevenly_on_the_days(a_day, invented, settled):
    days = [f"2023-01-{day}" for day in range(23, 28)]
    claimed = [
        f"UNIT_000{unit + 1},{day}" for day, count in zip(days, a_day, strict=True) for unit in range(count)
    ]
    rewrite(
        invented / "claims.csv", lambda lines: [line for line in lines if line.startswith(tuple(claimed))]
    )
    whole = settled(invented, 1)
    assert whole[2]["workings.csv"].count(b"\n") == 1 + 96 * sum(a_day)
    for cores in (2, 3):
        assert in_stretches(invented, cores)
        assert settled(invented, cores) == whole


def test_a_warning_that_both_halves_give_alike_is_counted_across_them(invented):
    rewrite(invented / "cop.csv", lambda lines: [lines[0][:-1], *lines[1:-1], lines[-1][:-1]])
    _, (warning,) = in_stretches(invented, cores=2)
    assert (warning.file, warning.row, warning.count) == ("cop.csv", 2, 2)


@pytest.mark.parametrize(
    ("table", "change", "cause"),
    [
        ("prices", lambda lines: [*lines, "2020-01-01,1,1,N,NODE_0001,dear"], "'dear'"),
        ("prices", lambda lines: [*lines, "2030-01-01,1,1,N,NODE_0001,dear"], "'dear'"),
        ("prices", lambda lines: [*lines, "never,1,1,N,NODE_0001,1"], "'never'"),
        ("cop", lambda lines: [*lines, "NOBODY,,2023-01-26,1,N,ON,1,1,"], "no row of resources"),
        ("cop", lambda lines: [*lines[:-1], lines[-1].replace(",N,", ",N,ON,")], "more cells than"),
        ("load", lambda lines: [*lines, lines[-1] + "1"], "keep one of the two"),
        ("generation", lambda lines: lines[1:-1], "no row for UNIT_0004"),
    ],
)
def test_a_fault_on_any_day_is_told_as_one_process_tells_it(table, change, cause, invented, settled):
    rewrite(invented / f"{table}.csv", change)
    status, words, files = refused = settled(invented, 2)
    assert (status, files) == (2, {})
    assert cause in words.err
    assert refused == settled(invented, 1)


def test_a_case_of_one_day_or_of_another_programme_is_left_whole():
    assert in_stretches(CASES / "slides-1", cores=2) is None
    assert in_stretches(CASES / "exceptional-fuel", cores=2) is None


def square_unless_two(number):
    if number == 2:
        os._exit(1)
    yield number * number


def test_answers_come_in_order_and_a_process_that_dies_is_not_waited_for():
    assert at_once(square_unless_two, [3, 1]) == [9, 1]
    with pytest.raises(Unanswered):
        at_once(square_unless_two, [3, 2, 1])
