"""The operating-loss payment, OPLPAMT. Protocols 6.8.2."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from settlement.rules.case import Case
from settlement.rules.claims import claimant, claims_under, cost_row, metered_and_priced, whose_costs
from settlement.rules.decisions import Decided, amf_and_wafp, decided_value, decisions_by_interval
from settlement.rules.faults import Fault, Findings, Missing
from settlement.rules.fuel import NO_FUEL, Fuel, fuel_by_interval
from settlement.rules.ignored import ignored_in_claim
from settlement.rules.intervals import interval_text
from settlement.rules.money import ZERO, Exact, round_cents
from settlement.rules.parameters import parameter
from settlement.rules.payment_calculation import BARRED, HeatRateSource, Payment, Zero
from settlement.rules.periods import effective_intervals, rule_set
from settlement.rules.rows import ClaimRow, CostRow, GenerationRow, Input, ProgramCode, ResourceRow, RuleSet


def is_eligible(rtspp: Exact, lcap: Exact, metered: GenerationRow) -> bool:
    """The price reached the cap, or the Resource was offered at the cap and called on."""
    return rtspp >= lcap or (bool(metered.offer_at_cap) and _was_called_on(metered))


def _was_called_on(metered: GenerationRow) -> bool:
    return metered.dispatch_instruction or metered.base_point > metered.lsl


def output_level(metered: GenerationRow) -> Exact:
    """x: the MW at which the heat rate is read, kept within the Resource's limits."""
    level = max(4 * metered.rtmg, metered.lsl)
    return min(level, metered.hsl) if metered.hsl > 0 else level


def generator_vom(rules: RuleSet, rom: Exact | None, stom: Exact, ivc: Exact | None) -> Exact:
    if rules == RuleSet.NPRR1086:
        return stom if rom is None else rom
    return max(ivc or ZERO, stom) if rom is None else rom + (ivc or ZERO)


def storage_vom(rules: RuleSet, stom: Exact, om_rate: Exact | None) -> Exact:
    if rules == RuleSet.NPRR1086:
        return stom if om_rate is None else om_rate
    return max(om_rate or ZERO, stom)


def operating_loss(amc: Exact, lcap: Exact, rtspp: Exact, energy: Exact) -> Exact:
    """OPL, 6.8.2(3): the cost above the cap or the price, on the energy that counts."""
    return max(ZERO, (amc - max(lcap, rtspp)) * energy)


class _Costs(NamedTuple):
    """A Generation Resource's costs in one configuration. `source` is None if they give no heat rate."""

    row: CostRow | None
    source: HeatRateSource | None
    vom: Exact


class _ClaimDay:
    """What stays the same through one claim's day."""

    def __init__(self, case: Case, claim: ClaimRow, resource: ResourceRow, rules: RuleSet) -> None:
        self.case, self.claim, self.resource, self.rules = case, claim, resource, rules
        self.is_storage = resource.is_storage
        self.lcap = parameter(case.parameters, "LCAP", claim.operating_day)
        self.stom = parameter(case.parameters, f"STOM.{resource.category}", claim.operating_day)
        self._costs: dict[str, _Costs] = {}

    def costs(self, configuration: str) -> _Costs:
        if configuration not in self._costs:
            row, source = cost_row(self.case, self.resource, configuration, self.claim.operating_day), None
            if row and row.rom is None:
                source = HeatRateSource.PAHR
            elif row and row.has_curve:
                source = HeatRateSource.CURVE
            vom = generator_vom(self.rules, row.rom if row else None, self.stom, self.claim.om_rate)
            self._costs[configuration] = _Costs(row, source, vom)
        return self._costs[configuration]


def pay_claims(case: Case, findings: Findings) -> list[Payment]:
    """Every interval of every OPL claim. It needs no data of any other QSE."""
    claims = claims_under(case, ProgramCode.OPL)
    return [payment for claim in claims for payment in _pay_claim(case, claim, findings)]


def _pay_claim(case: Case, claim: ClaimRow, findings: Findings) -> Iterator[Payment]:
    code, day = claim.resource, claim.operating_day
    resource, rules = claimant(case, claim, findings), rule_set(case.periods, day)
    if rules is None:
        findings.fault(Fault(f"{code} claims {day}, which is in no effective period", file="claims"))
    if resource is None or rules is None:
        return
    if rules == RuleSet.NPRR1086 and not resource.is_storage:
        _refuse_later_figures(claim, findings)
    terms = _ClaimDay(case, claim, resource, rules)
    found = list(metered_and_priced(case, resource, effective_intervals(case.periods, day), findings))
    inputs = inputs_that_apply(resource)
    findings.warn_all(ignored_in_claim(case, claim, resource, [row for row, _ in found], inputs))
    fuel = {} if resource.is_storage else fuel_by_interval(case, code, day, findings)
    decided = decisions_by_interval(case, code, day)
    message = f"{code} is paid nothing in an interval of {day}. {Zero.OFFER_UNKNOWN}"
    offer_unknown = Fault(message, file="generation", kind="offer unknown")
    for metered, rtspp in found:
        interval = metered.interval
        try:
            paid = _pay_interval(
                terms, metered, rtspp, fuel.get(interval, NO_FUEL), decided.get(interval, {})
            )
        except Missing as missing:
            findings.fault(missing.fault, missing.kind)
            continue
        if paid.zero in BARRED and Input.ADJOPL in paid.decided:
            message = f"the ADJOPL decision for {code} is not paid in {interval_text(interval)}. {paid.zero}"
            findings.warn(
                Fault(message, file="decisions", kind=f"ADJOPL {paid.zero}"), (code, day, paid.zero)
            )
        if paid.zero is Zero.OFFER_UNKNOWN:
            findings.warn(offer_unknown, kind=(code, day, paid.zero))
        yield paid


