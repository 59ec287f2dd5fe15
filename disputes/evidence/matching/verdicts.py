"""Says of each deal what the lines that it was given show, in figures and in a sentence."""

from collections.abc import Iterable
from datetime import date

from disputes.deals.quantities import rounded
from disputes.evidence.matching.lots import Lot
from disputes.evidence.matching.pool import Pool
from disputes.evidence.matching.results import Cause, Citation, DayMatch, DealMatch, Verdict
from disputes.evidence.matching.tickets import Ticket
from disputes.evidence.matching.wording import day_text, days_text, figure, money
from settlement.rules.money import ZERO, Exact, dollars, round_cents


def verdict_on(ticket: Ticket, pool: Pool) -> DealMatch:
    days = tuple(_day(ticket, pool, day) for day in ticket.quantities)
    lots = [lot for lots in ticket.support.values() for lot in lots]
    reference = ticket.deal.reference
    if ticket.is_met:
        return DealMatch(reference, Verdict.MATCHES, _met(ticket, days), days, _cited(lots))
    at_stake = dollars(round_cents(sum(map(_at_stake, days), ZERO)))
    if not lots:
        return DealMatch(reference, Verdict.NOT_FOUND, "No line shows it.", days, at_stake=at_stake)
    if ticket.support.keys().isdisjoint(ticket.quantities) and not any(map(ticket.is_named_by, lots)):
        detail = f"No line shows it on its days. The same figures are shown for {days_text(ticket.support)}."
        return DealMatch(reference, Verdict.NOT_FOUND, detail, days, _cited(lots), (Cause.DAYS,), at_stake)
    if all(lot.undone_by for lot in lots):
        detail = (
            f"Its line for {days_text(ticket.support)} was reversed or replaced, and is not billed again."
        )
        return DealMatch(
            reference, Verdict.NOT_FOUND, detail, days, _cited(lots), (Cause.REVERSED,), at_stake
        )
    causes = _causes(ticket, pool, days)
    detail = " ".join(causes.values()) + (f" {money(abs(at_stake))} is at stake." if at_stake else "")
    wrong = [lot for day in days if _at_stake(day) for lot in ticket.support.get(day.gas_day, ())]
    return DealMatch(
        reference, Verdict.DIFFERS, detail, days, _cited([*wrong, *lots]), tuple(causes), at_stake
    )


def _day(ticket: Ticket, pool: Pool, day: date) -> DayMatch:
    claimed = day, ticket.quantities[day], ticket.prices.get(day)
    lots = [lot for lot in ticket.support.get(day, ()) if ticket.is_met or _is_its_own(lot, ticket, pool)]
    if not lots:
        return DayMatch(*claimed, citations=_cited(ticket.support.get(day, ())))
    quantity, prices = ticket.quantity_of(lots), [ticket.price_of(lot) for lot in lots]
    cost = sum(
        (ticket.quantity_of([lot]) * (price or 0) for lot, price in zip(lots, prices, strict=True)), ZERO
    )
    price = None if None in prices or not quantity else rounded(cost / quantity)
    return DayMatch(*claimed, quantity or None, price, _cited(lots))


def _is_its_own(lot: Lot, ticket: Ticket, pool: Pool) -> bool:
    return pool.holders.get(lot) is ticket and not lot.undone_by


def _cited(lots: Iterable[Lot]) -> tuple[Citation, ...]:
    found = (each for lot in lots for each in (lot.undone_by, lot.citation, lot.changed_by) if each)
    return tuple({(each.document, each.line.number): each for each in found}.values())


def _at_stake(day: DayMatch) -> Exact:
    shown = min(day.quantity, day.shown_quantity or ZERO) * (day.shown_price or ZERO)
    return day.quantity * (day.price or ZERO) - shown


def _met(ticket: Ticket, days: tuple[DayMatch, ...]) -> str:
    source = "confirmed" if all(lots[0].line.is_confirmation for lots in ticket.support.values()) else "shown"
    for day in days:
        if ticket.excess(ticket.support[day.gas_day], day.gas_day) < 0:
            shown = f"{figure(day.shown_quantity)} {ticket.deal.unit} {source} for {day_text(day.gas_day)}"
            return f"It claims {figure(day.quantity)} of the {shown}."
    return f"It is {source} as claimed."


def _causes(ticket: Ticket, pool: Pool, days: tuple[DayMatch, ...]) -> dict[Cause, str]:
    """The first sentence for each cause."""
    causes: dict[Cause, str] = {}
    for day in days:
        for cause, sentence in _faults(ticket, pool, day):
            causes.setdefault(cause, sentence)
    if missing := ticket.quantities.keys() - ticket.support.keys():
        causes[Cause.DAYS] = (
            f"Nothing is shown for {days_text(missing)}. Its lines are for {days_text(ticket.support)}."
        )
    if not causes and ticket.rival:
        causes[Cause.TAKEN] = (
            f"Deal {ticket.rival.deal.reference} claims the same line, and either may be wrong."
        )
    return causes or {Cause.DOUBT: "Its line may be another deal's."}


def _faults(ticket: Ticket, pool: Pool, day: DayMatch) -> Iterable[tuple[Cause, str]]:
    lots, on = ticket.support.get(day.gas_day, []), f"for {day_text(day.gas_day)}"
    for lot in lots:
        if lot.undone_by:
            yield Cause.REVERSED, f"Its line {on} was reversed or replaced."
        elif (holder := pool.holders.get(lot, ticket)) is not ticket:
            yield Cause.TAKEN, f"Deal {holder.deal.reference} claims the same line."
        elif lot.doubt:
            yield Cause.DOUBT, f"Look at its line {on}: {lot.doubt}."
        elif ticket.has_other_heat_content(lot):
            yield Cause.DOUBT, f"Its line {on} gives a heat content of {figure(lot.line.heat_content)}."
        elif ticket.units_in(lot) is None:
            yield Cause.DOUBT, f"Its line {on} is in {lot.line.unit}, and gives no heat content."
    if day.shown_price not in (None, day.price) and not all(map(ticket.has_price, lots)):
        claimed = "no price" if day.price is None else money(day.price)
        yield Cause.PRICE, f"It claims {claimed} {on}, and {money(day.shown_price)} is shown."
    if day.shown_quantity is not None and ticket.excess(lots, day.gas_day) > 0:
        claimed = f"{figure(day.quantity)} {ticket.deal.unit}"
        yield Cause.QUANTITY, f"It claims {claimed} {on}, and {figure(day.shown_quantity)} is shown."
