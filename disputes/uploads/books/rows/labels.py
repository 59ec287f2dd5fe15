"""What a row's status, side, product and remarks say of it. A word that is not known is asked about."""

import re
from collections.abc import Sequence
from functools import cache

from disputes.uploads.books.layout.rivals import USUAL_STAGE, is_final, stage_of
from disputes.uploads.books.layout.table import Row, Table
from disputes.uploads.books.questions import COUNT, LEAVE_OUT, Topic
from disputes.uploads.books.rows.free_text import GRAVE, NONE, Label, of_heading
from disputes.uploads.books.rows.values import Values
from disputes.uploads.books.words.facts import BOUGHT, CHARGES, FUEL, LEFT_OUT, Fact, said_in
from disputes.uploads.books.words.vocabulary import OPEN_CHARGES, QUANTITY_ROLES, Role
from disputes.uploads.books.words.wording import figure_in, wording_of

SALE, CHARGE, LATEST = "sale", "charge", "latest"

_CHOICES = {
    COUNT: "They count as they stand",
    SALE: "They are sales",
    LEAVE_OUT: "Leave them out",
    LATEST: "They count, and replace the other rows of their deal",
    CHARGE: "They are variable charges on the plant's purchases of those days",
}
_ANSWERED = {
    COUNT: frozenset((Fact.LIVE,)),
    SALE: frozenset((Fact.SELL,)),
    LATEST: frozenset((Fact.AMENDED,)),
    CHARGE: frozenset((Fact.VARIABLE_CHARGE,)),
    LEAVE_OUT: NONE,
}
_PRICING = frozenset((Fact.INDEXED, Fact.FIXED_PRICE, Fact.MONTHLY_INDEX, Fact.PRICE_IS_ADDER, *FUEL))
_IN_A_NAME = re.compile(
    r"\b(?:void|cancel|delet|duplicate|inject|swap|fin\b|financial|futures|option|hedge|revers|sell.?back|sold"
    r"|penalt|reservation|test$|budget$|transfer$(?<!energy transfer))",
    re.IGNORECASE,
)


class Labels:
    def __init__(self, table: Table, shared: frozenset[Fact]) -> None:
        self._table, self._shared = table, shared
        values = Values(table)
        self._figures = table.of(*QUANTITY_ROLES)
        self._columns, self.of_cell, self._verdict = values.columns, values.label, cache(self._judge)
        self._has_final = any(map(is_final, table.of(Role.VOLUME)))
        self._has_stages = len({*map(stage_of, table.of(Role.VOLUME))} - {USUAL_STAGE}) > 1
        self._row_number = 0

    def apply(self, row: Row, doubts: Sequence[Label] = ()) -> None:
        labels = [self.of_cell(column, row.cells[column.at]) for column in self._columns]
        labels += doubts
        labels += (of_heading(each, self._shared) for each in row.headings)
        for column in (
            self._table.of(Role.DEAL, Role.SUPPLIER, Role.HUB, Role.INVOICE_NUMBER)
            if not self._table.is_literal
            else ()
        ):
            if _IN_A_NAME.search(cell := row.cells[column.at]):
                labels.append(Label(column.header, cell, NONE, said_in(cell).facts & GRAVE))
        volumes = [figure.value for each in self._figures if (figure := figure_in(row.cells[each.at]))]
        has_volume = any(volumes)
        if has_volume and max(volumes) <= 0:  # its sign bears out a remark that it was sold
            labels = [each._replace(doubts=each.doubts - {Fact.SELL}) for each in labels]
        if self._has_final or (self._has_stages and len({*volumes}) > 1):  # the cut is in its volumes
            labels = [each._replace(doubts=each.doubts - {Fact.CUT}) for each in labels]
        if volumes and not has_volume:
            labels = [each._replace(doubts=each.doubts & CHARGES) for each in labels]
        self._row_number = row.number
        said = tuple(label for label in labels if label.facts or label.doubts)
        row.facts, row.left_out, row.is_held = self._verdict(said, has_volume)

    def _judge(self, labels: Sequence[Label], has_volume: bool) -> tuple[frozenset[Fact], str, bool]:
        """A row's facts, why it is left out, and whether it waits for an answer."""
        if not has_volume:  # with no fuel in the row, the hint of a charge is enough
            labels = [each._replace(facts=each.facts | (each.doubts & CHARGES)) for each in labels]
            labels = [each._replace(doubts=NONE) if each.facts & CHARGES else each for each in labels]
        known = NONE.union(*(each.facts for each in labels))
        marked = (each for each in labels if each.facts & LEFT_OUT.keys())
        gone = [each for each in marked if self._settle(each, LEAVE_OUT) == LEAVE_OUT]
        facts, is_held = set[Fact](), False
        for label in gone[:1] or labels:
            taken = self._likely(label, known, has_volume)
            answer = self._settle(label, taken)
            if answer == LEAVE_OUT:
                why = next((why for fact, why in LEFT_OUT.items() if fact in label.facts), "you said so")
                return label.facts & LEFT_OUT.keys(), f"{label.column} is “{label.text}”: {why}", False
            is_held |= answer is None
            if answer is not None:
                facts |= label.facts if answer == taken else _ANSWERED[answer] | (label.facts & _PRICING)
        return frozenset(facts), "", is_held

    def _likely(self, label: Label, known: frozenset[Fact], has_volume: bool) -> str | None:
        facts = label.facts
        if facts & LEFT_OUT.keys():
            return LEAVE_OUT
        settled = {
            Fact.DEAD: {Fact.LIVE},
            Fact.FINANCIAL: {Fact.PHYSICAL},
            Fact.SELL: {Fact.SELL, *BOUGHT},
            Fact.OTHER_COMMODITY: {Fact.GAS, Fact.OIL},
            Fact.VARIABLE_CHARGE: BOUGHT,
        }
        if any(not known & settled.get(doubt, NONE) for doubt in label.doubts):
            return None
        if Fact.VARIABLE_CHARGE in facts:  # with no volume, it may be fixed
            is_open = known & {Fact.SELL, *BOUGHT} or OPEN_CHARGES.intersection(wording_of(label.text).words)
            return CHARGE if has_volume and self._table.of(Role.AMOUNT) and not is_open else None
        if Fact.SELL in facts and known & BOUGHT:
            return None
        if Fact.AMENDED in facts:
            return COUNT if self._table.of(Role.VERSION, Role.REPLACES) or self._has_no_twins() else None
        return SALE if Fact.SELL in facts else COUNT

    def _has_no_twins(self) -> bool:
        """Then an amended row cannot be the old form of another."""
        table = self._table
        keys = (Role.DEAL,), (Role.PLANT, Role.SUPPLIER, Role.DAY, Role.FIRST_DAY)
        rows = [row for row in table.rows if not (row.is_total or row.is_remark)]
        counts = (len({tuple(table.text(row, role) for role in key) for row in rows}) for key in keys)
        return table.once("no twins", lambda: all(count == len(rows) for count in counts))

    def _settle(self, label: Label, taken: str | None) -> str | None:
        text = f"“{label.text[:100]}”" if label.text else "blank"
        return self._table.asker.settle(
            Topic.VALUE,
            f"{label.column}={label.text}",
            _CHOICES,
            subject=f"Rows where {label.column} is {text}",
            taken=taken,
            why="by its words",
            question=f"What are the rows where {label.column} is {text}?",
            row=self._row_number,
            column=label.column,
        )
