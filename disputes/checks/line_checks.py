"""Checks on a line as a whole. Each reads only the Resource's own data."""

from collections.abc import Iterable, Iterator

from disputes.checks.deal_checks import per_mmbtu
from disputes.checks.line_under_check import LineUnderCheck
from disputes.checks.submitted_rates import heat_rate_submitted, storage_ivc
from disputes.claims.charging import dischargeable_mwh
from disputes.deals.terms import mmbtu_in
from disputes.models.checks import Check, Flag
from market.costs.curves import USUAL_HEAT_RATES
from settlement.rules.claims import cost_row
from settlement.rules.fuel import Fuel
from settlement.rules.intervals import hour_of, operating_day
from settlement.rules.money import ZERO, Exact
from settlement.rules.payment_calculation import BARRED, HeatRateSource, Payment, Zero
from settlement.rules.rows import Category, DecisionRow, Input, RuleSet
from web import wording

SLACK = Exact(1, 10)  # for starts and the heat content of gas
METER_SLACK = Exact(1, 100)
PRICE_RATIO = Exact(5, 4)
SHORTEST_DAY = 92  # intervals
HEAT_RATES = {
    Category.COMBINED_CYCLE: (6, 12),
    Category.RECIPROCATING: (7, 15),
    Category.SIMPLE_CYCLE: (8, 17),
    Category.GAS_STEAM: (8, 17),
    Category.COAL: (8, 15),
}


def too_much_fuel(line: LineUnderCheck) -> Iterator[Flag]:
    fueled = [each for each in line.payments if each.amf]
    top_mw = max((max(each.metered.hsl, 4 * each.metered.rtmg) for each in line.payments), default=ZERO)
    rates = (each.ahr for each in fueled if each.ahr)
    hourly = max(_curve_at(line, fueled, top_mw), default=None) or top_mw * max(rates, default=ZERO)
    claimed, most = _sum(each.amf for each in fueled), hourly * len(fueled) / 4
    if ZERO < most * (1 + SLACK) < claimed:
        text = (
            f"{_mmbtu(claimed)} is claimed, but at a full {wording.number(top_mw, 0)} MW the unit "
            f"could burn {_mmbtu(most)} in those hours. Was some sold back, or burned elsewhere?"
        )
        yield line.flag(Check.TOO_MUCH_FUEL, text, line.part_of_payment(1 - most / claimed))


def too_little_fuel(line: LineUnderCheck) -> Iterator[Flag]:
    running = [each for each in line.payments if each.zero not in BARRED and Input.AMF not in each.decided]
    output, covered = _sum(each.counted_rtmg for each in running), _sum(each.energy for each in running)
    if not line.is_storage and covered < output * (1 - SLACK):
        text = (
            f"The fuel covers {_mwh(covered)} of the {_mwh(output)} generated in the hours that can be paid. "
            "A deal may be missing, which would change both the quantity and the average price."
        )
        cents = line.part_of_payment(output / covered - 1) if covered else None
        yield line.flag(Check.TOO_LITTLE_FUEL, text, cents)


def expensive_fuel_in_paid_hours(line: LineUnderCheck) -> Iterator[Flag]:
    """Prices step from one Gas Day to the next by themselves, so it takes a shorter deal to steer them."""
    if not line.payments or all(len(row.window.intervals) >= SHORTEST_DAY for row in line.case.fuel):
        return
    fuel = line.fuel
    payable = {each.interval for each in line.payments if each.eligible and each.counted_rtmg}
    inside = _price(each for interval, each in fuel.items() if interval in payable)
    outside = _price(each for interval, each in fuel.items() if interval not in payable)
    average = _price(fuel.values())
    if inside and outside and average and inside > PRICE_RATIO * outside:
        text = (
            f"Fuel costs {per_mmbtu(inside)} in the hours that can be paid, and {per_mmbtu(outside)} in the "
            f"rest of the day. The day's average is {per_mmbtu(average)}."
        )
        leveled = (
            row._replace(
                price=average * mmbtu_in(row.unit, row.heat_content),
                variable_charges=ZERO,
                retention_pct=ZERO,
            )
            for row in line.case.fuel
        )
        yield line.flag(Check.EXPENSIVE_FUEL_IN_PAID_HOURS, text, line.change_with(fuel=leveled))


