from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

from makewhole.commands import on_case, write_files
from makewhole.commands.day_by_day import Settled, settle_by_day
from makewhole.commands.on_case import calculate, size_text
from makewhole.runtime.collector import collector_paused
from settlement.rules.case import Case
from settlement.rules.engine import PAYMENT_TABLES, PAYMENTS_ONLY, PROGRAMS
from settlement.rules.load import suggesting
from settlement.rules.results import by_charge_type
from settlement.tables.results import totals_csv


def add_arguments(parser: ArgumentParser) -> None:
    on_case.add_arguments(parser)
    parser.add_argument(
        "--payments-only",
        action="store_true",
        help="charge nobody, so that the case needs no load, cop or positions",
    )


@collector_paused()
def run(arguments: Namespace) -> int:
    if arguments.payments_only:
        _, settled = calculate(arguments.case, _pay, only=PAYMENT_TABLES)
    else:
        _, settled = calculate(arguments.case, _pay_and_charge)
    files = {
        "amounts.csv": settled.amounts_csv,
        "totals.csv": [totals_csv(settled.totals)],
        "workings.csv": settled.workings_csv,
    }
    write_files(arguments.out, files.items())
    print(*_summary(settled), sep="\n")
    if arguments.payments_only:
        print("Payments only: nobody is charged.")
    print(f"Wrote amounts.csv, totals.csv and workings.csv to {arguments.out}")
    return 0


def _pay(case: Case) -> Settled:
    return settle_by_day(case, PAYMENTS_ONLY)


def _pay_and_charge(case: Case) -> Settled:
    with suggesting("add --payments-only", case):
        return settle_by_day(case)


def _summary(settled: Settled) -> Iterator[str]:
    yield f"Claims: {settled.claims:,}. Amounts: {settled.amounts:,}."
    sums = by_charge_type(settled.totals)
    for program in (PROGRAMS[code] for code in settled.programs):
        yield f"{program.name}. {program.status}."
        for charge_type, name in program.charge_types.items():
            if charge_type in sums:
                way = "paid by ERCOT" if sums[charge_type] < 0 else "owed to ERCOT"
                yield f"  {f'{name} ({charge_type})':<44}{size_text(sums[charge_type]):>20} {way}"
