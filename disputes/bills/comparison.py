"""An event's claimed, expected and paid amounts, by day as far as the invoices' lines allow."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from accounts import clock
from accounts.models import Qse, User
from disputes.bills.queries import bills
from disputes.claims.estimates import estimate_lines, total
from disputes.claims.line_inputs import workpapers_of
from disputes.lifecycle.deadlines import period_days, spans
from disputes.models import Bill, BillLine, Revision
from disputes.packages.days import signed_revisions
from disputes.workflow import TO_BE_FILED, TO_DISPUTE_AN_INVOICE
from settlement.rules.money import Cents


class Row(NamedTuple):
    """Amounts are positive when ERCOT pays. None is not known, or is on no line."""

    day: date | None
    claimed: Cents | None
    expected: Cents | None
    paid: Cents | None
    difference: Cents | None  # paid, less expected


class ShownBill(NamedTuple):
    bill: Bill
    lines: list[tuple[BillLine, bool]]  # each with whether it is of this event
    paid: Cents
    last_day_to_dispute: date


@dataclass(frozen=True)
class BillCheck:
    days: Sequence[Row]
    not_by_day: Cents | None  # paid on lines that name no single day
    total: Row
    bills: Sequence[ShownBill]

    @property
    def dispute_by(self) -> date | None:
        """The first of the last days that is still to come, or else the latest."""
        last_days = [each.last_day_to_dispute for each in self.bills]
        return min((day for day in last_days if day >= clock.today()), default=max(last_days, default=None))

    @property
    def is_too_late(self) -> bool:
        return all(each.last_day_to_dispute < clock.today() for each in self.bills)


class ClaimedSpans:
    """Tells which run of days a line belongs to."""

    def __init__(self, qse: Qse) -> None:
        signed = set(qse.disputes.exclude(filed=None).values_list("operating_day", flat=True))
        self._all = spans(period_days())
        self._claimed = [days for days in self._all if signed.intersection(days)] or self._all

    def of(self, line: BillLine, bill: Bill) -> list[date]:
        """That of the day that it names, or else the last claimed one that began by then."""
        named = [days for days in self._all if line.day in days]
        begun = [days for days in self._claimed if days[0] <= (line.day or bill.dated)]
        return (named or begun or self._claimed[:1] or [[]])[-1]


def compare(qse: Qse, days: Sequence[date], *, by: User) -> BillCheck:
    claimed_spans, shown, paid = ClaimedSpans(qse), [], dict[date | None, Cents]()
    for bill in bills(by).filter(qse=qse):
        lines = [(line, claimed_spans.of(line, bill) == days) for line in bill.lines.all()]
        payments = [line for line, is_here in lines if is_here and line.is_payment]
        if any(is_here for _, is_here in lines):
            last_day = TO_DISPUTE_AN_INVOICE.last_day(bill.dated)
            shown.append(ShownBill(bill, lines, -sum(line.cents for line in payments), last_day))
        for line in payments:
            day = line.day if line.is_of_one_day else None
            paid[day] = paid.get(day, 0) - line.cents
    all_paid, not_by_day = sum(paid.values()) if shown else None, paid.pop(None, None)
    signed = {each.dispute.day: each for each in signed_revisions(qse, days)}
    rows = []
    for day in sorted({*signed, *filter(None, paid)}):
        claimed, expected = (signed[day].claimed_cents, _expected(signed[day])) if day in signed else (0, 0)
        # Money that names no day may be any day's.
        difference = _less(paid.get(day, 0), expected) if shown and not not_by_day else None
        rows.append(Row(day, claimed, expected, paid.get(day), difference))
    claimed_in_all, due = total([row.claimed for row in rows]), total([row.expected for row in rows])
    return BillCheck(rows, not_by_day, Row(None, claimed_in_all, due, all_paid, _less(all_paid, due)), shown)


def _expected(revision: Revision) -> Cents | None:
    """What was granted or, with no decision on this site, what was signed. Both on today's market data."""
    dispute = revision.dispute
    if dispute.stage in TO_BE_FILED:
        return 0
    if dispute.verdict:
        lines = [each.inputs() for each in dispute.verdict.decisions.filter(granted=True)]
    else:
        lines = workpapers_of(dispute, revision).claimed()
    return total([each.cents for each in estimate_lines(lines, private_to=dispute.qse)])


def _less(paid: Cents | None, expected: Cents | None) -> Cents | None:
    return None if paid is None or expected is None else paid - expected
