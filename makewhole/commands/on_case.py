"""What the commands that work on a case have in common."""

from argparse import ArgumentParser
from collections.abc import Callable, Collection, Sequence
from pathlib import Path
from typing import Protocol, TypeVar

from makewhole.commands import report_warnings
from settlement.rules.case import Case
from settlement.rules.faults import BadInput, Fault
from settlement.rules.money import Cents
from settlement.tables import load_case


class _Warned(Protocol):
    @property
    def warnings(self) -> Sequence[Fault]: ...


Answer = TypeVar("Answer", bound=_Warned)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("case", metavar="CASE", type=Path, help="a folder of tables, or a zip of one")
    parser.add_argument("--out", metavar="DIR", type=Path, required=True, help="where to write the results")


def calculate(
    where: Path, compute: Callable[[Case], Answer], *, only: Collection[str] | None = None
) -> tuple[Case, Answer]:
    case, warnings = load_case(where, only=only)
    try:
        answer = compute(case)
    except BadInput as bad:
        # A misspelled file or column is often why something is missing.
        raise BadInput(bad.faults, (*warnings, *bad.warnings)) from None
    report_warnings((*warnings, *answer.warnings))
    return case, answer


def size_text(cents: Cents) -> str:
    """`$1,234.50`, without its sign: the words beside it say who pays."""
    whole, part = divmod(abs(cents), 100)
    return f"${whole:,}.{part:02}"
