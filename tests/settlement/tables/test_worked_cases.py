import pytest

from makewhole.cli import main
from tests.support.shared import CASES, SHARED, needs_shared

WORKED = [
    *(CASES / name for name in ("slides-1", "slides-2", "half-cents", "adjustment-only")),
    *(CASES / f"mixed-{name}" for name in ("nprr1086-a", "nprr1086-b", "nprr1216")),
    *(CASES / name for name in ("exceptional-fuel", "replacement-reserve")),
    pytest.param(SHARED / "cases" / "storm-2021", marks=needs_shared),
]


@pytest.mark.parametrize("case", WORKED, ids=lambda case: case.name)
def test_settle_gives_exactly_the_expected_amounts_and_totals(case, tmp_path):
    assert main(["settle", str(case), "--out", str(tmp_path)]) == 0
    for name in ("amounts.csv", "totals.csv"):
        header, *rows = (tmp_path / name).read_text().splitlines()
        expected_header, *expected = (case / "expected" / name).read_text().splitlines()
        assert (header, sorted(rows)) == (expected_header, sorted(expected))
