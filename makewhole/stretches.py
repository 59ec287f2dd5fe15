"""Settles a large case in stretches of days, a process for each. No day's amounts depend on another's."""

import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain, pairwise
from pathlib import Path
from typing import NamedTuple

from makewhole.processes import Unanswered, at_once
from settlement.rules.case import Case
from settlement.rules.engine import settle
from settlement.rules.faults import BadInput, Fault
from settlement.rules.intervals import Window, operating_day
from settlement.rules.results import Result, Totals, totals
from settlement.rules.rows import Program, Spread
from settlement.tables import load_case, read_case
from settlement.tables.files.sheet import UNNUMBERED
from settlement.tables.memo import collector_paused
from settlement.tables.results import amounts_csv, workings_csv

LEAST_CLAIMS = 100  # to a stretch; fewer are not worth reading the case again for
MOST_STRETCHES = 3  # each has its own copy of what they share, and the real market must fit in 1 GB
_DAILY_TABLES = ("prices", "load", "cop", "positions")

Warnings = Sequence[Fault]


class Settled(NamedTuple):
    """A result as it is written and summed up."""

    claims: int
    amounts: int
    totals: Totals
    programmes: Sequence[str]
    amounts_csv: bytes
    workings_csv: bytes

    @classmethod
    def of(cls, case: Case, result: Result) -> "Settled":
        counts = len(case.claims), len(result.amounts)
        files = amounts_csv(result.amounts), workings_csv(result)
        return cls(*counts, totals(result.amounts), list(result.workings), *files)


class _Stretch(NamedTuple):
    settled: Window
    metered: Window  # wider, where fuel follows output across its ends


def in_stretches(where: Path, cores: int) -> tuple[Settled, Warnings] | None:
    """What settling the case whole would give, and its warnings.

    None where it is better settled whole: it is small, or it has faults, which are then told all at once.
    """
    try:
        # A pipe can be read only once.
        if cores < 2 or not (where.is_dir() or where.is_file()):
            return None
        outline = read_case(where, only=("claims", "fuel", "reserve", "constraints"))
        if len(stretches := _stretches(outline, cores)) < 2:
            return None
        parts, of_reading, of_rules = zip(*at_once(partial(_settle, where), stretches), strict=True)
        warnings = [*_warnings_of_reading(where, of_reading), *dict.fromkeys(chain(*of_rules))]
    except (BadInput, OSError, Unanswered):
        return None
    return _joined(parts), warnings


def _stretches(outline: Case, cores: int) -> list[_Stretch]:
    """They cover all of time, so that every row is checked by one of them."""
    # Workings are written a programme at a time, so only one programme's can be joined end to end.
    if outline.reserve or outline.constraints or any(row.program != Program.OPL for row in outline.claims):
        return []
    days = sorted(claim.operating_day for claim in outline.claims)
    count = min(cores, MOST_STRETCHES, len(days) // LEAST_CLAIMS)
    cuts = [at for at in range(1, len(days)) if days[at] != days[at - 1]]
    even = (len(days) * part // count for part in range(1, count) if cuts)
    firsts = {days[min(cuts, key=lambda at: abs(at - share))] for share in even}
    ends = [-sys.maxsize, *(operating_day(day).start for day in sorted(firsts)), sys.maxsize]
    by_output = [row.window for row in outline.fuel if row.spread == Spread.OUTPUT]
    stretches = []
    for window in map(Window._make, pairwise(ends)):
        starts, stops = zip(window, *filter(window.overlap, by_output), strict=True)
        stretches.append(_Stretch(window, Window(min(starts), max(stops))))
    return stretches


def _settle(where: Path, stretch: _Stretch) -> Iterator[tuple[Settled, Warnings, Warnings]]:
    """With the warnings of the reader, then those of the rules."""
    within = {"generation": stretch.metered} | dict.fromkeys(_DAILY_TABLES, stretch.settled)
    with collector_paused():
        try:
            case, warnings = load_case(where, within=within)
            result = settle(case, within=stretch.settled)
        except BadInput:
            return
        yield Settled.of(case, result), warnings, result.warnings


def _warnings_of_reading(where: Path, of_each: Sequence[Warnings]) -> Warnings:
    """Those about particular rows are numbered and counted across a table, which takes reading it whole."""
    if len(set(of_each)) > 1 or any(warning.row == UNNUMBERED for warning in of_each[0]):
        return load_case(where)[1]
    return of_each[0]


def _joined(parts: Sequence[Settled]) -> Settled:
    sums: Counter[tuple[str, str]] = Counter()
    for part in parts:
        sums.update(part.totals)
    return parts[0]._replace(
        amounts=sum(part.amounts for part in parts),
        totals=dict(sorted(sums.items())),
        amounts_csv=_under_one_header([part.amounts_csv for part in parts]),
        workings_csv=_under_one_header([part.workings_csv for part in parts]),
    )


def _under_one_header(files: Sequence[bytes]) -> bytes:
    return b"".join([files[0], *(memoryview(data)[data.index(b"\n") + 1 :] for data in files[1:])])
