import tempfile
from argparse import Namespace
from pathlib import Path

from makewhole.commands import report_warnings, write_files
from makewhole.commands.settle import add_arguments
from makewhole.startup import start_sample_site
from settlement.rules.case import Case
from settlement.rules.engine import settle
from settlement.rules.faults import BadInput, Fault, Findings
from settlement.rules.rows import Program
from settlement.tables import load_case

__all__ = ["add_arguments", "run"]


def run(arguments: Namespace) -> int:
    case, warnings = load_case(arguments.case)
    report_warnings((*warnings, *_check(case)))
    with tempfile.TemporaryDirectory(prefix="makewhole-rehearsal-") as scratch:
        start_sample_site(Path(scratch))
        # Models can be imported only once Django is up.
        from makewhole.rehearsal.outcome import files_of, summary_of
        from makewhole.rehearsal.steps import Rehearsal

        rehearsal = Rehearsal(case)
        played = rehearsal.play()
        write_files(arguments.out, files_of(played, rehearsal.cast))
        print(summary_of(played), f"Wrote the results to {arguments.out}", sep="\n")
    return 0


def _check(case: Case) -> tuple[Fault, ...]:
    """Tells every fault at once, before any of the slow work. It gives the warnings."""
    findings = Findings()
    if not case.claims:
        findings.fault(Fault("there is no claim to rehearse", "claims"))
    for claim in (claim for claim in case.claims if claim.program != Program.OPL):
        message = "only OPL claims can be filed, so only they can be rehearsed; `settle` takes this case"
        findings.fault(Fault(message, "claims", column="program", value=str(claim.program)), "program")
    for row in (row for row in case.fuel if row.only_on):
        message = "only a run sets this, so it cannot be rehearsed; `settle` takes this case"
        findings.fault(Fault(message, "fuel", column="only_on", value=str(row.only_on)), "only_on")
    if case.reserve:
        findings.fault(
            Fault("Replacement Reserve has no disputes or invoices; `settle` takes this case", "reserve")
        )
    try:
        warnings = settle(case).warnings
    except BadInput as bad:
        raise BadInput((*findings.faults, *bad.faults), bad.warnings) from None
    findings.raise_if_faulty()
    return tuple(warnings)
