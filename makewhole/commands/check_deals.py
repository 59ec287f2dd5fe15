import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from disputes.deals.indexes import GasPrices
from disputes.deals.low_prices import low_prices
from disputes.deals.plants import Burn, Plants
from disputes.uploads.books.desk import Desk
from disputes.uploads.books.finding import sheets_in
from disputes.uploads.books.questions import Question, Topic
from disputes.uploads.books.reading import read_book
from disputes.uploads.books.results import BookReading
from makewhole.commands import report_warnings
from makewhole.runtime.collector import collector_paused
from settlement.rules.case import Case
from settlement.rules.faults import BadInput, Fault, Findings
from settlement.tables import TABLES, Source, Table, read_table, table_csv
from settlement.tables.catalog.desk import GAS_PRICES, PLANTS

_CLOSED = (Topic.SHEET, Topic.MEASURE, Topic.VALUE, Topic.ROW)  # whose few choices are worth printing
_TABLES: dict[str, tuple[Table[Any], str]] = {
    "resources": (TABLES["resources"], "the QSE's Resources"),
    "plants": (PLANTS, "the Resources that each plant or meter feeds"),
    "gas_prices": (GAS_PRICES, "the price of each index on each Gas Day"),
    "costs": (TABLES["costs"], "heat rates, for a plant that shares by metered burn"),
    "generation": (TABLES["generation"], "meter data, for a plant that shares by metered burn"),
}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("book", metavar="BOOK", type=Path, help="a CSV, TSV, .xlsx, JSON or zip file")
    for name, (_, about) in _TABLES.items():
        flag = f"--{name.replace('_', '-')}"
        parser.add_argument(flag, metavar="FILE", type=Path, required=name == "resources", help=about)


@collector_paused()
def run(arguments: Namespace) -> int:
    findings = Findings()
    rows: dict[str, list[Any]] = {}
    for name, (table, _) in _TABLES.items():
        registers = Case(resources=rows.get("resources", ()), costs=rows.get("costs", ()))
        rows[name] = _rows(table, getattr(arguments, name), registers, findings)
    sheets = sheets_in([Source.from_path(arguments.book)], findings)
    fuels = {each.resource: each.fuel for each in rows["resources"]}
    for code in sorted({each.resource for each in rows["plants"]} - fuels.keys()) if fuels else ():
        findings.fault(Fault("no resources row defines this", str(arguments.plants), None, "resource", code))
    findings.raise_if_faulty()
    burn = Burn(Case(generation=rows["generation"], costs=rows["costs"]))
    desk = Desk(fuels, Plants(rows["plants"]), GasPrices(rows["gas_prices"]), burn)
    reading = read_book(sheets, desk, {})
    _explain(reading)
    warnings = [*findings.warnings, *reading.warnings]
    if problems := [*reading.faults, *map(_with_choices, reading.questions)] or [
        *_located(reading, _oversold(reading))
    ]:
        raise BadInput(problems, warnings)
    prices = GasPrices([*rows["gas_prices"], *reading.gas_prices])
    report_warnings([*warnings, *_located(reading, low_prices(reading.deals, {}, prices))])
    fuel = [row for terms in reading.netted.deals for row in terms.fuel_rows()]
    sys.stdout.buffer.write(table_csv(TABLES["fuel"], fuel))
    return 0


def _rows(table: Table[Any], path: Path | None, registers: Case, findings: Findings) -> list[Any]:
    try:
        reading = read_table(table, [Source.from_path(path)], registers=registers) if path else None
    except BadInput as bad:
        for fault in bad.faults:
            findings.fault(fault)
        return []
    findings.warn_all(reading.warnings if reading else ())
    return reading.rows if reading else []


def _explain(reading: BookReading) -> None:
    left_out = (f"{row.file}, row {row.number} is left out: {row.left_out}" for row in reading.left_out)
    for line in (*reading.meanings, *left_out, *reading.proofs):
        print(line, file=sys.stderr)


def _with_choices(question: Question) -> Fault:
    choices = "; ".join(question.choices.values()) if question.topic in _CLOSED else ""
    return replace(question.fault, message=f"{question.text} [{choices}]" if choices else question.text)


def _oversold(reading: BookReading) -> list[Fault]:
    message = "its shares are more than was bought"
    overshared = [
        Fault(message, each.place, column="quantity") for each in reading.deals if each.shared > each.quantity
    ]
    return overshared or reading.netted.faults


def _located(reading: BookReading, faults: Iterable[Fault]) -> Iterable[Fault]:
    for fault in faults:
        file, row = reading.origins[fault.file, ""]
        yield replace(fault, message=f"{fault.file}: {fault.message}", file=file, row=row, column="")
