"""The way into the rules, and the register of programmes."""

from itertools import chain

from settlement.rules import operating_loss
from settlement.rules.case import Case
from settlement.rules.decisions import overlapping_decisions
from settlement.rules.faults import Fault, Findings
from settlement.rules.fuel import spread_conflicts
from settlement.rules.payment_workings import Payment
from settlement.rules.payments import pay_claims
from settlement.rules.periods import check_periods
from settlement.rules.results import Result
from settlement.rules.rows import Program

PROGRAMMES = {programme.code: programme for programme in (operating_loss.PROGRAMME,)}

CHARGE_TYPES = {code: name for each in PROGRAMMES.values() for code, name in each.charge_types.items()}


def settle(case: Case) -> Result:
    """Every payment and charge, with workings. Raises `BadInput` with all that is wrong."""
    findings = _checked(case)
    outcomes = {code: programme.settle(case, findings) for code, programme in PROGRAMMES.items()}
    findings.raise_if_faulty()
    return Result(
        amounts=sorted(each for outcome in outcomes.values() for each in outcome.amounts if each.cents),
        workings={code: outcome.workings for code, outcome in outcomes.items() if outcome.workings},
        warnings=findings.warnings,
    )


def estimate(case: Case) -> list[Payment]:
    """The operating-loss payments alone, which need nobody else's load or capacity."""
    findings = _checked(case)
    payments = pay_claims(case, findings)
    findings.raise_if_faulty()
    return payments


def _checked(case: Case) -> Findings:
    findings = Findings()
    check_periods(case.periods, findings)
    for fault in chain(spread_conflicts(case.fuel), overlapping_decisions(case.decisions)):
        findings.fault(fault)
    for program in sorted({claim.program for claim in case.claims} - {Program(code) for code in PROGRAMMES}):
        findings.fault(
            Fault("this programme cannot be settled", "claims", column="program", value=str(program))
        )
    return findings
