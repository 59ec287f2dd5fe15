"""By when a QSE must file."""

from datetime import date

from accounts.models import Qse
from settlement.calendar import Calendar
from web import wording


class FilingDeadlines:
    """One QSE's deadlines, with its extensions."""

    def __init__(self, qse: Qse, calendar: Calendar | None = None) -> None:
        self._calendar = calendar or Calendar()
        self._extended = dict(qse.extensions.order_by("until").values_list("operating_day", "until"))

    def deadline(self, operating_day: date) -> date:
        return max(self._calendar.claim_deadline(operating_day), self._extended.get(operating_day, date.min))

    def why_too_late(self, operating_day: date, today: date) -> str:
        """Blank if a new dispute for that day is in time."""
        if today > self.deadline(operating_day):
            return f"It was due by {wording.day(self.deadline(operating_day))}."
        if self._calendar.bars_new_disputes(operating_day, today):
            return "No new dispute is taken in the 20 Business Days before the True-Up Statement."
        return ""
