"""Columns that claim one role, or that leave a needed role empty."""

import re
from collections.abc import Mapping, Sequence
from itertools import product
from statistics import median

from disputes.uploads.books.layout.dates import settle_dates
from disputes.uploads.books.layout.table import Column, Table, by_role
from disputes.uploads.books.words.facts import Fact, said_in
from disputes.uploads.books.words.spellings import OTHER_UNIT
from disputes.uploads.books.words.vocabulary import FIGURE, PACKAGES, STAGES, TEXT, Role, Shape
from disputes.uploads.books.words.wording import DAILY, TOTAL, figure_in, wording_of

_STAGE = {word: at for at, words in enumerate(STAGES) for word in words.split()}
USUAL_STAGE = STAGES.index("")
_OF_BURNING = frozenset(("actual", "burn", "burned", "consumed", "imbalance"))
_ONE_ONLY = (Role.HEAT, Role.SHARE, Role.RETENTION, Role.ADDER)
_COUNTED = re.compile(r"lots\b|\b(?:contracts|loads|trucks|(?:lot|load|contract) count)\b", re.IGNORECASE)
_WHOLE_PRICES = frozenset(("rack", "opis", "posted", "base", "incl", "including"))
_MOST_UNKNOWN, _MOST_LOTS = 10, 200
CHEAPEST_FUEL = 0.04  # $ for a unit; dollars that come to less are for each unit, and not for the row
SIDE_WORDS = {"buy": Fact.BUY, "sell": Fact.SELL, "sellback": Fact.SELL}


def stage_of(column: Column) -> int:
    return max((_STAGE[word] for word in column.wording.words if word in _STAGE), default=USUAL_STAGE)


def is_final(volume: Column) -> bool:
    """It is what flowed or was billed, so any cut is already taken from it."""
    return stage_of(volume) == 0 and "buy" not in volume.words


def unknown_words(column: Column) -> list[str]:
    return [word for word in column.rest if word not in _STAGE and word not in (*SIDE_WORDS, *PACKAGES)]


def settle_rivals(table: Table, values: Mapping[Column, Sequence[str]]) -> None:
    columns = [each for each in table.columns if not each.own_name]
    _drop_wordy(table)
    settle_dates(table)
    _units(table, values)
    _references(table)
    _lots(table)
    for column in columns if any("debit" in each.words for each in columns) else ():
        if "credit" in column.words and column.shape in FIGURE and not column.rank:
            column.role, column.is_open = Role.AMOUNT, False
    found = by_role(table.columns)
    for column in found.get(Role.PRICE, []):
        is_wordy = all(said_in(cell).is_whole and not any(map(str.isdigit, cell)) for cell in values[column])
        if column.shape == Shape.TEXT and is_wordy and (found[Role.PRICE][1:] or Role.ADDER in found):
            column.role = Role.INSTRUMENT  # it says only "Fixed" or "Index"
    for column in found.get(Role.DEAL, [])[:1] if Role.SELLS_BACK not in found else ():
        if column.wording.words == ("id",) and values[column][:2] in (["1"], ["1", "2"]):
            column.role = Role.UNREAD  # it counts the rows, and the next book's would replace these
    for column in found.get(Role.DEAL, [])[1:]:
        column.role = Role.NOTE if not column.own_name else column.role
    for column in columns:
        is_total = column.wording.period == TOTAL and not (column.wording.is_rate or column.wording.unit)
        if column.role == Role.PRICE and is_total and len(found[Role.PRICE]) > 1:
            column.role = Role.CHECK  # "Total price" may be for each unit or for the row
        elif column.role == Role.PRICE and column != found[Role.PRICE][0] and _is_nameless(column, table):
            column.role = Role.CHECK  # so much for each unit, but of what?
    _pass_over(table, found)
    if Role.PRICE not in found and not {Role.INDEX, Role.INDEX_PRICE, Role.ADDER} & found.keys():
        commodity = [each for each in found.get(Role.VARIABLE, ()) if "commodity" in each.words]
        for column in (commodity or found.get(Role.AMOUNT, []))[:1]:
            column.role = Role.PRICE
    if not {Role.PRICE, Role.INDEX, Role.INDEX_PRICE, Role.HUB} & found.keys():
        for column in found.get(Role.ADDER, [])[:1]:
            if column.words & _WHOLE_PRICES:
                column.role = Role.PRICE  # as "Rack + differential"
    if Role.VOLUME not in found:
        unknown = found.get(Role.CHECK, [])
        is_proved = len(unknown) == 1 and {Role.PRICE, Role.AMOUNT} <= found.keys()  # or else asked about
        for column in unknown:
            if is_proved or column.wording.period == DAILY or (column.wording.period and not column.words):
                column.role = Role.VOLUME
    for role in _ONE_ONLY:
        whole = [
            each
            for each in found.get(role, ())
            if each.shape and not (each.day or each.place or "discount" in each.words)
        ]
        for column in whole[1:]:
            column.is_open = not column.own_name


