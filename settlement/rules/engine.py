"""The way into the rules, and the register of programs."""

from collections.abc import Iterable
from itertools import chain

from settlement.rules import exceptional_fuel, operating_loss, replacement_reserve
from settlement.rules.case import Case
from settlement.rules.claims import repeated_claims
from settlement.rules.decisions import impossible_values, overlapping_decisions
from settlement.rules.faults import Findings
from settlement.rules.fuel import spread_conflicts
from settlement.rules.ignored import ignored_in_case
from settlement.rules.payment_calculation import Payment
from settlement.rules.payments import pay_claims
from settlement.rules.periods import check_periods
from settlement.rules.results import Program, Result

_ALL = (
    operating_loss.PROGRAM,
    exceptional_fuel.PROGRAM,
    replacement_reserve.PROGRAM,
)
PROGRAMS = {program.code: program for program in _ALL}
PAYMENTS_ONLY = (operating_loss.PAYMENTS, exceptional_fuel.PAYMENTS)  # nobody is charged
PAYMENT_TABLES = frozenset({"qses"}.union(*(each.tables for each in PAYMENTS_ONLY)))
CHARGE_TYPES = {code: name for each in PROGRAMS.values() for code, name in each.charge_types.items()}


def settle(case: Case, programs: Iterable[Program] = PROGRAMS.values()) -> Result:
    """Every payment and charge, with calculations. Raises `BadInput` with all that is wrong."""
    findings = checked(case)
    outcomes = {
        program.code: program.settle(case.only(program.tables), findings)
        for program in programs
        if program.has_work(case)
    }
    findings.raise_if_faulty()
    return Result(
        amounts=sorted(each for outcome in outcomes.values() for each in outcome.amounts if each.cents),
        workings={code: outcome.workings for code, outcome in outcomes.items() if outcome.workings},
        warnings=findings.warnings,
        charges=[each for outcome in outcomes.values() for each in outcome.charges],
    )


def estimate(case: Case) -> list[Payment]:
    """The operating-loss payments alone, which need nobody else's load or capacity."""
    findings = checked(case)
    payments = pay_claims(case, findings)
    findings.raise_if_faulty()
    return payments


def checked(case: Case) -> Findings:
    """What is wrong with the case as a whole, before any claim is calculated."""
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
