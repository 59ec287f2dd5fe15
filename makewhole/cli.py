"""The command line. A command's module is loaded only when it runs, so most start without Django."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from accounts.errors import Refused
from makewhole import __version__
from makewhole.commands import report_warnings
from settlement.rules.faults import BadInput

# Each is a module of `makewhole.commands` with `add_arguments(parser)` and `run(arguments) -> int`.
COMMANDS = {
    "demo": "Serve the application with a sample market, on this machine alone",
    "settle": "Settle a case: write its amounts, totals and calculations",
    "compare": "Settle a case under nprr1086 and nprr1216, and show who pays more or less",
    "watch_caps": "Follow the Peaker Net Margin and the hours at the high cap, and propose periods",
    "check_table": "Read a file as one table, and print it as a clean CSV",
    "check_deals": "Read a gas desk's book as the upload page would, and print the fuel that it comes to",
    "check_evidence": "Check a file of deals against suppliers' invoices and confirmations",
    "make_case": "Write an invented case of any size",
    "serve": "Run the application, and help to create its first administrator",
    "worker": "Do background jobs, beside a site that uses Redis",
    "scheduler": "Start scheduled work and send stalled jobs again, beside a site that uses Redis",
    "migrate": "Create the database's tables, or bring them up to this version",
    "create_administrator": "Create a site's first administrator",
    "backup": "Write a site's database and files to one zip, while it runs",
    "restore": "Put a backup into an empty site",
    "reset_password": "Print a link at which someone chooses a new password, when e-mail cannot reach them",
    "reset_two_step": "Reset someone's two-step sign-in, when no administrator can sign in to do it",
    "check": "Check the settings, and that the database, storage, broker and mail server answer",
    "rehearse": "Take a case through the whole application, from filing to invoices, in a scratch database",
    "verify": "Recompute every issued run, and check the invoices, the signatures and every stored file",
}

BAD_INPUT = 2
INTERRUPTED = 130
BROKEN_PIPE = 141


def main(words: Sequence[str] | None = None) -> int:
    words = sys.argv[1:] if words is None else words
    parser = argparse.ArgumentParser(
        prog="makewhole", description="Operating-loss claims in the ERCOT market, from fuel to invoice."
    )
    parser.add_argument("--version", action="version", version=f"makewhole {__version__}")
    choices = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        own = choices.add_parser(name, help=summary, description=f"{summary}.")
        if name in words[:1]:
            command = import_module(f"makewhole.commands.{name}")
            command.add_arguments(own)
    arguments = parser.parse_args(words or ["--help"])
    try:
        status: int = command.run(arguments)
        sys.stdout.flush()
    except BadInput as bad:
        print(bad, file=sys.stderr)
        report_warnings(bad.warnings)
        return BAD_INPUT
    except Refused as refusal:
        print(refusal, file=sys.stderr)
        return BAD_INPUT
    except BrokenPipeError:
        # Python flushes again as it exits, and would complain of the same pipe.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return BROKEN_PIPE
    except KeyboardInterrupt:
        return INTERRUPTED
    return status
