"""A deal as a plain value: what a form, a file or the API says of it, and what a version holds."""

import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from disputes.deal_kinds import Kind
from disputes.deals.details import Details
from disputes.deals.measures import GALLONS
from disputes.deals.quantities import apportioned, even_flow, gas_days_in, rounded
from settlement.rules.fuel import MMBTU_PER_UNIT
from settlement.rules.intervals import Window, operating_day
from settlement.rules.money import ONE, ZERO, Exact, dollars, split
from settlement.rules.rows import FuelRow, Spread, Unit
from settlement.tables.cells.words import tidied


class OnDay(NamedTuple):
    gas_day: date
    value: Exact


class Sold(NamedTuple):
    """What sales take out of one Resource's share on one Gas Day, in the purchase's unit."""

    gas_day: date
    resource: str
    quantity: Exact


@dataclass(frozen=True, order=True)
class ShareTerms:
    resource: str
    quantity: Exact
    variable_charges: Exact = ZERO
    fixed_charges: Exact = ZERO
    spread: Spread = Spread.EVEN


@dataclass(frozen=True)
class DealTerms(Details):
    """Quantity and charges are those of the whole deal. Equal terms are the same deal sent twice."""

    reference: str
    window: Window
    quantity: Exact
    price: Exact  # $ per unit; of an index deal, the average, which `indexes.priced` calculates
    shares: tuple[ShareTerms, ...] = ()
    unit: Unit = Unit.MMBTU
    heat_content: Exact | None = None
    retention_pct: Exact = ZERO
    variable_charges: Exact = ZERO
    fixed_charges: Exact = ZERO
    kind: str = Kind.PURCHASE
    sells_back: str = ""  # the purchase's reference
    provisional: bool = False
    cancelled: bool = False
    only_on: date | None = None
    plant: str = ""  # what it was bought for, if its shares came from a plant
    index: str = ""
    adder: Exact = ZERO  # $/MMBtu
    index_prices: tuple[OnDay, ...] = ()  # $/MMBtu, as published
    daily_quantities: tuple[OnDay, ...] = ()  # where it does not flow evenly; they add up to `quantity`
    sold_from: tuple[str, ...] = ()  # of a sale that names no purchase: the Resources whose fuel it was
    sold: tuple[Sold, ...] = ()  # of a purchase; `netting.netted` calculates it

    def __post_init__(self) -> None:
        for name in ("shares", "index_prices", "daily_quantities", "sold_from", "sold"):
            object.__setattr__(self, name, tuple(sorted(getattr(self, name))))
        # As the fuel table writes a reference, so that a decision's rows still name their deal.
        for name in ("reference", "sells_back", "plant", "index"):
            object.__setattr__(self, name, unicodedata.normalize("NFC", tidied(getattr(self, name)).upper()))

    @property
    def place(self) -> str:
        """The `file` of a fault in it."""
        return f"deal {self.reference}"

    @property
    def mmbtu_per_unit(self) -> Exact:
        return mmbtu_in(self.unit, self.heat_content)

    @property
    def is_sale(self) -> bool:
        return self.kind == Kind.SELL_BACK

    @property
    def is_oil(self) -> bool:
        return self.unit in GALLONS

    @property
    def varies_by_day(self) -> bool:
        return bool(self.index or self.daily_quantities or self.sold)

    @property
    def flow(self) -> Mapping[date, Exact]:
        """The Gas Days on which it delivers, each with its weight."""
        return dict(self.daily_quantities) or even_flow(self.window)

    @property
    def quantity_by_day(self) -> dict[date, Exact]:
        """The whole deal on each Gas Day, before any sale."""
        return apportioned(self.quantity, self.flow)

    @property
    def price_by_day(self) -> dict[date, Exact]:
        """$ per unit on each Gas Day."""
        if not self.index:
            return dict.fromkeys(self.flow, self.price)
        return {day: (price + self.adder) * self.mmbtu_per_unit for day, price in self.index_prices}

    @property
    def essence(self) -> tuple[object, ...]:
        """What two entries of one deal have in common, whatever each is called."""
        shares = tuple((share.resource, share.quantity) for share in self.shares)
        return (
            self.kind,
            self.window,
            self.quantity,
            self.price,
            self.supplier.casefold(),
            self.only_on,
            shares,
            self.sold_from,
        )

    def counts_on(self, day: date) -> bool:
        return self.only_on in (None, day) and self.window.overlap(operating_day(day)) is not None

    @property
    def divided(self) -> tuple[Exact, Exact, Exact]:
        """The figures that its shares are parts of."""
        return self.quantity, self.variable_charges, self.fixed_charges

    @property
    def shared(self) -> Exact:
        return sum((share.quantity for share in self.shares), ZERO)

    @property
    def counted(self) -> Exact:
        """What its Resources have left after sales."""
        return self.shared - sum((each.quantity for each in self.sold), ZERO)

    def counted_for(self, share: ShareTerms) -> Exact:
        return share.quantity - sum(
            (each.quantity for each in self.sold if each.resource == share.resource), ZERO
        )

    def fuel_rows(self) -> list[FuelRow]:
        """What the rules count: a row for each share, or for each of its Gas Days where those differ."""
        whole = [self.fuel_row(share) for share in self.shares]
        if not self.varies_by_day:
            return whole
        return [part for row in whole for part in self._by_gas_day(row)]

    def _by_gas_day(self, row: FuelRow) -> Iterator[FuelRow]:
        flow, prices, windows = self.flow, self.price_by_day, gas_days_in(self.window)
        sold = {each.gas_day: each.quantity for each in self.sold if each.resource == row.resource}
        variable, fixed = apportioned(row.variable_charges, flow), apportioned(row.fixed_charges, flow)
        for day, bought in apportioned(row.quantity, flow).items():
            if (kept := bought - sold.get(day, ZERO)) > 0:
                yield row._replace(
                    window=windows[day],
                    quantity=kept,
                    price=prices[day],
                    variable_charges=rounded(variable[day] * kept / bought),
                    fixed_charges=fixed[day],
                )

    def fuel_row(self, share: ShareTerms) -> FuelRow:
        """A share as it was bought: over the whole window, at the average price, and before any sale."""
        return FuelRow(
            deal=self.reference,
            window=self.window,
            price=self.price,
            unit=self.unit,
            heat_content=self.heat_content,
            retention_pct=self.retention_pct,
            only_on=self.only_on,
            **vars(share),
        )


def mmbtu_in(unit: Unit, heat_content: Exact | None) -> Exact:
    """In one unit. No deal is saved without the heat content that its unit needs."""
    return MMBTU_PER_UNIT.get(unit) or heat_content or ONE


def rows_on(day: date, rows: Iterable[FuelRow]) -> list[FuelRow]:
    meeting = (row for row in rows if row.only_on in (None, day) and row.window.overlap(operating_day(day)))
    return [row._replace(only_on=day) for row in meeting]


def cancelled(terms: DealTerms) -> DealTerms:
    return replace(terms, shares=(), sold=(), cancelled=True)


def shared_out(charge: Exact, whole: Exact, quantities: Mapping[str, Exact]) -> dict[str, Exact]:
    """Among Resources, in whole cents. The part that belongs to fuel which none took is nobody's."""
    if not quantities or min(quantities.values()) <= 0:
        return dict.fromkeys(quantities, ZERO)
    unshared = max(ZERO, whole - sum(quantities.values(), ZERO))
    cents = split(int(charge * 100), {**quantities, "": unshared})
    return {code: dollars(cents[code]) for code in quantities}
