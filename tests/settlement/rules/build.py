"""Small cases whose answers can be calculated by hand."""

from dataclasses import replace
from datetime import date, datetime

import pytest

from settlement.rules.case import Case
from settlement.rules.engine import settle
from settlement.rules.faults import BadInput
from settlement.rules.intervals import CENTRAL, Window, interval_at
from settlement.rules.money import Exact
from settlement.rules.results import totals
from settlement.rules.rows import (
    Category,
    ClaimRow,
    CopRow,
    CostRow,
    DecisionRow,
    FuelRow,
    GenerationRow,
    Input,
    LoadRow,
    PeriodKind,
    PeriodRow,
    PriceRow,
    ResourceRow,
)

N = Exact


def at(text):
    moment = datetime.fromisoformat(text)
    return interval_at(moment if moment.tzinfo else moment.replace(tzinfo=CENTRAL))


def window(start, end):
    return Window(at(start), at(end))


def exact(values):
    """Whole numbers as exact ones; flags and the rest as they are."""
    return {name: N(value) if type(value) is int else value for name, value in values.items()}


DAY = date(2021, 2, 15)
NOON = at("2021-02-15 12:00")
QUARTER = Window(NOON, NOON + 1)


def peaker(**tables):
    """One interval: 25 MWh at 10 MMBtu/MWh on $300 gas with $5 of O&M, so (3,005 − 2,000) × 25 = $25,125."""
    case = Case(
        resources=[ResourceRow("UNIT", "GEN", "NODE", Category.SIMPLE_CYCLE, "gas")],
        costs=[CostRow("UNIT", rom=N(5), io_b=N(10))],
        periods=[PeriodRow(PeriodKind.LCAP, QUARTER)],
        prices=[PriceRow(NOON, "NODE", N(2000))],
        generation=[meter()],
        load=[load("RETAIL", 100)],
        cop=[cop()],
        claims=[ClaimRow("UNIT", DAY)],
        fuel=[deal()],
    )
    return replace(case, **tables)


def battery(category=Category.STORAGE, **claim):
    """The same 25 MWh, from a battery that charged at $2,500."""
    return peaker(
        resources=[ResourceRow("UNIT", "GEN", "NODE", category)],
        claims=[ClaimRow("UNIT", DAY, **exact({"afc": 2500} | claim))],
        costs=[],
        fuel=[],
    )


def meter(interval=NOON, resource="UNIT", **values):
    values = {"rtmg": 25, "lsl": 40, "hsl": 120, "base_point": 100} | values
    return GenerationRow(resource, interval, **exact(values))


def deal(window=QUARTER, resource="UNIT", deal="D1", **values):
    return FuelRow(deal, resource, window, **exact({"quantity": 1000, "price": 300} | values))


def load(qse, mwh, interval=NOON, point="ZONE"):
    return LoadRow(qse, point, interval, N(mwh))


def cop(resource="UNIT", status="ON", hsl=120, hasl=120, counts=None, configuration="", hour=NOON):
    return CopRow(resource, configuration, hour, status, N(hsl), N(hasl), counts)


def decide(name, value=None, window=QUARTER, resource="UNIT"):
    return DecisionRow(resource, window, Input(name), None if value is None else N(value))


def changed(case, table, **values):
    """The case with these values in every row of one table."""
    return replace(case, **{table: [row._replace(**exact(values)) for row in getattr(case, table)]})


def amounts(case, charge_type):
    """Cents by QSE."""
    result = settle(case)
    qses = {each.qse for each in result.amounts if each.charge_type == charge_type}
    return {qse: totals(result.amounts).get((qse, charge_type), 0) for qse in qses}


def faults(case, compute=settle):
    with pytest.raises(BadInput) as raised:
        compute(case)
    return [str(fault) for fault in raised.value.faults]


def only_fault(case, compute=settle):
    (fault,) = faults(case, compute)
    return fault


def warnings(case):
    return [str(warning) for warning in settle(case).warnings]
