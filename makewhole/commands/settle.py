from argparse import Namespace
from collections import Counter
from collections.abc import Iterator

from makewhole.commands import write_files
from makewhole.commands.on_case import add_arguments, size_text, work_out
from settlement.rules.case import Case
from settlement.rules.engine import PROGRAMMES, settle
from settlement.rules.results import Result, totals
from settlement.tables.memo import collector_paused
from settlement.tables.results import amounts_csv, totals_csv, workings_csv

__all__ = ["add_arguments", "run"]


@collector_paused()
def run(arguments: Namespace) -> int:
    case, result = work_out(arguments.case, settle)
    write_files(arguments.out, _files(result))
    print(*_summary(case, result), sep="\n")
    print(f"Wrote amounts.csv, totals.csv and workings.csv to {arguments.out}")
    return 0


def _files(result: Result) -> Iterator[tuple[str, bytes]]:
    yield "amounts.csv", amounts_csv(result.amounts)
    yield "totals.csv", totals_csv(result.amounts)
    yield "workings.csv", workings_csv(result)


def _summary(case: Case, result: Result) -> Iterator[str]:
    yield f"Claims: {len(case.claims):,}. Amounts: {len(result.amounts):,}."
    sums: Counter[str] = Counter()
    for (_, charge_type), cents in totals(result.amounts).items():
        sums[charge_type] += cents
    for programme in (PROGRAMMES[code] for code in result.workings):
        yield f"{programme.name}. {programme.standing}."
        for charge_type, name in programme.charge_types.items():
            if charge_type in sums:
                way = "paid by ERCOT" if sums[charge_type] < 0 else "owed to ERCOT"
                yield f"  {f'{name} ({charge_type})':<44}{size_text(sums[charge_type]):>20} {way}"
