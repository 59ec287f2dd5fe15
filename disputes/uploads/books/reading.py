"""Takes a book through the stages: find its tables, name their columns, sort the rows, and make deals."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import islice
from pathlib import PurePosixPath

from disputes.deals.terms import DealTerms
from disputes.uploads.books.choosing import DEALS, NOTHING, PRICES, sort_tables
from disputes.uploads.books.desk import Desk
from disputes.uploads.books.figures.index_rows import find_usual_index
from disputes.uploads.books.figures.indexes import Indexes
from disputes.uploads.books.finding import sheets_in, tables_in
from disputes.uploads.books.layout.columns import name_columns
from disputes.uploads.books.layout.date_forms import rewrite_dates
from disputes.uploads.books.layout.reshaping import turned, unstack
from disputes.uploads.books.layout.slices import slices_of
from disputes.uploads.books.layout.table import Table, text_of
from disputes.uploads.books.making.deals import DealMaker
from disputes.uploads.books.making.entries import Entries
from disputes.uploads.books.making.references import (
    Taken,
    ask_about_repeats,
    give_references,
    part_sales_from_purchases,
)
from disputes.uploads.books.proofs.doubts import ask_about_day_first, ask_about_low_prices
from disputes.uploads.books.proofs.totals import check_totals
from disputes.uploads.books.questions import Asker, Inquiry
from disputes.uploads.books.results import BookReading, ReadRow, ReadTable
from disputes.uploads.books.rows.asides import Headings, set_aside
from disputes.uploads.books.rows.placing import NOT_YOURS, Placing, Strangers
from disputes.uploads.books.rows.sorting import sort_rows
from disputes.uploads.books.words.days import Calendar, is_date, parse_days
from disputes.uploads.books.words.facts import LEFT_OUT, Fact, said_in
from disputes.uploads.books.words.names import Places
from disputes.uploads.books.words.vocabulary import Role
from disputes.uploads.books.words.wording import is_blank
from settlement.rules.faults import BadInput, Fault, Findings
from settlement.tables import limits
from settlement.tables.cells import CellError
from settlement.tables.cells.words import tidied
from settlement.tables.files.sheet import Sheet, Source

MOST_ROWS = limits.REQUEST_ROWS
TOO_MANY_ROWS = f"one upload takes at most {MOST_ROWS:,} rows; split it"

_MOST_TABLES, _MOST_REMARKS = 500, 300
_MOST_SLICES = 4 * MOST_ROWS
_ROWS_FOR_A_YEAR = 50


def read_book(
    sheets: Sequence[Sheet], desk: Desk, answers: Mapping[str, str], *, own_only: bool = False
) -> BookReading:
    """All the sheets of one upload. `own_only` leaves out the rows of plants that are not the QSE's."""
    reader = _Reader(sheets, desk, answers, own_only)
    try:
        reader.read()
    except BadInput as bad:
        for fault in bad.faults:
            reader.findings.fault(fault)
    return reader.result()


def deals_in(source: Source) -> list[DealTerms]:
    """With no list of Resources, so that any name is one. Raises `BadInput` for a question too."""
    findings = Findings()
    sheets = sheets_in([source], findings)
    findings.raise_if_faulty()
    reading = read_book(sheets, Desk(None), {})
    if problems := [*reading.faults, *(question.fault for question in reading.questions)]:
        raise BadInput(problems, reading.warnings)
    return reading.deals


