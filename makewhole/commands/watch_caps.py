from argparse import Namespace
from collections.abc import Iterator

from makewhole.commands import write_files
from makewhole.commands.on_case import add_arguments, calculate, size_text
from makewhole.runtime.collector import collector_paused
from settlement.rules.cap_watch import HUB_AVERAGE, STAND_IN, TABLES, CapWatch, watch_caps
from settlement.rules.money import Exact, round_cents
from settlement.rules.periods import NPRR1216_BEGAN
from settlement.tables.studies import cap_watch_files

__all__ = ["add_arguments", "run"]


@collector_paused()
def run(arguments: Namespace) -> int:
    _, watch = calculate(arguments.case, watch_caps, only=TABLES)
    write_files(arguments.out, cap_watch_files(watch).items())
    print(*_summary(watch), sep="\n")
    print(f"Wrote pnm.csv and periods.csv to {arguments.out}")
    return 0


def _summary(watch: CapWatch) -> Iterator[str]:
    crossed = {margin.day.year: margin.day for margin in watch.crossings}
    for year, last in {margin.day.year: margin for margin in watch.margins}.items():
        verdict = f"crossed on {crossed[year]}" if year in crossed else "not crossed"
        yield (
            f"Peaker Net Margin through {last.day}: {_per_mw(last.cumulative)}. "
            f"The threshold of {_per_mw(last.threshold)} was {verdict}."
        )
    if watch.stand_in_days:
        yield f"On {watch.stand_in_days:,} of its days the margin rests on {STAND_IN}."
    caveat = ", standing in for system lambda" if watch.system_price == HUB_AVERAGE else ""
    yield f"The system price is {watch.system_price}{caveat}."
    if not watch.counts:
        yield f"No interval counts toward the emergency cap (ECAP), which began on {NPRR1216_BEGAN}."
    yield "Proposed periods, for ERCOT's staff to declare:" if watch.periods else "No period is proposed."
    for period in watch.periods:
        yield f"  {period.kind}  {period.window}"


def _per_mw(margin: Exact) -> str:
    return f"{size_text(round_cents(margin))}/MW"
