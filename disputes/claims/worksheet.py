"""A QSE's units by its days: what each has, what it lacks, and what it would be paid."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import NamedTuple

from django.http import Http404

from accounts.models import Qse
from disputes.claims.estimates import Estimate, estimate_lines
from disputes.claims.losses import UnitDay, days_to_propose
from disputes.claims.queries import claims_on, left_out_on
from disputes.claims.terms import ClaimTerms, claim_row
from disputes.deals.netting import netted
from disputes.deals.queries import deals_on
from disputes.deals.terms import DealTerms, rows_on
from disputes.models import Dispute
from disputes.workflow import AMENDABLE, DECIDED, TO_BE_FILED, Stage
from market import cases as market
from market.cases import LineInputs
from settlement.rules.grouping import grouped
from settlement.rules.money import Cents
from settlement.rules.payment_calculation import Payment, Zero
from settlement.rules.periods import rule_set
from settlement.rules.rows import FuelRow, ResourceRow, RuleSet

LACKS = {
    "prices": "No prices yet",
    "generation": "No meter data yet",
    "costs": "No heat rate",
    "claims": "No charging cost",
}


@dataclass
class Cell:
    """One Resource on one day on which the QSE represents it."""

    resource: ResourceRow
    day: date
    rules: RuleSet
    dispute: Dispute | None
    fuel: Sequence[FuelRow]
    drafted: ClaimTerms | None
    is_left_out: bool
    entered: ClaimTerms  # as drafted, or as it was when it was left out, or else blank
    estimate: Estimate | None = None
    is_passed_over: bool = False  # no loss is possible that day, so it is claimed only if it is named

    @property
    def code(self) -> str:
        return self.resource.resource

    @property
    def can_change(self) -> bool:
        return self.dispute is None or self.dispute.stage in TO_BE_FILED | AMENDABLE

    @property
    def is_withdrawn(self) -> bool:
        return self.dispute is not None and self.dispute.stage == Stage.WITHDRAWN

    @property
    def is_answered(self) -> bool:
        """ERCOT has decided or rejected it, so the estimate no longer says what it would pay."""
        return self.dispute is not None and self.dispute.stage in {*DECIDED, Stage.REJECTED}

    @property
    def figures_taken(self) -> tuple[str, ...]:
        """Those of a claim's figures that apply to it."""
        if self.resource.is_storage:
            return ("afc", "om_rate")
        return ("om_rate", "heat_rate") if self.rules == RuleSet.NPRR1216 else ()

    @property
    def is_suggested(self) -> bool:
        """Drafting would add it."""
        has_fuel = bool(self.fuel) and not self.resource.is_storage and not self.is_passed_over
        return has_fuel and self.can_change and not (self.drafted or self.is_left_out or self.is_withdrawn)

    @property
    def claim(self) -> ClaimTerms | None:
        return self.drafted or (ClaimTerms(self.code, self.day) if self.is_suggested else None)

    @property
    def unit_day(self) -> UnitDay:
        return UnitDay(self.resource, self.day, self.fuel)

    @property
    def inputs(self) -> LineInputs:
        return LineInputs(claim_row(self.entered, self.code, self.day), self.fuel)

    @property
    def is_stated(self) -> bool:
        return self.drafted is not None and self.drafted.stated_cents is not None

    @property
    def cents(self) -> Cents | None:
        """What would be claimed."""
        if self.drafted and self.is_stated:
            return self.drafted.stated_cents
        return self.estimate.cents if self.estimate else None

    @property
    def lacks(self) -> str:
        """In a few words, why there is no figure."""
        if self.is_passed_over:
            return "No loss"
        if self.claim is None:
            nothing = "No charging cost" if self.resource.is_storage else "No fuel"
            return "Left out" if self.is_left_out else "Not claimed" if self.fuel else nothing
        if self.estimate and self.estimate.faults:
            return LACKS.get(self.estimate.faults[0].file, "Data missing")
        return ""

    @property
    def why_zero(self) -> str:
        is_zero = self.estimate is not None and self.estimate.cents == 0 and not self.is_stated
        return why_zero(self.estimate.payments) if self.estimate and is_zero else ""


class Total(NamedTuple):
    """Missing is not zero, so a total says how many of its lines have no figure."""

    cents: Cents | None
    unknown: int


class UnitRow(NamedTuple):
    code: str
    cells: list[Cell | None]  # None on a day when it was another QSE's
    total: Total


