"""What a deal becomes when it takes its invoice's figures."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import replace
from datetime import date
from itertools import count, groupby

from disputes.deals.names import part_reference, whole_reference
from disputes.deals.quantities import apportioned, even_flow, gas_days_in, rounded
from disputes.deals.terms import DealTerms, OnDay, ShareTerms, shared_out
from disputes.evidence.matching import Cause, ChargesMatch, ChargesVerdict, DealMatch, Verdict
from settlement.rules.intervals import Window, days_between, gas_day
from settlement.rules.money import ZERO, Exact, dollars, round_cents, split

FIGURES = {Cause.PRICE, Cause.QUANTITY, Cause.DAYS, Cause.CHARGES}


def as_invoiced(terms: DealTerms, match: DealMatch, in_use: Container[str]) -> list[DealTerms]:
    """The deal, in parts if its price now differs by day. Empty if the invoice has no figure to take.

    A day that the invoice does not show is dropped. A quantity is never raised, since a deal may be for
    only part of a line. `in_use` are the references that a new part cannot have.
    """
    if match.verdict != Verdict.DIFFERS or not set(match.causes) <= FIGURES:
        return []
    if any(each.line.doubt for each in match.citations):
        return []
    charged = _with_charges_as_billed(terms, match.charges) if Cause.CHARGES in match.causes else terms
    parts = [charged] if match.causes == (Cause.CHARGES,) else _as_delivered(charged, match)
    if parts and [part.divided for part in parts] != [terms.divided]:  # or else its shares stand as they are
        parts = _shared_as(charged, _named(parts, in_use))
    return [] if parts == [terms] else parts


def _as_delivered(terms: DealTerms, match: DealMatch) -> list[DealTerms]:
    if match.causes == (Cause.DAYS,) and (moved := _moved(terms, match)):
        return [moved]
    shown = [day for day in match.days if day.shown_quantity and day.shown_price is not None]
    quantities = {day.gas_day: rounded(min(day.quantity, day.shown_quantity or ZERO)) for day in shown}
    prices = {day.gas_day: rounded(day.shown_price or ZERO) for day in shown}
    if not shown or min(quantities.values()) <= 0:
        return []
    claimed = terms.price_by_day
    if terms.index and len(rises := {price - claimed[day] for day, price in prices.items()}) == 1:
        adder = rounded(terms.adder + rises.pop() / terms.mmbtu_per_unit)
        average = sum((quantities[day] * prices[day] for day in prices), ZERO) / sum(
            quantities.values(), ZERO
        )
        published = tuple(each for each in terms.index_prices if each.gas_day in prices)
        parts = [replace(_on(terms, quantities), price=rounded(average), adder=adder, index_prices=published)]
    else:
        fixed = replace(terms, index="", adder=ZERO, index_prices=())
        runs = groupby(sorted(prices), prices.__getitem__)
        parts = [
            replace(_on(fixed, {day: quantities[day] for day in run}), price=price) for price, run in runs
        ]
    return parts


def _moved(terms: DealTerms, match: DealMatch) -> DealTerms | None:
    """A plain deal of whole Gas Days, where its lines are for another run of as many."""
    billed, claimed = sorted({day for each in match.citations for day in each.line.days}), sorted(terms.flow)
    is_plain = terms.window == _run_of(claimed) and not (
        terms.index or terms.daily_quantities or terms.only_on
    )
    is_as_long = len(billed) == len(claimed) and billed == days_between(billed[0], billed[-1])
    return replace(terms, window=_run_of(billed)) if is_plain and is_as_long and billed != claimed else None


def _run_of(gas_days: Sequence[date]) -> Window:
    return Window(gas_day(gas_days[0]).start, gas_day(gas_days[-1]).end)


def _with_charges_as_billed(terms: DealTerms, charges: ChargesMatch | None) -> DealTerms:
    """What the invoice calls a demand charge or a penalty becomes a fixed charge, which is left out."""
    if charges is None:
        return terms
    if charges.verdict != ChargesVerdict.NOT_VARIABLE:
        return replace(terms, variable_charges=dollars(round_cents(charges.shown)))
    billed = sum((each.line.amount or terms.variable_charges for each in charges.citations), ZERO)
    moved = min(terms.variable_charges, dollars(round_cents(billed)))
    return replace(
        terms, variable_charges=terms.variable_charges - moved, fixed_charges=terms.fixed_charges + moved
    )


def _on(terms: DealTerms, quantities: Mapping[date, Exact]) -> DealTerms:
    windows = gas_days_in(terms.window)
    window = Window(windows[min(quantities)].start, windows[max(quantities)].end)
    total = sum(quantities.values(), ZERO)
    is_even = apportioned(total, even_flow(window)) == quantities
    daily = () if is_even else tuple(OnDay(*each) for each in quantities.items())
    return replace(terms, window=window, quantity=total, daily_quantities=daily)


def _named(parts: Sequence[DealTerms], in_use: Container[str]) -> list[DealTerms]:
    names = (part_reference(whole_reference(parts[0].reference), number) for number in count(2))
    free = (name for name in names if name not in in_use)
    return [parts[0], *(replace(part, reference=next(free)) for part in parts[1:])]


def _shared_as(whole: DealTerms, parts: Sequence[DealTerms]) -> list[DealTerms]:
    """The parts divide the deal's charges, and each Resource keeps its proportion of each part."""
    weights = {part.reference: part.quantity for part in parts}
    variable, fixed = (
        split(round_cents(each), weights) for each in (whole.variable_charges, whole.fixed_charges)
    )
    shared = []
    for part in parts:
        if len(parts) > 1:
            part = replace(
                part,
                variable_charges=dollars(variable[part.reference]),
                fixed_charges=dollars(fixed[part.reference]),
            )
        shared.append(replace(part, shares=_shares(whole, part)))
    return shared


def _shares(whole: DealTerms, part: DealTerms) -> tuple[ShareTerms, ...]:
    if not whole.shares:
        return ()
    weights = {share.resource: share.quantity for share in whole.shares}
    quantities = apportioned(rounded(whole.shared * part.quantity / whole.quantity), weights)
    variable = shared_out(part.variable_charges, part.quantity, quantities)
    fixed = shared_out(part.fixed_charges, part.quantity, quantities)
    return tuple(
        ShareTerms(code, quantities[code], variable[code], fixed[code], share.spread)
        for code, share in zip(weights, whole.shares, strict=True)
    )