class _Reader:
    def __init__(
        self, sheets: Sequence[Sheet], desk: Desk, answers: Mapping[str, str], own_only: bool
    ) -> None:
        self._sheets, self._desk = sheets, desk
        self.findings, self._inquiry = Findings(), Inquiry(answers)
        self._asker = Asker(self._inquiry, sheets[0].name if sheets else "")
        self._places, self._indexes = Places(desk), Indexes(desk.gas_prices, self._asker)
        self._strangers = Strangers(self._asker, own_only=own_only)
        self._reading = BookReading(stored=desk.deals)
        self._shown: list[Table] = []

    def read(self) -> None:
        holds = sort_tables(self._tables(), self._indexes, self.findings)
        tables = [table for table, held in holds.items() if held == DEALS]
        self._shown = [table for table, held in holds.items() if held not in (NOTHING, PRICES)]
        sliced = (each for each in tables if len(each.slices) > 1)
        volumes = (
            row.cells[c.at] for each in sliced for c in each.of(Role.VOLUME, Role.SHARE) for row in each.rows
        )
        if sum(not is_blank(cell) for cell in volumes) > _MOST_SLICES:
            raise BadInput(
                [Fault(f"one upload takes at most {_MOST_SLICES:,} volumes; split it", tables[0].file)]
            )
        headings = {" ".join(row.headings) for table in tables for row in table.live}
        shared = frozenset(Fact).intersection(*(said_in(each).facts for each in headings))
        for table in tables:
            self.findings.warn_all(table.sheet.warnings)
            if not table.rows:
                self.findings.warn(Fault("there is no row under this header", table.file, table.number))
            sort_rows(table, shared, self._places, self.findings)
        for table in (each for each, held in holds.items() if held in (DEALS, PRICES)):
            self._indexes.learn_from(table, is_list=holds[table] == PRICES)
        self._indexes.settle(self._asker.file)
        for table in tables:
            self._enter(table, is_alone=len({id(each.sheet) for each in tables}) == 1)
        self._reading.proofs += check_totals(tables, self.findings)
        ask_about_repeats(
            [Taken(t, row, entry) for t in tables for row in t.rows for entry in row.entries], self.findings
        )
        ask_about_low_prices(tables, self._indexes)
        entries = [entry for table in tables for row in table.rows for entry in row.entries]
        part_sales_from_purchases(entries)
        ended = give_references(entries, self._desk.deals, self._asker)
        for table in tables:
            gone = (row for row in table.rows if row.left_out and row.facts & LEFT_OUT.keys())
            ended += (table.text(row, Role.DEAL).upper() for row in gone)
        maker = DealMaker(self._desk, self._indexes, self._strangers, self.findings)
        maker.enter(self._reading, entries, ended)

    def _tables(self) -> list[Table]:
        shown = [sheet for sheet in self._sheets if not sheet.hidden]
        if sum(sheet.height for sheet in shown) > MOST_ROWS + len(shown) and _filled_rows(shown) > MOST_ROWS:
            raise BadInput([Fault(TOO_MANY_ROWS, shown[-1].name)])
        mapped, tables = list(self._desk.mapped.values()), list[Table]()
        for sheet in (each for each in self._sheets if not each.hidden or each.height <= MOST_ROWS):
            found = tables_in(turned(sheet), [each.columns for each in mapped])
            headings = Headings(self._places)
            if len(tables := tables + found) > _MOST_TABLES:
                raise BadInput(
                    [Fault(f"one upload takes at most {_MOST_TABLES} tables; split it", sheet.name)]
                )
            for table in found:
                unstack(table)
                table.calendar = _calendar(found[0] if not table.titles else table)
                rewrite_dates(table)
                name_columns(table, self._places, mapped, self._inquiry)
                table.slices = slices_of(table)
                set_aside(table, headings)
            wide = (
                row for row in sheet.top[1:] if sum(map(bool, row)) > 2
            )  # not a cover's labels and values
            if not (found or sheet.hidden) and any(any(map(is_date, row)) for row in wide):
                self.findings.fault(Fault("no header row is found; add one above the rows", sheet.name))
        if shown and not self.findings.faults and all(table.sheet.hidden for table in tables):
            raise BadInput(
                [Fault("no table of deals is found; a header row is expected, then the rows", shown[0].name)]
            )
        _give_remarks(tables, shown)
        return tables

    def _enter(self, table: Table, *, is_alone: bool) -> None:
        find_usual_index(table, self._indexes.names)
        placing = Placing(table, self._places, self._strangers, is_alone=is_alone)
        entries = Entries(table, placing, self._places, self._indexes, self.findings)
        self._reading.proofs += entries.make()
        ask_about_day_first(table)
        entries.add_charges()
        for row in table.live:
            if others := {
                e.resource
                for e in row.entries
                if e.resource and not self._desk.represents(e.resource, e.window)
            }:
                self._strangers.rows.update(others)
                if self._strangers.own_only:
                    row.left_out, row.entries = NOT_YOURS, []

    def result(self) -> BookReading:
        reading = self._reading
        for table in self._shown:
            rows = [
                ReadRow(table.file, r.number, [r.shown[c.at] for c in table.columns], r.left_out, r.entries)
                for r in table.rows
            ]
            reading.tables.append(ReadTable(table.file, [each.header for each in table.columns], rows))
        reading.questions = list(self._inquiry.questions.values())
        reading.meanings = [
            each for key, each in self._inquiry.meanings.items() if key not in self._inquiry.questions
        ]
        reading.faults, reading.warnings = list(self.findings.faults), list(self.findings.warnings)
        reading.gas_prices, reading.other_resources = self._indexes.added, self._strangers.rows
        return reading


def _give_remarks(tables: Sequence[Table], sheets: Sequence[Sheet]) -> None:
    """Each table has those of its own sheet, and those of any tab that is only words."""
    by_sheet = {id(sheet): list[str]() for sheet in sheets}
    for table in tables:
        rows = (*table.titles, *(row for row in table.rows if row.is_remark))
        by_sheet.setdefault(id(table.sheet), []).extend(map(text_of, rows))
    with_figures = {id(table.sheet) for table in tables if any(not row.is_remark for row in table.rows)}
    notes = (sheet for sheet in sheets if id(sheet) not in with_figures and sheet.title)
    shared = [tidied(" ".join(cells)) for sheet in notes for cells in sheet.top if any(cells)]
    for table in tables:
        own = by_sheet[id(table.sheet)] + ([] if table.is_literal else shared)
        table.remarks = tuple(filter(None, dict.fromkeys(own)))[:_MOST_REMARKS]


def _filled_rows(sheets: Sequence[Sheet]) -> int:
    """Less their headers. It stops counting once there are too many."""
    rows = (row for sheet in sheets for row in sheet.rows())
    return sum(1 for _ in islice(rows, MOST_ROWS + len(sheets) + 1)) - len(sheets)


def _calendar(table: Table) -> Calendar:
    dates = []
    for cells in (*table.header_rows, *(row.shown for row in table.titles + table.rows[:_ROWS_FOR_A_YEAR])):
        for cell in filter(is_date, cells):
            with suppress(CellError):
                dates.append(parse_days(cell, Calendar())[0].day)
    headers = [cell for level in table.header_rows for cell in level]
    return Calendar.from_titles([*table.names, *headers, PurePosixPath(table.file).name], dates)
