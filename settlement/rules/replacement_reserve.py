"""Replacement Reserve charges as PRR667 proposed them in 2006 for the zonal market. It was never adopted."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import NamedTuple

from settlement.rules.case import Case
from settlement.rules.faults import Fault, Findings
from settlement.rules.grouping import grouped
from settlement.rules.intervals import Hour, hour_text
from settlement.rules.load import load_weights
from settlement.rules.money import ZERO, Cents, Exact, decimal_text, dollars, round_cents, split
from settlement.rules.results import Amount, Outcome, Program, Step
from settlement.rules.rows import ConstraintRow, ReserveRow, ScheduleRow

USRP, RPRSUPLIFT = "USRP", "RPRSUPLIFT"
WHOLE_SYSTEM = "the whole system"


class Area(NamedTuple):
    name: str
    procured_mw: Exact
    mcpc: Exact
    cost: Exact
    schedules: Sequence[ScheduleRow]


class Uplift(NamedTuple):
    """What an hour's uplift is made of, in dollars."""

    cost: Exact
    local_cost: Exact
    tcr_payments: Exact
    impact_charges: Exact
    usrp: Exact

    @property
    def total(self) -> Exact:
        return self.cost + self.local_cost + self.tcr_payments - self.impact_charges - self.usrp


@dataclass(frozen=True)
class ReserveCharge:
    """The calculation of a QSE's USRP in one area, or of its RPRSUPLIFT. The other's steps stay None."""

    interval: Hour
    qse: str
    charge_type: str
    cents: Cents
    area: str
    aml_mw: Exact
    cost: Exact
    scheduled_mw: Exact | None = None
    mismatch_mw: Exact | None = None
    short_mw: Exact | None = None
    total_short_mw: Exact | None = None
    procured_mw: Exact | None = None
    mcpc: Exact | None = None
    basis: str = "load share"
    local_cost: Exact | None = None
    tcr_payments: Exact | None = None
    impact_charges: Exact | None = None
    total_usrp: Exact | None = None
    uplift: Exact | None = None
    total_load_mw: Exact | None = None
    resource: str = ""

    @property
    def why_zero(self) -> str:
        if self.cents:
            return ""
        if self.short_mw == 0:
            return "The QSE scheduled enough for its load"
        if self.uplift == 0:
            return "Nothing was left to share by load"
        if self.charge_type == RPRSUPLIFT and self.aml_mw <= 0:
            return "The QSE had no load"
        return "The charge comes to less than a cent"


def _sum(rows: Iterable[tuple], column: str) -> Exact:
    return sum(map(attrgetter(column), rows), ZERO)


def areas(reserve: Sequence[ReserveRow], schedules: Sequence[ScheduleRow]) -> list[Area]:
    """Of one hour: each zone if any is congested, else the whole system."""
    if any(row.congested for row in reserve):
        in_zone = grouped(schedules, attrgetter("zone"))
        return [Area(z.zone, z.procured_mw, z.mcpc, z.cost, in_zone.get(z.zone, ())) for z in reserve]
    return [
        Area(WHOLE_SYSTEM, _sum(reserve, "procured_mw"), reserve[0].mcpc, _sum(reserve, "cost"), schedules)
    ]


def insufficiency(schedules: Iterable[ScheduleRow]) -> Exact:
    """S: the MW by which one QSE's schedules in an area fell short of its load."""
    return max(ZERO, sum((row.aml_mw - row.scheduled_mw + row.mismatch_mw for row in schedules), ZERO))


def under_scheduled_charges(area: Area, short: Mapping[str, Exact]) -> tuple[dict[str, Cents], str]:
    """USRP by QSE, and on what basis: the short QSEs bear the whole cost only if they needed it all."""
    if area.procured_mw < sum(short.values(), ZERO):
        return split(round_cents(area.cost), short), "share of the cost"
    return {qse: round_cents(area.mcpc * mw) for qse, mw in short.items()}, "clearing price"


def uplift(reserve: Sequence[ReserveRow], constraints: Sequence[ConstraintRow], usrp: Cents) -> Uplift:
    """What is left for load to pay in one hour. It may be negative."""
    tcr_payments = round_cents(sum((row.tcr_mw * row.shadow_price for row in constraints), ZERO))
    return Uplift(
        _sum(reserve, "cost"),
        _sum(reserve, "local_cost"),
        dollars(tcr_payments),
        _sum(constraints, "impact_charges"),
        dollars(usrp),
    )


def _settle(case: Case, findings: Findings) -> Outcome:
    by_hour = attrgetter("hour")
    reserve = grouped(sorted(case.reserve), by_hour)
    schedules = grouped(sorted(case.schedules), by_hour)
    constraints = grouped(case.constraints, by_hour)
    for hour in sorted(constraints.keys() - reserve.keys()):
        message = f"the constraints of {hour_text(hour)} are ignored: that hour has no reserve row"
        findings.warn(Fault(message, file="constraints"), kind="constraints without reserve")

    charges: list[ReserveCharge] = []
    for hour in sorted(reserve):
        faults = list(_faults(hour_text(hour), reserve[hour], schedules.get(hour, ())))
        for kind, fault in faults:
            findings.fault(fault, kind)
        if not faults:
            charges += _charge_hour(hour, reserve[hour], schedules[hour], constraints.get(hour, ()), findings)
    amounts = [
        Amount(hour, qse, "", charge_type, sum(each.cents for each in parts), hourly=True)
        for (hour, qse, charge_type), parts in grouped(
            charges, attrgetter("interval", "qse", "charge_type")
        ).items()
    ]
    return Outcome(amounts, charges)


