"""Index deals: each Gas Day costs that day's published index, plus the deal's adder."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date

from disputes.deals.names import name_key
from disputes.deals.quantities import rounded
from disputes.deals.terms import DealTerms, OnDay
from settlement.rules.faults import BadInput, Fault
from settlement.rules.money import ZERO, Exact
from settlement.tables.catalog.desk import GasPriceRow

MOST_DAYS_NAMED = 8


class GasPrices:
    """A QSE's index prices, in $/MMBtu. Raises `BadInput` if two spellings of an index disagree on a day."""

    def __init__(self, rows: Iterable[GasPriceRow] = ()) -> None:
        self._names: dict[str, str] = {}
        self._prices: dict[str, dict[date, Exact]] = {}
        for row in rows:
            name = self._names.setdefault(key := name_key(row.index), row.index)
            if self._prices.setdefault(key, {}).setdefault(row.gas_day, row.price) != row.price:
                spelled = name if name == row.index else f"{name}, also written {row.index},"
                message = f"{spelled} has two prices on Gas Day {row.gas_day}"
                raise BadInput([Fault(message, "gas_prices", column="price")])

    @property
    def names(self) -> list[str]:
        return sorted(self._names.values())

    def spelling(self, index: str) -> str:
        """Blank for an index that has no prices."""
        return self._names.get(name_key(index), "")

    def of(self, index: str) -> Mapping[date, Exact]:
        """Empty for an index that has no prices."""
        return self._prices.get(name_key(index), {})


class MissingPrices(BadInput):
    def __init__(self, terms: DealTerms, days: list[date]) -> None:
        self.index, self.days = terms.index, days
        named = ", ".join(map(str, days[:MOST_DAYS_NAMED]))
        more = f" and {len(days) - MOST_DAYS_NAMED:,} more" if len(days) > MOST_DAYS_NAMED else ""
        message = (
            f"{terms.index} has no price for Gas Day{'s' * (len(days) > 1)} {named}{more}; "
            "add what was published to your index prices"
        )
        super().__init__([Fault(message, terms.place, column="index")])


def priced(terms: DealTerms, prices: GasPrices) -> DealTerms:
    """An index deal with the index price of each of its Gas Days, and with its average as its `price`."""
    if not terms.index:
        return terms
    published, flow = prices.of(terms.index), terms.flow
    if missing := [day for day in flow if day not in published]:
        raise MissingPrices(terms, missing)
    terms = replace(terms, index_prices=tuple(OnDay(day, published[day]) for day in flow))
    return replace(terms, price=average_price(terms))


def average_price(terms: DealTerms) -> Exact:
    flow = terms.flow
    cost = sum((flow[day] * price for day, price in terms.price_by_day.items()), ZERO)
    return rounded(cost / sum(flow.values(), ZERO))
