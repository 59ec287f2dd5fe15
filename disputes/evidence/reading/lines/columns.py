"""Finds the rows of column headings, and which heading each cell is under."""

import re
from itertools import groupby, takewhile

from disputes.evidence.reading.lines.roles import FLOW_DATES, PRICES, QUANTITIES, Role, role_of
from disputes.evidence.reading.lines.rows import Cell, Row
from disputes.evidence.reading.lines.vocabulary import FIXED_CHARGE, PENALTY, REVERSAL, SIDES, plain, says_any

_FIGURES = (*QUANTITIES, *PRICES, Role.AMOUNT)
_LISTED = (*_FIGURES, *FLOW_DATES, Role.DATE, Role.REFERENCE)
_CHECKBOX = re.compile(r"\[[ xX]?\]|[☐☑☒□■]")
_DITTO = ('"', "''", "〃", "do", "same")

Columns = list[Cell]


def mark_tables(rows: list[Row]) -> dict[int, Columns]:
    """Puts each row in the table whose headings it is under, and gives each table's columns."""
    columns_at = {}
    for at, row in enumerate(rows):
        if not row.is_header and (_is_header(row) or _heads_a_list(row, rows[at + 1 : at + 3])):
            tiers = _tiers(rows, at)
            for tier in tiers:
                tier.is_header = True
            columns_at[tiers[0]] = columns_in(tiers)
    tables: dict[int, Columns] = {}
    table = 0
    for _, group in groupby(rows, key=lambda row: row.page):
        page = list(group)
        # A table runs on to the next page only if that has lines before any headings of its own.
        if not any(
            row.has_amounts or _is_dated(row) for row in takewhile(lambda row: not row.is_header, page)
        ):
            table = 0
        for row in page:
            if columns := columns_at.get(row):
                table = len(tables) + 1
                tables[table] = columns
            row.table = table
    return tables


def _is_dated(row: Row) -> bool:
    return (
        len(row.tokens) > 1 and row.tokens[0].is_date and not row.tokens[0].cell and not row.tokens[0].before
    )


def _is_header(row: Row) -> bool:
    if any(token.value is not None and (token.places or token.value > 31) for token in row.tokens):
        return False
    if any(token.is_date and not token.is_month for token in row.tokens) or len(row.cells) < 2:
        return False
    if _CHECKBOX.search(row.text):
        return False
    roles = [role_of(plain(cell.text)) for cell in row.cells if not cell.text.endswith(":")]
    figures, known = sum(role in _FIGURES for role in roles), len(list(filter(None, roles)))
    has_days = not row.tokens and any(role in (*FLOW_DATES, Role.DATE) for role in roles)
    return known >= len(row.cells) / 3 and figures >= (1 if has_days else 2)


def _heads_a_list(row: Row, below: list[Row]) -> bool:
    """Two known words are enough, over rows that have a value under each."""
    known = [at for at, cell in enumerate(row.cells) if role_of(plain(cell.text)) in _LISTED]
    if row.tokens or ":" in row.text or len(known) < 2 or len(below) < 2:
        return False
    return all(
        len(each.cells) == len(row.cells) and {token.cell for token in each.tokens}.issuperset(known)
        for each in below
    )


def _tiers(rows: list[Row], at: int) -> list[Row]:
    """A heading may take several rows."""

    def is_tier(row: Row, beside: Row) -> bool:
        gap, is_alone = max(row.top - beside.bottom, beside.top - row.bottom), len(row.cells) == 1
        is_near = row.page == beside.page and gap <= beside.height
        has_values = any(not token.is_code or is_alone for token in row.tokens)
        starts_the_row = is_alone and row.cells[0].left <= rows[at].cells[0].right
        is_title = (starts_the_row and gap > 0.2 * beside.height) or _reads_as_a_title(row)
        return is_near and not (has_values or is_title or row.is_header or ":" in row.text)

    first = last = at
    while first > max(0, at - 2) and is_tier(rows[first - 1], rows[first]):
        first -= 1
    while last < min(len(rows) - 1, at + 2) and is_tier(rows[last + 1], rows[last]):
        if rows[last + 1].tokens:
            break
        last += 1
    return rows[first : last + 1]


def _reads_as_a_title(row: Row) -> bool:
    """It says what the lines are, and must not be lost among their columns' headings."""
    first = plain(row.cells[0].text)
    says_what = says_any(first, (*SIDES, PENALTY, FIXED_CHARGE, REVERSAL))
    return len(row.cells) <= 2 and (says_what or len(first.split()) > 3)


def columns_in(tiers: list[Row]) -> Columns:
    columns: Columns = []
    for tier in reversed(tiers):
        below = list(columns)
        for cell in tier.cells:
            under = [at for at, column in enumerate(below) if column.overlap(cell) > 0]
            for at in under:
                spanned = cell.joined(columns[at])
                columns[at] = spanned if len(under) == 1 else columns[at]._replace(text=spanned.text)
            if not under:
                columns.append(cell)
    return [
        column._replace(text=plain(column.text)) for column in sorted(columns, key=lambda each: each.left)
    ]


def titles_of(row: Row, columns: Columns) -> list[str]:
    best = [max(columns, key=cell.overlap) for cell in row.cells]
    if len(row.cells) == len(columns) and len(set(best)) < len(columns):
        best = columns  # headings set to the left, over figures set to the right
    return [column.text for column in best]


def fills_columns(row: Row) -> bool:
    """It is not a title, nor a label and its value."""
    texts = [cell.text for cell in row.cells]
    if any(text.endswith(":") for text in texts):
        return False
    return len(texts) > 2 or (
        len(texts) == 2 and (_is_dated(row) or texts == [each.text for each in row.tokens])
    )


def roles_of(columns: Columns) -> frozenset[Role]:
    return frozenset(filter(None, (role_of(column.text) for column in columns)))


def is_blank(row: Row, columns: Columns, *roles: Role) -> bool:
    """The table has such a column, and this row leaves it blank, to mean the same as above."""
    wanted = [each for each in columns if role_of(each.text) in roles]
    filled = [cell for cell in row.cells if cell.text.lower() not in _DITTO]
    return bool(wanted) and not any(cell.overlap(column) > 0 for cell in filled for column in wanted)
