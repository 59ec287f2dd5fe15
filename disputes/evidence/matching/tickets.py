"""A ticket is a deal as the matcher takes it: a quantity and a price for each Gas Day."""

from dataclasses import dataclass, field
from datetime import date

from disputes.deals.measures import GALLONS
from disputes.deals.names import whole_reference
from disputes.deals.terms import DealTerms
from disputes.evidence.matching.lots import Lot, reference_key
from disputes.evidence.matching.suppliers import supplier_key
from settlement.rules.money import ONE, ZERO, Exact
from settlement.rules.rows import Unit

# A price is the same if it is so to four decimals, as one that is converted or worked back can only be.
_PRICE_SLACK = Exact(51, 1_000_000)
_HEAT_SLACK = Exact(1, 1_000)

Support = dict[date, list[Lot]]  # the lots for each of a deal's days


@dataclass(eq=False)
class Ticket:
    deal: DealTerms
    quantities: dict[date, Exact] = field(init=False)
    prices: dict[date, Exact] = field(init=False)
    reference: str = field(init=False)
    supplier: str = field(init=False)
    support: Support = field(default_factory=dict)  # the lots that it rests on, or differs from
    is_met: bool = False
    rival: "Ticket | None" = None  # another deal that claims the same line

    def __post_init__(self) -> None:
        self.quantities, self.prices = self.deal.quantity_by_day, self.deal.price_by_day
        self.reference = reference_key(whole_reference(self.deal.reference))
        self.supplier = supplier_key(self.deal.supplier)

    def units_in(self, lot: Lot) -> Exact | None:
        """How many of the deal's units one of the lot's is. None if nothing tells."""
        deal, unit, heat = self.deal, Unit(lot.line.unit), lot.line.heat_content
        if unit == deal.unit:
            return ONE
        if unit in GALLONS and deal.is_oil:
            return Exact(GALLONS[unit]) / GALLONS[deal.unit]
        mmbtu = ONE if unit is Unit.MMBTU else heat
        return mmbtu / deal.mmbtu_per_unit if mmbtu else None

    def has_other_heat_content(self, lot: Lot) -> bool:
        heat = lot.line.heat_content
        return bool(
            heat and lot.line.unit == self.deal.unit and abs(heat - self.deal.mmbtu_per_unit) > _HEAT_SLACK
        )

    def quantity_of(self, lots: list[Lot]) -> Exact:
        return sum((lot.quantity * (self.units_in(lot) or 0) for lot in lots), ZERO)

    def price_of(self, lot: Lot) -> Exact | None:
        """In the deal's unit, and without the charges in it if the deal's price leaves them out."""
        units = self.units_in(lot)
        if not units or lot.price is None:
            return None
        return (lot.price - self.rate_left_out(lot)) / units

    def rate_left_out(self, lot: Lot) -> Exact:
        rate, claimed = lot.line.included_rate, self.prices.get(lot.day)
        if not rate or claimed is None or lot.price is None:
            return ZERO
        return rate if claimed * (self.units_in(lot) or 1) < lot.price - rate / 2 else ZERO

    def has_price(self, lot: Lot, day: date | None = None) -> bool:
        day = day or lot.day
        claimed, shown = self.prices.get(day), self.price_of(lot)
        if claimed is None or shown is None or lot.price is None or self.has_other_heat_content(lot):
            return False
        if abs(claimed - shown) <= _PRICE_SLACK:
            return True
        # The amount may rest on more decimals than are printed.
        line = lot.line
        billed = line.amount / line.quantity if line.amount and line.quantity else shown
        if lot.price == line.price == shown and abs(claimed - billed) <= _PRICE_SLACK:
            return True
        # A converted quantity is rounded, and the price then made to give the same dollars.
        quantity, is_converted = self.quantities[day], self.units_in(lot) != 1
        same_dollars = abs(quantity * claimed - lot.quantity * lot.price) <= quantity * _PRICE_SLACK
        return is_converted and same_dollars and self.has_quantity([lot], day)

    def excess(self, lots: list[Lot], day: date) -> Exact:
        """What it claims beyond these lots, rounding aside; below zero if it claims less."""
        claimed, shown = self.quantities[day], self.quantity_of(lots)
        is_rounded = claimed.denominator != 1 or shown.denominator != 1
        return ZERO if is_rounded and abs(claimed - shown) < 1 else claimed - shown

    def has_quantity(self, lots: list[Lot], day: date) -> bool:
        return not self.excess(lots, day)

    def is_named_by(self, lot: Lot) -> bool:
        return self.reference in lot.references

    def may_use(self, lot: Lot) -> bool:
        """It is the same way around, and not plainly another supplier's."""
        if lot.is_sale != self.deal.is_sale:
            return False
        named = lot.document.suppliers
        if not named or not self.supplier or self.supplier in named:
            return True
        number = reference_key(self.deal.invoice_number)
        return self.is_named_by(lot) or (bool(number) and number == reference_key(lot.line.invoice_number))