def heat_rate_out_of_range(line: LineUnderCheck) -> Iterator[Flag]:
    """One that a reviewer has decided is left alone."""
    used = [each for each in line.payments if each.ahr and each.ahr_source != HeatRateSource.DECISION]
    if not used or line.resource is None:
        return
    output = _sum(each.metered.rtmg for each in used)
    rate = _sum((each.ahr or ZERO) * each.metered.rtmg for each in used) / output
    low, high = HEAT_RATES.get(line.resource.category, USUAL_HEAT_RATES)
    if not low <= rate <= high:
        text = (
            f"Its heat rate averages {wording.number(rate, 2)} MMBtu/MWh, from {used[0].ahr_source}. "
            f"From {low} to {high} is usual for a {line.resource.category.replace('_', ' ')} unit."
        )
        bound = DecisionRow(line.code, operating_day(line.day), Input.AHR, Exact(low if rate < low else high))
        others = (row for row in line.case.decisions if row.input != Input.AHR)
        yield line.flag(Check.HEAT_RATE_OUT_OF_RANGE, text, line.change_with(decisions=[*others, bound]))


def storage_overdrawn(line: LineUnderCheck) -> Iterator[Flag]:
    discharged = _sum(each.counted_rtmg for each in line.payments if each.cents)
    allowed = dischargeable_mwh(line.charging)
    if line.charging and discharged > allowed * (1 + METER_SLACK):
        text = (
            f"It would be paid for {_mwh(discharged)} of discharge, but its charging records allow "
            f"{_mwh(allowed)} after losses. The rest may have been charged at another price."
        )
        yield line.flag(Check.STORAGE_OVERDRAWN, text, line.part_of_payment(1 - allowed / discharged))


def ruc_overlap(line: LineUnderCheck) -> Iterator[Flag]:
    if line.is_storage:
        return
    hours = {row.hour for row in line.cop if row.status == "ONRUC"}
    running = [each for each in line.payments if each.eligible and each.amf]
    granted = [each for each in running if each.metered.ruc_fuel_granted]
    committed = [
        each
        for each in running
        if each.cents and hour_of(each.interval) in hours and not each.metered.ruc_fuel_granted
    ]
    if granted:
        follows = (
            "only output above LSL counts" if granted[0].rules == RuleSet.NPRR1086 else "nothing is paid"
        )
        text = f"Fuel for {_intervals(granted)} was paid under a RUC dispute, so {follows} there."
        yield line.flag(Check.RUC_OVERLAP, text, abs(sum(each.cents for each in granted)))
    if committed:
        text = (
            f"The unit was committed by RUC in {_intervals(committed)}, and no RUC fuel dispute is recorded. "
            "If one is granted, the same fuel could be paid for twice."
        )
        yield line.flag(Check.RUC_OVERLAP, text, abs(sum(each.cents for each in committed)))


def offer_unknown(line: LineUnderCheck) -> Iterator[Flag]:
    if unpaid := [each for each in line.payments if each.zero is Zero.OFFER_UNKNOWN]:
        text = (
            f"The meter data has no offer_at_cap column, so nothing is paid for {_intervals(unpaid)}, "
            "when it was dispatched below the cap. Was it offered at the cap?"
        )
        offered = (row._replace(offer_at_cap=row.offer_at_cap is not False) for row in line.case.generation)
        yield line.flag(Check.OFFER_UNKNOWN, text, line.change_with(generation=offered))


LINE_CHECKS = (
    too_much_fuel,
    too_little_fuel,
    expensive_fuel_in_paid_hours,
    heat_rate_out_of_range,
    storage_overdrawn,
    ruc_overlap,
    offer_unknown,
    heat_rate_submitted,
    storage_ivc,
)


def _curve_at(line: LineUnderCheck, payments: Iterable[Payment], mw: Exact) -> Iterator[Exact]:
    """MMBtu an hour, in each configuration that ran on an approved curve."""
    ran = {each.metered.configuration for each in payments if each.ahr_source == HeatRateSource.CURVE}
    for configuration in ran:
        if line.resource and (cost := cost_row(line.case, line.resource, configuration, line.day)):
            yield cost.hourly_fuel(mw)


def _sum(values: Iterable[Exact | None]) -> Exact:
    return sum(filter(None, values), ZERO)


def _price(fuel: Iterable[Fuel]) -> Exact | None:
    some = list(fuel)
    return Fuel(_sum(each.mmbtu for each in some), _sum(each.cost for each in some)).price


def _mmbtu(value: Exact) -> str:
    return f"{wording.number(value, 0)} MMBtu"


def _mwh(value: Exact) -> str:
    return f"{wording.number(value, 1)} MWh"


def _intervals(payments: list[Payment]) -> str:
    span = wording.interval(payments[0].interval, payments[-1].interval)
    return f"{wording.counted(len(payments), 'interval')} within {span}"
