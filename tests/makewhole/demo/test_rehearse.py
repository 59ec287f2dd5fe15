import csv
import shutil
import subprocess
from collections import Counter
from decimal import Decimal

import pytest

from makewhole.demo.rehearsal import progress
from tests.support.migrated import MAKEWHOLE
from tests.support.pdfs import text_of
from tests.support.shared import CASES, ROOT, SHARED, needs_shared

REHEARSED = [
    CASES / "adjustment-only",
    pytest.param(CASES / "mixed-nprr1216", marks=pytest.mark.exhaustive),
    pytest.param(SHARED / "cases/storm-2021", marks=needs_shared),
]


def rehearse(case, out):
    command = [*MAKEWHOLE, "rehearse", case, "--out", out]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True)


def rows(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("case", REHEARSED, ids=lambda case: case.name)
def test_a_rehearsal_invoices_exactly_the_expected_amounts(case, tmp_path):
    done = rehearse(case, tmp_path)

    assert done.returncode == 0, done.stderr
    for name in ("amounts.csv", "totals.csv"):
        assert sorted(map(str, rows(tmp_path / name))) == sorted(map(str, rows(case / "expected" / name)))
    owed = Counter()
    for row in rows(case / "expected/totals.csv"):
        owed[row["qse"]] += Decimal(row["amount"])
    invoices = rows(tmp_path / "invoices.csv")
    assert {row["qse"]: Decimal(row["amount"]) for row in invoices} == dict(owed)
    for row in invoices:
        text = text_of((tmp_path / row["file"]).read_bytes())
        assert f"${abs(owed[row['qse']]):,}" in text
        assert "SAMPLE" in text
    assert "NOTICE TYPE M-A" in text_of((tmp_path / "notice.pdf").read_bytes())


@pytest.mark.parametrize(
    ("case", "cause"), [("mixed-nprr1086-b", "only_on"), ("exceptional-fuel", "only OPL")]
)
def test_a_case_that_nobody_could_file_is_refused_and_nothing_is_written(case, cause, tmp_path):
    done = rehearse(CASES / case, tmp_path / "out")

    assert done.returncode == 2
    assert cause in done.stderr
    assert not (tmp_path / "out").exists()


def test_a_case_with_no_claim_gives_empty_results_and_clears_an_earlier_rehearsals_documents(tmp_path):
    case = shutil.copytree(CASES / "slides-1", tmp_path / "case", ignore=shutil.ignore_patterns("claims.csv"))
    out = tmp_path / "out"
    (out / "invoices").mkdir(parents=True)
    for name in ("notice.pdf", "invoices/MW-000001.pdf", "invoices/mine.pdf"):
        (out / name).touch()

    done = rehearse(case, out)

    assert done.returncode == 0, done.stderr
    assert [rows(out / name) for name in ("amounts.csv", "totals.csv", "invoices.csv")] == [[], [], []]
    assert [path.name for path in out.rglob("*.pdf")] == ["mine.pdf"]


def test_a_long_step_says_how_far_it_has_got_and_a_short_one_nothing(monkeypatch, capsys):
    seconds = [0]
    monkeypatch.setattr(progress, "monotonic", lambda: seconds[0])
    for _ in progress.counted("Signing", range(7)):
        seconds[0] += 3
    assert capsys.readouterr().out == "Signing: 3 of 7\nSigning: 6 of 7\n"
    assert list(progress.counted("Signing", "abc")) == ["a", "b", "c"]
    assert capsys.readouterr().out == ""
