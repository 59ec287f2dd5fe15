"""The sales that a day's dispute lists beside the purchases that it draws on."""

from collections.abc import Mapping
from datetime import date, timedelta

from disputes.deals.names import whole_reference
from disputes.deals.terms import DealTerms


class ListedSales:
    """`purchases` has the references of those drawn on, each with whether any sale has lowered its shares."""

    def __init__(self, day: date, resources: set[str], purchases: Mapping[str, bool]) -> None:
        self._gas_days, self._resources, self._purchases = {day - timedelta(1), day}, resources, purchases
        self._lowered = {whole_reference(name) for name, is_lowered in purchases.items() if is_lowered}

    def __contains__(self, sale: DealTerms) -> bool:
        if sale.sells_back in self._purchases:
            return True
        # It names no purchase, or another part of a purchase that is kept in parts.
        is_of_its_fuel = (
            self._resources.intersection(sale.sold_from) or whole_reference(sale.sells_back) in self._lowered
        )
        return bool(is_of_its_fuel) and not self._gas_days.isdisjoint(sale.flow)
