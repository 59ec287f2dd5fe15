"""Applies reversals, credits and rebills to the lots that they correct, in whichever document those are."""

import re
from collections import defaultdict
from datetime import date

from disputes.evidence.matching.lots import Document, Lot, reference_key, references_of
from disputes.evidence.matching.results import Citation
from disputes.evidence.reading.lines.vocabulary import REVERSAL, UNDOING, plain, says_to_deduct
from disputes.evidence.reading.model import Line, LineKind
from settlement.rules.money import ZERO

_LONGEST_CORRECTED_RUN = 7  # days; a credit for a whole month says nothing of any one purchase


def corrected(lots: list[Lot], documents: list[Document]) -> list[Lot]:
    """Gives the lots of gas. One that is wholly reversed stays, with `undone_by`."""
    on_day: dict[date, list[Lot]] = defaultdict(list)
    for lot in lots:
        if lot.quantity > 0 and not lot.undone_by and not _is_price_cut(lot):
            on_day[lot.day].append(lot)
    unexplained = [
        (document, line) for document in documents for line in document.reading.lines if _is_loose(line)
    ]
    sales = []
    for lot in lots:
        if lot.undone_by or not (lot.quantity < 0 or _is_price_cut(lot)):
            continue
        near = [each for each in on_day[lot.day] if _may_correct(lot, each)]
        if lot.doubt or not (_reverse(lot, near) or _change_price(lot, near)):
            if _is_plain_sale(lot, near):
                lot.quantity, lot.is_sale = -lot.quantity, True
                sales.append(lot)
            elif lot.day == lot.line.first_day:
                unexplained.append((lot.document, lot.line))
    for day in on_day.values():
        for rebill in (each for each in day if each.line.is_rebill):
            _supersede(rebill, day)
    gas = [lot for day in on_day.values() for lot in day]
    for document, line in unexplained:
        _doubt(document, line, gas)
    for document in documents:
        for line in filter(_is_unapplied_deduction, document.reading.lines):
            _doubt_deducted(document, line, gas)
    replaced = [lot for lot in lots if lot.undone_by and lot.quantity > 0]
    return list(dict.fromkeys([*(lot for lot in gas if lot.quantity), *sales, *replaced]))


def _is_price_cut(lot: Lot) -> bool:
    return lot.quantity > 0 and (lot.price or 0) < 0 and (lot.line.is_rebill or _says(REVERSAL, lot.line))


def _says(pattern: re.Pattern[str], line: Line) -> bool:
    return bool(pattern.search(plain(line.text)))


def _is_loose(line: Line) -> bool:
    """It changes some gas, and gives too little to be made into lots."""
    is_undated_reversal = line.kind is LineKind.PURCHASE and (line.quantity or 0) < 0 and not line.first_day
    return line.kind is LineKind.ADJUSTMENT or is_undated_reversal


def _may_correct(correction: Lot, lot: Lot) -> bool:
    is_standing = lot is not correction and lot.quantity > 0 and not lot.undone_by
    return (
        is_standing
        and lot.is_sale == correction.is_sale
        and lot.document.may_share_supplier(correction.document)
    )


def _reverse(reversal: Lot, near: list[Lot]) -> bool:
    def unlikeness(lot: Lot) -> tuple[bool, ...]:
        is_other_deal = not lot.references & reversal.references
        return is_other_deal, lot.quantity != -reversal.quantity, lot.line.is_rebill

    def is_its_rebill(lot: Lot) -> bool:
        is_after = lot.document is reversal.document and lot.line.number > reversal.line.number
        return is_after and lot.line.is_rebill and lot.quantity != -reversal.quantity

    originals = [lot for lot in near if lot.price == reversal.price and not is_its_rebill(lot)]
    left = -reversal.quantity
    for lot in sorted(originals, key=unlikeness):
        if left >= lot.quantity:
            lot.undone_by = reversal.citation
        elif left > 0:
            lot.quantity, lot.changed_by = lot.quantity - left, reversal.citation
            break
        left -= lot.quantity
    return bool(originals)


def _change_price(credit: Lot, near: list[Lot]) -> bool:
    """A credit may give only the difference in price, on the whole quantity."""
    same = [lot for lot in near if lot.quantity == abs(credit.quantity) and lot.is_related_to(credit)]
    is_called_so = credit.line.is_rebill or _says(REVERSAL, credit.line)
    if (
        len(same) != 1
        or not is_called_so
        or _says(UNDOING, credit.line)
        or not (credit.price and same[0].price)
    ):
        return False
    if same[0].line.is_rebill:  # the credit reverses a line that is not among the documents
        return True
    same[0].price, same[0].changed_by = same[0].price - abs(credit.price), credit.citation
    return True


