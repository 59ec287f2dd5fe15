import tempfile
from argparse import Namespace
from collections.abc import Collection
from pathlib import Path

from makewhole.commands import write_files
from makewhole.commands.on_case import add_arguments, calculate
from makewhole.runtime.startup import start_sample_site
from settlement.rules.case import Case
from settlement.rules.engine import settle
from settlement.rules.faults import BadInput, Fault, Findings
from settlement.rules.results import Result
from settlement.rules.rows import ProgramCode

__all__ = ["add_arguments", "case_to_rehearse", "run"]


def run(arguments: Namespace) -> int:
    case = case_to_rehearse(arguments.case)
    with tempfile.TemporaryDirectory(prefix="makewhole-rehearsal-") as scratch:
        start_sample_site(Path(scratch))
        # Models can be imported only once Django is up.
        from makewhole.demo.rehearsal.outcome import files_of, summary_of
        from makewhole.demo.rehearsal.steps import Rehearsal

        rehearsal = Rehearsal(case)
        played = rehearsal.play() if case.claims else None
        files = dict(files_of(played, rehearsal.cast))
        write_files(arguments.out, files.items())
        _remove_earlier_documents(arguments.out, files.keys())
        print(summary_of(played), f"Wrote the results to {arguments.out}", sep="\n")
    return 0


def case_to_rehearse(path: Path) -> Case:
    return calculate(path, _checked)[0]


def _remove_earlier_documents(folder: Path, written: Collection[str]) -> None:
    """An earlier rehearsal's notice or invoices would be taken for this one's."""
    for path in [*folder.glob("notice.pdf"), *folder.glob(f"invoices/MW-{'[0-9]' * 6}.pdf")]:
        if path.is_file() and path.relative_to(folder).as_posix() not in written:
            path.unlink()


def _checked(case: Case) -> Result:
    """Tells every fault at once, before any of the slow work."""
    findings = Findings()
    for claim in (claim for claim in case.claims if claim.program != ProgramCode.OPL):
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
        result = settle(case)
    except BadInput as bad:
        raise BadInput((*findings.faults, *bad.faults), bad.warnings) from None
    findings.raise_if_faulty()
    return result
