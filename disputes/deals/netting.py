"""Sales are taken out of purchases, Gas Day by Gas Day, and each purchase records what it lost as `sold`.

A sale that names its purchase comes first out of the part that no Resource has a share of, so shares that
were lowered by hand are not lowered twice. One that names none lowers, pro rata, every share of the same fuel
that its Resources have on that Gas Day, which leaves their average price where it was.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from operator import attrgetter
from typing import NamedTuple

from disputes.deals.names import whole_reference
from disputes.deals.quantities import ROUNDING, apportioned, rounded
from disputes.deals.terms import DealTerms, Sold
from settlement.rules.faults import Fault
from settlement.rules.grouping import grouped
from settlement.rules.money import ONE, ZERO, Exact, decimal_text


class Netted(NamedTuple):
    deals: list[DealTerms]  # in the order given
    faults: list[Fault]  # each at the `place` of a sale


class _Lot:
    """One share of a purchase on one Gas Day, in the purchase's unit."""

    def __init__(self, purchase: DealTerms, resource: str, day: date, quantity: Exact) -> None:
        self.purchase, self.resource, self.day = purchase, resource, day
        self.bought = self.left = quantity


def netted(deals: Iterable[DealTerms]) -> Netted:
    """Give it a whole book, of deals that are each sound. What was `sold` before is recalculated."""
    book = [replace(terms, sold=()) if terms.sold else terms for terms in deals]
    live = sorted((terms for terms in book if not terms.cancelled), key=attrgetter("reference"))
    sales = [terms for terms in live if terms.is_sale]
    if not sales:
        return Netted(book, [])
    purchases = {terms.reference: terms for terms in live if not terms.is_sale}
    lots = list(_lots(purchases.values(), {day for sale in sales for day in sale.flow}))
    faults = [*_take_named(sales, purchases, lots), *_take_pro_rata(sales, lots)]
    lowered = grouped((lot for lot in lots if lot.left != lot.bought), attrgetter("purchase.reference"))
    return Netted([_with_sold(terms, lowered.get(terms.reference, ())) for terms in book], faults)


def sold_back(purchase: DealTerms, sales: Iterable[DealTerms]) -> Exact:
    """What the sales that name it come to, in its unit."""
    return sum((sale.quantity * in_unit_of(purchase, sale) for sale in sales), ZERO)


def unshared(purchase: DealTerms, sales: Iterable[DealTerms]) -> Exact:
    """What no Resource has a share of, and none of the `sales` that name it took."""
    return max(ZERO, purchase.quantity - purchase.shared - sold_back(purchase, sales))


def gain_on(sale: DealTerms, purchase: DealTerms) -> Exact:
    """It is recorded, and never counted."""
    cost, size, prices = purchase.price_by_day, in_unit_of(purchase, sale), sale.price_by_day
    margins = {day: price - size * cost.get(day, purchase.price) for day, price in prices.items()}
    return sum((quantity * margins[day] for day, quantity in sale.quantity_by_day.items()), ZERO)


def lowers(sale: DealTerms, purchase: DealTerms) -> bool:
    """It names the purchase, or was netted against it."""
    if sale.sells_back == purchase.reference:
        return True
    is_of_a_part = whole_reference(sale.sells_back) == whole_reference(purchase.reference)
    flow = sale.flow
    taken = (each for each in purchase.sold if each.gas_day in flow and sale.is_oil == purchase.is_oil)
    return any(is_of_a_part or each.resource in sale.sold_from for each in taken)


def in_unit_of(purchase: DealTerms, sale: DealTerms) -> Exact:
    """How many of the purchase's units one of the sale's is."""
    return ONE if sale.unit == purchase.unit else sale.mmbtu_per_unit / purchase.mmbtu_per_unit


def _lots(purchases: Iterable[DealTerms], days: set[date]) -> Iterator[_Lot]:
    for terms in purchases:
        for share in () if days.isdisjoint(terms.flow) else terms.shares:
            by_day = apportioned(share.quantity, terms.flow)
            yield from (_Lot(terms, share.resource, day, by_day[day]) for day in by_day if day in days)


