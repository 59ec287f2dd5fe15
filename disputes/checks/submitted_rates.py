"""Rates that a QSE submits with a line, which need ERCOT's approval and so are never granted in bulk."""

from collections.abc import Iterator
from dataclasses import replace

from disputes.checks.line_under_check import LineUnderCheck
from disputes.models.checks import Check, Flag
from settlement.rules import engine
from settlement.rules.faults import BadInput
from settlement.rules.money import ZERO, Exact
from settlement.rules.parameters import parameter
from settlement.rules.payment_calculation import HeatRateSource
from settlement.rules.periods import rule_set
from settlement.rules.rows import RuleSet
from web import wording


def heat_rate_submitted(line: LineUnderCheck) -> Iterator[Flag]:
    claim = line.estimate.inputs.claim
    used = [each for each in line.payments if each.ahr]
    if claim.heat_rate is None or (used and all(each.ahr_source == HeatRateSource.DECISION for each in used)):
        return
    text = (
        f"It claims a heat rate of {wording.price(claim.heat_rate)} MMBtu/MWh. {_otherwise(line)} "
        "A reviewer checks that against its evidence, and approves it by granting the line."
    )
    yield line.flag(
        Check.HEAT_RATE_SUBMITTED, text, line.change_with(claims=[claim._replace(heat_rate=None)])
    )


def heat_rate_without_evidence(line: LineUnderCheck) -> Iterator[Flag]:
    """For a line whose dispute has no file of its own."""
    if (claim := line.estimate.inputs.claim).heat_rate is not None:
        cents = line.change_with(claims=[claim._replace(heat_rate=None)])
        yield line.flag(Check.NO_EVIDENCE, "No file on the dispute supports its heat rate.", cents)


def storage_ivc(line: LineUnderCheck) -> Iterator[Flag]:
    """An IVC no higher than STOM changes nothing, so the conflict does not arise."""
    claim = line.estimate.inputs.claim
    if (
        line.resource is None
        or not line.is_storage
        or rule_set(line.case.periods, line.day) != RuleSet.NPRR1216
    ):
        return
    stom = parameter(line.case.parameters, f"STOM.{line.resource.category}", line.day)
    if claim.om_rate is not None and claim.om_rate > stom:
        text = (
            f"Its IVC of ${wording.price(claim.om_rate)}/MWh is counted in place of the standard "
            f"${wording.price(stom)} (STOM). Protocols 6.8.1(1)(d) allows that if ERCOT approves, but the "
            "formula for storage in 6.8.2(3) has only STOM."
        )
        yield line.flag(Check.STORAGE_IVC, text, line.change_with(claims=[claim._replace(om_rate=None)]))


def _otherwise(line: LineUnderCheck) -> str:
    """What ERCOT's own records give, weighted by output."""
    without = replace(line.case, claims=[line.estimate.inputs.claim._replace(heat_rate=None)], decisions=[])
    try:
        used = [each for each in engine.estimate(without) if each.ahr]
    except BadInput:
        used = []
    if not used:
        return "There is no other to compare it with."
    fuel: Exact = sum(((each.ahr or ZERO) * each.metered.rtmg for each in used), ZERO)
    rate = fuel / sum(each.metered.rtmg for each in used)
    return f"Otherwise it would be {wording.number(rate, 2)}, from {used[0].ahr_source}."
