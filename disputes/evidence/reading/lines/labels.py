"""Gives each token its role, from its column's heading or from the label beside it."""

import re
from collections import defaultdict
from datetime import date

from disputes.evidence.reading.lines import vocabulary
from disputes.evidence.reading.lines.columns import Columns, fills_columns, titles_of
from disputes.evidence.reading.lines.dating import flow_dates
from disputes.evidence.reading.lines.days import Calendar
from disputes.evidence.reading.lines.roles import (
    FLOW_DATES,
    NOT_FLOW_DATES,
    PRICES,
    QUANTITIES,
    THOUSANDS,
    UNIT_CELL,
    Role,
    role_of,
    role_of_date,
    unit_in,
)
from disputes.evidence.reading.lines.rows import Row
from disputes.evidence.reading.lines.tokens import Token
from disputes.evidence.reading.lines.vocabulary import plain
from disputes.evidence.reading.model import Medium

_LONGEST_LABEL = 4  # words, in running text


def label_rows(rows: list[Row], tables: dict[int, Columns], calendar: Calendar) -> None:
    in_force = calendar
    for above, row in zip([None, *rows], rows, strict=False):
        if in_force != calendar:
            row.tokenized(in_force)
        if not row.titles:
            is_in_table = row.table and fills_columns(row) and not _is_under_labels(row, above)
            row.titles = titles_of(row, tables[row.table]) if is_in_table else [""] * len(row.cells)
        for at, token in enumerate(row.tokens):
            if token.follows_on or (at and _is_next_in_list(token, row.tokens[at - 1])):
                token.label, token.role = row.tokens[at - 1].label, row.tokens[at - 1].role
            else:
                _label(token, row, above)
        if any(row.titles) or row.wording.startswith(("day ", "gas day ")):
            _read_day_numbers(row, in_force.after(row.text))
        if _may_name_the_month(row):
            in_force = in_force.after(row.text)
    _name_date_columns(rows, tables)


def _is_next_in_list(token: Token, last: Token) -> bool:
    return token.is_date and last.is_date and token.cell == last.cell and token.before in ("", "and")


def _name_date_columns(rows: list[Row], tables: dict[int, Columns]) -> None:
    """The one column that holds a table's days is its column of dates, whatever it is called."""
    titles: dict[int, set[str]] = defaultdict(set)
    for row in rows:
        titles[row.table] |= {row.titles[each.cell] for each in flow_dates(row.tokens)} - {""}
    for table, columns in tables.items():
        dated = [at for at, column in enumerate(columns) if column.text in titles[table]]
        if len(dated) == 1 and role_of(columns[dated[0]].text) in (None, Role.QUANTITY):
            columns[dated[0]] = columns[dated[0]]._replace(text="date")


def _is_under_labels(row: Row, above: Row | None) -> bool:
    if above is None or above.is_header or above.tokens or len(above.cells) != len(row.cells):
        return False
    return all(role_of(plain(cell.text)) for cell in above.cells)


def _may_name_the_month(row: Row) -> bool:
    """A title such as "December 2020, not billed before" dates the bare days under it."""
    if row.is_furniture or row.has_amounts or len(row.wording.split()) > 14:
        return False
    dates = [each for each in row.tokens if each.is_date]
    is_labeled = any(each.role in (Role.MONTH, Role.GAS_DAYS) for each in dates)
    return all(each.is_month for each in dates) and (bool(row.table) or is_labeled or len(row.cells) == 1)