def _pass_over(table: Table, found: Mapping[Role, Sequence[Column]]) -> None:
    """Figures that say nothing more, beside a volume that is known."""
    volumes = [c for c in found.get(Role.VOLUME, ()) if c.wording.unit != OTHER_UNIT and "cut" not in c.words]
    has_final = any(map(is_final, volumes))
    for column in (each for each in table.columns if volumes and not each.own_name):
        if column.role in (Role.VOLUME, Role.CHECK) and column not in volumes:
            is_burn = column.words and column.words <= _OF_BURNING
            if is_burn or (has_final and "cut" in column.words):
                column.role = Role.UNREAD
        elif column.role == Role.AMOUNT and Role.PRICE in found and not column.wording.has_measure:
            is_for_each = 0 < typical(table, column) < CHEAPEST_FUEL * typical(table, volumes[0])
            column.role = Role.CHECK if is_for_each else column.role


def _lots(table: Table) -> None:
    """A count of lots multiplies the size of one. Beside the row's whole volume, neither says more."""
    figures = [each for each in table.columns if each.shape in FIGURE and not each.own_name]
    volumes = [each for each in figures if each.role == Role.VOLUME]
    sizes = [each for each in volumes if each.words & {"lotsize", "size", "each"}]
    counts = [each for each in figures if _COUNTED.search(each.header) and each not in sizes]
    if not counts and any("lotsize" in each.words for each in sizes):
        counts = [
            c for c in volumes if not (c in sizes or c.wording.unit) and 0 < typical(table, c) < _MOST_LOTS
        ]
    whole = [each for each in volumes if each not in (*sizes, *counts)]
    if counts and whole:
        for column in (*counts, *sizes):
            column.role, column.is_open = Role.UNREAD, "contract" in whole[0].words
    elif counts and sizes:
        counts[0].role = Role.LOTS


def _is_nameless(column: Column, table: Table) -> bool:
    is_sliced = column.day or column.place or sum(each.role == Role.VOLUME for each in table.columns) > 1
    return column.shape == Shape.MEASURED and bool(column.rest) and not (is_sliced or "price" in column.words)


def _drop_wordy(table: Table) -> None:
    """Words under "Term" or "Flow" are bad days or volumes only if no other column has good ones."""
    for roles in ((Role.DAY, Role.FIRST_DAY), (Role.VOLUME,), (Role.HEAT,), (Role.VARIABLE,)):
        rivals = [each for each in table.columns if each.role in roles]
        for column in (each for each in rivals if each.shape in TEXT and not each.own_name):
            if any(each.shape not in (*TEXT, None) for each in rivals) or column.role == Role.VARIABLE:
                column.role = Role.NOTE


def _references(table: Table) -> None:
    """If one column cites other rows by a second column, the second has their references."""
    unknown = [c for c in table.columns if c.role in (Role.NOTE, Role.CHECK, Role.UNREAD) and not c.rank]
    deals = by_role(table.columns).get(Role.DEAL, unknown)[:_MOST_UNKNOWN]
    for deal, other in product(deals, unknown[:_MOST_UNKNOWN]):
        cited = {row.cells[other.at] for row in table.rows if row.cells[other.at] != row.cells[deal.at]} - {
            ""
        }
        if other.shape in (Shape.TEXT, Shape.NUMBER) and cited and all(map(_is_reference, cited)):
            own = [row.cells[deal.at] for row in table.rows if row.cells[deal.at]]
            if cited < {*own} and (deal.role == Role.DEAL or len(own) == len({*own}) > 2 * len(cited)):
                deal.role, other.role = Role.DEAL, Role.RELATED


def _is_reference(cell: str) -> bool:
    return len(cell) > 2 and any(map(str.isdigit, cell)) and not cell.endswith("00")


def _units(table: Table, values: Mapping[Column, Sequence[str]]) -> None:
    """A column of units under a bare header belongs to the price if it has money, or follows the price."""
    units = [each for each in table.columns if each.role == Role.VOLUME_UNIT and not each.own_name]
    before = {after: column for column, after in zip(table.columns, table.columns[1:], strict=False)}
    for column in units:
        follows = before[column].role if column in before and len(units) > 1 else None
        if follows == Role.PRICE or any(wording_of(cell).money for cell in values[column]):
            column.role = Role.CHARGE_UNIT if follows == Role.VARIABLE else Role.PRICE_UNIT
        elif follows in (Role.HEAT, Role.VARIABLE):
            column.role = Role.CHARGE_UNIT if follows == Role.VARIABLE else Role.UNREAD


def typical(table: Table, column: Column) -> float:
    """The size of its middle figure, by which one measure is likelier than another."""
    figures = (figure_in(row.cells[column.at]) for row in table.rows if not row.left_out)
    return median([float(abs(each.value)) for each in figures if each and each.value] or [0])
