"""Business Days, statement dates, and the deadlines that hang on them."""

from collections.abc import Callable, Mapping
from datetime import date, timedelta
from functools import cache

import holidays

from market.models import Holiday, StatementDate

Statement = StatementDate.Statement

DAY = timedelta(days=1)
FRIDAY, SATURDAY, SUNDAY = 4, 5, 6
STATEMENT_LAG = {Statement.INITIAL: 5, Statement.FINAL: 55, Statement.TRUE_UP: 180}
DAYS_TO_CLAIM = 60  # Protocols 6.8.1
BUSINESS_DAYS_BARRED_BEFORE_TRUE_UP = 20  # 9.14.2

_ERCOT_HOLIDAYS = ("New Year", "Martin Luther King", "Memorial", "Independence Day", "Labor", "Thanksgiving")


@cache
def built_in_holidays(calendar: str, year: int) -> dict[date, str]:
    federal = holidays.country_holidays("US", years=(year, year + 1), observed=False, language="en_US")
    if calendar == Holiday.Calendar.BANK:
        # The Federal Reserve closes on the Monday after a Sunday holiday, but not before a Saturday one.
        found = {day + DAY * (day.weekday() == SUNDAY): name for day, name in federal.items()}
    else:
        found = {
            day + DAY * {SATURDAY: -1, SUNDAY: 1}.get(day.weekday(), 0): name
            for day, name in federal.items()
            if name.startswith(_ERCOT_HOLIDAYS)
        }
        found |= {day + DAY: "Day after Thanksgiving" for day, name in found.items() if "Thanks" in name}
        first, second = {FRIDAY: (23, 24), SATURDAY: (23, 26), SUNDAY: (25, 26)}.get(
            date(year, 12, 24).weekday(), (24, 25)
        )
        found |= {date(year, 12, first): "Christmas", date(year, 12, second): "Christmas"}
    return {day: name for day, name in sorted(found.items()) if day.year == year and day.weekday() < SATURDAY}


class Calendar:
    """The built-in rules with staff's changes, read once. A deadline runs to the end of its day."""

    def __init__(self, supposing: Mapping[tuple[date, str], date] | None = None) -> None:
        """`supposing` gives statement dates that are not stored, by Operating Day and statement."""
        changed = Holiday.objects.values_list("calendar", "day", "is_closed")
        posted = StatementDate.objects.values_list("operating_day", "statement", "posted")
        self._closed = {(calendar, day): is_closed for calendar, day, is_closed in changed}
        self._posted = {(day, statement): on for day, statement, on in posted}
        self._posted.update(supposing or {})

    def is_business_day(self, day: date) -> bool:
        return self._is_open(Holiday.Calendar.BUSINESS, day)

    def is_bank_day(self, day: date) -> bool:
        return self._is_open(Holiday.Calendar.BANK, day)

    def business_days_after(self, day: date, count: int) -> date:
        """A negative count goes back."""
        return _count_from(day, count, self.is_business_day)

    def statement_date(self, operating_day: date, statement: StatementDate.Statement) -> date:
        """Protocols 9.5.4, 9.5.5 and 9.5.8, unless staff have entered the actual date."""
        if posted := self._posted.get((operating_day, statement)):
            return posted
        on_or_after = self.business_days_after(operating_day + DAY * (STATEMENT_LAG[statement] - 1), 1)
        return max(on_or_after, self.business_days_after(operating_day, 3))

    def claim_deadline(self, operating_day: date) -> date:
        return self.statement_date(operating_day, Statement.INITIAL) + DAY * DAYS_TO_CLAIM

    def bar_begins(self, operating_day: date) -> date:
        true_up = self.statement_date(operating_day, Statement.TRUE_UP)
        return self.business_days_after(true_up, -BUSINESS_DAYS_BARRED_BEFORE_TRUE_UP)

    def bars_new_disputes(self, operating_day: date, today: date) -> bool:
        return self.bar_begins(operating_day) <= today < self.statement_date(operating_day, Statement.TRUE_UP)

    def invoice_due(self, invoice_date: date) -> date:
        """The second Bank Business Day or, if ERCOT is closed then, the next day of both kinds (9.7.1(1))."""
        second = _count_from(invoice_date, 2, self.is_bank_day)
        return second if self.is_business_day(second) else self._next_day_of_both(second)

    def payout_day(self, due: date) -> date:
        return self._next_day_of_both(due)

    def _next_day_of_both(self, after: date) -> date:
        return _count_from(after, 1, lambda day: self.is_bank_day(day) and self.is_business_day(day))

    def _is_open(self, calendar: str, day: date) -> bool:
        is_closed = self._closed.get((calendar, day), day in built_in_holidays(calendar, day.year))
        return day.weekday() < SATURDAY and not is_closed


def _count_from(day: date, count: int, counts: Callable[[date], bool]) -> date:
    step = DAY if count > 0 else -DAY
    for _ in range(abs(count)):
        day += step
        while not counts(day):
            day += step
    return day