def _label(token: Token, row: Row, above: Row | None) -> None:
    beside = " ".join(token.before.split()[-_LONGEST_LABEL:])
    own = _nearest_role(beside)
    is_alone = sum(each.cell == token.cell and not each.follows_on for each in row.tokens) == 1
    if title := row.titles[token.cell]:
        token.label = f"{title} {beside}".strip() if is_alone else beside
        is_titled = (is_alone or token.is_date) and not (
            token.is_date and own in (*NOT_FLOW_DATES, Role.GAS_DAYS)
        )
        is_titled = is_titled and not (
            own is Role.REFERENCE and role_of(title) is Role.PLACE and not token.cell
        )
        token.role = role_of(title) if is_titled and role_of(title) not in (None, Role.DESCRIPTION) else own
    else:
        label = _label_outside(row, token, above)
        token.label, token.role = f"{label} {beside}".strip(), own or role_of(label)
    following = row.cells[token.cell + 1 : token.cell + 2]
    if not token.after and following and UNIT_CELL.fullmatch(unit := plain(following[0].text)):
        token.after = unit if token.role not in (*PRICES, Role.AMOUNT) or unit[0] in "/p$" else ""
    by_unit = token.role_by_unit
    says_more = token.role in PRICES if by_unit is Role.PRICE else token.role is Role.DAILY_QUANTITY
    if by_unit and not says_more:
        token.role = by_unit
    if title and token.has_dollar_sign and token.role is Role.QUANTITY and not unit_in(title):
        token.role = Role.AMOUNT  # as under "Billed"
    if row.medium is Medium.SCAN:
        _fix_point(token)
    if token.is_date and not token.role and vocabulary.AGREED.match(token.after):
        token.role = Role.OTHER_DATE
    elif token.is_date and token.role in (None, *QUANTITIES):
        token.role = role_of_date(beside) or (None if beside else role_of_date(token.label))


def _fix_point(token: Token) -> None:
    """OCR takes a comma for a point, and a point for a comma. The arithmetic will test the guess."""
    if token.role in QUANTITIES and token.places == 3 and not THOUSANDS.search(token.label):
        token.value, token.places = token.number * 1000, 0
    elif token.role in PRICES and re.fullmatch(r"\$?\d+,\d{3}", token.text) and token.number > 2000:
        token.value, token.places = token.number / 1000, 3


def _nearest_role(words: str) -> Role | None:
    """That of a whole label, or of the last word or two of a phrase."""
    split = re.sub(r" (?:of|is|be)$", "", words).split()
    if len(words.split()) < _LONGEST_LABEL:
        return role_of(" ".join(split))
    return role_of(" ".join(split[-2:])) or role_of(words)


def _label_outside(row: Row, token: Token, above: Row | None) -> str:
    """The cell to its left or, if that is no label, the one above."""
    used = {each.cell for each in row.tokens}
    if {token.cell, token.cell + 1} <= {each.cell for each in row.figures if not each.before}:
        used.add(token.cell - 1)  # figures side by side are a table's, and the words before them are no label
    if token.cell and token.cell - 1 not in used and role_of(label := plain(row.cells[token.cell - 1].text)):
        return label
    if above and above.is_header and len(row.tokens) > len(above.cells):
        return ""  # the columns have run together, so a heading is over several values
    if above and above.page == row.page and row.top - above.bottom < 1.5 * row.height and not above.tokens:
        cell = max(above.cells, key=row.cells[token.cell].overlap)
        if cell.overlap(row.cells[token.cell]) > 0 and len(cell.text.split()) <= _LONGEST_LABEL:
            return plain(cell.text)
    return ""


def _read_day_numbers(row: Row, calendar: Calendar) -> None:
    dates = [each for each in row.tokens if each.is_date and not each.is_month]
    if any(each.role not in (*NOT_FLOW_DATES, Role.MONTH) for each in dates):
        return
    for token in row.tokens:
        if token.is_date:
            continue
        days = calendar.numbered(row.cells[token.cell].text) or calendar.numbered(token.text)
        if days and (token.role in (*FLOW_DATES, Role.DATE) or _says_it_is_a_day(token, days.first)):
            token.is_date, token.days, token.value = True, days, None


def _says_it_is_a_day(token: Token, day: date) -> bool:
    """By its month or its right weekday beside it, or as "the 13th" does."""
    word = token.label.rpartition(" ")[2]
    is_ordinal = word == "the" and token.text[-1].isalpha()
    return is_ordinal or word in f"{day:%a %A %b %B}".lower().split()