def _faults(
    when: str, reserve: Sequence[ReserveRow], schedules: Sequence[ScheduleRow]
) -> Iterator[tuple[str, Fault]]:
    """Each with its kind."""
    if not schedules:
        yield "no schedules", Fault(f"no row in {when}, in which reserve was bought", file="schedules")
    if not any(row.congested for row in reserve) and len({row.mcpc for row in reserve}) > 1:
        prices = ", ".join(f"{row.zone} {decimal_text(row.mcpc, 6)}" for row in reserve)
        message = f"no zone is congested in {when}, so the zones must agree on the MCPC, but have {prices}"
        yield "two prices", Fault(message, file="reserve", column="mcpc")
    if any(row.procured_mw < 0 for row in reserve):
        yield "negative", Fault(f"less than nothing was bought in {when}", "reserve", column="procured_mw")


def _charge_hour(
    hour: Hour,
    reserve: Sequence[ReserveRow],
    schedules: Sequence[ScheduleRow],
    constraints: Sequence[ConstraintRow],
    findings: Findings,
) -> list[ReserveCharge]:
    charges = [charge for area in areas(reserve, schedules) for charge in _charge_area(hour, area)]
    left = uplift(reserve, constraints, sum(charge.cents for charge in charges))
    aml = {qse: _sum(rows, "aml_mw") for qse, rows in grouped(schedules, attrgetter("qse")).items()}
    weights = load_weights(aml)
    total_load = sum(weights.values(), ZERO)
    if left.total and not total_load:
        message = f"no QSE has load above zero in {hour_text(hour)}, so nobody can be charged the uplift"
        findings.fault(Fault(message, file="schedules", column="aml_mw"), kind="no scheduled load")
        return []
    return charges + [
        ReserveCharge(
            hour,
            qse,
            RPRSUPLIFT,
            cents,
            WHOLE_SYSTEM,
            aml[qse],
            left.cost,
            local_cost=left.local_cost,
            tcr_payments=left.tcr_payments,
            impact_charges=left.impact_charges,
            total_usrp=left.usrp,
            uplift=left.total,
            total_load_mw=total_load,
        )
        for qse, cents in split(round_cents(left.total), weights).items()
    ]


def _charge_area(hour: Hour, area: Area) -> Iterator[ReserveCharge]:
    by_qse = grouped(area.schedules, attrgetter("qse"))
    short = {qse: insufficiency(rows) for qse, rows in by_qse.items()}
    total_short = sum(short.values(), ZERO)
    usrp, basis = under_scheduled_charges(area, short)
    for qse, rows in by_qse.items():
        yield ReserveCharge(
            hour,
            qse,
            USRP,
            usrp[qse],
            area.name,
            _sum(rows, "aml_mw"),
            area.cost,
            scheduled_mw=_sum(rows, "scheduled_mw"),
            mismatch_mw=_sum(rows, "mismatch_mw"),
            short_mw=short[qse],
            total_short_mw=total_short,
            procured_mw=area.procured_mw,
            mcpc=area.mcpc,
            basis=basis,
        )


PROGRAM = Program(
    code="RPRS",
    name="Replacement Reserve",
    status="Never adopted (PRR667 of 2006): charges alone, for study only",
    charge_types={USRP: "Under-scheduled charge", RPRSUPLIFT: "Replacement Reserve uplift"},
    steps=(
        Step("charge_type", "charge_type", "Charge"),
        Step("area", "area", "Area"),
        Step("aml_mw", "AML", "Load", "MW"),
        Step("scheduled_mw", "CL", "Load that was scheduled", "MW"),
        Step("mismatch_mw", "mismatch", "Mismatched schedules", "MW"),
        Step("short_mw", "S", "Shortfall", "MW"),
        Step("total_short_mw", "S_total", "Shortfall of all QSEs", "MW"),
        Step("procured_mw", "procured_mw", "Reserve bought", "MW"),
        Step("mcpc", "MCPC", "Clearing price of capacity", "$/MW"),
        Step("cost", "PCRP", "Cost of the reserve", "$"),
        Step("basis", "basis", "Charged by"),
        Step("local_cost", "LPCRP", "Cost of reserve for local congestion", "$"),
        Step("tcr_payments", "TCR_payments", "Paid to holders of congestion rights", "$"),
        Step("impact_charges", "impact_charges", "Charged for congestion impact", "$"),
        Step("total_usrp", "USRP_total", "Charged to QSEs that were short", "$"),
        Step("uplift", "uplift", "Left to share by load", "$"),
        Step("total_load_mw", "AML_total", "Load of all QSEs", "MW"),
    ),
    settle=_settle,
    hourly=True,
    tables=("reserve", "schedules", "constraints"),
)
