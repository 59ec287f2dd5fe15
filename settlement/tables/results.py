"""The files that a settlement gives: amounts, totals and workings."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from operator import attrgetter
from typing import Any

from settlement.rules.engine import PROGRAMMES
from settlement.rules.intervals import Interval
from settlement.rules.money import Exact, cents_text, decimal_text
from settlement.rules.results import Amount, Result, Working, totals
from settlement.tables.fields import INTERVAL, flag_text
from settlement.tables.formulas import unguarded
from settlement.tables.memo import Memo, collector_paused
from settlement.tables.writing import csv_by_column, csv_bytes, csv_cell

__all__ = ["amounts_csv", "csv_bytes", "read_amounts", "totals_csv", "workings_csv"]

_WHEN = [column.name for column in INTERVAL.columns]
_PLACES = 6


def amounts_csv(amounts: Iterable[Amount]) -> bytes:
    when, words = Memo(_when), Memo(csv_cell)

    def columns(batch: list[Amount]) -> list[Iterable[str]]:
        intervals, qses, resources, charge_types, cents, hourly = zip(*batch, strict=True)
        codes = map(words.each, (qses, resources, charge_types))
        return [when.each(zip(intervals, hourly, strict=True)), *codes, map(cents_text, cents)]

    with collector_paused():
        in_order = sorted(filter(attrgetter("cents"), amounts))
        return csv_by_column([*_WHEN, "qse", "resource", "charge_type", "amount"], in_order, columns)


def _when(key: tuple[Interval, bool]) -> str:
    interval, hourly = key
    day, hour_ending, quarter, repeated = INTERVAL.cells(interval)
    return f"{day},{hour_ending},{'' if hourly else quarter},{repeated}"


def read_amounts(data: bytes) -> list[Amount]:
    """Reads back what `amounts_csv` wrote. It is not for users' files."""
    words = Memo(unguarded)
    intervals: Memo[tuple[str, ...], Interval] = Memo(lambda texts: INTERVAL.read(texts)[0])
    with collector_paused():
        return [
            Amount(
                intervals[day, hour_ending, quarter or "1", repeated],
                words[qse],
                words[resource],
                words[charge_type],
                int(amount.replace(".", "")),
                not quarter,
            )
            for day, hour_ending, quarter, repeated, qse, resource, charge_type, amount in islice(
                csv.reader(io.TextIOWrapper(io.BytesIO(data), "utf-8", newline="")), 1, None
            )
        ]


def totals_csv(amounts: Iterable[Amount]) -> bytes:
    rows = ((qse, charge_type, cents_text(cents)) for (qse, charge_type), cents in totals(amounts).items())
    return csv_bytes(("qse", "charge_type", "amount"), rows)


def workings_csv(result: Result) -> bytes:
    """A column for each step of the programmes that the case claims under."""
    steps = {code: PROGRAMMES[code].steps for code in PROGRAMMES if result.workings.get(code)}
    names = list(dict.fromkeys(step.name for each in steps.values() for step in each))
    header = [*_WHEN, "qse", "resource", "program", "standing", *names, "amount", "why_zero"]
    parts = [csv_bytes(header, ())]
    with collector_paused():
        for code, own in steps.items():
            paths = {step.name: step.field for step in own}
            parts.append(_workings(code, result.workings[code], [paths.get(name) for name in names]))
    return b"".join(parts)


def _workings(code: str, workings: Sequence[Working], paths: Sequence[str | None]) -> bytes:
    programme = PROGRAMMES[code]
    when: Memo[Interval, str] = Memo(lambda interval: _when((interval, programme.hourly)))

    def columns(batch: list[Working]) -> Iterator[Iterable[str]]:
        def shown(path: str) -> Iterable[str]:
            return map(_shown, map(attrgetter(path), batch))

        yield when.each(map(attrgetter("interval"), batch))
        yield from (shown("qse"), shown("resource"), [code] * len(batch))
        yield [csv_cell(programme.standing)] * len(batch)
        yield from (shown(path) if path else [""] * len(batch) for path in paths)
        yield from (map(cents_text, map(attrgetter("cents"), batch)), shown("why_zero"))

    return csv_by_column((), workings, columns)[1:]


def _shown(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return flag_text(value)
    return decimal_text(value, _PLACES) if isinstance(value, Exact) else csv_cell(str(value))
