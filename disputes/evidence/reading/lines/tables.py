"""Goes down a document's rows, and finds the items that each stand on one."""

from dataclasses import dataclass, field, replace
from itertools import groupby, takewhile

from disputes.evidence.reading.lines import vocabulary
from disputes.evidence.reading.lines.arithmetic import Product, products
from disputes.evidence.reading.lines.columns import Columns, is_blank, roles_of
from disputes.evidence.reading.lines.completing import prove_by_subtotal
from disputes.evidence.reading.lines.dating import (
    days_in,
    days_of_row,
    flow_dates,
    products_in,
    without_open_end,
)
from disputes.evidence.reading.lines.days import Days
from disputes.evidence.reading.lines.headings import Heading, description_of, references_in
from disputes.evidence.reading.lines.items import Item
from disputes.evidence.reading.lines.pairs import paired_items
from disputes.evidence.reading.lines.roles import DEAL_IN_TITLE, Role, role_of
from disputes.evidence.reading.lines.rows import Row
from disputes.evidence.reading.lines.tokens import Token
from disputes.evidence.reading.lines.unproved import fill_by_columns, fill_by_sums, lone_amount
from disputes.evidence.reading.lines.vocabulary import says_any
from settlement.rules.money import ZERO


@dataclass
class Walk:
    tables: dict[int, Columns]
    items: list[Item] = field(default_factory=list)
    totals: list[Row] = field(default_factory=list)
    _heading: Heading = field(default_factory=Heading)
    _run: list[Item] = field(default_factory=list)  # the items since the last heading or total
    _title: Row | None = None  # the row before, if it was no item
    _listed: Row | None = None  # the last row that fills a table's columns, if it was no item

    def over(self, rows: list[Row]) -> "Walk":
        numbers: set[str] = set()
        for _, group in groupby(rows, key=lambda row: row.page):
            page = list(group)
            # The two rows over the columns' headings, or over the first line, may be the table's title.
            letterhead = len(list(takewhile(lambda row: not (row.table or products_in(row)), page))) - 2
            own = {each.text for row in page for each in row.tokens if each.role is Role.INVOICE_NUMBER}
            if own and own.isdisjoint(numbers):
                self._heading, self._run, numbers = Heading(), [], own
            for at, row in enumerate(page):
                if not row.is_header:
                    self._read(row, is_letterhead=at < letterhead)
                else:
                    self._begin_table(row)
        return self

    def _begin_table(self, header: Row) -> None:
        """The last row of another table is no heading for this one."""
        above = self._listed
        if above and roles_of(self._columns(above)) != roles_of(self._columns(header)):
            self._heading = replace(self._heading, days=None, references=(), figures=[])
            self._listed = None
        if not role_of(title := vocabulary.plain(header.cells[0].text)):
            self._heading = self._heading.under_corner(title)

    def _read(self, row: Row, *, is_letterhead: bool) -> None:
        if row.tokens:
            self._listed = row if all(row.titles) else None
        if _is_called_a_total(row) or self._sums_up(row):
            self._total(row)
        elif items := self._items(row):
            self.items += items
            self._run += items
        else:
            self._note(row, is_letterhead)
            return
        self._title = self._listed = None

    def _sums_up(self, row: Row) -> bool:
        """A subtotal may have no label: it has only figures, among which is the sum of the lines above."""
        if (
            not self._run
            or len(row.figures) < len(row.cells)
            or len(row.cells) >= len(self._run[-1].rows[0].cells)
        ):
            return False
        if (
            len(self._run) == 1
            and not self._run[0].price
            and any(each.role is Role.PRICE for each in row.figures)
        ):
            return not any(each.is_code and each.role is not Role.QUANTITY for each in row.figures)
        return row.figures[-1].number == sum((each.amount or ZERO for each in self._run), ZERO)

    def _total(self, row: Row) -> None:
        self.totals.append(row)
        if not vocabulary.RUNNING_TOTAL.search(row.wording):
            prove_by_subtotal(self._run, row)
            self._heading, self._run = self._heading.after_total(row), []

    def _note(self, row: Row, is_letterhead: bool) -> None:
        is_undoing = len(row.cells) == 1 and row.tokens and vocabulary.WAS_UNDONE.search(row.wording)
        if is_undoing or (self._run and row.figures and vocabulary.says_to_deduct(row.text)):
            days = days_in(flow_dates(row.tokens))
            self.items.append(Item([row], Heading(), row.wording, days, references_in(row.tokens)))
        if row.has_amounts and len(row.cells) >= max(4, len(self._columns(row)) - 1) and _has_amount(row):
            self._run = []
            return  # a line of zeros, or one that was misread, is no heading
        heading = self._heading.after(row, is_letterhead=is_letterhead)
        if heading != self._heading and not row.is_furniture:
            self._run = []
        self._heading, self._title = heading, row

    def _items(self, row: Row) -> list[Item]:
        if not row.figures:
            return []
        item = self._item(row, row.tokens)
        if paired := paired_items(item):
            return paired
        carried = [*self._heading.figures, *self._price_above(row)]
        if found := products(row.figures, item.days.length if item.days else 1, carried):
            return self._multiplied(row, found)
        if fill_by_sums(item) or fill_by_columns(item, self._columns(row)):
            return [item]
        item.amount = lone_amount(row)
        return [item] if item.amount else []

    def _multiplied(self, row: Row, found: list[Product]) -> list[Item]:
        """Several products in a row are lines side by side, or gas and its charges."""
        ends = {row.tokens.index(each.amount): each for each in found if each.amount}
        items: list[Item] = []
        parts: list[Item] = []
        start = 0
        for end, product in sorted(ends.items()):
            own = row.tokens[start : None if end == max(ends) else end + 1]
            tokens = own if flow_dates(own) else row.tokens
            item = self._item(row, [each for each in tokens if each not in product.tokens])
            item.take(product, row.figures)
            labels = f"{product.prices[0].label} {row.tokens[end].label}"
            if len(found) > 1 or self._has_blocks(row):
                item.description += f" {labels}"
                item.references += tuple(dict.fromkeys(map(str.upper, DEAL_IN_TITLE.findall(labels))))
                item.is_former = bool(vocabulary.FORMER.search(labels))
            elif vocabulary.CREDIT_COLUMN.search(labels):
                item.description += " credit"
            if len(row.cells) < len(self._columns(row)):
                # Of two columns, such as "Delivered" and "Returned", it fills one.
                filled = (product.quantity.label, row.tokens[end].label)
                item.description += "".join(f" {each}" for each in filled if says_any(each, vocabulary.SIDES))
            if self._title and not product.tokens.isdisjoint(self._title.tokens):
                item.description += f" {self._title.wording}"
            # An index and its amount, beside the whole price and its amount, are one purchase.
            is_part = all(each.role in (Role.INDEX, Role.ADDER) for each in product.prices)
            (parts if is_part else items).append(item)
            start = end + 1
        return items or parts

    def _item(self, row: Row, tokens: list[Token]) -> Item:
        references = references_in(tokens)
        if not references and self._run and is_blank(row, self._columns(row), Role.REFERENCE):
            references = self._run[-1].references
        references = tuple(dict.fromkeys(references + self._heading.references))
        days = days_of_row(row, tokens, self._columns(row), self._days_above(), self._heading.days)
        days = without_open_end(days, row)
        return Item(
            [row], self._heading, description_of(row), days, references, remarks=self._heading.direction
        )

    def _has_blocks(self, row: Row) -> bool:
        """Its table has a price and an amount for each of several deals or charges."""
        roles = [role_of(column.text) for column in self._columns(row)]
        return min(roles.count(Role.PRICE), roles.count(Role.AMOUNT)) > 1

    def _days_above(self) -> Days | None:
        return self._run[-1].days if self._run else None

    def _price_above(self, row: Row) -> list[Token]:
        if not (self._run and self._run[-1].price and is_blank(row, self._columns(row), Role.PRICE)):
            return []
        return [Token("", 0, 0, role=Role.PRICE, value=self._run[-1].price, places=4)]

    def _columns(self, row: Row) -> Columns:
        return self.tables.get(row.table, [])


def _has_amount(row: Row) -> bool:
    return any(each.role is Role.AMOUNT for each in row.tokens)


def _is_called_a_total(row: Row) -> bool:
    """`Total Gas & Power` may be a line's supplier, and `15,000 MMBtu total` its quantity."""
    if not row.figures or not vocabulary.TOTAL.search(row.wording):
        return False
    if not (flow_dates(row.tokens) and products_in(row)):
        return True
    with_figures = {each.cell for each in row.figures if not each.is_code}
    labels = (vocabulary.plain(cell.text) for at, cell in enumerate(row.cells) if at not in with_figures)
    return any(vocabulary.TOTAL.search(each) and not vocabulary.TRADING_NAME.search(each) for each in labels)
