"""One case's operating losses under each rule set, and who pays more or less."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from operator import attrgetter
from typing import NamedTuple

from settlement.rules.case import Case
from settlement.rules.claims import claims_under
from settlement.rules.engine import estimate, settle
from settlement.rules.faults import BadInput, Fault
from settlement.rules.grouping import grouped
from settlement.rules.money import Cents
from settlement.rules.operating_loss import OPLPAMT, PROGRAM, payment_amounts
from settlement.rules.results import totals
from settlement.rules.rows import ClaimRow, PeriodKind, ProgramCode, RuleSet

NET = "net"


class Line(NamedTuple):
    """Positive is owed to ERCOT. None could not be calculated, and the notes say why."""

    qse: str
    charge_type: str
    nprr1086: Cents | None
    nprr1216: Cents | None

    @property
    def difference(self) -> Cents | None:
        """How much more the QSE pays, or less it is paid, under nprr1216."""
        if self.nprr1086 is None or self.nprr1216 is None:
            return None
        return self.nprr1216 - self.nprr1086


@dataclass(frozen=True)
class Comparison:
    lines: Sequence[Line]  # by QSE and charge type
    net: Sequence[Line]  # by QSE
    notes: Sequence[str]  # what was changed or left out to make the case fit both rule sets
    warnings: Sequence[Fault]


class _Side(NamedTuple):
    """As much as one rule set could settle."""

    totals: Mapping[tuple[str, str], Cents]
    known: frozenset[str]  # charge types
    warnings: Sequence[Fault]
    faults: Sequence[Fault] = ()

    def amount(self, qse: str, charge_type: str) -> Cents | None:
        return self.totals.get((qse, charge_type), 0) if charge_type in self.known else None

    def net(self, amounts: Iterable[Cents | None]) -> Cents | None:
        return None if self.faults else sum(filter(None, amounts))


def compare(case: Case) -> Comparison:
    """Raises `BadInput` only where there is no OPL claim, or neither rule set can settle the case."""
    if not claims_under(case, ProgramCode.OPL):
        message = "no operating-loss (OPL) claim, and the two rule sets differ in nothing else"
        raise BadInput([Fault(message, file="claims")])
    old, new = (_settle_side(under(case, rules)) for rules in (RuleSet.NPRR1086, RuleSet.NPRR1216))
    warnings = tuple(dict.fromkeys((*old.warnings, *new.warnings)))
    if old.faults and new.faults:
        raise BadInput(dict.fromkeys((*old.faults, *new.faults)), warnings)
    lines = [Line(*key, old.amount(*key), new.amount(*key)) for key in sorted({*old.totals, *new.totals})]
    net = [
        Line(qse, NET, old.net(line.nprr1086 for line in own), new.net(line.nprr1216 for line in own))
        for qse, own in grouped(lines, attrgetter("qse")).items()
    ]
    notes = [*_gaps(RuleSet.NPRR1086, old), *_gaps(RuleSet.NPRR1216, new), *_changes(case)]
    if not case.positions and not old.faults:
        notes.append("The case has no positions, so under nprr1086 no QSE is credited with any purchase.")
    return Comparison(lines, net, notes, warnings)


def under(case: Case, rules: RuleSet) -> Case:
    """The case as one rule set sees it. nprr1086 knows no ECAP, and no figure of a generator's own."""
    periods = [period._replace(rules=rules) for period in case.periods]
    if rules == RuleSet.NPRR1216:
        return replace(case, periods=periods)
    return replace(
        case,
        periods=[period._replace(kind=PeriodKind.LCAP) for period in periods],
        claims=[
            claim._replace(om_rate=None, heat_rate=None) if _is_generators(case, claim) else claim
            for claim in case.claims
        ],
    )


def _is_generators(case: Case, claim: ClaimRow) -> bool:
    if claim.program != ProgramCode.OPL:
        return False
    resource = case.resource(claim.resource, claim.operating_day)
    return resource is not None and not resource.is_storage


def _settle_side(case: Case) -> _Side:
    try:
        result = settle(case, [PROGRAM])
    except BadInput as bad:
        try:
            payments = totals(each for each in payment_amounts(estimate(case)) if each.cents)
        except BadInput:
            return _Side({}, frozenset(), bad.warnings, bad.faults)
        return _Side(payments, frozenset({OPLPAMT}), bad.warnings, bad.faults)
    return _Side(totals(result.amounts), frozenset(PROGRAM.charge_types), result.warnings)


def _gaps(rules: RuleSet, side: _Side) -> Iterator[str]:
    what = "The charges" if side.known else "The payments and charges"
    for fault in side.faults:
        needs = " without the Current Operating Plans" if fault.file == "cop" else ""
        yield f"{what} under {rules} cannot be worked out{needs}, and are left blank. [{fault}]"


def _changes(case: Case) -> Iterator[str]:
    if any(period.kind == PeriodKind.ECAP for period in case.periods):
        yield "nprr1086 has no ECAP, so under it each ECAP period is settled as an LCAP period."
    generators = [claim for claim in case.claims if _is_generators(case, claim)]
    for name, what in (("om_rate", "O&M rate"), ("heat_rate", "heat rate")):
        if having := sorted({claim.resource for claim in generators if getattr(claim, name) is not None}):
            yield (
                f"nprr1086 allows a Generation Resource no {what} of its own, so the {name} of "
                f"{', '.join(having)} counts only under nprr1216."
            )
    if case.reserve or any(claim.program != ProgramCode.OPL for claim in case.claims):
        yield "Only operating losses are compared: the other programs are the same under both rule sets."
