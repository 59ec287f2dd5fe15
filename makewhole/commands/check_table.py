import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from makewhole.commands import report_warnings
from makewhole.runtime.collector import collector_paused
from settlement.rules.case import Case
from settlement.tables import TABLES, read_table, table_csv
from settlement.tables.catalog.desk import DESK_TABLES
from settlement.tables.catalog.market import STAND_IN
from settlement.tables.files.sheet import Stream

KNOWN = TABLES | DESK_TABLES | {STAND_IN.name: STAND_IN}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("table", metavar="TABLE", type=str.lower, choices=KNOWN, help=", ".join(KNOWN))
    parser.add_argument("file", metavar="FILE", type=Path, help="a CSV, TSV, .xlsx, JSON or zip file")
    parser.add_argument(
        "more", metavar="FILE", type=Path, nargs="*", default=[], help="more files of the same table"
    )
    parser.add_argument(
        "--resources", metavar="FILE", type=Path, help="the Resources to keep from ERCOT's 60-day files"
    )


@collector_paused()
def run(arguments: Namespace) -> int:
    table = KNOWN[arguments.table]
    registers = None
    if arguments.resources:
        registers = Case(
            resources=read_table(TABLES["resources"], [Stream.from_path(arguments.resources)]).rows
        )
    files = [Stream.from_path(path) for path in (arguments.file, *arguments.more)]
    reading = read_table(table, files, registers=registers)
    report_warnings(reading.warnings)
    sys.stdout.buffer.write(table_csv(table, reading.rows))
    return 0
