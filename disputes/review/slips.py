"""A reviewer's values that are allowed, but are probably slips."""

from collections.abc import Iterable, Iterator

from disputes.models import Decision
from disputes.review.descriptions import INPUTS
from disputes.review.effects import Effect
from market.costs.curves import USUAL_HEAT_RATES
from settlement.rules.money import Cents, Exact
from settlement.rules.rows import DecisionRow, Input
from web import wording


def of_effects(effects: Iterable[Effect]) -> Iterator[str]:
    for effect in effects:
        if (cents := effect.after.cents or 0) < 0 and cents != effect.before.cents and not effect.spared:
            warning = _negative_grant(f"{effect.resource} on {wording.day(effect.dispute.day)}", cents)
            if adjusted := sum(bool(paid.adjopl) for paid in effect.after.payments):
                warning += f" An adjustment counts once in every interval, and here in {adjusted}."
            yield warning


def of_decisions(decisions: Iterable[Decision]) -> list[str]:
    negative = (each for each in decisions if each.granted_cents < 0)
    return [_negative_grant(each.line.resource_id, each.granted_cents) for each in negative]


def of_override(row: DecisionRow) -> list[str]:
    return of_price(row.value, *INPUTS[row.input]) if row.input in (Input.WAFP, Input.AFC) else []


def of_heat_rate(rate: Exact | None) -> list[str]:
    low, high = USUAL_HEAT_RATES
    if rate is None or low <= rate <= high:
        return []
    return [f"A heat rate of {wording.number(rate)} is outside the usual {low} to {high} MMBtu/MWh."]


def of_price(price: Exact | None, label: str, unit: str) -> list[str]:
    if price is None or price >= 0:
        return []
    return [f"{label} is negative: {wording.number(price)} {unit}. That means the QSE was paid to take it."]


def _negative_grant(whose: str, cents: Cents) -> str:
    return f"The grant for {whose} is negative: the QSE would be charged {wording.size(cents)} for its claim."
