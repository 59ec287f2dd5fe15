"""A deal's price and days, for people."""

from datetime import date
from typing import NamedTuple

from disputes.deals.quantities import apportioned
from disputes.deals.terms import DealTerms
from disputes.models import DealVersion
from settlement.rules.money import ZERO, Exact, decimal_text
from web import wording

PLACES_SHOWN = 3


class DealDay(NamedTuple):
    gas_day: date
    bought: Exact
    sold: Exact
    counted: Exact
    index_price: Exact | None
    price: Exact


def gas_days(terms: DealTerms) -> list[DealDay]:
    shared, published, prices = (
        apportioned(terms.shared, terms.flow),
        dict(terms.index_prices),
        terms.price_by_day,
    )
    sold = dict.fromkeys(terms.flow, ZERO)
    for each in terms.sold:
        sold[each.gas_day] += each.quantity
    return [
        DealDay(day, bought, sold[day], shared[day] - sold[day], published.get(day), prices[day])
        for day, bought in terms.quantity_by_day.items()
    ]


def formula(index: str, adder: Exact) -> str:
    """`GDD HSC + $0.15`."""
    return f"{index} {'−' if adder < 0 else '+'} ${wording.price(abs(adder))}" if adder else f"{index} flat"


def describe_price(deal: DealTerms | DealVersion) -> str:
    return formula(deal.index, deal.adder) if deal.index else f"${wording.price(deal.price)} per {deal.unit}"


def quantity(value: Exact) -> str:
    """One that was calculated, without the decimals that only keep its sum exact."""
    return wording.number(Exact(decimal_text(value, PLACES_SHOWN)))
