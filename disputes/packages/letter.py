"""What a notice of dispute must state (Protocols 9.14.3), as the fields of ERCOT's form."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from disputes.claims.estimates import total
from disputes.lifecycle.deadlines import FilingDeadlines
from disputes.packages.account import ClaimAccount
from disputes.packages.days import ClaimedDay
from settlement.rules.grouping import grouped
from settlement.rules.intervals import Interval
from settlement.rules.money import Cents
from settlement.rules.periods import effective_intervals
from web import wording


class FormDay(NamedTuple):
    claimed: ClaimedDay
    time_period: str
    due: date


class DisputeForm(NamedTuple):
    """Days that share every other field. One form may cover several days of a calendar month (9.14.3(3))."""

    contact: Mapping[str, str]
    reasons: str
    days: Sequence[FormDay]

    @property
    def dates(self) -> list[date]:
        return [each.claimed.day for each in self.days]

    @property
    def cents(self) -> Cents | None:
        return total([each.claimed.cents for each in self.days])


def dispute_forms(account: ClaimAccount) -> list[DisputeForm]:
    deadlines = FilingDeadlines(account.qse)
    # A day that is not drafted yet has no contact, and goes on another's form.
    usual = next((each.contact for each in account.days if each.contact["name"]), None)
    claimed = [
        replace(each, contact=usual) if usual and not each.contact["name"] else each for each in account.days
    ]
    alike = grouped(claimed, lambda each: (each.day.replace(day=1), each.reasons, *each.contact.values()))
    return [
        DisputeForm(
            days[0].contact,
            days[0].reasons,
            [FormDay(each, _time_period(each), deadlines.deadline(each.day)) for each in days],
        )
        for days in alike.values()
    ]


def _time_period(claimed: ClaimedDay) -> str:
    """The part of the day that is in an effective period."""
    periods = {period for line in claimed.lines for period in line.estimate.case.periods}
    runs: list[list[Interval]] = []
    for interval in effective_intervals(periods, claimed.day):
        if not runs or runs[-1][-1] != interval - 1:
            runs.append([])
        runs[-1].append(interval)
    return "; ".join(wording.interval(run[0], run[-1]) for run in runs)
