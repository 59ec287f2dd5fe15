"""Files, or pasted rows, to a batch and the questions that they raise."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from accounts.models import Qse
from disputes.claims.charging import CHARGING
from disputes.claims.queries import entered_on
from disputes.deals.names import name_key
from disputes.deals.plants import Plants, PlantTerms
from disputes.deals.validation import NOT_YOURS
from disputes.uploads import queries
from disputes.uploads.batch import Batch, Placed
from disputes.uploads.books.choosing import NOTHING
from disputes.uploads.books.desk import Desk
from disputes.uploads.books.questions import Topic
from disputes.uploads.books.reading import MOST_ROWS, TOO_MANY_ROWS, read_book
from disputes.uploads.books.results import BookReading
from disputes.uploads.claim_rows import add_claims
from disputes.uploads.sheets import Tab, tabs_in
from disputes.uploads.tables import BESIDE_A_BOOK, FUEL, LINES
from documents.answers.columns import UNREAD, ColumnQuestions, column_questions
from documents.answers.queries import answers_about
from settlement.rules.faults import BadInput, Fault, Findings
from settlement.rules.intervals import operating_day
from settlement.tables import Source
from settlement.tables.catalog.desk import PLANTS
from settlement.tables.limits import LISTED_FAULTS
from settlement.tables.reading import read_sheet

BOOK = "book"  # in place of a table's name, for the answers that the reader of books takes
NOT_READ = "it was not read, since its headers are not those of deals, claims or charging records"


class EveryFault(Findings):
    """Someone who is fixing a file wants each row named, so faults fold only once there are very many."""

    def __init__(self) -> None:
        super().__init__()
        self._count = 0

    def fault(self, fault: Fault, kind: object = None) -> None:
        self._count += 1
        super().fault(fault, kind if self._count > LISTED_FAULTS else None)


@dataclass
class Contents:
    """What an upload holds."""

    batch: Batch = field(default_factory=Batch)
    book: BookReading = field(default_factory=BookReading)
    tabs: Sequence[Tab] = ()
    columns: list[ColumnQuestions] = field(default_factory=list)  # of the sheets beside the book

    @property
    def unread(self) -> list[str]:
        """The sheets that are passed over, such as those of notes."""
        used = {
            each.file for each in self.book.meanings if each.topic == Topic.SHEET and each.taken != NOTHING
        }
        used |= {each.file for each in self.book.tables}
        return [
            tab.sheet.name
            for tab in self.tabs
            if tab.holds not in BESIDE_A_BOOK and tab.sheet.name not in used
        ]

    def in_own_words(self, faults: Sequence[Fault]) -> list[Fault]:
        """Each column under the header that its sheet gives it."""
        layouts = (each.layout for each in self.columns)
        theirs = {(each.file, ours): own for each in layouts for own, ours, _ in each.headings if ours}
        return [replace(each, column=theirs.get((each.file, each.column), each.column)) for each in faults]


def read_upload(qse: Qse, sources: Sequence[Source], *, own_only: bool = False) -> Contents:
    """`own_only` leaves out the rows of Resources that are not the QSE's."""
    findings = EveryFault()
    tabs = tabs_in(sources, queries.known_sheets(qse), findings)
    beside = [tab.sheet for tab in tabs if tab.holds in BESIDE_A_BOOK]
    if sum(sheet.height for sheet in beside) > MOST_ROWS:
        return Contents(Batch(faults=[Fault(TOO_MANY_ROWS, beside[-1].name)]))
    contents = Contents(tabs=tabs)
    rows = {name: _rows_of(name, qse, contents, findings) for name in BESIDE_A_BOOK}
    batch = contents.batch
    batch.plants = _plants(qse, rows[PLANTS.name], findings)
    desk = queries.desk_of(qse, batch.plants)
    if sheets := [tab.sheet for tab in tabs if tab.holds == FUEL]:
        contents.book = read_book(sheets, desk, answers_about(BOOK, qse), own_only=own_only)
    _add_book(batch, contents.book, findings)
    _add_lines(batch, qse, desk, rows[LINES.name], rows[CHARGING.name], own_only)
    batch.questions += [
        Fault("say what this column holds", each.layout.file, column=question.subject)
        for each in contents.columns
        for question in each.open
    ]
    if all(tab.holds == UNREAD for tab in tabs):
        batch.faults += [Fault(NOT_READ, name) for name in contents.unread]
    return contents


def _rows_of(name: str, qse: Qse, contents: Contents, findings: Findings) -> list[Placed[Any]]:
    """Of one of the tables beside the book. A sheet with an open question gives none."""
    table, rows = BESIDE_A_BOOK[name], []
    for tab in (tab for tab in contents.tabs if tab.holds == name):
        mapper, own = queries.mapper_of(qse, name), EveryFault()
        try:
            reading = read_sheet(table, tab.sheet, own, mapper)
        except BadInput as bad:
            for fault in bad.faults:
                findings.fault(fault)
            continue
        (layout,) = mapper.layouts
        contents.columns.append(column_questions(table, layout, mapper))
        if not contents.columns[-1].open:
            rows += [Placed(row, *reading.place(index)) for index, row in enumerate(reading.rows)]
            findings.warn_all(own.warnings)
            for fault in own.faults:
                findings.fault(fault)
    return rows


def _plants(qse: Qse, rows: Sequence[Placed[Any]], findings: Findings) -> list[PlantTerms]:
    own = set(qse.registrations.values_list("resource", flat=True))
    for each in (each for each in rows if each.row.resource not in own):
        findings.fault(each.fault(NOT_YOURS, "resource"))
    try:
        return list(Plants(each.row for each in rows))
    except BadInput as bad:
        for fault in bad.faults:
            findings.fault(fault)
        return []


def _add_book(batch: Batch, book: BookReading, findings: Findings) -> None:
    batch.deals, batch.gas_prices = book.deals, book.gas_prices
    batch.origins |= book.origins
    batch.other_resources += book.other_resources
    # No answer on the page can outrank the upload's own table of plants, so that table must be fixed.
    given = {name_key(each.name) for each in batch.plants}
    own = [each for each in book.questions if each.topic == Topic.PLANT and name_key(each.subject) in given]
    book.questions = [each for each in book.questions if each not in own]
    batch.faults += [each.fault for each in own]
    batch.questions += [each.fault for each in book.questions]
    batch.faults += [*findings.faults, *book.faults]
    batch.warnings += [*findings.warnings, *book.warnings]


def _add_lines(
    batch: Batch,
    qse: Qse,
    desk: Desk,
    lines: Sequence[Placed[Any]],
    records: Sequence[Placed[Any]],
    own_only: bool,
) -> None:
    def is_own(placed: Placed[Any]) -> bool:
        return desk.represents(placed.row.resource, operating_day(placed.row.operating_day))

    batch.other_resources.update(each.row.resource for each in (*lines, *records) if not is_own(each))
    if own_only:
        lines, records = list(filter(is_own, lines)), list(filter(is_own, records))
    registered = (each.as_row() for each in qse.registrations.select_related("qse"))
    storage = {row.resource for row in registered if row.is_storage}
    for terms in batch.deals:
        for code in sorted(storage.intersection(share.resource for share in terms.shares)):
            message = "a storage unit burns no fuel, so this share never counts"
            batch.warnings.append(batch.located(Fault(message, terms.place, column="resource", value=code)))
    days = {each.row.operating_day for each in (*lines, *records)}
    add_claims(batch, lines, records, entered_on(qse, days), storage)
