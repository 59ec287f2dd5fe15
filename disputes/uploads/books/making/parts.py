"""The entries that have one reference are the whole of that deal."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeAlias

from disputes.deal_kinds import Kind
from disputes.deals.delivery import whole_days
from disputes.deals.details import DETAILS
from disputes.deals.names import part_reference
from disputes.deals.quantities import apportioned, even_flow, gas_days_in
from disputes.deals.spreads import UsualSpreads
from disputes.deals.terms import DealTerms, OnDay, ShareTerms
from disputes.uploads.books.entry import Entry, figure_text
from settlement.rules.faults import BadInput
from settlement.rules.grouping import grouped
from settlement.rules.intervals import Window, gas_day
from settlement.rules.money import ZERO, Exact
from settlement.rules.rows import Spread

Entries: TypeAlias = Sequence[Entry]

_TERMS = ("price", "unit", "heat_content", "retention_pct", "only_on")
_SAID_ONCE = ("kind", "sells_back", *DETAILS)  # one row of a deal is enough


def parts_of(reference: str, entries: Entries, spreads: UsualSpreads) -> list[tuple[DealTerms, Entries]]:
    """A deal has one window and one price or formula, so it may come to several. Raises `BadInput`."""
    if len(entries) == 1:
        return [(_part(reference, entries, {}, None, spreads), entries)]
    by_terms = grouped(_with_days_joined(entries), _part_key)
    # In an order of their own, so that sorting the file renames no part.
    parts = [by_terms[key] for key in sorted(by_terms, key=lambda key: (key[0][0], str(key[0]), str(key[1])))]
    said = {name: values[0] for name in _SAID_ONCE if len(values := _distinct(entries, name)) == 1}
    totals = _distinct(entries, "deal_quantity")
    # One deal_quantity on rows of several windows or prices is what was bought in all, not in each.
    total = totals[0] if len(parts) > 1 and len(totals) == 1 else None
    deals = [
        _part(part_reference(reference, at), own, said, total, spreads)
        for at, own in enumerate(parts, start=1)
    ]
    return list(zip(deals if total is None else _within_total(deals, total, entries[0]), parts, strict=True))


def _part_key(entry: Entry) -> tuple[tuple[Any, ...], tuple[Any, ...]]:
    whole = entry.quantity or 1
    days = tuple((day, quantity / whole) for day, quantity in entry.daily_quantities)
    terms = (None if name == "unit" and entry.has_blank_unit else getattr(entry, name) for name in _TERMS)
    return (entry.window, *terms), (entry.unit, *_apart(entry), days)


def _apart(entry: Entry) -> tuple[Any, ...]:
    """What else makes two parts. In our own columns, rows that differ in their details are a fault."""
    sold_from = entry.resource if entry.is_sale and not (entry.sells_back or entry.is_literal) else ""
    details = () if entry.is_literal else (entry.kind, entry.sells_back, *sorted(entry.details.items()))
    return entry.index, entry.adder, entry.plant.name if entry.plant else "", sold_from, *details


def _with_days_joined(entries: Entries) -> Iterable[Entry]:
    """An index deal with a row for each day stays one deal, and so does a row with a column for each."""

    def alike(entry: Entry) -> object:
        if not (entry.quantity and (entry.index or entry.is_one_of_days) and _is_of_gas_days(entry.window)):
            return entry
        terms = (getattr(entry, name) for name in (*_TERMS, "variable_per_unit", "spread", "resource"))
        return *terms, *_apart(entry), entry.variable_charges / entry.quantity

    for own in grouped(entries, alike).values():
        yield from own if len({each.window for each in own}) == 1 else [_joined(own)]


def _is_of_gas_days(window: Window) -> bool:
    days = gas_days_in(window)
    return window == (gas_day(min(days)).start, gas_day(max(days)).end)


def _joined(entries: Entries) -> Entry:
    weights: dict[Any, Exact] = {}
    for entry in entries:
        flow = even_flow(entry.window)
        for day, quantity in apportioned(entry.quantity or ZERO, flow).items():
            weights[day] = weights.get(day, ZERO) + quantity
    window = Window(gas_day(min(weights)).start, gas_day(max(weights)).end)
    is_even = len(set(weights.values())) == 1 and len(weights) == len(gas_days_in(window))
    return replace(
        entries[0],
        window=window,
        quantity=sum(weights.values(), ZERO),
        variable_charges=sum((each.variable_charges for each in entries), ZERO),
        fixed_charges=sum((each.fixed_charges for each in entries), ZERO),
        provisional=any(each.provisional for each in entries),
        daily_quantities=() if is_even else tuple(OnDay(*each) for each in sorted(weights.items())),
    )


def _part(
    reference: str, entries: Entries, once: Mapping[str, Any], total: Exact | None, spreads: UsualSpreads
) -> DealTerms:
    first = entries[0]
    said = {**first.details, "kind": first.kind, "sells_back": first.sells_back}
    if first.is_literal:
        said = {**once, **{name: value for name in _SAID_ONCE if (value := _agreed(entries, name))}}
    is_sale = (
        said.setdefault("kind", Kind.SELL_BACK if said.get("sells_back") else Kind.PURCHASE) == Kind.SELL_BACK
    )
    whole = total or _whole_quantity(entries)
    shares = []
    for code, own in grouped(entries, lambda each: each.resource).items():
        quantities = [_share_of(each, whole) for each in own]
        variable = (
            each.variable_charges + each.variable_per_unit * q
            for each, q in zip(own, quantities, strict=True)
        )
        charges = sum(variable, ZERO), sum((each.fixed_charges for each in own), ZERO)
        spread = _agreed(own, "spread") or (
            spreads.of(reference, code, first.window) if code else Spread.EVEN
        )
        shares.append(ShareTerms(code, sum(quantities, ZERO), *charges, spread))
    shared = sum((share.quantity for share in shares), ZERO)
    by_day = grouped(
        (each for entry in entries for each in entry.daily_quantities), lambda each: each.gas_day
    )
    return DealTerms(
        reference=reference,
        window=first.window,
        quantity=(shared or whole if is_sale or total else whole or shared) or ZERO,
        shares=() if is_sale else tuple(share for share in shares if share.resource),
        variable_charges=sum((share.variable_charges for share in shares), ZERO),
        fixed_charges=sum((share.fixed_charges for share in shares), ZERO),
        provisional=any(each.provisional for each in entries),
        index=first.index,
        adder=first.adder,
        daily_quantities=tuple(
            OnDay(day, sum((each.value for each in own), ZERO)) for day, own in by_day.items()
        ),
        sold_from=tuple(_distinct(entries, "resource")) if is_sale and not said.get("sells_back") else (),
        **{name: getattr(first, name) for name in _TERMS},
        **said,
    )


def _whole_quantity(entries: Entries) -> Exact | None:
    total, daily = _agreed(entries, "deal_quantity"), _agreed(entries, "deal_daily_quantity")
    if daily is None:
        return total
    if (days := whole_days(entries[0].window)) is None:
        message = "this window is not of whole days; give its deal_quantity"
    elif total not in (None, daily * days):
        message = f"over {days} days this makes {figure_text(daily * days)}, which is not the deal_quantity"
    else:
        return daily * days
    raise BadInput([entries[0].fault(message, "deal_daily_quantity")])


def _within_total(parts: list[DealTerms], total: Exact, first: Entry) -> list[DealTerms]:
    shared = sum((part.quantity for part in parts), ZERO)
    if len({part.unit for part in parts}) > 1:
        raise BadInput([first.fault("a deal with one deal_quantity has one unit on all its rows", "unit")])
    if shared > total:
        message = (
            f"the rows of deal {first.deal} add up to {figure_text(shared)}, which is more than the "
            f"{figure_text(total)} that was bought; if that is for each day, call it deal_daily_quantity"
        )
        raise BadInput([first.fault(message, "deal_quantity")])
    return [replace(parts[0], quantity=parts[0].quantity + total - shared), *parts[1:]]


def _share_of(entry: Entry, whole: Exact | None) -> Exact:
    if entry.share_pct is None:
        return entry.quantity or ZERO
    if whole is None:
        raise BadInput([entry.fault("a percent needs the whole deal's quantity", "deal_quantity")])
    return whole * entry.share_pct / 100


def _value(entry: Entry, name: str) -> Any:
    return entry.details.get(name) if name in DETAILS else getattr(entry, name)


def _distinct(entries: Entries, name: str) -> list[Any]:
    return list(dict.fromkeys(value for each in entries if (value := _value(each, name))))


def _agreed(entries: Entries, name: str) -> Any:
    """What the rows say of one thing. It need be on only one of them."""
    if len(entries) == 1:
        return _value(entries[0], name) or None
    said = grouped((each for each in entries if _value(each, name)), lambda each: _value(each, name))
    if len(said) > 1:
        first, *others = (some[0] for some in said.values())
        message = f"row {first.number} says something else of the same deal; make them agree"
        raise BadInput(each.fault(message, name) for each in others)
    return next(iter(said), None)
