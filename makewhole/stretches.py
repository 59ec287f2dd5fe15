"""Settles a large case in stretches of days, a process for each. No day's amounts depend on another's."""

import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, pairwise
from pathlib import Path
from typing import NamedTuple

from makewhole.processes import Unanswered, at_once
from settlement.rules.case import Case
from settlement.rules.engine import estimate, settle
from settlement.rules.faults import BadInput, Fault
from settlement.rules.intervals import Window, operating_day
from settlement.rules.results import Result, Totals, totals
from settlement.rules.rows import Program, Spread
from settlement.tables import load_case, read_case
from settlement.tables.files.sheet import UNNUMBERED
from settlement.tables.memo import collector_paused
from settlement.tables.results import amounts_pieces, workings_pieces

LEAST_CLAIMS = 100  # to a stretch; fewer are not worth reading the case again for
MOST_STRETCHES = 3  # each has its own copy of what they share, and the real market must fit in 1 GB

Warnings = Sequence[Fault]


class Settled(NamedTuple):
    """A result as it is written and summed up. Each file is its header, then pieces of whole lines."""

    claims: int
    amounts: int
    totals: Totals
    programmes: Sequence[str]
    amounts_csv: list[bytes]
    workings_csv: list[bytes]

    @classmethod
    def of(cls, case: Case, result: Result) -> "Settled":
        counts = len(case.claims), len(result.amounts)
        files = amounts_pieces(result.amounts), workings_pieces(result)
        return cls(*counts, totals(result.amounts), list(result.workings), *files)


class _Stretch(NamedTuple):
    settled: Window
    shown: Window  # whose workings it writes: where a day is left over, two stretches share its work
    metered: Window  # wider than both, where fuel follows output across their ends


def in_stretches(where: Path, cores: int) -> tuple[Settled, Warnings] | None:
    """What settling the case whole would give, and its warnings.

    None where it is better settled whole: it is small, or it has faults, which are then told all at once.
    """
    try:
        # A pipe can be read only once.
        if cores < 2 or not (where.is_dir() or where.is_file()):
            return None
        outline = read_case(where, only=("claims", "fuel", "reserve", "constraints"))
        if not (stretches := _stretches(outline, cores)):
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
    starts = sorted(operating_day(claim.operating_day).start for claim in outline.claims)
    cuts = [at for at in range(1, len(starts)) if starts[at] != starts[at - 1]]
    count = min(cores, MOST_STRETCHES, len(starts) // LEAST_CLAIMS, len(cuts) + 1)
    if count < 2:
        return []

    def windows(lean: int) -> Iterator[Window]:
        """Leaning each way gives the same cut, unless an even share ends near the middle of a day."""
        even = (len(starts) * part // count + lean for part in range(1, count))
        ends = (starts[min(cuts, key=lambda at: abs(at - share))] for share in even)
        return map(Window._make, pairwise([-sys.maxsize, *ends, sys.maxsize]))

    quarter_day = len(starts) // (len(cuts) + 1) // 4
    by_output = [row.window for row in outline.fuel if row.spread == Spread.OUTPUT]
    stretches = []
    for settled, shown in zip(windows(-quarter_day), windows(quarter_day), strict=True):
        paid = _spanning(settled, shown)
        stretches.append(_Stretch(settled, shown, _spanning(paid, *filter(paid.overlap, by_output))))
    return stretches


def _spanning(*windows: Window) -> Window:
    return Window(min(each.start for each in windows), max(each.end for each in windows))


def _settle(where: Path, stretch: _Stretch) -> Iterator[tuple[Settled, Warnings, Warnings]]:
    """With the warnings of the reader, then those of the rules."""
    settled, shown, metered = stretch
    within = {"generation": metered, "prices": _spanning(settled, shown)}
    within |= dict.fromkeys(("load", "cop", "positions"), settled)
    with collector_paused():
        try:
            case, warnings = load_case(where, within=within)
            result = settle(case, within=settled)
            borrowed = Window(max(settled.end, shown.start), shown.end)
            later = estimate(case, within=borrowed) if borrowed.intervals else []
        except BadInput:
            return
        own = (each for each in result.workings.get(Program.OPL, ()) if each.interval >= shown.start)
        written = Settled.of(case, replace(result, workings={Program.OPL: [*own, *later]}))
        yield written, warnings, result.warnings


def _warnings_of_reading(where: Path, of_each: Sequence[Warnings]) -> Warnings:
    """Those about particular rows are numbered and counted across a table, which takes reading it whole."""
    if len(set(of_each)) > 1 or any(warning.row == UNNUMBERED for warning in of_each[0]):
        return load_case(where)[1]
    return of_each[0]


def _joined(parts: Sequence[Settled]) -> Settled:
    first, *others = parts
    sums = Counter(first.totals)
    for part in others:
        sums.update(part.totals)
        first.amounts_csv.extend(part.amounts_csv[1:])
        first.workings_csv.extend(part.workings_csv[1:])
    return first._replace(amounts=sum(part.amounts for part in parts), totals=dict(sorted(sums.items())))
