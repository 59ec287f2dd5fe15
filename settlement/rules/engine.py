"""The way into the rules, and the register of programmes."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import chain

from settlement.rules import exceptional_fuel, operating_loss, replacement_reserve
from settlement.rules.case import Case
from settlement.rules.claims import repeated_claims
from settlement.rules.decisions import impossible_values, overlapping_decisions
from settlement.rules.faults import Findings
from settlement.rules.fuel import spread_conflicts
from settlement.rules.ignored import ignored_in_case
from settlement.rules.intervals import Window, operating_day
from settlement.rules.payment_workings import Payment
from settlement.rules.payments import pay_claims
from settlement.rules.periods import check_periods
from settlement.rules.results import Programme, Result

PROGRAMMES = {
    programme.code: programme
    for programme in (operating_loss.PROGRAMME, exceptional_fuel.PROGRAMME, replacement_reserve.PROGRAMME)
}

CHARGE_TYPES = {code: name for each in PROGRAMMES.values() for code, name in each.charge_types.items()}


def settle(
    case: Case, programmes: Iterable[Programme] = PROGRAMMES.values(), *, within: Window | None = None
) -> Result:
    """Every payment and charge, with workings. Raises `BadInput` with all that is wrong.

    With `within`, only the claims of its days are paid.
    """
    findings = _checked(case)
    case = _claiming(case, within)
    outcomes = {programme.code: programme.settle(case, findings) for programme in programmes}
    findings.raise_if_faulty()
    return Result(
        amounts=sorted(each for outcome in outcomes.values() for each in outcome.amounts if each.cents),
        workings={code: outcome.workings for code, outcome in outcomes.items() if outcome.workings},
        warnings=findings.warnings,
        charges=[each for outcome in outcomes.values() for each in outcome.charges],
    )


def estimate(case: Case, *, within: Window | None = None) -> list[Payment]:
    """The operating-loss payments alone, which need nobody else's load or capacity."""
    findings = _checked(case)
    payments = pay_claims(_claiming(case, within), findings)
    findings.raise_if_faulty()
    return payments


def _claiming(case: Case, within: Window | None) -> Case:
    if within is None:
        return case
    return replace(
        case, claims=[row for row in case.claims if within.overlap(operating_day(row.operating_day))]
    )


def _checked(case: Case) -> Findings:
    findings = Findings()
    check_periods(case.periods, findings)
    for fault in chain(
        repeated_claims(case.claims),
        spread_conflicts(case.fuel),
        impossible_values(case.decisions),
        overlapping_decisions(case.decisions),
    ):
        findings.fault(fault)
    findings.warn_all(ignored_in_case(case))
    return findings
