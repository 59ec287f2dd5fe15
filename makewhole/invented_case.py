"""An invented winter storm of any size. The same seed gives the same case.

It draws only whole numbers, so that it does not depend on a platform's floating point.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache
from random import Random
from typing import NamedTuple

from settlement.rules import rows
from settlement.rules.case import Case
from settlement.rules.intervals import Interval, Window, day_of, gas_day, label, operating_day
from settlement.rules.money import ZERO, Exact
from settlement.rules.rows import Category, Determinant

FIRST_DAY = date(2023, 1, 23)  # under nprr1086, so that there is a capacity-short charge
LONGEST = 366

_ZONES = ("LZ_HOUSTON", "LZ_NORTH", "LZ_SOUTH", "LZ_WEST")
_CLAIMANTS = {
    Category.SIMPLE_CYCLE: 9,
    Category.COMBINED_CYCLE: 4,
    Category.GAS_STEAM: 3,
    Category.RECIPROCATING: 2,
    Category.STORAGE: 2,
}
_OTHERS = {
    Category.WIND: 8,
    Category.SOLAR: 5,
    Category.SIMPLE_CYCLE: 3,
    Category.STORAGE: 3,
    Category.COAL: 1,
}
# Percent of the peak, by hour ending: a cold morning, and a second peak after dark.
_LOAD_SHAPE = (
    84,
    83,
    83,
    85,
    89,
    95,
    99,
    100,
    98,
    95,
    91,
    88,
    85,
    83,
    82,
    83,
    87,
    93,
    97,
    97,
    95,
    92,
    89,
    86,
)
_GAS_DOLLARS = (190, 260, 340, 400, 380, 310, 240)
_CAP_CENTS = 200_000


@dataclass(frozen=True)
class Size:
    qses: int = 300
    resources: int = 1_000
    claiming: int = 300
    days: int = 7


class _Unit(NamedTuple):
    row: rows.ResourceRow
    hsl: int
    lsl: int
    configuration: str


def invent_case(size: Size, seed: int) -> Case:
    return _Storm(size, seed).case()


class _Storm:
    def __init__(self, size: Size, seed: int) -> None:
        self._random = Random(seed)
        self._decimal = cache(lambda units, places: Exact(units, 10**places))
        self._days = [FIRST_DAY + timedelta(days=offset) for offset in range(size.days)]
        self._window = Window(operating_day(self._days[0]).start, operating_day(self._days[-1]).end)
        self._hours = self._window.intervals[::4]
        self._peak_mw = {f"Q{number:03}": self._between(20, 420) for number in range(1, size.qses + 1)}
        self._units = [self._unit(number, number <= size.claiming) for number in range(1, size.resources + 1)]
        self._claiming = self._units[: size.claiming]
        self._burning = [unit for unit in self._claiming if not unit.row.is_storage]

    def case(self) -> Case:
        return Case(
            qses=[
                rows.QseRow(qse, f"Sample Power {qse}", f"{900_000_000 + int(qse[1:])}")
                for qse in self._peak_mw
            ],
            resources=[unit.row for unit in self._units],
            costs=list(map(self._cost, self._burning)),
            periods=[rows.PeriodRow(rows.PeriodKind.LCAP, self._window, rows.RuleSet.NPRR1086)],
            prices=list(self._prices()),
            generation=[row for unit in self._claiming for row in self._generation(unit)],
            load=list(self._load()),
            cop=list(self._cop()),
            positions=list(self._positions()),
            claims=[self._claim(unit, day) for unit in self._claiming for day in self._days],
            fuel=[row for unit in self._burning for row in self._fuel(unit)],
            decisions=list(map(self._decision, self._burning[::10])),
        )

    def _between(self, low: int, high: int) -> int:
        return low + self._random.getrandbits(32) % (high - low + 1)

    def _one_in(self, count: int) -> bool:
        return self._between(1, count) == 1

    def _number(self, low: int, high: int, places: int) -> Exact:
        """`low` and `high` are in units of the last place."""
        return self._decimal(self._between(low, high), places)

    def _unit(self, number: int, claims: bool) -> _Unit:
        weights = _CLAIMANTS if claims else _OTHERS
        kinds = [category for category, weight in weights.items() for _ in range(weight)]
        category, code = kinds[self._between(0, len(kinds) - 1)], f"UNIT_{number:04}"
        qse = f"Q{self._between(1, len(self._peak_mw)):03}"
        burns_gas = category in _CLAIMANTS and category != Category.STORAGE
        row = rows.ResourceRow(code, qse, f"NODE_{number:04}", category, "gas" if burns_gas else "")
        is_train = category == Category.COMBINED_CYCLE
        hsl = self._between(200, 450) if is_train else self._between(30, 170)
        return _Unit(row, hsl, 0 if row.is_storage else hsl * 35 // 100, f"{code}_2X1" if is_train else "")

    def _cost(self, unit: _Unit) -> rows.CostRow:
        code, slope = unit.row.resource, 6_600 if unit.configuration else 9_200
        if self._one_in(5):
            return rows.CostRow(code, unit.configuration, pahr=self._number(950, 1_350, 2))
        return rows.CostRow(
            code,
            unit.configuration,
            rom=self._number(200, 650, 2),
            io_a=self._number(700 * unit.hsl, 1_300 * unit.hsl, 3),
            io_b=self._number(slope, slope + 1_500, 3),
            io_c=self._number(50, 400, 5),
        )

    def _prices(self) -> Iterator[rows.PriceRow]:
        """At the cap while load is high, and well below it at night. Each node has its own congestion."""
        for interval in self._window.intervals:
            system = _CAP_CENTS if _shape(interval) > 84 else self._between(60_000, 190_000)
            for unit in self._units:
                cents = system + self._between(-1_500, 4_000)
                yield rows.PriceRow(interval, unit.row.settlement_point, self._decimal(cents, 2))

    def _generation(self, unit: _Unit) -> Iterator[rows.GenerationRow]:
        lsl, hsl = self._decimal(unit.lsl, 0), self._decimal(unit.hsl, 0)
        for hour in self._hours:
            running = _shape(hour) > 94 if unit.row.is_storage else not self._one_in(12)
            at_cap = running and not self._one_in(6)
            for interval in range(hour, hour + 4):
                tenths = self._between(7 * unit.hsl, 10 * unit.hsl) if running else 0
                rtmg = self._number(24 * tenths, 25 * tenths, 3)
                yield rows.GenerationRow(
                    *(unit.row.resource, interval, rtmg, lsl, hsl, self._decimal(tenths, 1)),
                    offer_at_cap=at_cap,
                    configuration=unit.configuration,
                )

    def _load(self) -> Iterator[rows.LoadRow]:
        for index, (qse, peak) in enumerate(self._peak_mw.items()):
            for zone in (_ZONES[index % 4], _ZONES[(index + 1) % 4]):
                for interval in self._window.intervals:
                    kwh = peak * _shape(interval) * 10 // 8
                    yield rows.LoadRow(
                        qse, zone, interval, self._number(kwh * 97 // 100, kwh * 103 // 100, 3)
                    )

    def _cop(self) -> Iterator[rows.CopRow]:
        for unit in self._units:
            hsl = self._decimal(unit.hsl, 0)
            for hour in self._hours:
                status = "OUT" if self._one_in(8) else "ON"
                hasl = self._number(8 * unit.hsl, 10 * unit.hsl, 1) if status == "ON" else ZERO
                yield rows.CopRow(unit.row.resource, unit.configuration, hour, status, hsl, hasl)

    def _positions(self) -> Iterator[rows.PositionRow]:
        tenths_of_peak = {
            Determinant.DAEP: 5,
            Determinant.DAES: 3,
            Determinant.RTQQEPADJ: 4,
            Determinant.RTQQESADJ: 2,
            Determinant.RUCCPADJ: 1,
        }
        for index, (qse, peak) in enumerate(self._peak_mw.items()):
            for hour in self._hours:
                for determinant, share in tenths_of_peak.items():
                    mw = self._number(peak * share // 2, peak * share * 3 // 2, 1)
                    yield rows.PositionRow(qse, determinant, _ZONES[index % 4], hour, None, mw)

    def _claim(self, unit: _Unit, day: date) -> rows.ClaimRow:
        afc = self._number(205_000, 290_000, 2) if unit.row.is_storage else None
        return rows.ClaimRow(unit.row.resource, day, afc=afc)

    def _fuel(self, unit: _Unit) -> Iterator[rows.FuelRow]:
        """A deal for each Gas Day, from the one that runs into the first morning, and some for an evening."""
        code, hourly = unit.row.resource, unit.hsl * (7 if unit.configuration else 9)
        for number, day in enumerate((FIRST_DAY - timedelta(days=1), *self._days)):
            cents, whole_day = 100 * _GAS_DOLLARS[number % len(_GAS_DOLLARS)], gas_day(day)
            yield rows.FuelRow(
                *(f"{code}-{number}", code, whole_day),
                quantity=self._number(20 * hourly, 25 * hourly, 0),
                price=self._number(cents * 9 // 10, cents * 11 // 10, 2),
                variable_charges=self._number(0, 400_000, 2),
                retention_pct=self._number(0, 20, 1),
            )
            if self._one_in(3):
                yield rows.FuelRow(
                    *(f"{code}-{number}-ID", code, Window(whole_day.start + 32, whole_day.start + 52)),
                    quantity=self._number(hourly // 2, hourly, 0),
                    price=self._number(cents, cents * 13 // 10, 2),
                )

    def _decision(self, unit: _Unit) -> rows.DecisionRow:
        day = operating_day(day_of(self._between(self._window.start, self._window.end - 1)))
        price, reason = self._number(22_000, 30_000, 2), "Set to the price on the supplier's invoice"
        return rows.DecisionRow(unit.row.resource, day, rows.Input.WAFP, price, reason)


def _shape(interval: Interval) -> int:
    return _LOAD_SHAPE[label(interval).hour_ending - 1]
