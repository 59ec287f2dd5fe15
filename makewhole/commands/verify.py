import os
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from django.conf import settings
from django.db import DatabaseError, connection
from platformdirs import user_data_path

from makewhole.startup import forget_real_services, start_django
from settlement.rules.faults import BadInput, Fault

FAULTY = 1
DATABASE_FILE = "makewhole.sqlite3"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--data-dir",
        metavar="DIR",
        type=Path,
        help="the site's data folder (default: the site that `serve` would use, or else the demo)",
    )


def run(arguments: Namespace) -> int:
    which = _start(arguments.data_dir)
    # Models can be imported only once Django is up.
    from invoicing.verification import Books

    where = f"{connection.display_name} database {connection.settings_dict['NAME']}"
    print(f"Checking {which} in {settings.DATA_DIR} ({where})", flush=True)
    try:
        books = Books()
    except DatabaseError as error:
        raise BadInput([Fault(f"Its database cannot be read: {error}")]) from None
    faults = 0
    for fault in books.faults():
        faults += 1
        print(fault, file=sys.stderr)
    runs, invoices, files = len(books.runs), len(books.numbers), len(books.documents)
    print(f"Issued runs: {runs:,}. Invoices: {invoices:,}. Files: {files:,}.")
    if faults:
        print(f"FAILED: {faults:,} fault{'s' * (faults > 1)}.")
        return FAULTY
    if runs:
        print("OK: each run recomputes to the cent and balances, with no number missing or file changed.")
    else:
        print("OK: no file has changed. Nothing has been issued, so there is no run to recompute.")
    return 0


def _start(given: Path | None) -> str:
    """Brings Django up on a site that exists already, and says which it is."""
    home, named = user_data_path("makewhole"), os.environ.get("MAKEWHOLE_DATA_DIR")
    has_server = bool(os.environ.get("DATABASE_URL"))
    has_site = given or named or has_server or (home / "site" / DATABASE_FILE).is_file()
    is_demo = not has_site and (home / "demo" / DATABASE_FILE).is_file()
    folder = given or Path(named or home / ("demo" if is_demo else "site"))
    has_own_database = (folder / DATABASE_FILE).is_file()
    if not has_own_database and (not has_server or (given and not given.is_dir())):
        cure = "Give --data-dir, set MAKEWHOLE_DATA_DIR or DATABASE_URL, or run the demo first."
        raise BadInput([Fault(f"there is no site here to check. {cure}", str(folder))])
    if has_own_database and (given or is_demo):
        forget_real_services()
    start_django(MAKEWHOLE_DATA_DIR=folder.resolve())
    return "the demo" if is_demo else "the site"