def pay_again(case: Case, claim: ClaimRow, changes: Iterable[tuple[Payment, Fuel]]) -> Iterator[Payment]:
    """Some of a claim's intervals, each with other fuel. Raises `Missing`."""
    if resource := case.resource(claim.resource, claim.operating_day):
        terms = None
        for paid, fuel in changes:
            terms = terms or _ClaimDay(case, claim, resource, paid.rules)
            yield _pay_interval(terms, paid.metered, paid.rtspp, fuel, paid.decided)


def _refuse_later_figures(claim: ClaimRow, findings: Findings) -> None:
    """Only nprr1216 lets a Generation Resource submit these."""
    for name, what in (("om_rate", "an om_rate"), ("heat_rate", "a heat_rate")):
        if getattr(claim, name) is not None:
            message = (
                f"{claim.resource} on {claim.operating_day} has {what}, which nprr1086 does not allow a "
                "Generation Resource; leave it blank"
            )
            findings.fault(Fault(message, file="claims", column=name))


def _pay_interval(
    terms: _ClaimDay, metered: GenerationRow, rtspp: Exact, fuel: Fuel, decided: Decided
) -> Payment:
    resource, interval = terms.resource, metered.interval
    ruc = metered.ruc_fuel_granted and not terms.is_storage
    paid = Payment(
        interval, resource.qse, resource.resource, terms.rules, metered, rtspp, terms.lcap, decided
    )
    paid.eligible = is_eligible(rtspp, terms.lcap, metered)
    paid.counted_rtmg = max(ZERO, metered.rtmg - metered.lsl / 4 if ruc else metered.rtmg)
    if not terms.is_storage:
        paid.amf, paid.wafp = amf_and_wafp(fuel, decided)

    if not paid.eligible:
        could_be = metered.offer_at_cap is None and _was_called_on(metered)
        return paid.unpaid(Zero.OFFER_UNKNOWN if could_be else Zero.NOT_ELIGIBLE)
    if Input.EXCLUDE in decided:
        return paid.unpaid(Zero.EXCLUDED)
    if ruc and terms.rules == RuleSet.NPRR1216:
        return paid.unpaid(Zero.PAID_UNDER_RUC)

    if metered.rtmg <= 0:
        paid.zero = Zero.NO_OUTPUT
    elif terms.is_storage:
        _storage_loss(terms, paid)
    elif not paid.amf or paid.wafp is None:
        paid.zero = Zero.NO_FUEL
    else:
        _generator_loss(terms, paid, paid.amf, paid.wafp)
    paid.adjopl = decided_value(decided, Input.ADJOPL) or ZERO
    paid.cents = -round_cents(paid.opl + paid.adjopl)
    return paid


def _generator_loss(terms: _ClaimDay, paid: Payment, amf: Exact, wafp: Exact) -> None:
    metered = paid.metered
    cost, source, vom = terms.costs(metered.configuration)
    paid.x = x = output_level(metered)
    ahr, paid.ahr_source = _heat_rate(paid, terms, cost, source, x)
    paid.ahr = ahr
    if metered.ruc_fuel_granted:
        from_curve = cost is not None and paid.ahr_source == HeatRateSource.CURVE
        paid.fuel_at_lsl = cost.hourly_fuel(metered.lsl) if cost and from_curve else ahr * metered.lsl
        amf = max(ZERO, amf - paid.fuel_at_lsl / 4)
    paid.counted_amf = amf
    paid.vom = vom
    paid.amc = amc = ahr * wafp + vom
    paid.mep = mep = amf / ahr
    paid.energy = min(paid.counted_rtmg, mep)
    paid.opl = operating_loss(amc, paid.lcap, paid.rtspp, paid.energy)
    if not paid.opl:
        paid.zero = Zero.COST_COVERED if paid.energy else Zero.NOTHING_ABOVE_LSL


def _heat_rate(
    paid: Payment, terms: _ClaimDay, cost: CostRow | None, source: HeatRateSource | None, x: Exact
) -> tuple[Exact, HeatRateSource]:
    ahr = None
    if Input.AHR in paid.decided:
        ahr, source = paid.decided[Input.AHR].value, HeatRateSource.DECISION
    elif terms.claim.heat_rate is not None:
        ahr, source = terms.claim.heat_rate, HeatRateSource.CLAIM
    elif cost and source:
        ahr = cost.pahr if cost.rom is None else cost.hourly_fuel(x) / x
    if source and ahr is not None and ahr > 0:
        return ahr, source
    whose = whose_costs(terms.resource, paid.metered)
    if ahr is None:
        what = f"no heat rate (a rom with a curve, a pahr, or an AHR decision) for {whose}"
    else:
        what = f"a heat rate of zero or less, from {source}, for {whose}"
    raise Missing("costs", what, interval_text(paid.interval))


def _storage_loss(terms: _ClaimDay, paid: Payment) -> None:
    paid.afc = afc = decided_value(paid.decided, Input.AFC, terms.claim.afc)
    if afc is None:
        raise Missing("claims", f"no charging cost (afc) for {paid.resource}", interval_text(paid.interval))
    paid.vom = vom = storage_vom(terms.rules, terms.stom, terms.claim.om_rate)
    paid.amc = afc + vom
    paid.energy = paid.metered.rtmg
    paid.opl = operating_loss(paid.amc, paid.lcap, paid.rtspp, paid.energy)
    if not paid.opl:
        paid.zero = Zero.COST_COVERED


def inputs_that_apply(resource: ResourceRow) -> tuple[Input, ...]:
    own = (Input.AFC,) if resource.is_storage else (Input.WAFP, Input.AHR, Input.AMF)
    return (*own, Input.ADJOPL, Input.EXCLUDE)
