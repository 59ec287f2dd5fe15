"""Effective periods: which intervals of a day can be claimed, and under which rule set."""

from collections.abc import Iterable
from datetime import date

from settlement.rules.faults import Fault, Findings
from settlement.rules.intervals import Interval, operating_day
from settlement.rules.rows import PeriodKind, PeriodRow, RuleSet

NPRR1216_BEGAN = date(2025, 12, 5)


def _rules_given(period: PeriodRow, day: date) -> RuleSet:
    return period.rules or (RuleSet.NPRR1216 if day >= NPRR1216_BEGAN else RuleSet.NPRR1086)


def rule_set(periods: Iterable[PeriodRow], day: date) -> RuleSet | None:
    """None on a day that no period touches."""
    touching = (period for period in periods if period.window.overlap(operating_day(day)))
    return min((_rules_given(period, day) for period in touching), default=None)


def effective_intervals(periods: Iterable[PeriodRow], day: date) -> list[Interval]:
    parts = (period.window.overlap(operating_day(day)) for period in periods)
    return sorted({interval for part in parts if part for interval in part.intervals})


def check_periods(periods: Iterable[PeriodRow], findings: Findings) -> None:
    first_given: dict[date, tuple[RuleSet, PeriodRow]] = {}
    for period in sorted(periods, key=lambda period: (period.window, period.kind)):
        for day in period.window.days:
            rules = _rules_given(period, day)
            if period.kind == PeriodKind.ECAP and rules == RuleSet.NPRR1086:
                message = (
                    f"the ECAP period {period.window} gets nprr1086 on {day}, which has no ECAP; "
                    "give it the rules nprr1216, or make it an LCAP period"
                )
                findings.fault(Fault(message, file="periods"), kind=period)
            other_rules, other = first_given.setdefault(day, (rules, period))
            if other_rules != rules:
                message = (
                    f"{day} has two rule sets: {other_rules} from the period {other.window}, and {rules} "
                    f"from the period {period.window}; give both the same rules"
                )
                findings.fault(Fault(message, file="periods"), kind=(other, period))
