"""The check for a price that is higher than the QSE filed before. It is for ERCOT alone."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from operator import attrgetter

from django.db.models import Q

from disputes.checks.deal_checks import per_mmbtu
from disputes.checks.line_under_check import LineUnderCheck
from disputes.deals.quantities import gas_days_in
from disputes.deals.queries import terms_of, with_terms
from disputes.deals.terms import DealTerms, mmbtu_in
from disputes.models import DealVersion, Dispute
from disputes.models.checks import Check, Flag
from settlement.rules.grouping import grouped
from settlement.rules.intervals import operating_day
from settlement.rules.money import ZERO, Exact
from settlement.rules.rows import FuelRow

LEAST_RISE = Exact(1, 1_000)  # $/MMBtu; a change of unit can move a price by less


def filed_before(dispute: Dispute, versions: Sequence[DealVersion]) -> Mapping[int, list[DealTerms]]:
    """By the id of a version: its deal's earlier ones, and any dropped deal of its window and quantity."""
    is_revised = dispute.filed is not None and dispute.filed.number > 1
    if not is_revised and all(each.number == 1 for each in versions):
        return {}
    drawn = DealVersion.objects.filter(draws__revision=dispute.filed_id)
    of_its_deals = Q(deal__in=drawn.filter(number__gt=1).values("deal"), draws__isnull=False)
    of_its_revisions = Q(draws__revision__dispute=dispute, draws__revision__lt=dispute.filed_id)
    others = DealVersion.objects.filter(of_its_deals | of_its_revisions).exclude(pk__in=drawn).distinct()
    earlier, kept = list(with_terms(others)), {each.deal_id for each in versions}
    likeness = attrgetter("kind", "window", "quantity")
    by_deal = grouped(earlier, attrgetter("deal_id"))
    dropped = grouped((each for each in earlier if each.deal_id not in kept), likeness)
    return {
        new.pk: [terms_of(old) for old in by_deal.get(new.deal_id, ()) if old.number < new.number]
        + [terms_of(old) for old in dropped.get(likeness(new), ()) if old.pk < new.pk]
        for new in versions
    }


def price_rose(line: LineUnderCheck, rows: Sequence[FuelRow], earlier: Sequence[DealTerms]) -> Iterator[Flag]:
    """`rows` are those of one deal. It is set against the lowest price that was filed for the same gas."""
    rises = {
        row: (was, terms)
        for row in rows
        for was, terms in sorted(_prices(row, earlier, line.day), key=lambda each: each[0])[:1]
        if _price(row) - was >= LEAST_RISE
    }
    if not rises:
        return

    def as_before(row: FuelRow) -> FuelRow:
        return (
            row._replace(price=rises[row][0] * mmbtu_in(row.unit, row.heat_content)) if row in rises else row
        )

    row = max(rises, key=lambda each: _price(each) - rises[each][0])
    was, terms = rises[row]
    renamed = "" if terms.reference == row.deal else f", as deal {terms.reference},"
    text = f"It was filed{renamed} at {per_mmbtu(was)}, and is now at {per_mmbtu(_price(row))}."
    yield line.flag(Check.PRICE_ROSE, text, line.change_with_deal(row, as_before))


def _prices(row: FuelRow, earlier: Sequence[DealTerms], day: date) -> Iterator[tuple[Exact, DealTerms]]:
    """$/MMBtu on the row's Gas Days in this Operating Day. For other days, the deal's own price."""
    days = gas_days_in(row.window.overlap(operating_day(day)) or row.window)
    for terms in earlier:
        prices = [price for each, price in terms.price_by_day.items() if each in days] or [terms.price]
        yield sum(prices, ZERO) / len(prices) / terms.mmbtu_per_unit, terms


def _price(row: FuelRow) -> Exact:
    return row.price / mmbtu_in(row.unit, row.heat_content)
