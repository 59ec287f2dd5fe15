"""The exceptional-fuel-cost program of NPRR714, which ended in 2019. Protocols 6.6.3.7, 6.6.3.8."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum
from itertools import pairwise
from operator import attrgetter
from typing import TypeAlias

from settlement.rules.cap_watch import STAND_IN
from settlement.rules.case import Case
from settlement.rules.claims import (
    CLAIM_TABLES,
    claimant,
    claims_under,
    cost_row,
    metered_and_priced,
    whose_costs,
)
from settlement.rules.decisions import Decided, amf_and_wafp, decisions_by_interval
from settlement.rules.faults import Fault, Findings
from settlement.rules.fuel import NO_FUEL, fuel_by_interval
from settlement.rules.grouping import grouped
from settlement.rules.ignored import ignored_in_claim
from settlement.rules.intervals import Hour, Interval, hour_of, hour_text, interval_text, operating_day
from settlement.rules.load import chargeable_load, load_weights
from settlement.rules.money import ZERO, Cents, Exact, round_cents, split
from settlement.rules.parameters import parameter
from settlement.rules.payment_calculation import Zero, shared_steps
from settlement.rules.results import Amount, Outcome, Program, Step, charge_amounts
from settlement.rules.rows import ClaimRow, CostRow, GenerationRow, Input, OfferRow, ProgramCode, ResourceRow

EFCMWAMT, LAEFCAMT = "EFCMWAMT", "LAEFCAMT"
LAST_DAY = date(2019, 4, 30)
INDEX_OF_FUEL = {"gas": "fip", "oil": "fop"}
INPUTS = (Input.WAFP, Input.AMF, Input.EXCLUDE)

Offers: TypeAlias = Mapping[tuple[str, Hour], Sequence[OfferRow]]


def generic_heat_rate(online_since: date | None) -> Exact:
    """G, 4.4.9.4.1. A Resource with no date counts as older."""
    return Exact("14.5") if online_since and online_since > date(2004, 1, 1) else Exact("10.5")


def offer_height(curve: Sequence[OfferRow], mw: Exact) -> Exact:
    """The curve, in order of MW, is straight between its points and flat beyond its ends."""
    if mw <= curve[0].mw:
        return curve[0].price
    for low, high in pairwise(curve):
        if mw <= high.mw:
            return low.price + (high.price - low.price) * (mw - low.mw) / (high.mw - low.mw)
    return curve[-1].price


def average_incremental_cost(curve: Sequence[OfferRow], lsl: Exact, avgbp: Exact) -> Exact:
    """EFAIEC, 4.6.5: the mean height of the offer curve from LSL to the Base Point."""
    if avgbp <= lsl:
        return offer_height(curve, lsl)
    bends = [lsl, *(point.mw for point in curve if lsl < point.mw < avgbp), avgbp]
    areas = ((high - low) * offer_height(curve, (low + high) / 2) for low, high in pairwise(bends))
    return sum(areas, ZERO) / (avgbp - lsl)


def incremental_heat_rate(cost: CostRow, mw: Exact) -> Exact:
    """The slope of the input-output curve."""
    return cost.io_b + 2 * cost.io_c * mw + 3 * cost.io_d * mw * mw


def adjusted_offer_cap(generic: Exact, incremental: Exact, wafp: Exact, rom: Exact) -> Exact:
    """ADMOCPR: the Mitigated Offer Cap, at the price that was really paid for fuel."""
    return max(generic * wafp, incremental * wafp + rom)


def make_whole_price(efaiec: Exact, admocpr: Exact, rtspp: Exact, ebpwapr: Exact) -> Exact:
    """EFCPR, 6.6.3.7(1)."""
    return max(ZERO, min(efaiec, admocpr) - rtspp - ebpwapr)


class Unpaid(StrEnum):
    NOT_MITIGATED = "The Resource had no Base Point on its Mitigated Offer Cap"
    NO_ENERGY = "The Resource generated nothing, or had no Base Point above zero"
    ORDINARY_PRICE = "The fuel price was no higher than the index plus the adder and the threshold"
    COST_COVERED = "The price and any emergency payment covered the offer or the adjusted cap"


@dataclass(slots=True)
class FuelPayment:
    """One interval's calculations. A step that was not reached stays None."""

    interval: Interval
    qse: str
    resource: str
    metered: GenerationRow
    rtspp: Exact
    decided: Decided
    amf: Exact
    wafp: Exact | None
    index: Exact
    adder: Exact
    threshold: Exact
    efcqty: Exact
    efaiec: Exact | None = None
    generic: Exact | None = None
    incremental: Exact | None = None
    rom: Exact | None = None
    admocpr: Exact | None = None
    efcpr: Exact | None = None
    cents: Cents = 0

    @property
    def barred(self) -> str:
        """Why the interval does not qualify, if it does not."""
        if not self.metered.on_mitigated_cap:
            return Unpaid.NOT_MITIGATED
        if Input.EXCLUDE in self.decided:
            return Zero.EXCLUDED
        if self.amf <= 0 or self.wafp is None:
            return Zero.NO_FUEL
        if self.efcqty <= 0:
            return Unpaid.NO_ENERGY
        return Unpaid.ORDINARY_PRICE if self.wafp <= self.index + self.adder + self.threshold else ""

    @property
    def why_zero(self) -> str:
        if self.cents:
            return ""
        return self.barred or (Zero.UNDER_HALF_A_CENT if self.efcpr else Unpaid.COST_COVERED)

    @property
    def decided_inputs(self) -> str:
        return " ".join(sorted(self.decided.keys() & INPUTS))


