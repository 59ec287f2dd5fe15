"""The sample market's two events and its year of hub prices."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta

from makewhole.demo.invented.storm import Dice, Storm, load_shape
from makewhole.demo.sample_market.companies import COSTS, HEDGED_MW, PEAK_MW, PLANTS, QSES, TRADER
from settlement.rules import rows
from settlement.rules.cap_watch import HUB_AVERAGE
from settlement.rules.case import Case
from settlement.rules.intervals import Window, day_of, days_between, label, operating_day, start_of
from settlement.rules.money import Exact

DAY, HOUR = timedelta(days=1), 4
HIGH_CAP_CENTS = 500_000
SLACK_LOAD = 84  # percent of the peak, at or below which prices leave the cap
MARKET_HEAT_RATE = 8

# Dollars per MMBtu, by Gas Day, counted from the event's first Operating Day.
STORM_GAS = {-3: 4, -2: 23, -1: 165, 0: 290, 1: 400, 2: 330, 3: 95, 4: 14, 5: 5}
EMERGENCY_GAS = {-3: 4, -2: 12, -1: 140, 0: 268, 1: 305, 2: 60, 3: 7}


@dataclass(frozen=True)
class Event:
    period: rows.PeriodRow
    gas_dollars: dict[date, int]  # by Gas Day, from before the event until after it
    market: Case  # its claims say only who claims which days

    @property
    def days(self) -> list[date]:
        return self.period.window.days


def winter_storm(first_day: date) -> Event:
    """The main event: three days of the low cap, under the one rule with a capacity-short charge."""
    storm = _storm(first_day, days=3, seed=1086)
    period = rows.PeriodRow(rows.PeriodKind.LCAP, storm.window, rows.RuleSet.NPRR1086)
    event = _event(storm, period, STORM_GAS, {plant.row.qse for plant in PLANTS.values()})
    generation = [_in_the_storm(row, event.days[1]) for row in event.market.generation]
    return replace(event, market=replace(event.market, generation=generation))


def emergency(first_day: date) -> Event:
    """The earlier event. Twelve hours at the high cap start it, and an emergency alert draws it out."""
    storm = _storm(first_day, days=2, seed=1216)
    midnight = storm.window.start
    for interval in range(midnight + 3 * HOUR, midnight + 15 * HOUR):
        storm.system_cents[interval] = HIGH_CAP_CENTS
    alert_began, alert_ended = start_of(midnight + 6 * HOUR), start_of(midnight + 22 * HOUR)
    alert = rows.AlertRow(alert_began + timedelta(minutes=10), alert_ended - timedelta(minutes=35))
    window = Window(midnight + 15 * HOUR, midnight + 46 * HOUR)
    period = rows.PeriodRow(rows.PeriodKind.ECAP, window, rows.RuleSet.NPRR1216)
    event = _event(storm, period, EMERGENCY_GAS, {"PRAIRIE", "GULFBEND", "LLANO"})
    return replace(event, market=replace(event.market, alerts=[alert]))


def ordinary_days(events: list[Event], today: date) -> Case:
    """What the cap watch needs of all the other days, from 1 January through yesterday."""
    dice, stormy = Dice(4411), {day for event in events for day in event.days}
    spikes = {day: Exact(dollars) for event in events for day, dollars in event.gas_dollars.items()}
    year = days_between(date(min(stormy).year, 1, 1), today - DAY)
    gas = {day: spikes.get(day) or dice.number(290, 410, 2) for day in year if day not in stormy}
    return Case(
        prices=[price for day, fip in gas.items() for price in _hub_prices(day, fip, dice)],
        fuel_index=[rows.FuelIndexRow(day, fip) for day, fip in gas.items()],
    )


def _storm(first: date, *, days: int, seed: int) -> Storm:
    last = first + DAY * (days - 1)
    return Storm(Window(operating_day(first).start, operating_day(last).end), Dice(seed))


def _event(storm: Storm, period: rows.PeriodRow, gas: dict[int, int], claimants: Collection[str]) -> Event:
    days, plants = storm.window.days, list(PLANTS.values())
    gas_dollars = {days[0] + DAY * offset: dollars for offset, dollars in gas.items()}
    one_at_each_node = list({plant.row.settlement_point: plant for plant in plants}.values())
    hub = (rows.PriceRow(at, HUB_AVERAGE, Exact(cents, 100)) for at, cents in storm.system_cents.items())
    # Fuel that follows output needs meters for all of its Gas Days.
    metered = _storm(days[0] - DAY, days=len(days) + 2, seed=len(days))
    sold = (
        rows.PositionRow(TRADER, rows.Determinant.DAES, "HB_NORTH", hour, None, Exact(25))
        for hour in storm.window.intervals[::HOUR]
    )
    claiming = [plant.row.resource for plant in plants if plant.row.qse in claimants]
    market = Case(
        qses=QSES,
        resources=[plant.row for plant in plants],
        costs=list(COSTS.values()),
        prices=[*storm.prices(one_at_each_node), *hub],
        generation=[row for plant in plants for row in metered.generation(plant)],
        load=list(storm.load(PEAK_MW)),
        cop=list(storm.cop(plants)),
        positions=[*storm.positions(HEDGED_MW), *sold],
        fuel_index=[rows.FuelIndexRow(day, Exact(gas_dollars[day])) for day in days],
        claims=[rows.ClaimRow(code, day) for code in claiming for day in days],
    )
    return Event(period, gas_dollars, market)


def _in_the_storm(row: rows.GenerationRow, ruc_day: date) -> rows.GenerationRow:
    """The meters' part in two of the planted flaws."""
    if row.resource == "HERON_CC1" and load_shape(row.interval) <= SLACK_LOAD:
        return row._replace(offer_at_cap=False)  # so these hours cannot be paid
    if row.resource == "EGRET_ST1" and day_of(row.interval) == ruc_day:
        return row._replace(ruc_fuel_granted=6 <= label(row.interval).hour_ending <= 9)
    return row


def _hub_prices(day: date, fip: Exact, dice: Dice) -> Iterator[rows.PriceRow]:
    is_scarce = dice.one_in(4 if day.month in (7, 8) else 12 if day.month in (1, 6, 9) else 45)
    off_peak = int(100 * fip * MARKET_HEAT_RATE)
    peak = off_peak + (dice.between(20_000, 160_000) if is_scarce else dice.between(1_000, 6_500))
    for interval in operating_day(day).intervals:
        usual = peak if load_shape(interval) > 96 else off_peak
        yield rows.PriceRow(interval, HUB_AVERAGE, dice.number(usual * 8 // 10, usual * 12 // 10, 2))
