"""Finds, among a row's figures, a quantity and a price that multiply to an amount."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, pairwise, product

from disputes.evidence.reading.lines import vocabulary
from disputes.evidence.reading.lines.roles import CENTS, PRICES, QUANTITIES, THOUSANDS, Role, unit_in
from disputes.evidence.reading.lines.tokens import Token
from settlement.rules.money import ZERO, Exact

CENT = Exact(1, 100)
HIGHEST_PRICE = 2_000  # dollars for each MMBtu; February 2021 reached 1,250
MOST_FIGURES = 16  # that are tried in every combination

_SCALES = (1, 1000, 0.1, 0.01)
_NOT_MULTIPLIED = (Role.REFERENCE, Role.PLACE, Role.INVOICE_NUMBER, Role.BALANCE, Role.DAY_COUNT)


@dataclass(frozen=True)
class Product:
    """Quantity × days × heat content × price = amount, where the price may be a sum of parts."""

    quantity: Token
    prices: tuple[Token, ...]
    amount: Token | None
    days: int = 1
    heat_content: Token | None = None
    in_cents: bool = False

    @property
    def scale(self) -> Exact:
        """Of a quantity in thousands, or in therms and priced for each MMBtu."""
        counted_in = f"{self.quantity.label} {self.quantity.after}"
        if THOUSANDS.search(counted_in):
            return Exact(1000)
        if unit_in(counted_in) != "therm":
            return Exact(1)
        priced_in = " ".join(f"{each.label} {each.after}" for each in self.prices)
        return Exact(1, 10 if unit_in(priced_in) == "MMBtu" else 1)

    @property
    def price(self) -> Exact:
        return sum((each.number for each in self.prices), ZERO) / (100 if self.in_cents else 1)

    @property
    def whole_quantity(self) -> Exact:
        quantity = self.quantity.number * self.days * self.scale
        if not self.heat_content:
            return quantity
        # Energy is billed as it is calculated, or rounded to a whole unit.
        exact = quantity * self.heat_content.number
        billed = abs(self.amount.number / self.price) if self.amount and self.price else abs(exact)
        return min(exact, Exact(round(exact)), key=lambda each: abs(abs(each) - billed))

    @property
    def tokens(self) -> set[Token]:
        return {each for each in (self.quantity, *self.prices, self.amount, self.heat_content) if each}

    @property
    def holds(self) -> bool:
        """To the cent on each day, or as nearly as a price that is rounded for printing allows."""
        if self.amount is None:
            return False
        quantity, places = abs(self.whole_quantity), max(each.places for each in self.prices)
        slack = CENT * max(2, self.days) + (Exact(1, 2) if self.amount.places == 0 else 0)
        if places >= 2:
            slack += quantity / (2 * 10**places)
        if self.heat_content:
            slack += abs(self.price) * self.days / 2
        return abs(quantity * abs(self.price) - abs(self.amount.number)) <= slack

    @property
    def likelihood(self) -> float:
        score = _as_quantity(self.quantity) + max(map(_as_price, self.prices)) - len(self.prices)
        score += _as_amount(self.amount) if self.amount else 0
        if self.amount and self.quantity.number * self.price * self.amount.number < 0:
            score -= 1.5
        return score + (abs(self.quantity.number) > abs(self.price)) - bool(self.heat_content)


def products(figures: Sequence[Token], days: int, carried: Sequence[Token] = ()) -> list[Product]:
    """Those that hold, the likeliest first, with no amount used twice. `carried` are a heading's figures."""
    if len(figures) > MOST_FIGURES:
        # A wide row is taken a block at a time, each of which ends in its amount.
        ends = [at + 1 for at, each in enumerate(figures) if each.role is Role.AMOUNT or each is figures[-1]]
        blocks = (figures[start:end][-MOST_FIGURES:] for start, end in pairwise([0, *ends]))
        return [each for block in blocks for each in products(block, days)]
    found = list(_holding(figures, figures, figures, days))
    if not found and carried:
        found = [*_holding(figures, [*figures, *carried], figures, days)]
        found = found or [*_holding(carried, figures, figures, days)]
    chosen: list[Product] = []
    for one in sorted(found, key=lambda each: -each.likelihood):
        if all(_are_apart(one, other) for other in chosen):
            chosen.append(one)
    return chosen


def _are_apart(one: Product, other: Product) -> bool:
    """Gas and its transport may share a quantity, and nothing else."""
    shared = one.tokens & other.tokens
    return not shared or shared == {one.quantity} == {other.quantity}


def _holding(
    quantities: Sequence[Token], prices: Sequence[Token], amounts: Sequence[Token], days: int
) -> Iterator[Product]:
    factors = [each for each in amounts if is_heat_content(each)]
    quantities = [each for each in quantities if _as_quantity(each) >= 0]
    amounts = [each for each in amounts if _as_amount(each) > 0]
    parts = [each for each in prices if _as_price(each) >= 0]
    sums = [each for count in (1, 2, 3) for each in combinations(parts[-6:] if count > 1 else parts, count)]
    for quantity, summed, amount in product(quantities, sums, amounts):
        if quantity is amount or quantity in summed or amount in summed:
            continue
        if not _may_hold(quantity.number * sum(each.number for each in summed) / amount.number, days):
            continue
        plain = Product(quantity, summed, amount)
        ways = [plain, *(replace(plain, heat_content=each) for each in factors if each not in plain.tokens)]
        if days > 1:
            ways += [replace(way, days=days) for way in ways]
        if CENTS.search(f"{summed[0].label} {summed[0].after}"):
            ways += [replace(way, in_cents=True) for way in ways]
        yield from [way for way in ways if way.holds][:1]


def _may_hold(ratio: Exact, days: int) -> bool:
    """A quick test of a product over its amount, since nearly all that are tried are far off."""
    return any(0.75 < abs(float(ratio)) * scale * count < 1.15 for scale in _SCALES for count in (1, days))


def is_heat_content(token: Token) -> bool:
    return token.places >= 2 and 0.9 < token.number < 1.25 and token.role in (Role.HEAT_CONTENT, None)


def _as_quantity(token: Token) -> float:
    if token.has_dollar_sign or abs(token.number) <= 1 or (token.role is Role.PRICE and token.places > 1):
        return -1
    if token.role in QUANTITIES:
        return 4 if vocabulary.PLANNED.search(token.label) else 5
    if token.role in (*PRICES, Role.AMOUNT, *_NOT_MULTIPLIED):
        return 0
    return 2 if token.number.denominator == 1 else 1


def _as_price(token: Token) -> float:
    if (
        token.role is Role.HEAT_CONTENT
        or not token.value
        or (token.role is not Role.PRICE and token.value == 1)
    ):
        return -1
    if token.role is None and not token.places and abs(token.number) >= 1000:
        return -1
    if token.role in PRICES and abs(token.number) <= HIGHEST_PRICE * (
        100 if CENTS.search(token.label) else 1
    ):
        return 5 if token.role is Role.PRICE else 4
    if abs(token.number) > HIGHEST_PRICE or not (token.places or token.has_dollar_sign or token.role is None):
        return -1
    return (
        0
        if token.role in (*QUANTITIES, *_NOT_MULTIPLIED)
        else 1 + (token.places >= 2) + token.has_dollar_sign
    )


def _as_amount(token: Token) -> float:
    looks_like_money = token.has_dollar_sign or token.places == 2
    if not token.value or (token.role in QUANTITIES and not token.has_dollar_sign):
        return 0
    if token.role is Role.AMOUNT:
        return 5
    return 0.5 if token.role is Role.BALANCE else 2 * looks_like_money
