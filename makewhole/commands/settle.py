from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from makewhole.commands import report_warnings, write_files
from settlement.rules.case import Case
from settlement.rules.engine import CHARGE_TYPES, settle
from settlement.rules.faults import BadInput
from settlement.rules.results import Result, totals
from settlement.tables import load_case
from settlement.tables.memo import collector_paused
from settlement.tables.results import amounts_csv, totals_csv, workings_csv


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("case", metavar="CASE", type=Path, help="a folder of tables, or a zip of one")
    parser.add_argument("--out", metavar="DIR", type=Path, required=True, help="where to write the results")


@collector_paused()
def run(arguments: Namespace) -> int:
    case, warnings = load_case(arguments.case)
    try:
        result = settle(case)
    except BadInput as bad:
        # A misspelt file or column is often why something is missing.
        raise BadInput(bad.faults, (*warnings, *bad.warnings)) from None
    write_files(arguments.out, _files(result))
    report_warnings((*warnings, *result.warnings))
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
    for charge_type, name in CHARGE_TYPES.items():
        if charge_type in sums:
            whole, cents = divmod(abs(sums[charge_type]), 100)
            way = "paid by ERCOT" if sums[charge_type] < 0 else "owed to ERCOT"
            yield f"  {f'{name} ({charge_type})':<44}{f'${whole:,}.{cents:02}':>20} {way}"