def _take_named(
    sales: Sequence[DealTerms], purchases: dict[str, DealTerms], lots: Sequence[_Lot]
) -> Iterator[Fault]:
    of_deal = grouped(lots, attrgetter("purchase.reference", "day"))
    parts = Counter(map(whole_reference, purchases))
    of_parts = grouped(lots, lambda lot: (whole_reference(lot.purchase.reference), lot.day))
    for reference, own in grouped((s for s in sales if s.sells_back), attrgetter("sells_back")).items():
        if (purchase := purchases.get(reference)) is None:
            message = f"purchase {reference} is canceled or not entered, so a sale cannot sell it back"
            yield from (Fault(message, sale.place, column="sells_back") for sale in own)
            continue
        sold = sold_back(purchase, own)
        if sold > purchase.quantity and parts[whole_reference(reference)] == 1:
            message = (
                f"sales of {decimal_text(sold, 4)} are more than the {decimal_text(purchase.quantity)} "
                f"{purchase.unit} that was bought in {reference}"
            )
            yield Fault(message, own[-1].place, column="quantity")
            continue
        from_shares = sold - max(ZERO, purchase.quantity - purchase.shared)
        for sale in own if from_shares > 0 else ():
            for day, quantity in sale.quantity_by_day.items():
                pool = of_deal.get((reference, day)) or of_parts.get((whole_reference(reference), day), [])
                mmbtu = quantity * in_unit_of(purchase, sale) * purchase.mmbtu_per_unit * from_shares / sold
                if fault := _take(mmbtu, pool, sale, f"on Gas Day {day}", f"purchase {reference}"):
                    yield fault
                    break


def _take_pro_rata(sales: Sequence[DealTerms], lots: Sequence[_Lot]) -> Iterator[Fault]:
    of_unit = grouped(lots, attrgetter("resource", "day", "purchase.is_oil"))
    together: dict[tuple[tuple[str, ...], date, bool], list[tuple[DealTerms, Exact]]] = defaultdict(list)
    for sale in (each for each in sales if not each.sells_back):
        for day, quantity in sale.quantity_by_day.items():
            together[sale.sold_from, day, sale.is_oil].append((sale, quantity * sale.mmbtu_per_unit))
    # A unit's own sales go before its plant's, which have more to draw on.
    for units, day, is_oil in sorted(together, key=lambda key: (len(key[0]), key)):
        own = together[units, day, is_oil]
        pool = [lot for code in units for lot in of_unit.get((code, day, is_oil), ())]
        sale, mmbtu = own[-1][0], sum((mmbtu for _, mmbtu in own), ZERO)
        when = f"on Gas Day {day}" + (", with that day's other sales," if len(own) > 1 else "")
        if fault := _take(mmbtu, pool, sale, when, f"the purchases for {sale.plant or ', '.join(units)}"):
            yield fault


def _take(mmbtu: Exact, pool: Sequence[_Lot], sale: DealTerms, when: str, source: str) -> Fault | None:
    left = sum((lot.left * lot.purchase.mmbtu_per_unit for lot in pool), ZERO)
    if mmbtu > left + ROUNDING:
        message = (
            f"{when} sale {sale.reference} takes {decimal_text(mmbtu, 4)} MMBtu, which is more than the "
            f"{decimal_text(left, 4)} left of {source} on that day; "
            "check its quantity and days, and that every purchase is entered"
        )
        return Fault(message, sale.place, column="quantity")
    kept = 1 - mmbtu / left if left > mmbtu + ROUNDING else ZERO
    for lot in pool:
        lot.left *= kept
    return None


def _with_sold(terms: DealTerms, lots: Sequence[_Lot]) -> DealTerms:
    sold = (Sold(lot.day, lot.resource, max(ZERO, lot.bought - rounded(lot.left))) for lot in lots)
    return replace(terms, sold=tuple(each for each in sold if each.quantity)) if lots else terms
