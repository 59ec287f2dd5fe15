"""The sample market's two events and its year of hub prices."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta

from makewhole.demo.companies import COSTS, HEDGED_MW, PEAK_MW, PLANTS, QSES
from makewhole.invented_storm import Dice, Storm, load_shape
from settlement.rules import rows
from settlement.rules.cap_watch import HUB_AVERAGE
from settlement.rules.case import Case
from settlement.rules.intervals import Window, day_of, days_between, label, operating_day, start_of
from settlement.rules.money import Exact

HOUR = 4
HIGH_CAP_CENTS = 500_000


@dataclass(frozen=True)
class Event:
    period: rows.PeriodRow
    gas_dollars: dict[date, int]  # by Gas Day, from the one that runs into the first morning
    market: Case

    @property
    def days(self) -> list[date]:
        return self.period.window.days


def low_cap_event(first_day: date) -> Event:
    """Two days under the rule of 2021, which is the only one with a capacity-short charge."""
    storm = _storm(first_day, days=2, seed=1086)
    period = rows.PeriodRow(rows.PeriodKind.LCAP, storm.window, rows.RuleSet.NPRR1086)
    return _event(storm, period, (245, 272, 288))


def emergency_event(first_day: date) -> Event:
    """Twelve hours at the high cap start it, and an Energy Emergency Alert draws it out."""
    storm = _storm(first_day, days=3, seed=1216)
    midnight = storm.window.start
    for interval in range(midnight + 3 * HOUR, midnight + 15 * HOUR):
        storm.system_cents[interval] = HIGH_CAP_CENTS
    alert_began, alert_ended = start_of(midnight + 6 * HOUR), start_of(midnight + 45 * HOUR)
    alert = rows.AlertRow(alert_began + timedelta(minutes=10), alert_ended - timedelta(minutes=35))
    window = Window(midnight + 15 * HOUR, midnight + 69 * HOUR)
    period = rows.PeriodRow(rows.PeriodKind.ECAP, window, rows.RuleSet.NPRR1216)
    event = _event(storm, period, (212, 268, 305, 281))
    generation = [_after_ruc(row, event.days[1]) for row in event.market.generation]
    return replace(event, market=replace(event.market, generation=generation, alerts=[alert]))


def ordinary_days(events: list[Event], today: date) -> Case:
    """What the cap watch needs of all the other days, from 1 January through yesterday."""
    dice, stormy = Dice(4411), {day for event in events for day in event.days}
    year = days_between(date(min(stormy).year, 1, 1), today - timedelta(days=1))
    index = [rows.FuelIndexRow(day, dice.number(260, 390, 2)) for day in year if day not in stormy]
    prices = [price for row in index for price in _hub_prices(row.operating_day, dice)]
    return Case(prices=prices, fuel_index=index)


def _storm(first: date, *, days: int, seed: int) -> Storm:
    last = first + timedelta(days=days - 1)
    return Storm(Window(operating_day(first).start, operating_day(last).end), Dice(seed))


def _event(storm: Storm, period: rows.PeriodRow, gas_dollars: tuple[int, ...]) -> Event:
    days, plants = storm.window.days, list(PLANTS.values())
    by_gas_day = dict(zip((days[0] - timedelta(days=1), *days), gas_dollars, strict=True))
    one_at_each_node = list({plant.row.settlement_point: plant for plant in plants}.values())
    hub = (rows.PriceRow(at, HUB_AVERAGE, Exact(cents, 100)) for at, cents in storm.system_cents.items())
    # Fuel that follows output needs meters for all of its Gas Days.
    metered = _storm(days[0] - timedelta(days=1), days=len(days) + 2, seed=len(days))
    market = Case(
        qses=QSES,
        resources=[plant.row for plant in plants],
        costs=list(COSTS.values()),
        prices=[*storm.prices(one_at_each_node), *hub],
        generation=[row for plant in plants for row in metered.generation(plant)],
        load=list(storm.load(PEAK_MW)),
        cop=list(storm.cop(plants)),
        positions=list(storm.positions(HEDGED_MW)),
        fuel_index=[rows.FuelIndexRow(day, Exact(by_gas_day[day])) for day in days],
    )
    return Event(period, by_gas_day, market)


def _after_ruc(row: rows.GenerationRow, day: date) -> rows.GenerationRow:
    """One unit has had a morning's fuel paid for already, under a RUC dispute."""
    was_committed = row.resource == "EGRET_ST1" and day_of(row.interval) == day
    return row._replace(ruc_fuel_granted=was_committed and 6 <= label(row.interval).hour_ending <= 9)


def _hub_prices(day: date, dice: Dice) -> Iterator[rows.PriceRow]:
    is_scarce = dice.one_in(4 if day.month in (7, 8) else 12 if day.month in (1, 6, 9) else 45)
    peak = dice.between(20_000, 160_000) if is_scarce else dice.between(3_500, 9_000)
    for interval in operating_day(day).intervals:
        usual = peak if load_shape(interval) > 96 else 2_600
        yield rows.PriceRow(interval, HUB_AVERAGE, dice.number(usual * 8 // 10, usual * 12 // 10, 2))
