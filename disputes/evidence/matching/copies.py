"""Gas that is shown twice counts once: in a copy, a revised invoice, or a deal's confirmation."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import permutations

from disputes.evidence.matching.lots import Document, Lot, reference_key
from disputes.evidence.matching.results import Citation
from settlement.rules.money import ZERO, Exact


def without_copies(lots: list[Lot]) -> list[Lot]:
    _undo_replaced(lots)
    _doubt_dropped(lots)
    billed = [lot for lot in lots if not lot.line.is_confirmation]
    agreed = [lot for lot in lots if lot.line.is_confirmation]
    billed, agreed = _once(billed), _once(agreed)
    return billed + _not_billed(agreed, billed)


def _undo_replaced(lots: list[Lot]) -> None:
    """A revised invoice stands in place of the one whose number it bears or cites."""
    invoices: dict[tuple[Document, str], list[Lot]] = defaultdict(list)
    for lot in lots:
        if lot.line.invoice_number:
            invoices[lot.document, reference_key(lot.line.invoice_number)].append(lot)
    for (new, new_number), new_lots in invoices.items():
        if not new.reading.is_replacement or 3 * sum(lot.quantity < 0 for lot in new_lots) > len(new_lots):
            continue  # one that is mostly reversals and rebills changes only those lines
        for (old, number), old_lots in invoices.items():
            is_named = new_number.startswith(number) or number in map(
                reference_key, new.reading.cited_invoices
            )
            if is_named and new.is_later_than(old) and 2 * len(new_lots) >= len(old_lots):
                for lot in old_lots:
                    lot.undone_by = Citation(new.key, new_lots[0].line)


def _doubt_dropped(lots: list[Lot]) -> None:
    """A later document that bills most of an earlier one's gas again may be its revision."""
    billed: dict[Document, list[Lot]] = defaultdict(list)
    shown: dict[Document, dict[object, Exact]] = defaultdict(dict)
    for lot in lots:
        if lot.quantity > 0 and not (lot.line.is_confirmation or lot.line.is_rebill or lot.undone_by):
            billed[lot.document].append(lot)
            own = shown[lot.document]
            own[lot.day, lot.price] = own.get((lot.day, lot.price), ZERO) + lot.quantity
    for old, new in permutations(billed, 2):
        if new.is_later_than(old) and new.may_share_supplier(old) and shown[old].keys() & shown[new].keys():
            dropped = [lot for lot in billed[old] if shown[new].get((lot.day, lot.price), 0) < lot.quantity]
            for lot in dropped if 3 * len(dropped) <= len(billed[old]) else ():
                lot.doubt = "a later document repeats most of this one, and not this line"


def _once(lots: list[Lot]) -> list[Lot]:
    alike = defaultdict(list)
    for lot in lots:
        if not lot.undone_by:
            alike[lot.day, lot.price, lot.is_sale, lot.quantity < 0].append(lot)
    for group in alike.values():
        sources = defaultdict(list)
        for lot in sorted(group, key=lambda each: bool(each.doubt)):
            sources[lot.source].append(lot)
        kept: list[Lot] = []
        for later in sources.values():
            _take_out_repeats(later, kept)
            kept += [lot for lot in later if lot.quantity]
    return [lot for lot in lots if lot.quantity]


def _take_out_repeats(later: list[Lot], earlier: list[Lot]) -> None:
    unrepeated: dict[Lot, Exact] = {lot: lot.quantity for lot in earlier}
    for must_be_equal in (True, False) if earlier else ():
        for lot in later:
            for other, left in unrepeated.items():
                if (
                    left
                    and lot.quantity
                    and (left == lot.quantity or not must_be_equal)
                    and _repeats(lot, other)
                ):
                    shared = min(left, lot.quantity, key=abs)
                    if left == lot.quantity:
                        other.references |= lot.references
                    unrepeated[other], lot.quantity = left - shared, lot.quantity - shared


def _repeats(lot: Lot, other: Lot) -> bool:
    numbers = {reference_key(each.line.invoice_number) for each in (lot, other)}
    if len(numbers) == 1 and "" not in numbers:
        return True
    if not lot.document.may_share_supplier(other.document) or lot.line.is_rebill != other.line.is_rebill:
        return False
    are_two_deals = lot.references and other.references and not lot.references & other.references
    if lot.line.is_confirmation:
        return not are_two_deals
    return "" in numbers or (lot.line.daily_quantity == other.line.daily_quantity and not are_two_deals)


def _month(lot: Lot) -> tuple[int, int]:
    return lot.day.year, lot.day.month


def _not_billed(agreed: list[Lot], billed: list[Lot]) -> list[Lot]:
    """An invoice says what flowed and was charged, so it speaks for the confirmation of the same deal."""
    on_day, numbered = defaultdict(list), defaultdict(list)
    for lot in billed:
        if lot.quantity > 0:
            on_day[lot.day, lot.is_sale, lot.price].append(lot)
            for reference in lot.references:
                numbered[reference, _month(lot)].append(lot)
    spoken_for: dict[Lot, Exact] = defaultdict(lambda: ZERO)
    dropped = set()
    for must_be_equal in (True, False):
        for lot in agreed:
            if any((reference, _month(lot)) in numbered for reference in lot.references):
                dropped.add(lot)
                for other in (
                    each for ref in lot.references for each in numbered.get((ref, _month(lot)), ())
                ):
                    spoken_for[other] = other.quantity
        for lot in (each for each in agreed if each not in dropped):
            for other in on_day[lot.day, lot.is_sale, lot.price]:
                left = other.quantity - spoken_for[other]
                fits = left == lot.quantity if must_be_equal else left > 0
                if fits and lot.document.may_share_supplier(other.document):
                    spoken_for[other] += lot.quantity
                    other.references |= lot.references if must_be_equal else set()
                    dropped.add(lot)
                    break
    billed_lines = {(id(lot.line), _month(lot)) for lot in dropped}
    return [lot for lot in agreed if (id(lot.line), _month(lot)) not in billed_lines]


def settle_conflicts(lots: Iterable[Lot]) -> None:
    """Of two documents that give one purchase two prices, the later is right, or both are in doubt."""
    alike = defaultdict(list)
    for lot in lots:
        if lot.quantity > 0 and not lot.undone_by and not lot.doubt:
            number = reference_key(lot.line.invoice_number)
            for key in (*lot.references, *([(number, lot.quantity)] if number else [])):
                alike[lot.day, lot.is_sale, key].append(lot)
    for group in alike.values():
        prices = defaultdict(set)
        for lot in group:
            prices[_statement(lot)].add(lot.price)
        for lot, other in permutations(group, 2) if len(prices) > 1 else ():
            if lot.price in prices[_statement(other)] or not lot.document.may_share_supplier(other.document):
                continue
            if other.document.is_later_than(lot.document):
                lot.undone_by = other.citation
            elif not lot.document.is_later_than(other.document):
                lot.doubt = "another document gives the same purchase another price"


def _statement(lot: Lot) -> object:
    """One file may hold several invoices, or a confirmation on each page."""
    return lot.document, lot.line.page if lot.line.is_confirmation else lot.line.invoice_number
