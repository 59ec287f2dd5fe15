"""Settles a case a day at a time, so that it takes little memory and the cores can share it."""

import os
import signal
from collections import Counter
from collections.abc import Collection, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from datetime import date
from itertools import chain
from multiprocessing import active_children, get_context, parent_process
from threading import Thread
from typing import NamedTuple

from settlement.rules.case import Case
from settlement.rules.engine import PROGRAMS, checked, settle
from settlement.rules.faults import BadInput, Fault
from settlement.rules.results import Program, Totals, totals
from settlement.tables.days import Days
from settlement.tables.results import amounts_pieces, workings_pieces

CLAIMS_TO_A_PROCESS = 100  # fewer are not worth starting one for
MOST_PROCESSES = 4  # each holds a day of the real market, and all must fit in 1 GB

_inherited: Days  # in a worker: the days, which are too large to send


class Settled(NamedTuple):
    """A result as it is written and summed up. Each file is its header, then pieces of whole lines."""

    claims: int
    amounts: int
    totals: Totals
    programs: Sequence[str]
    warnings: Sequence[Fault]
    amounts_csv: list[bytes]
    workings_csv: list[bytes]


def settle_whole(case: Case, programs: Collection[Program] = PROGRAMS.values()) -> Settled:
    result = settle(case, programs)
    summary = len(case.claims), len(result.amounts), totals(result.amounts), list(result.workings)
    return Settled(*summary, result.warnings, amounts_pieces(result.amounts), workings_pieces(result))


def settle_by_day(case: Case, programs: Collection[Program] = PROGRAMS.values()) -> Settled:
    """Gives or raises just what `settle_whole` does."""
    # Calculations are written a program at a time, so only one program's can be joined end to end.
    programs = [program for program in programs if program.has_work(case)]
    if len(programs) != 1 or not programs[0].by_day or not case.claims:
        return settle_whole(case, programs)
    findings, days = checked(case), Days(case, programs[0])
    processes = min(
        usable_cores(), MOST_PROCESSES, len(days.claimed), len(case.claims) // CLAIMS_TO_A_PROCESS
    )
    try:
        findings.raise_if_faulty()
        parts = _settle_each(days, processes)
    except BadInput:
        return settle_whole(case, programs)  # which tells every day's faults, folded and counted together
    return _joined(parts, findings.warnings)


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _settle_each(days: Days, processes: int) -> list[Settled]:
    if processes > 1:
        # If a worker cannot start or is killed, this process does the work.
        with (
            suppress(OSError, RuntimeError),
            ProcessPoolExecutor(processes, get_context("fork"), _start_worker, (days,)) as pool,
        ):
            return list(pool.map(_settle_in_worker, days.claimed))
        for worker in active_children():  # a pool that only half started leaves them waiting
            worker.kill()
    return [settle_whole(days.case_of(day), [days.program]) for day in days.claimed]


def _start_worker(days: Days) -> None:
    global _inherited
    _inherited = days
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C ends it without a traceback
    Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """A pool's workers would otherwise wait forever for a parent that was killed."""
    if parent := parent_process():
        parent.join()
        os._exit(1)


def _settle_in_worker(day: date) -> Settled:
    return settle_whole(_inherited.case_of(day), [_inherited.program])


def _joined(parts: Sequence[Settled], about_the_case: Sequence[Fault]) -> Settled:
    sums: Counter[tuple[str, str]] = Counter()
    for part in parts:
        sums.update(part.totals)
    first, *others = parts
    return Settled(
        claims=sum(part.claims for part in parts),
        amounts=sum(part.amounts for part in parts),
        totals=dict(sorted(sums.items())),
        programs=first.programs,
        warnings=list(dict.fromkeys(chain(about_the_case, *(part.warnings for part in parts)))),
        amounts_csv=list(chain(first.amounts_csv, *(part.amounts_csv[1:] for part in others))),
        workings_csv=list(chain(first.workings_csv, *(part.workings_csv[1:] for part in others))),
    )
