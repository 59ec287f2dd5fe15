"""How one version differs from another: of a deal, of a line, or of a whole signed text."""

from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any, NamedTuple

from disputes.deals.labels import label
from disputes.deals.terms import DealTerms
from settlement.rules.intervals import Window
from settlement.rules.money import ZERO, Exact
from web import wording

Values = Mapping[str, Any]
Place = tuple[tuple[str, str], ...]  # outermost first: a field, and which of its items if it is a list

# The field that tells apart the items of each list.
KEYS = {"lines": "resource", "deals": "reference", "shares": "resource", "evidence": "name"}
BY_DAY = {"index_prices": "index price", "daily_quantities": "quantity", "sold": "quantity sold"}


class Difference(NamedTuple):
    place: Place
    name: Any  # a field or a Gas Day; blank for a whole item, which one side has and the other has as None
    before: Any
    after: Any


def differences(old: Values, new: Values, place: Place = ()) -> Iterator[Difference]:
    for name in {**old, **new}:
        before, after = old.get(name), new.get(name)
        if name in KEYS:
            yield from _in_list(name, before or [], after or [], place)
        elif isinstance(before or after, dict):  # a signed text leaves out one that is empty
            yield from differences(before or {}, after or {}, (*place, (name, "")))
        elif before != after:
            yield Difference(place, name, before, after)


def _in_list(name: str, old: list[Values], new: list[Values], place: Place) -> Iterator[Difference]:
    # What both have is set aside first, since two files can have one name.
    before = {item[KEYS[name]]: item for item in old if item not in new}
    after = {item[KEYS[name]]: item for item in new if item not in old}
    for key in sorted({*before, *after}):
        if key in before and key in after:
            yield from differences(before[key], after[key], (*place, (name, key)))
        else:
            yield Difference((*place, (name, key)), "", before.get(key), after.get(key))


def deal_changes(old: DealTerms, new: DealTerms) -> str:
    if old.cancelled != new.cancelled:
        return "canceled" if new.cancelled else "brought back"
    return changes_in_a_sentence(_values(old), _values(new)) or "how its charges are shared"


def changes_in_a_sentence(old: Values, new: Values) -> str:
    """Such as `price 400 → 300; PEAKER_1’s share none → 5,000`."""
    return "; ".join(
        f"{_subject(each)} {_text(each.before)} → {_text(each.after)}" for each in differences(old, new)
    )


def _values(terms: DealTerms) -> Values:
    """A share's charges follow its quantity, so they are not told apart from it."""
    shares = [
        {"resource": each.resource, "quantity": each.quantity, "spread": each.spread} for each in terms.shares
    ]
    sold: dict[date, Exact] = {}
    for day, _, quantity in terms.sold:
        sold[day] = sold.get(day, ZERO) + quantity
    by_day = {
        "index_prices": dict(terms.index_prices),
        "daily_quantities": dict(terms.daily_quantities),
        "sold": sold,
    }
    price = None if terms.index else terms.price  # an index deal's follows from the rest
    return vars(terms) | {"shares": shares, "price": price, "sold_from": ", ".join(terms.sold_from)} | by_day


def _subject(difference: Difference) -> str:
    if isinstance(difference.name, date):
        return f"{BY_DAY[difference.place[0][0]]} on {wording.day(difference.name)}"
    if difference.place:
        ((_, resource),) = difference.place
        return f"{resource}’s {'spread' if difference.name == 'spread' else 'share'}"
    words = label(difference.name)
    return words[0].lower() + words[1:] if words[1].islower() else words


def _text(value: object) -> str:
    match value:
        case None | "":
            return "none"
        case bool():
            return "yes" if value else "no"
        case {"quantity": quantity}:
            return wording.number(quantity)
        case Window():
            return wording.delivery(value)
        case date():
            return wording.day(value)
    return wording.number(value) if isinstance(value, Exact) else str(value)
