"""Figures and days as the matcher's sentences give them."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from settlement.rules.money import ZERO, Exact, decimal_text


def figure(number: Exact | None) -> str:
    return f"{Decimal(decimal_text(number or ZERO, 3)):,f}"


def money(number: Exact) -> str:
    """To the cent, or to as many as six places for a price that has them."""
    whole, _, fraction = decimal_text(abs(number), 6).partition(".")
    return f"{'-' * (number < 0)}${int(whole):,}.{fraction:0<2}"


def day_text(day: date) -> str:
    return f"{day:%b} {day.day}, {day.year}"


def days_text(days: Iterable[date]) -> str:
    first, *rest = sorted(days)
    if rest and (rest[-1] - first).days == len(rest):
        return f"{day_text(first)} to {day_text(rest[-1])}"
    return "; ".join(map(day_text, [first, *rest]))
