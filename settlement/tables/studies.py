"""The files that the cap watch and the comparison give, by name."""

from settlement.rules.cap_watch import CapWatch
from settlement.rules.comparison import Comparison
from settlement.rules.intervals import time_text
from settlement.rules.money import Cents, cents_text, fixed_text
from settlement.tables.writing import csv_bytes


def cap_watch_files(watch: CapWatch) -> dict[str, bytes]:
    margins = (
        (each.day, fixed_text(each.daily, 2), fixed_text(each.cumulative, 2)) for each in watch.margins
    )
    periods = ((each.kind, *(time_text(end, offset=True) for end in each.window)) for each in watch.periods)
    return {
        "pnm.csv": csv_bytes(("operating_day", "daily", "cumulative"), margins),
        "periods.csv": csv_bytes(("kind", "start", "end"), periods),
    }


def comparison_files(comparison: Comparison) -> dict[str, bytes]:
    lines = (
        (line.qse, line.charge_type, *map(_known, (line.nprr1086, line.nprr1216, line.difference)))
        for line in comparison.lines
    )
    return {
        "comparison.csv": csv_bytes(("qse", "charge_type", "nprr1086", "nprr1216", "difference"), lines),
        "notes.txt": "".join(f"{note}\n" for note in comparison.notes).encode(),
    }


def _known(cents: Cents | None) -> str:
    return "" if cents is None else cents_text(cents)
