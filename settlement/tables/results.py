"""The files that a settlement gives: amounts, totals and calculations."""

from collections.abc import Iterable, Sequence
from functools import cache, lru_cache, partial
from itertools import repeat
from operator import attrgetter

from settlement.rules.engine import PROGRAMS
from settlement.rules.intervals import Interval
from settlement.rules.money import cents_text
from settlement.rules.results import Amount, Program, Result, Totals, Working
from settlement.tables.fields import INTERVAL
from settlement.tables.shown import shown
from settlement.tables.writing import Cells, csv_bytes, csv_cell, csv_lines

_WHEN = [column.name for column in INTERVAL.columns]


def amounts_csv(amounts: Iterable[Amount]) -> bytes:
    return b"".join(amounts_pieces(sorted(filter(attrgetter("cents"), amounts))))


def amounts_pieces(in_order: Sequence[Amount]) -> list[bytes]:
    """The header, then the lines of amounts that are as a `Result` has them."""
    words = cache(csv_cell)

    def columns(batch: list[Amount]) -> list[Iterable[str]]:
        intervals, qses, resources, charge_types, cents, hourly = zip(*batch, strict=True)
        codes = (map(words, each) for each in (qses, resources, charge_types))
        return [map(when_cells, intervals, hourly), *codes, map(cents_text, cents)]

    return [
        csv_bytes([*_WHEN, "qse", "resource", "charge_type", "amount"], ()),
        *csv_lines(in_order, columns),
    ]


@lru_cache(maxsize=4096)  # every invoice of an issue has the same intervals
def when_cells(interval: Interval, hourly: bool = False) -> str:
    """The first four cells of a line."""
    day, hour_ending, quarter, repeated = INTERVAL.cells(interval)
    return f"{day},{hour_ending},{'' if hourly else quarter},{repeated}"


def totals_csv(totals: Totals) -> bytes:
    rows = ((qse, charge_type, cents_text(cents)) for (qse, charge_type), cents in totals.items())
    return csv_bytes(("qse", "charge_type", "amount"), rows)


def workings_csv(result: Result) -> bytes:
    return b"".join(workings_pieces(result))


def workings_pieces(result: Result) -> list[bytes]:
    """The header, then the lines. The programs that have calculations share a column for each step's name."""
    programs = [program for code, program in PROGRAMS.items() if result.workings.get(code)]
    names = list(dict.fromkeys(step.name for program in programs for step in program.steps))
    lines = [csv_bytes([*_WHEN, "qse", "resource", "program", "standing", *names, "amount", "why_zero"], ())]
    for program in programs:
        columns = partial(_workings_columns, program, names)
        lines += csv_lines(result.workings[program.code], columns)
    return lines


def _workings_columns(program: Program, names: Sequence[str], batch: list[Working]) -> list[Cells]:
    fields = ("interval", "cents", "qse", "resource", "why_zero", *(step.field for step in program.steps))
    intervals, cents, *others = zip(*map(attrgetter(*fields), batch), strict=True)
    qses, resources, reasons, *steps = shown(others)
    by_name = {step.name: cells for step, cells in zip(program.steps, steps, strict=True)}
    return [
        map(when_cells, intervals, repeat(program.hourly)),
        *(qses, resources, program.code, csv_cell(program.status)),
        *(by_name.get(name, "") for name in names),
        *(map(cents_text, cents), reasons),
    ]