def _pay(case: Case, findings: Findings) -> Outcome:
    offers = grouped(sorted(case.offers), attrgetter("resource", "hour"))
    claims = claims_under(case, ProgramCode.EFC)
    payments = [payment for claim in claims for payment in _pay_claim(case, claim, offers, findings)]
    amounts = [Amount(p.interval, p.qse, p.resource, EFCMWAMT, p.cents) for p in payments if p.cents]
    return Outcome(amounts, payments)


def _settle(case: Case, findings: Findings) -> Outcome:
    amounts, payments, _ = _pay(case, findings)
    return Outcome([*amounts, *charge_by_load(case, amounts, findings)], payments)


def charge_by_load(case: Case, payments: Sequence[Amount], findings: Findings) -> Iterator[Amount]:
    """LAEFCAMT, 6.6.3.8."""
    for interval, paid in sorted(grouped(payments, attrgetter("interval")).items()):
        if aml := chargeable_load(case, interval, findings):
            by_qse = split(-sum(each.cents for each in paid), load_weights(aml))
            yield from charge_amounts(interval, LAEFCAMT, by_qse)


def _pay_claim(case: Case, claim: ClaimRow, offers: Offers, findings: Findings) -> Iterator[FuelPayment]:
    code, day = claim.resource, claim.operating_day
    if day > LAST_DAY:
        message = f"{code} claims exceptional fuel cost (EFC) on {day}, but NPRR714 ended in April 2019"
        findings.warn(Fault(message, file="claims"), kind="after NPRR714")
    if (resource := claimant(case, claim, findings)) is None:
        return
    index = _fuel_index(case, resource, day, findings)
    found = list(metered_and_priced(case, resource, operating_day(day).intervals, findings))
    findings.warn_all(ignored_in_claim(case, claim, resource, [row for row, _ in found], INPUTS))
    fuel, decisions = fuel_by_interval(case, code, day, findings), decisions_by_interval(case, code, day)
    if index is None:
        return
    adder, threshold = (parameter(case.parameters, name, day) for name in ("FUEL_ADDER", "FUEL_THRESHOLD"))
    for metered, rtspp in found:
        interval, decided = metered.interval, decisions.get(metered.interval, {})
        amf, wafp = amf_and_wafp(fuel.get(interval, NO_FUEL), decided)
        efcqty = min(metered.base_point / 4, metered.rtmg)
        paid = FuelPayment(
            interval, resource.qse, code, metered, rtspp, decided, amf, wafp, index, adder, threshold, efcqty
        )
        if wafp is not None and not paid.barred:
            curve = offers.get((code, hour_of(interval)), ())
            _make_whole(
                paid, wafp, resource, cost_row(case, resource, metered.configuration, day), curve, findings
            )
        yield paid


