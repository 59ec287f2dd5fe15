"""Puts two OCR readings of a page together, taking each row from the one in which it makes more sense."""

from dataclasses import replace

from disputes.evidence.reading.lines.dating import days_in, flow_dates, products_in
from disputes.evidence.reading.lines.days import Calendar
from disputes.evidence.reading.lines.rows import Row, rows_of
from disputes.evidence.reading.model import LineKind, Reading
from disputes.evidence.reading.pages.content import Content, Placed, page_words


def needs_another_look(reading: Reading, page: int) -> bool:
    gas = [line for line in reading.lines if line.page == page and line.kind is LineKind.PURCHASE]
    are_whole = all(line.first_day and line.price and not line.doubt for line in gas)
    is_proved = reading.is_complete or (reading.is_complete is None and bool(gas))
    return not (are_whole and is_proved)


def settled_words(content: Content) -> list[Placed]:
    """Those of the rows that have their days and multiply out."""
    rows = rows_of(content)
    calendar = Calendar.of([row.text for row in rows])
    return [word for row in rows if all(_sense(row.tokenized(calendar))) for word in row.words]


def best_of(first: Content, second: Content) -> Content:
    calendar = Calendar.of([row.text for row in rows_of(first)])
    rows, others = ([row.tokenized(calendar) for row in rows_of(each)] for each in (first, second))
    kept = [max([row, *(each for each in others if _are_level(row, each))], key=_sense) for row in rows]
    kept += [each for each in others if not any(_are_level(row, each) for row in rows)]
    words = [word for row in dict.fromkeys(kept) for word in row.words]
    return Content(replace(first.page, words=page_words(words)), words)


def _are_level(one: Row, other: Row) -> bool:
    return abs(one.top + one.bottom - other.top - other.bottom) < min(one.height, other.height)


def _sense(row: Row) -> tuple[int, ...]:
    dates = flow_dates(row.tokens)
    found = products_in(row)
    # A speck may be read as a minus sign, but hardly on two figures.
    signs_agree = any(
        each.amount and each.whole_quantity * each.price * each.amount.number > 0 for each in found
    )
    well_formed = sum(not each.is_code for each in row.figures)
    return bool(found), days_in(dates) is not None, signs_agree, len(dates) + well_formed
