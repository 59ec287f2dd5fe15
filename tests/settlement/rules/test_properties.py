"""What must hold of any case, tried on random markets with fixed seeds."""

import random
from collections import Counter
from contextlib import suppress
from dataclasses import fields, replace
from datetime import date
from fractions import Fraction
from functools import cache
from operator import attrgetter

import pytest

from settlement.rules.case import Case
from settlement.rules.comparison import compare
from settlement.rules.engine import PROGRAMS, settle
from settlement.rules.faults import BadInput
from settlement.rules.intervals import Window, operating_day
from settlement.rules.rows import (
    Category,
    ClaimRow,
    CostRow,
    Determinant,
    FuelIndexRow,
    OfferRow,
    PeriodKind,
    PeriodRow,
    PositionRow,
    PriceRow,
    ProgramCode,
    ReserveRow,
    ResourceRow,
    RuleSet,
    ScheduleRow,
    Spread,
)
from tests.settlement.rules.build import N, cop, deal, decide, load, meter

DAYS = [date(2021, 2, 15), date(2021, 3, 14), date(2021, 11, 7)]
QSES = ["A", "B", "C", "D"]
SEEDS = range(24)


@cache
def market(seed):
    """Five OPL claims over the first hours of a day, an EFC claim, and an hour of Replacement Reserve."""
    chance = random.Random(seed)

    def number(low, high):
        return N(chance.randint(low * 100, high * 100), 100)

    def sometimes():
        return chance.random() < 0.3

    day = DAYS[seed % 3]
    whole = operating_day(day)
    span = Window(whole.start, whole.start + 16)
    hours = span.intervals[::4]
    units = ["U1", "U2", "U3", "U4"]
    owner = {code: chance.choice(QSES) for code in [*units, "ESR", "OLD"]}
    metered = [(code, each) for code in owner for each in (whole if code == "OLD" else span).intervals]
    return Case(
        resources=[
            ResourceRow(code, qse, "NODE", Category.STORAGE if code == "ESR" else Category.COAL, "gas")
            for code, qse in owner.items()
        ],
        costs=[CostRow(code, "", number(0, 9), number(0, 300), number(6, 11)) for code in [*units, "OLD"]],
        periods=[PeriodRow(PeriodKind.LCAP, span, RuleSet.NPRR1216 if seed % 4 == 3 else None)],
        prices=[PriceRow(each, "NODE", number(1500, 2600)) for each in whole.intervals],
        generation=[
            meter(
                each,
                code,
                rtmg=number(-3, 30),
                offer_at_cap=sometimes(),
                ruc_fuel_granted=sometimes(),
                on_mitigated_cap=each in span.intervals,
            )
            for code, each in metered
        ],
        load=[
            load(qse, number(1 if qse == "A" else -10, 60), each) for qse in QSES for each in span.intervals
        ],
        cop=[
            cop(code, chance.choice(["ON", "OFF"]), hasl=number(0, 120), hour=hour)
            for code in units
            for hour in hours
        ],
        positions=[
            PositionRow(
                qse, chance.choice([Determinant.DAEP, Determinant.DAES]), "", hour, None, number(0, 90)
            )
            for qse in QSES
            for hour in hours
        ],
        claims=[
            *(ClaimRow(code, day) for code in units),
            ClaimRow("ESR", day, afc=number(1500, 4000)),
            ClaimRow("OLD", day, ProgramCode.EFC),
        ],
        fuel=[
            deal(span, code, name, quantity=number(100, 3000), price=number(150, 500), spread=spread)
            for code in [*units, "OLD"]
            for spread in [chance.choice(list(Spread))]
            for name in ("D1", "D2")
        ],
        decisions=[decide("ADJOPL", number(-60_000, 5000), Window(span.start, span.start + 6), "U1")],
        fuel_index=[FuelIndexRow(day, number(3, 9))],
        offers=[OfferRow("OLD", hour, N(mw), number(2000, 5000)) for hour in hours for mw in (30, 70, 110)],
        reserve=[
            ReserveRow(z, span.start, number(0, 60), N(9), number(0, 900), N(0), sometimes()) for z in "NS"
        ],
        schedules=[ScheduleRow(q, z, span.start, number(1, 99), number(1, 99)) for q in QSES for z in "NSW"],
    )


def shown(result):
    """All that a reader of the result can see."""
    workings = [
        [attrgetter("interval", "qse", "resource", "cents", "why_zero", *(s.field for s in steps))(row)]
        for code, rows in result.workings.items()
        for steps in [PROGRAMS[code].steps]
        for row in rows
    ]
    return result.amounts, result.warnings, workings