def _fuel_index(case: Case, resource: ResourceRow, day: date, findings: Findings) -> Exact | None:
    if (column := INDEX_OF_FUEL.get(resource.fuel.lower())) is None:
        burns = f"burns {resource.fuel}" if resource.fuel else "names no fuel"
        message = f"{resource.resource} {burns}, but an EFC claim needs a Resource that burns gas or oil"
        findings.fault(Fault(message, file="resources", column="fuel"))
        return None
    index = next((getattr(row, column) for row in case.fuel_index if row.operating_day == day), None)
    if index is None:
        message = f"no {column.upper()} for {day}, which an EFC claim on {resource.fuel} needs"
        findings.fault(Fault(message, file="fuel_index", column=column))
    elif column == "fip" and any(row.stand_in for row in case.fuel_index if row.operating_day == day):
        findings.warn(Fault(f"the fuel index of {day} is {STAND_IN}", file="fuel_index", kind="stand-in"))
    return index


def _make_whole(
    paid: FuelPayment,
    wafp: Exact,
    resource: ResourceRow,
    cost: CostRow | None,
    curve: Sequence[OfferRow],
    findings: Findings,
) -> None:
    metered, avgbp, when = paid.metered, paid.metered.base_point, interval_text(paid.interval)
    if not curve:
        message = f"no offer curve for {paid.resource} in {hour_text(paid.interval)}"
        findings.fault(Fault(message, file="offers"), kind=("offers", paid.resource))
    if cost is None or cost.rom is None or not cost.has_curve:
        what = f"no approved verifiable costs (a rom and a curve) for {whose_costs(resource, metered)}"
        findings.fault(Fault(f"{what} in {when}", file="costs"), kind=what)
    elif curve:
        paid.efaiec = average_incremental_cost(curve, metered.lsl, avgbp)
        paid.generic = generic_heat_rate(resource.online_since)
        paid.incremental, paid.rom = incremental_heat_rate(cost, avgbp), cost.rom
        paid.admocpr = adjusted_offer_cap(paid.generic, paid.incremental, wafp, paid.rom)
        paid.efcpr = make_whole_price(paid.efaiec, paid.admocpr, paid.rtspp, metered.ebpwapr)
        paid.cents = round_cents(-paid.efcpr * paid.efcqty)
        if paid.amf < cost.hourly_fuel(avgbp) / 4:
            message = (
                f"{paid.resource} has less fuel (AMF) in {when} than its cost curve burns at its Base "
                "Point, yet the formula prices all of its energy at that fuel's price"
            )
            findings.warn(Fault(message, file="fuel", kind="short of fuel"), ("short of fuel", paid.resource))


PROGRAM = Program(
    code="EFC",
    name="Exceptional fuel cost",
    status="Ended in April 2019 (NPRR714): for study only",
    charge_types={EFCMWAMT: "Exceptional-fuel payment", LAEFCAMT: "Exceptional-fuel charge"},
    steps=(
        *shared_steps("RTSPP", "RTMG", "LSL", "configuration", "decisions", "AMF", "WAFP"),
        Step("metered.base_point", "AVGBP", "Average Base Point", "MW"),
        Step("metered.on_mitigated_cap", "on_mitigated_cap", "Dispatched on the Mitigated Offer Cap"),
        Step("index", "fuel_index", "The day's index for its fuel (FIP or FOP)", "$/MMBtu"),
        Step("adder", "FUEL_ADDER", "Fuel adder", "$/MMBtu"),
        Step("threshold", "FUEL_THRESHOLD", "Margin by which fuel must cost more still", "$/MMBtu"),
        Step("efcqty", "EFCQTY", "Energy paid for", "MWh"),
        Step("efaiec", "EFAIEC", "Mean offer from LSL to the Base Point", "$/MWh"),
        Step("generic", "G", "Generic heat rate", "MMBtu/MWh"),
        Step("incremental", "IHR", "Incremental heat rate", "MMBtu/MWh"),
        Step("rom", "ROM", "Verifiable O&M", "$/MWh"),
        Step("admocpr", "ADMOCPR", "Mitigated Offer Cap at the fuel price paid", "$/MWh"),
        Step("metered.ebpwapr", "EBPWAPR", "Price already paid for emergency output", "$/MWh"),
        Step("efcpr", "EFCPR", "Make-whole price", "$/MWh"),
    ),
    settle=_settle,
    tables=(*CLAIM_TABLES, "fuel_index", "offers", "load"),
    by_day=False,  # its warnings are counted across days
)
PAYMENTS = replace(
    PROGRAM,
    charge_types={EFCMWAMT: PROGRAM.charge_types[EFCMWAMT]},
    settle=_pay,
    tables=(*CLAIM_TABLES, "fuel_index", "offers"),
)
