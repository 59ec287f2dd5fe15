"""Exact numbers, and the only two places where one is rounded."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    # The same arithmetic, with the type hints that gmpy2 lacks.
    from fractions import Fraction as Exact
else:
    from gmpy2 import mpq as Exact

Cents: TypeAlias = int

ZERO = Exact(0)
ONE = Exact(1)


def dollars(cents: Cents) -> Exact:
    return Exact(cents, 100)


def round_cents(amount: Exact) -> Cents:
    """Dollars to the nearest cent, a half away from zero."""
    return _nearest(amount, 100)


def split(total: Cents, weights: Mapping[str, Exact]) -> dict[str, Cents]:
    """Share out `total` in whole cents that add up to it.

    Each party gets its exact share, cut down. The cents left over go to the largest cut-off parts,
    ties to the code that sorts first. Some weight must be above zero, unless the total is zero.
    """
    if total == 0:
        return dict.fromkeys(weights, 0)
    size, sign = abs(total), 1 if total > 0 else -1
    cents_per_weight = size / sum(weights.values(), ZERO)
    shares, cut_off = {}, []
    for party, weight in weights.items():
        exact = weight * cents_per_weight
        shares[party] = whole = int(exact.numerator // exact.denominator)
        cut_off.append((whole - exact, party))
    for _, party in sorted(cut_off)[: size - sum(shares.values())]:
        shares[party] += 1
    return {party: sign * share for party, share in shares.items()}


def cents_text(cents: Cents) -> str:
    """-4555375 as `-45553.75`."""
    return _with_point(cents, 2)


def decimal_text(number: Exact, places: int | None = None) -> str:
    """The number in decimals, without trailing zeros.

    With `places` it is rounded, for showing. Without, it is exact, and a number such as 1/3 is an error.
    """
    if number.denominator == 1:
        return str(number.numerator)
    if places is None:
        places = number.denominator.bit_length()
        if 10**places % number.denominator:
            raise ValueError(f"{number} has no exact decimal form")
    text = _with_point(_nearest(number, 10**places), places)
    return text.rstrip("0").rstrip(".") if places else text


def fixed_text(number: Exact, places: int) -> str:
    """The number rounded for showing, with exactly `places` decimals."""
    return _with_point(_nearest(number, 10**places), places)


def _nearest(number: Exact, scale: int) -> int:
    numerator, denominator = number.numerator, number.denominator
    size = int((2 * scale * abs(numerator) + denominator) // (2 * denominator))
    return -size if numerator < 0 else size


def _with_point(scaled: int, places: int) -> str:
    if not places:
        return str(scaled)
    digits = str(abs(scaled)).rjust(places + 1, "0")
    return f"{'-' if scaled < 0 else ''}{digits[:-places]}.{digits[-places:]}"
