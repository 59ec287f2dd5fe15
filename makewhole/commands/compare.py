from argparse import Namespace
from collections.abc import Iterator

from makewhole.commands import write_files
from makewhole.commands.on_case import add_arguments, calculate, size_text
from makewhole.runtime.collector import collector_paused
from settlement.rules.comparison import Comparison, compare
from settlement.rules.money import Cents
from settlement.tables.studies import comparison_files

__all__ = ["add_arguments", "run"]

_QSES_SHOWN = 20


@collector_paused()
def run(arguments: Namespace) -> int:
    _, comparison = calculate(arguments.case, compare)
    write_files(arguments.out, comparison_files(comparison).items())
    print(*_summary(comparison), *comparison.notes, sep="\n")
    print(f"Wrote comparison.csv and notes.txt to {arguments.out}")
    return 0


def _summary(comparison: Comparison) -> Iterator[str]:
    if not comparison.net:
        yield "There are no amounts to compare."
        return
    by_change = sorted(comparison.net, key=lambda line: -abs(line.difference or 0))[:_QSES_SHOWN]
    width = max(len("QSE"), *(len(line.qse) for line in by_change))
    yield f"{'QSE':<{width}}{'nprr1086':>26}{'nprr1216':>26}{'Under nprr1216':>30}"
    for line in by_change:
        old, new = (
            _in_words(net, "pays {}", "is paid {}", "nothing") for net in (line.nprr1086, line.nprr1216)
        )
        change = _in_words(line.difference, "{} worse off", "{} better off", "no change")
        yield f"{line.qse:<{width}}{old:>26}{new:>26}{change:>30}"
    if others := len(comparison.net) - len(by_change):
        yield f"{others:,} more in the file."


def _in_words(cents: Cents | None, positive: str, negative: str, zero: str) -> str:
    if cents is None:
        return "not known"
    return (positive if cents > 0 else negative).format(size_text(cents)) if cents else zero