def _is_plain_sale(lot: Lot, near: list[Lot]) -> bool:
    """Gas sold back is often shown only by a minus sign."""
    is_called_a_correction = lot.line.is_rebill or _says(REVERSAL, lot.line) or lot.doubt or lot.is_sale
    return not is_called_a_correction and not any(lot.references & each.references for each in near)


def _supersede(rebill: Lot, day: list[Lot]) -> None:
    """A correction with no reversal gives either the new figures or what is added to the old."""
    if rebill.undone_by or not rebill.price:
        return
    earlier = [lot for lot in day if _is_before(lot, rebill) and lot.is_sale == rebill.is_sale]
    earlier = [lot for lot in earlier if lot.document.may_share_supplier(rebill.document)]
    related = [lot for lot in earlier if lot.is_related_to(rebill) or lot.price == rebill.price]
    if any(lot.undone_by and lot.undone_by.document == rebill.document.key for lot in related):
        return
    related = [lot for lot in related if not lot.undone_by]
    related = [lot for lot in related if lot.references & rebill.references] or related
    for lot in related:
        if lot.price == rebill.price and 2 * rebill.quantity < lot.quantity:
            continue  # more gas at the same price
        if len(related) > 1:
            lot.doubt = "a later line corrects it, or another like it"
        elif lot.price and 4 * abs(rebill.price) < lot.price and lot.quantity == rebill.quantity:
            lot.price, lot.changed_by, rebill.quantity = lot.price + rebill.price, rebill.citation, ZERO
        else:
            lot.undone_by = rebill.citation


def _is_before(lot: Lot, rebill: Lot) -> bool:
    return not lot.line.is_rebill or rebill.document.is_later_than(lot.document)


def _doubt(document: Document, line: Line, gas: list[Lot]) -> None:
    """Whatever an unexplained credit or change may bear on is for a person to look at."""
    references, days = references_of(line), set(line.days)
    rebills = {lot for lot in gas if lot.document is document and lot.line.is_rebill and line.amount}
    near = [lot for lot in gas if lot not in rebills and lot.document.may_share_supplier(document)]
    on_its_days = [lot for lot in near if lot.day in days]

    undoes = _says(UNDOING, line)

    def has_its_figures(lot: Lot) -> bool:
        is_same_amount = bool(line.amount) and lot.line.amount == -(line.amount or 0)
        return is_same_amount or (lot.day in days and lot.quantity == abs(line.daily_quantity or 0))

    suspects = (
        [lot for lot in on_its_days if lot.references & references]
        or [lot for lot in near if lot.references & references]
        or [lot for lot in near if undoes and reference_key(lot.line.invoice_number) in references]
        or [lot for lot in on_its_days if has_its_figures(lot)]
        or [lot for lot in near if has_its_figures(lot)]
        or (on_its_days if len(days) <= _LONGEST_CORRECTED_RUN and line.price is None else [])
    )
    for lot in suspects:
        lot.doubt, lot.changed_by = "a credit or correction may affect it", Citation(document.key, line)


def _is_unapplied_deduction(line: Line) -> bool:
    is_reversal = (line.quantity or 0) < 0 and line.first_day and line.price
    is_of_gas = line.kind in (LineKind.PURCHASE, LineKind.ADJUSTMENT, LineKind.OTHER)
    return is_of_gas and not is_reversal and says_to_deduct(line.text)


def _doubt_deducted(document: Document, line: Line, gas: list[Lot]) -> None:
    """It bears on the gas of its days and price or, failing that, on the line above it."""
    near = [lot for lot in gas if lot.line is not line and lot.document.may_share_supplier(document)]
    above = [lot for lot in near if lot.document is document and lot.line.number < line.number]
    last = max((lot.line.number for lot in above), default=0)
    on_its_days = [lot for lot in near if line.first_day and lot.day in line.days]
    suspects = (
        [lot for lot in (on_its_days or above) if lot.price == line.price]
        or on_its_days
        or [lot for lot in above if lot.line.number == last]
    )
    for lot in (*suspects, *(each for each in gas if each.line is line)):
        lot.doubt, lot.changed_by = "a deduction may affect it", Citation(document.key, line)
