"""A deal in JSON, to its terms."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from accounts.models import Qse
from disputes.deals import queries
from disputes.deals.delivery import whole_days
from disputes.deals.indexes import GasPrices, priced
from disputes.deals.measures import price_as_kept
from disputes.deals.plants import Plants, at_plant
from disputes.deals.stored_burn import StoredBurn
from disputes.deals.terms import DealTerms, OnDay, ShareTerms, cancelled, shared_out
from settlement.rules.faults import BadInput, Fault
from settlement.rules.money import ZERO, Exact
from settlement.rules.rows import Spread, Unit
from settlement.tables.cells import CellError

CHARGES = ("variable_charges", "fixed_charges")
HOW_IT_IS_GIVEN = ("per_day", "in_thousands", "price_unit")


class JsonDeals:
    """Reads these deals against the QSE's book, plants and index prices."""

    def __init__(self, qse: Qse, deals: Sequence[Mapping[str, Any]]) -> None:
        if any(given["plant"] or given["index"] for given in deals):
            self._book = queries.deal_book(qse)
        else:
            codes = {each["resource"] for given in deals for each in given["shares"] if "spread" not in each}
            self._book = queries.deals_shared_to(qse, codes)
        self._qse, self._spreads, self._burn = qse, queries.usual_spreads(qse, self._book), StoredBurn(qse)

    @cached_property
    def _plants(self) -> Plants:
        return queries.plants_of(self._qse)

    @cached_property
    def _prices(self) -> GasPrices:
        return queries.gas_prices_of(self._qse)

    def terms(self, given: Mapping[str, Any]) -> DealTerms:
        """Raises `BadInput`, whose columns are the deal's fields."""
        try:
            terms = self._shared(self._priced(self._as_given(given), given))
        except CellError as error:
            raise BadInput([Fault(str(error), column=error.column)]) from None
        return cancelled(terms) if terms.cancelled else terms

    def _as_given(self, given: Mapping[str, Any]) -> DealTerms:
        size = 1000 if given["in_thousands"] else 1
        if (days := whole_days(given["window"]) if given["per_day"] else 1) is None:
            raise CellError("this delivery is not of whole days; give the quantity in all", "per_day")
        quantity = given["quantity"] * size * days
        shares = [{**share, "quantity": share["quantity"] * size * days} for share in given["shares"]]
        for share in shares:
            usual = share.get("spread") or self._spreads.of(
                given["reference"], share["resource"], given["window"]
            )
            share["spread"] = Spread(usual)
        quantities = {share["resource"]: share["quantity"] for share in shares}
        for name in CHARGES:
            parts = shared_out(given.get(name, ZERO), quantity, quantities)
            for share in shares:
                share.setdefault(name, parts[share["resource"]])
        daily = (OnDay(each["gas_day"], each["quantity"] * size) for each in given["daily_quantities"])
        calculated = {
            **{name: given.get(name, sum((share[name] for share in shares), ZERO)) for name in CHARGES},
            **{name: given[name] or "" for name in ("sells_back", "plant", "index")},
            "quantity": quantity,
            "daily_quantities": tuple(daily),
            "shares": tuple(ShareTerms(**share) for share in shares),
            "unit": Unit(given["unit"]),
            "price": ZERO,
        }
        as_is = {name: value for name, value in given.items() if name not in HOW_IT_IS_GIVEN}
        return DealTerms(**as_is | calculated)

    def _priced(self, terms: DealTerms, given: Mapping[str, Any]) -> DealTerms:
        price: Exact | None = given.get("price")
        if not terms.index:
            price = price_as_kept(given["price"], given.get("price_unit", ""), terms.unit, terms.heat_content)
            return replace(terms, price=price)
        terms, saved = priced(terms, self._prices), self._book.get(terms.reference)
        # A deal that was read and is sent back has the average that it was read with.
        if price not in (None, terms.price, saved.price if saved and saved.index else None):
            raise CellError("an index deal has an adder, and no price; leave this out", "price")
        return terms

    def _shared(self, terms: DealTerms) -> DealTerms:
        if not terms.plant or terms.shares or terms.sold_from or terms.cancelled:
            return terms
        if (plant := self._plants.get(terms.plant)) is None:
            raise CellError(
                f"you have no plant {terms.plant}; describe it first, or give the shares", "plant"
            )
        return at_plant(
            terms, plant, self._burn, self._book.get(terms.reference), self._spreads.for_deal(terms)
        )
