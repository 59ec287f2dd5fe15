"""The operating-loss program: its payments and the charges that fund them. Protocols 6.8."""

from collections.abc import Iterable
from dataclasses import replace

from settlement.rules.case import Case
from settlement.rules.charges import charge_for
from settlement.rules.claims import CLAIM_TABLES
from settlement.rules.faults import Findings
from settlement.rules.payment_calculation import STEPS, Payment
from settlement.rules.payments import pay_claims
from settlement.rules.results import Amount, Outcome, Program, charge_amounts

OPLPAMT, LCAPCSAMT, LALCAPAMT = "OPLPAMT", "LCAPCSAMT", "LALCAPAMT"


def payment_amounts(payments: Iterable[Payment]) -> list[Amount]:
    return [Amount(each.interval, each.qse, each.resource, OPLPAMT, each.cents) for each in payments]


def _pay(case: Case, findings: Findings) -> Outcome:
    payments = pay_claims(case, findings)
    return Outcome(payment_amounts(payments), payments)


def _settle(case: Case, findings: Findings) -> Outcome:
    payments = pay_claims(case, findings)
    amounts = payment_amounts(payments)
    charged = list(charge_for(case, payments, findings))
    for charges in charged:
        amounts += charge_amounts(charges.interval, LCAPCSAMT, charges.short.lcapcsamt)
        amounts += charge_amounts(charges.interval, LALCAPAMT, charges.lalcapamt)
    return Outcome(amounts, payments, charged)


PROGRAM = Program(
    code="OPL",
    name="Operating losses",
    status="In force (NPRR1086 and NPRR1216)",
    charge_types={
        OPLPAMT: "Operating-loss payment",
        LCAPCSAMT: "Capacity-short charge",
        LALCAPAMT: "Uplift by load share",
    },
    steps=STEPS,
    settle=_settle,
    tables=(*CLAIM_TABLES, "periods", "load", "cop", "positions"),
    by_day=True,
)
PAYMENTS = replace(
    PROGRAM,
    charge_types={OPLPAMT: PROGRAM.charge_types[OPLPAMT]},
    settle=_pay,
    tables=(*CLAIM_TABLES, "periods"),
)
