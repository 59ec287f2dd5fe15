"""A deal as the pool holds it, and the keys under which it finds those that are like it."""

import re
from collections.abc import Hashable
from typing import NamedTuple

from disputes.deals.names import whole_reference
from disputes.deals.quantities import gas_days_in
from disputes.deals.terms import OnDay, mmbtu_in
from settlement.rules.intervals import Window
from settlement.rules.money import ZERO, Exact
from settlement.rules.rows import Unit

_NOT_A_WORD = re.compile(r"[\W_]+")


class PooledDeal(NamedTuple):
    version_id: int
    deal_id: int
    qse: str
    reference: str
    supplier: str
    invoice_number: str
    start: int
    end: int
    quantity: Exact
    unit: Unit
    heat_content: Exact | None
    price: Exact
    variable_charges: Exact
    adder: Exact
    index_prices: tuple[OnDay, ...]

    @property
    def window(self) -> Window:
        return Window(self.start, self.end)

    @property
    def mmbtu_per_unit(self) -> Exact:
        return mmbtu_in(self.unit, self.heat_content)

    @property
    def price_per_mmbtu(self) -> Exact:
        return self.price / self.mmbtu_per_unit

    def price_in(self, window: Window) -> Exact:
        """$/MMBtu. An index deal has the average of its prices on the window's Gas Days."""
        days = gas_days_in(window) if self.index_prices else {}
        prices = [price + self.adder for day, price in self.index_prices if day in days]
        return sum(prices, ZERO) / len(prices) if prices else self.price_per_mmbtu

    def is_part_of(self, other: "PooledDeal") -> bool:
        """Another version of it, or another part of a deal that is kept in parts."""
        return self.qse == other.qse and whole_reference(self.reference) == whole_reference(other.reference)

    def may_share_supplier(self, other: "PooledDeal") -> bool:
        """Names are typed in many ways, so the first word is enough, and a blank could be anyone."""
        own, theirs = (_NOT_A_WORD.sub(" ", each.supplier).upper().split()[:1] for each in (self, other))
        return own == theirs or not own or not theirs


def terms_key(deal: PooledDeal) -> Hashable:
    return "terms", deal.start, deal.end, deal.quantity * deal.mmbtu_per_unit, deal.price_per_mmbtu


def reference_key(deal: PooledDeal) -> Hashable:
    return deal.supplier and ("reference", _plain(deal.reference), _plain(deal.supplier))


def invoice_key(deal: PooledDeal) -> Hashable:
    """One with no digit is a word such as "pending"."""
    return any(map(str.isdigit, deal.invoice_number)) and ("invoice", _plain(deal.invoice_number))


def charge_key(deal: PooledDeal) -> Hashable:
    return deal.variable_charges > 0 and ("charge", deal.qse, deal.variable_charges)


def _plain(text: str) -> str:
    return _NOT_A_WORD.sub("", text).upper()


KEYS = (terms_key, reference_key, invoice_key, charge_key)