def test_the_random_markets_reach_every_charge_type_and_a_refund():
    found = {(each.charge_type, each.cents > 0) for seed in SEEDS for each in settle(market(seed)).amounts}
    assert {name for name, _ in found} == {name for each in PROGRAMS.values() for name in each.charge_types}
    assert ("LALCAPAMT", False) in found


def test_every_program_that_a_claim_can_name_is_registered():
    assert set(ProgramCode) <= set(PROGRAMS)


@pytest.mark.parametrize("seed", SEEDS)
def test_each_interval_balances_in_each_program(seed):
    amounts = settle(market(seed)).amounts
    for code in ("OPL", "EFC"):
        balance = Counter()
        for each in amounts:
            if each.charge_type in PROGRAMS[code].charge_types:
                balance[each.interval] += each.cents
        assert set(balance.values()) == {0}


@pytest.mark.parametrize("seed", SEEDS)
def test_replacement_reserve_recovers_its_cost_exactly(seed):
    charged = sum(each.cents for each in settle(market(seed)).amounts if each.hourly)
    assert charged == 100 * sum(row.cost for row in market(seed).reserve)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_order_of_rows_changes_nothing(seed):
    case, chance = market(seed), random.Random(seed)
    tables = {each.name: getattr(case, each.name) for each in fields(case)}
    shuffled = Case(**{name: chance.sample(rows, len(rows)) for name, rows in tables.items()})
    assert shown(settle(shuffled)) == shown(settle(case))


@pytest.mark.parametrize("seed", SEEDS)
def test_every_zero_in_the_calculations_says_why(seed):
    for rows in settle(market(seed)).workings.values():
        assert all(bool(row.cents) != bool(row.why_zero) for row in rows)


def plain(number):
    return Fraction(int(number.numerator), int(number.denominator))


def protocol_limbs(case, payments, interval):
    """Both limbs of 6.8.3.1 for each QSE, in cents, straight from the rows."""
    hour = interval - interval % 4
    owner = {row.resource: row.qse for row in case.resources}
    shortfall = {}
    for qse in QSES:
        mw = sum(4 * row.rtaml for row in case.load if (row.qse, row.interval) == (qse, interval))
        mw -= sum(
            row.hasl for row in case.cop if (owner[row.resource], row.hour, row.status) == (qse, hour, "ON")
        )
        for row in case.positions:
            if (row.qse, row.hour) == (qse, hour):
                mw += row.mw if row.determinant == "DAES" else -row.mw
        shortfall[qse] = max(0, plain(mw))
    paid = -sum(each.cents for each in payments if each.interval == interval)
    compensated = {each.resource for each in payments if each.cents < 0 and 0 <= each.interval - hour < 4}
    mwh = sum(
        max(0, plain(row.rtmg - (row.lsl / 4 if row.ruc_fuel_granted and row.resource != "ESR" else 0)))
        for row in case.generation
        if row.interval == interval and row.resource in compensated
    )
    if paid <= 0 or not mwh or not any(shortfall.values()):
        return dict.fromkeys(QSES, (0, 0))
    return {qse: (paid * mw / sum(shortfall.values()), paid * mw / 4 / mwh) for qse, mw in shortfall.items()}


@pytest.mark.parametrize("seed", [seed for seed in SEEDS if seed % 4 != 3])
def test_a_capacity_short_charge_is_within_a_rounding_of_the_lesser_limb_of_the_protocols(seed):
    case = market(seed)
    amounts = settle(case).amounts
    payments = [each for each in amounts if each.charge_type == "OPLPAMT"]
    charged = {(each.interval, each.qse): each.cents for each in amounts if each.charge_type == "LCAPCSAMT"}
    assert charged
    for interval in case.periods[0].window.intervals:
        for qse, limbs in protocol_limbs(case, payments, interval).items():
            # Half a cent from rounding the pool, and under one from splitting it.
            assert abs(charged.get((interval, qse), 0) - min(limbs)) < Fraction(3, 2)


@pytest.mark.parametrize("table", [each.name for each in fields(Case)])
def test_a_table_that_is_empty_or_has_gaps_gives_an_answer_or_names_its_faults(table):
    for seed in range(3):
        rows = getattr(market(seed), table)
        for kept in ([], rows[::2], rows[1:]):
            case = replace(market(seed), **{table: kept})
            try:
                assert settle(case).amounts
            except BadInput as bad:
                assert all(fault.file and fault.message for fault in bad.faults)  # noqa: PT017
            with suppress(BadInput):
                assert compare(case).lines


def test_a_case_with_no_claims_settles_to_nothing():
    assert shown(settle(Case())) == ([], (), [])