@dataclass(frozen=True)
class Worksheet:
    qse: Qse
    days: Sequence[date]
    cells: Sequence[Cell]
    deals: Mapping[str, DealTerms]

    @cached_property
    def lines(self) -> list[Cell]:
        return [cell for cell in self.cells if cell.claim]

    def estimated(self) -> "Worksheet":
        estimates = estimate_lines([cell.inputs for cell in self.lines], private_to=self.qse)
        for cell, estimate in zip(self.lines, estimates, strict=True):
            cell.estimate = estimate
        return self

    @property
    def rows(self) -> list[UnitRow]:
        """The units that have a line, or had."""
        rows = []
        for code, cells in sorted(grouped(self.cells, lambda cell: cell.code).items()):
            on_day = {cell.day: cell for cell in cells}
            if any(cell.claim or cell.fuel or cell.is_left_out for cell in cells):
                rows.append(UnitRow(code, [on_day.get(day) for day in self.days], total_of(cells)))
        return rows

    @property
    def idle_units(self) -> list[Cell]:
        """The first cell of each unit that has no row."""
        shown = {row.code for row in self.rows}
        return list({cell.code: cell for cell in reversed(self.cells) if cell.code not in shown}.values())[
            ::-1
        ]

    @property
    def zeros(self) -> dict[str, dict[date, list[str]]]:
        """The units that would be paid nothing on each day, by the reason."""
        zeros: dict[str, dict[date, list[str]]] = {}
        for cell in self.lines:
            if not cell.is_withdrawn and (why := cell.why_zero):
                zeros.setdefault(why, {}).setdefault(cell.day, []).append(cell.code)
        return zeros

    @property
    def disputes(self) -> list[tuple[date, Dispute | None]]:
        on_day = {cell.day: cell.dispute for cell in self.cells}
        return [(day, on_day.get(day)) for day in self.days]

    @property
    def withdrawn_days(self) -> list[date]:
        return sorted({cell.day for cell in self.lines if cell.is_withdrawn})

    @property
    def days_passed_over(self) -> list[date]:
        return sorted({cell.day for cell in self.cells if cell.is_passed_over})

    @property
    def answered_days(self) -> list[date]:
        return sorted({cell.day for cell in self.lines if cell.is_answered})

    @property
    def day_totals(self) -> list[Total]:
        return [total_of(cell for cell in self.lines if cell.day == day) for day in self.days]

    @property
    def total(self) -> Total:
        return total_of(self.lines)


def worksheet_of(
    qse: Qse,
    days: Collection[date],
    deals: Iterable[DealTerms] | None = None,
    claims: Iterable[ClaimTerms] = (),
    *,
    every_day: bool = False,
) -> Worksheet:
    """For those of the days that are in an effective period.

    A dry run gives its own `claims`, and the whole book as it would be, whose sales are netted here.
    With `every_day`, a line is suggested wherever there is fuel, though no loss is possible.
    """
    periods = market.periods()
    rules = {day: found for day in sorted(set(days)) if (found := rule_set(periods, day))}
    live = deals_on(qse, rules) if deals is None else netted(t for t in deals if not t.cancelled).deals
    fuel = defaultdict(list)
    for terms in sorted(live, key=lambda terms: terms.reference):
        rows = terms.fuel_rows()
        for day in filter(terms.counts_on, rules):
            for row in rows_on(day, rows):
                fuel[row.resource, day].append(row)
    drafted = claims_on(qse, rules) | {claim.key: claim for claim in claims}
    left_out = left_out_on(qse, rules)
    disputes = {each.operating_day: each for each in qse.disputes.filter(operating_day__in=rules)}
    cells = [
        Cell(
            row,
            day,
            rules[day],
            disputes.get(day),
            fuel.get(key, []),
            drafted.get(key),
            is_left_out=key in left_out and key not in drafted,
            entered=drafted.get(key) or left_out.get(key) or ClaimTerms(*key),
        )
        for day, resources in market.represented(qse, rules).items()
        for row in resources
        if (key := (row.resource, day))
    ]
    if not every_day:
        _pass_over_days_without_loss(cells)
    return Worksheet(qse, list(rules), cells, {terms.reference: terms for terms in live})


def _pass_over_days_without_loss(cells: Sequence[Cell]) -> None:
    """A day that the QSE has named, by claiming any line on it, is not looked into."""
    named = {cell.day for cell in cells if cell.drafted}
    suggested = [cell for cell in cells if cell.is_suggested and cell.day not in named]
    proposed = days_to_propose([cell.unit_day for cell in suggested])
    for cell in suggested:
        cell.is_passed_over = cell.day not in proposed


def total_of(cells: Iterable[Cell]) -> Total:
    """A withdrawn day is paid nothing."""
    amounts = [0 if cell.is_withdrawn else cell.cents for cell in cells if cell.claim]
    known = [cents for cents in amounts if cents is not None]
    return Total(sum(known) if known else None, len(amounts) - len(known))


def why_zero(payments: Sequence[Payment]) -> str:
    """A missing input, or else the commonest reason among the intervals that came nearest to being paid."""
    if any(payment.zero is Zero.OFFER_UNKNOWN for payment in payments):
        return str(Zero.OFFER_UNKNOWN)
    eligible = [payment for payment in payments if payment.eligible]
    telling = [payment for payment in eligible if payment.metered.rtmg > 0] or eligible or payments
    why = Counter(payment.why_zero for payment in telling).most_common(1)[0][0] if telling else ""
    return "None of its fuel falls in the hours when it generated" if why == Zero.NO_FUEL else str(why)


def own_cell(qse: Qse, day: date, code: str) -> Cell:
    for cell in worksheet_of(qse, [day]).cells:
        if cell.code == code:
            return cell
    raise Http404
