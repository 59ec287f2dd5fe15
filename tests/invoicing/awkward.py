"""Small cases drawn at random from the corners that the case format allows."""

from datetime import date, timedelta
from random import Random

from settlement.rules.case import Case
from settlement.rules.intervals import Window, gas_day, hour_of, operating_day
from settlement.rules.money import Exact
from settlement.rules.rows import (
    Category,
    ClaimRow,
    CopRow,
    CostRow,
    DecisionRow,
    Determinant,
    FuelRow,
    GenerationRow,
    Input,
    LoadRow,
    ParameterRow,
    PeriodKind,
    PeriodRow,
    PositionRow,
    PriceRow,
    QseRow,
    ResourceRow,
    RuleSet,
    Spread,
    Unit,
)

# The day after each is a clock change, the first day of nprr1216, a new year or a leap day.
EVES = [date(2021, 11, 6), date(2021, 3, 13), date(2025, 12, 4), date(2031, 12, 31), date(2024, 2, 28)]
QSES = [
    QseRow("QA", "Settlement", "012345678"),
    QseRow("Q&B.2", '=1+1 <b>"Énergie"</b> & Søn\nSecond line'),
    QseRow("Q" * 64, "A very long name " * 20),
    QseRow("OPERATOR"),
]
DEALS = ["D1", "D1", "D1 #2", "=A1", "-5", "D" * 64, "D1 (PART 2)"]
REASONS = ["", "=SUM(A1)", 'Two\nlines, "quoted"; and more', "'-1"]
CONFIGURATIONS = ("1X1", "2X1")


class Awkward:
    """`case()` has two days. Its period runs over the midnight between them, and past any clock change."""

    def __init__(self, seed, eve=None):
        self.random = Random(seed)
        first = eve or EVES[seed % len(EVES)]
        self.days = [first, first + timedelta(days=1)]
        self.midnight = operating_day(self.days[1]).start
        self.period = Window(self.midnight - self.random.randint(2, 6), self.midnight + 13)

    def case(self):
        pick, second = self.random.choice, self.days[1]
        kinds = {"GT": Category.SIMPLE_CYCLE, "CC": Category.COMBINED_CYCLE, "ESR": Category.STORAGE}
        resources = [
            ResourceRow(code, pick(QSES).qse, pick(["P1", "P2"]), kind) for code, kind in kinds.items()
        ]
        others = [qse.qse for qse in QSES if qse.qse != resources[0].qse]
        resources += [
            resources[0]._replace(qse=pick(others), settlement_point="P2", effective_from=second),
            ResourceRow("NEW", "QA", "P1", Category.WIND, effective_from=second + timedelta(days=30)),
        ]
        period = PeriodRow(PeriodKind.LCAP, self.period, pick([None, None, *RuleSet]))
        decided = [row for code in kinds for row in self.decisions(code)]
        # A claim can rest on a reviewer's figure alone, and then has no estimate when it is filed.
        bare = {code for code in kinds if self.random.random() < 0.25}
        for code in sorted(bare):
            name, value = (Input.AFC, 2600) if code == "ESR" else (Input.AHR, 11)
            decided = [row for row in decided if (row.resource, row.input) != (code, name)]
            decided.append(DecisionRow(code, self.period, name, Exact(value)))
        claims = [
            ClaimRow(
                code,
                day,
                afc=None if code in bare else self.number(-50, 4000),
                om_rate=pick([None, self.number(0, 9)])
                if code == "ESR" or period.rules == "nprr1216"
                else None,
            )
            for code in kinds
            for day in self.days
            if code == "GT" or self.random.random() < 0.7
        ]
        hours = sorted({hour_of(each) for each in self.period.intervals})
        return Case(
            qses=QSES,
            resources=resources,
            costs=[row for row in self.costs() if row.resource not in bare],
            periods=[period],
            parameters=pick([[], [ParameterRow("LCAP", Exact(1800), second)]]),
            prices=[self.price(point, each) for point in ("P1", "P2") for each in self.period.intervals],
            generation=[self.meter(code, each) for code in kinds for each in self.metered(code).intervals],
            load=[self.load(qse.qse, each) for qse in QSES[:3] for each in self.period.intervals],
            cop=[
                CopRow(code, "", hour, status, Exact(200), self.number(0, 200))
                for code, status in (("GT", "ON"), ("CC", pick(["ON", "ONRUC"])), ("NEW", "OUT"))
                for hour in hours
            ],
            positions=[self.position(hour) for hour in hours for _ in range(3)],
            claims=claims,
            fuel=[row for code in kinds for row in self.fuel(code)],
            decisions=decided,
        )

    def number(self, least, most):
        return Exact(self.random.randint(least * 1000, most * 1000), 1000)

    def metered(self, code):
        return gas_day(self.days[0]) if code == "GT" else self.period

    def within(self, window):
        return Window(*sorted(self.random.sample(range(window.start, window.end + 1), 2)))

    def costs(self):
        curve = {"io_a": Exact(80), "io_b": self.number(7, 11), "io_c": Exact(1, 200)}
        return [
            CostRow("GT", rom=self.number(1, 9), **curve),
            CostRow("GT", pahr=self.number(9, 14), effective_from=self.days[1]),
            *(CostRow("CC", name, rom=self.number(1, 9), **curve) for name in CONFIGURATIONS),
        ]

    def price(self, point, interval):
        return PriceRow(interval, point, self.random.choice([Exact(2000), self.number(1700, 2600)]))

    def meter(self, code, interval):
        flags = (self.random.random() < odds for odds in (0.5, 0.3, 0.1))
        ran = self.random.choice(CONFIGURATIONS) if code == "CC" else ""
        limits = Exact(40), Exact(200), self.number(0, 200)
        return GenerationRow(code, interval, self.number(-3, 50), *limits, *flags, ran)

    def load(self, qse, interval):
        return LoadRow(qse, "LZ", interval, self.number(1 if qse == "QA" else -20, 200))

    def position(self, hour):
        pick = self.random.choice
        return PositionRow(
            pick(QSES).qse, pick(list(Determinant)), "", hour, pick([None, 2]), self.number(0, 90)
        )

    def fuel(self, code):
        pick, spread = self.random.choice, self.random.choice(list(Spread))
        for _ in range(pick([0, 1, 2, 2, 3])):
            unit = pick(list(Unit))
            row = FuelRow(
                deal=pick(DEALS),
                resource=code,
                window=pick([self.metered(code), self.within(self.metered(code))]),
                quantity=self.number(1000, 30000),
                price=pick([self.number(-5, 0), *(self.number(200, 900) for _ in range(4))]),
                unit=unit,
                heat_content=Exact(1037, 1000) if unit in (Unit.MCF, Unit.GAL, Unit.BBL) else None,
                variable_charges=pick([Exact(0), self.number(0, 9000)]),
                fixed_charges=pick([Exact(0), self.number(0, 9000)]),
                retention_pct=pick([Exact(0), self.number(0, 4)]),
                spread=spread,
            )
            yield from [row] * pick([1, 1, 2])

    def decisions(self, code):
        ranges = {
            "WAFP": (100, 600),
            "AMF": (0, 300),
            "AHR": (8, 15),
            "AFC": (0, 3000),
            "ADJOPL": (-9000, 900),
        }
        for name in self.random.sample(list(Input), self.random.choice([0, 0, 1, 3])):
            value = self.number(*ranges[name]) if name in ranges else None
            yield DecisionRow(code, self.within(self.period), name, value, self.random.choice(REASONS))
