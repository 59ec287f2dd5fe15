"""A result cut into lines, so that a page reads only the line that it shows."""

import csv
import io
import zlib
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from market.models import StudyLine
from settlement.rules.engine import PROGRAMS
from settlement.rules.faults import BadInput, Fault
from settlement.rules.grouping import grouped
from settlement.rules.intervals import Interval, day_of
from settlement.rules.results import Amount, Result, Working
from settlement.tables.fields import INTERVAL
from settlement.tables.formulas import unguarded
from settlement.tables.results import workings_csv

LARGEST_BIG_INTEGER = 2**63 - 1


class Worked(NamedTuple):
    """A row of workings.csv."""

    interval: Interval
    cents: int
    cells: dict[str, str]


def lines_of(result: Result) -> Iterator[StudyLine]:
    """A claim that comes to nothing has a line too, since its calculations say why."""
    amounts = grouped(result.amounts, lambda each: (_PROGRAM_OF[each.charge_type], *_place(each)))
    workings = {
        (code, *place): some
        for code, rows in result.workings.items()
        for place, some in grouped(rows, _place).items()
    }
    for key in sorted(amounts.keys() | workings.keys(), key=lambda key: (key[0], not key[3], key)):
        program, day, qse, resource = key
        own = amounts.get(key, [])
        if abs(cents := sum(each.cents for each in own)) > LARGEST_BIG_INTEGER:
            raise BadInput(
                [Fault(f"the amounts of {qse} on {day} are too large to be real; check the units")]
            )
        steps = workings_csv(Result((), {program: workings.get(key, ())}, ()))
        yield StudyLine(
            program=program,
            day=day,
            qse=qse,
            resource=resource,
            cents=cents,
            amounts=[(each.interval, each.charge_type, each.cents) for each in own],
            workings=zlib.compress(steps, 1),
        )


def workings_of(line: StudyLine) -> list[Worked]:
    worked = []
    for row in csv.DictReader(io.StringIO(zlib.decompress(line.workings).decode(), newline="")):
        when = [row["operating_day"], row["hour_ending"], row["interval"] or "1", row["repeated_hour"]]
        cells = {name: unguarded(text) for name, text in row.items()}
        worked.append(Worked(INTERVAL.read(when)[0], int(row["amount"].replace(".", "")), cells))
    return worked


def _place(row: Amount | Working) -> tuple[date, str, str]:
    return day_of(row.interval), row.qse, row.resource


_PROGRAM_OF = {charge_type: code for code, each in PROGRAMS.items() for charge_type in each.charge_types}
