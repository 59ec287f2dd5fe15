"""Each live row's figures become entries, and are held against the book's own amounts."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any

from disputes.deals.quantities import even_flow, rounded
from disputes.uploads.books.entry import Entry, figure_text
from disputes.uploads.books.figures.conventions import Conventions, Undecided
from disputes.uploads.books.figures.indexes import Indexes
from disputes.uploads.books.figures.lines import Figures, figures_of
from disputes.uploads.books.figures.prices import price_point
from disputes.uploads.books.figures.shares import share_pct_of
from disputes.uploads.books.figures.volumes import volume_point
from disputes.uploads.books.layout.columns import settle_column
from disputes.uploads.books.layout.table import Column, Line, Row, Table, rows_text
from disputes.uploads.books.making.charge_rows import add_charge
from disputes.uploads.books.making.own_cells import take_own_cells
from disputes.uploads.books.making.sides import Sides
from disputes.uploads.books.proofs.trials import has_witnesses, prove
from disputes.uploads.books.proofs.witnesses import dollars_of, testimony
from disputes.uploads.books.questions import COUNT, LEAVE_OUT
from disputes.uploads.books.rows.placing import NOWHERE, Placing
from disputes.uploads.books.words.facts import Fact
from disputes.uploads.books.words.names import Place, Places
from disputes.uploads.books.words.vocabulary import Role
from disputes.uploads.books.words.wording import figure_in
from settlement.rules.faults import Fault, Findings
from settlement.rules.money import ZERO
from settlement.tables.cells import CellError
from settlement.tables.convert import shortened
from settlement.tables.limits import LISTED_FAULTS

_DESPITE = {COUNT: "The volume and the price are right", LEAVE_OUT: "Leave those rows out"}


class Entries:
    def __init__(
        self, table: Table, placing: Placing, places: Places, indexes: Indexes, findings: Findings
    ) -> None:
        self._table, self._placing, self._burns_oil = table, placing, places.burns_oil
        self._indexes, self._findings = indexes, findings
        self._conventions = Conventions(table.asker)
        self._fault_count = 0
        self._places: dict[Row, Place] = {}
        self._agreeing: dict[Column, int] = defaultdict(int)
        self._differing: dict[Column, dict[Row, Sequence[Figures]]] = defaultdict(dict)

    def make(self) -> list[str]:
        """Fills in each row's `entries`, and gives a sentence for each column that proves them."""
        table = self._table
        live = table.live
        for row in live:
            self._try(row, self._place)
        live = [row for row in live if not row.left_out and Fact.VARIABLE_CHARGE not in row.facts]
        rows, unplaced = [row for row in live if row.is_live], [row for row in live if row.is_held]
        self._is_witnessed = has_witnesses(table)
        if self._is_witnessed:
            prove(table, live, self._figures, self._conventions)
        self._sides = Sides(table, rows, self._conventions)
        for row in rows:
            self._try(row, self._enter)
        for row in unplaced:  # so that all its questions come at once
            self._try(row, self._foresee)
        self._record_conventions()
        for column, differing in self._differing.items():
            self._ask_about(column, differing)
        self._sides.ask()
        return [
            f"{table.file}: “{column.header}” agrees with the reading on {count:,} row{'s' * (count > 1)}."
            for column, count in self._agreeing.items()
            if column not in self._differing
        ]

    def add_charges(self) -> None:
        """Those that have rows of their own, once `make` has made the purchases."""
        table, conventions = self._table, self._conventions
        made = [entry for row in table.rows for entry in row.entries]
        for row in (each for each in table.live if Fact.VARIABLE_CHARGE in each.facts):
            self._try(row, lambda row: add_charge(table, row, self._places[row], made, conventions))
        self._record_conventions()

    def _record_conventions(self) -> None:
        for name, value in self._conventions.used.items():
            self._conventions.settle(name, value)

    def _try(self, row: Row, step: Callable[[Row], None]) -> None:
        try:
            step(row)
        except CellError as error:
            self._fault(row, error)
        except Undecided as point:
            row.is_held = True
            self._conventions.settle(point.name, None, row.number)

    def _fault(self, row: Row, error: CellError) -> None:
        table = self._table
        at = next((each.at for each in table.columns if each.header == error.column), None)
        value = None if at is None else shortened(row.cells[at])
        row.is_held, row.entries = True, []
        self._fault_count += 1
        kind = (table.file, error.column, str(error)) if self._fault_count > LISTED_FAULTS else None
        self._findings.fault(Fault(str(error), table.file, row.number, error.column, value), kind)

    def _place(self, row: Row) -> None:
        table = self._table
        is_whole_deal = table.is_literal and not any(
            row.cells[each.at] for each in table.of(Role.VOLUME, Role.SHARE)
        )
        is_needed = not (
            is_whole_deal or table.text(row, Role.SELLS_BACK) or (table.is_literal and Fact.SELL in row.facts)
        )
        is_in_headers = all(each.place for each in table.slices)
        if (place := NOWHERE if is_in_headers else self._placing.of(row, is_needed=is_needed)) is not None:
            self._places[row] = place

    def _figures(self, row: Row) -> list[Figures]:
        found = []
        for each in self._table.slices:
            line, place = Line(self._table, row, each), each.place or self._places.get(row, NOWHERE)
            own = [c for c in each.own if c.role in (Role.VOLUME, Role.SHARE) and c in line.filled(c.role)]
            if own or not each.own:
                is_oil = place is not NOWHERE and self._burns_oil(place)
                if figures := figures_of(line, self._conventions, self._indexes, is_oil):
                    found.append(figures)
        return found

    def _foresee(self, row: Row) -> None:
        with suppress(CellError):
            for each in self._figures(row):
                if each.price is None:
                    self._indexes.want(each.index, even_flow(each.window), self._table.file, row.number)

    def _enter(self, row: Row) -> None:
        figures = self._figures(row)
        if not figures:
            row.left_out = "it has no volume"
            return
        row.entries = [self._entry(each, figures) for each in figures]
        for column, agrees in testimony(figures).items() if self._is_witnessed else ():
            if agrees:
                self._agreeing[column] += 1
            else:
                self._differing[column][row] = figures

    def _entry(self, figures: Figures, row: Sequence[Figures]) -> Entry:
        line, quantity = figures.line, None if figures.quantity is None else abs(figures.quantity)
        place, lump = line.slice.place or self._places[line.row], ZERO
        for charge in figures.variable:
            whole = sum((abs(each.quantity or ZERO) for each in row), ZERO) if charge.is_shared else None
            lump += rounded(charge.lump * quantity / whole) if whole and quantity else charge.lump
        entry = Entry(
            line.table.file,
            line.row.number,
            figures.window,
            quantity,
            figures.unit,
            ZERO if figures.index else figures.price or ZERO,
            figures.heat_content,
            figures.index,
            figures.adder,
            lump,
            sum((each.per_unit for each in figures.variable), ZERO),
            figures.fixed,
            figures.retention_pct,
            resource=place.resource,
            plant=place.plant,
            share_pct=share_pct_of(line, self._conventions) if quantity is None else None,
            is_literal=line.table.is_literal,
            is_one_of_days=line.slice.day is not None,
        )
        take_own_cells(entry, line, figures.volume)
        self._sides.give(entry, figures)
        return entry

    def _ask_about(self, column: Column, differing: dict[Row, Sequence[Figures]]) -> None:
        table, rows = self._table, list(differing)
        first = differing[rows[0]]
        line = first[0].line
        point = {Role.VOLUME: volume_point(line), Role.PRICE: price_point(line)}.get(column.role, "")
        if column.role == Role.CHECK:
            if not _counts_rows(table, column) and not column.is_answered:
                column.is_open = True
                settle_column(table, column)
        elif point in self._conventions.points and column in line.columns(column.role):
            if point not in self._conventions.answers:
                self._conventions.settle(point, None, rows[0].number)
        else:
            made = "; ".join(map(_calculated, first[:3]))
            question = (
                f"{rows_text(rows)}: “{column.header}” does not agree with the rest of the row. Row "
                f"{rows[0].number} has {rows[0].cells[column.at]} there, but reads as {made}. Which is "
                f"right? If it is “{column.header}”, correct the meanings that were taken, or the book."
            )
            answer = table.ask_about(rows, f"differs {column.header}", question, _DESPITE, column.header)
            if answer == LEAVE_OUT:
                for row in rows:
                    row.left_out, row.entries = f"“{column.header}” does not agree with it", []


def _calculated(figures: Figures) -> str:
    fuel, charges = dollars_of(figures)
    quantity = (
        f"{figure_text(abs(figures.quantity or ZERO))} {figures.unit} over {figure_text(figures.days)} day(s)"
    )
    return f"{quantity}, for ${figure_text(fuel + sum(charges, ZERO), 2)}"


def _counts_rows(table: Table, column: Column) -> bool:
    """Or adds up another column as it goes."""
    rows = [
        row for row in table.rows if not (row.is_total or row.is_remark) and figure_in(row.cells[column.at])
    ]

    def figures(each: Column) -> list[Any]:
        return [figure.value if (figure := figure_in(row.cells[each.at])) else ZERO for row in rows]

    steps = [after - before for before, after in pairwise(figures(column))]
    return len(steps) > 1 and (
        set(steps) == {1} or any(steps == figures(c)[1:] for c in table.of(Role.VOLUME, Role.AMOUNT))
    )
