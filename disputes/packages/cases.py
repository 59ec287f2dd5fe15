"""The case behind some lines' amounts, in a form that `settle` takes. It holds nothing of another QSE."""

from collections.abc import Sequence
from dataclasses import replace

from accounts.models import Qse
from disputes.claims.calculations import Calculation
from disputes.claims.snapshots import REGISTERS
from market.cases import represented
from settlement.rules.case import Case
from settlement.rules.intervals import day_of, hour_of
from settlement.rules.money import ONE, ZERO
from settlement.rules.rows import CopRow, LoadRow, QseRow

SHARED_BY_LINES = (*REGISTERS, "prices", "generation")
OF_EACH_LINE = ("claims", "fuel", "decisions")
STAND_IN = "REST_OF_MARKET"
ANOTHERS_METERS = "Its fuel follows the output of days on which another QSE represented the Resource."


def payments_case(calculations: Sequence[Calculation], qse: Qse) -> Case:
    """For `settle --payments-only`."""
    cases = [each.estimate.case for each in calculations]
    tables = {name: [row for case in cases for row in getattr(case, name)] for name in OF_EACH_LINE}
    for name in SHARED_BY_LINES:
        tables[name] = list(dict.fromkeys(row for case in cases for row in getattr(case, name)))
    return Case(qses=[QseRow(qse.code, qse.name)], **tables)


def case_of(calculations: Sequence[Calculation], qse: Qse) -> Case:
    """The market's load and capacity are other QSEs' secrets, so one stand-in is charged for everything."""
    whole = payments_case(calculations, qse)
    intervals = sorted({paid.interval for each in calculations for paid in each.estimate.payments})
    unit = calculations[0].resource
    return replace(
        whole,
        qses=[*whole.qses, QseRow(STAND_IN, "Stand-in for the rest of the market")],
        load=[LoadRow(STAND_IN, STAND_IN, interval, ONE) for interval in intervals],
        cop=[CopRow(unit, "", hour, "OFF", ZERO, ZERO) for hour in sorted(set(map(hour_of, intervals)))],
    )


def gap_in(calculation: Calculation, qse: Qse) -> str:
    """Why its data cannot be handed out, if so. Fuel that follows output looks at other days' meters."""
    estimate = calculation.estimate
    days = {day_of(row.interval) for row in estimate.case.generation} - {estimate.inputs.claim.operating_day}
    by_day = represented(qse, days).values() if days else ()
    was_anothers = any(calculation.resource not in {row.resource for row in rows} for rows in by_day)
    return calculation.gap or (ANOTHERS_METERS if was_anothers else "")
