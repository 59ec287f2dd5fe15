"""What a program gives back, and how it describes itself."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import NamedTuple, Protocol, TypeAlias

from settlement.rules.case import Case
from settlement.rules.charge_calculation import Charges
from settlement.rules.faults import Fault, Findings
from settlement.rules.intervals import Interval
from settlement.rules.money import Cents
from settlement.rules.rows import ProgramCode

Totals: TypeAlias = dict[tuple[str, str], Cents]  # by QSE and charge type, in that order


class Amount(NamedTuple):
    """Negative is paid by ERCOT, positive is owed to it. `resource` is blank on a charge."""

    interval: Interval
    qse: str
    resource: str
    charge_type: str
    cents: Cents
    hourly: bool = False


def charge_amounts(interval: Interval, charge_type: str, by_qse: Mapping[str, Cents]) -> list[Amount]:
    return [Amount(interval, qse, "", charge_type, cents) for qse, cents in by_qse.items() if cents]


class Step(NamedTuple):
    """One input or result in a program's calculations: the field that holds it, and how to show it."""

    field: str
    name: str
    meaning: str
    unit: str = ""


class Working(Protocol):
    """What every program's row of calculations has, beside the fields that its steps name."""

    @property
    def interval(self) -> Interval: ...
    @property
    def qse(self) -> str: ...
    @property
    def resource(self) -> str: ...
    @property
    def cents(self) -> Cents: ...
    @property
    def why_zero(self) -> str: ...


class Outcome(NamedTuple):
    amounts: Sequence[Amount]
    workings: Sequence[Working]
    charges: Sequence[Charges] = ()


@dataclass(frozen=True)
class Program:
    code: str
    name: str
    status: str  # whether it is in force, in words for a reader
    charge_types: Mapping[str, str]
    steps: Sequence[Step]
    settle: Callable[[Case, Findings], Outcome] = field(repr=False)
    hourly: bool = False  # its amounts and calculations are for whole hours
    tables: Sequence[str] = tuple(table.name for table in fields(Case))  # it is given these and no others
    by_day: bool = False  # each claimed day can be settled alone, with the same amounts and warnings

    def has_work(self, case: Case) -> bool:
        """A program with claims settles only those. Any other may charge for any row of its tables."""
        if self.code in tuple(ProgramCode):
            return any(claim.program == self.code for claim in case.claims)
        return any(getattr(case, name) for name in self.tables)


@dataclass(frozen=True)
class Result:
    amounts: Sequence[Amount]  # sorted, and none of them zero
    workings: Mapping[str, Sequence[Working]]  # by program code
    warnings: Sequence[Fault]
    charges: Sequence[Charges] = ()  # the calculations of the operating-loss charges, by interval


def totals(amounts: Iterable[Amount]) -> Totals:
    sums: Totals = defaultdict(int)
    for amount in amounts:
        sums[amount.qse, amount.charge_type] += amount.cents
    return dict(sorted(sums.items()))


def by_charge_type(by_qse: Totals) -> Counter[str]:
    sums: Counter[str] = Counter()
    for (_, charge_type), cents in by_qse.items():
        sums[charge_type] += cents
    return sums
