"""Which table each sheet of an upload holds. Whatever is no other table is left to the reader of books."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from disputes.uploads.books.finding import header_rank, is_book
from disputes.uploads.tables import BESIDE_A_BOOK, FUEL
from documents.answers.columns import UNREAD, key_about
from documents.answers.guesses import guessed_columns, own_names
from documents.answers.questions import Question
from settlement.rules.faults import BadInput, Fault, Findings
from settlement.tables import TABLES, Source, Table
from settlement.tables.catalog.desk import GAS_PRICES
from settlement.tables.cells.words import squeezed
from settlement.tables.files.archive import Budget
from settlement.tables.files.opening import Opener
from settlement.tables.files.sheet import Sheet, refusal, sheet_of
from settlement.tables.header import HeaderFinder
from settlement.tables.layouts import Layout, likeness

SHEETS = "sheets"  # in place of a table's name, for the answers that say which table a sheet holds
SHEET = "sheet"
MOST_SHEETS = 100
HOLDS = {
    FUEL: "A gas desk's book: deals, or index prices",
    **{name: table.description for name, table in BESIDE_A_BOOK.items()},
    UNREAD: "Nothing to read",
}
# A book has a plant, a date and a price too, but none of these.
_NOT_IN_A_BOOK = {"afc", "om_rate", "stated_amount", "efficiency_pct"}

Known = Sequence[tuple[Collection[str], str]]  # a layout's headers, and what it was said to hold


@dataclass(frozen=True)
class Tab:
    """One sheet, or one file of text."""

    sheet: Sheet
    headers: Sequence[str]
    holds: str  # one of HOLDS

    @property
    def question(self) -> Question:
        key, text = key_about(SHEET, "", self.headers), f"What does a sheet such as {self.sheet.name} hold?"
        return Question(SHEETS, key, text, HOLDS, taken=self.holds, subject="This sheet holds")


def tabs_in(sources: Sequence[Source], known: Known, findings: Findings) -> list[Tab]:
    """Of two that are `known` for one layout, the later holds. A file that cannot be opened is a fault."""
    finders = [HeaderFinder(table) for table in BESIDE_A_BOOK.values()]
    budget = Budget.of_a_request()
    opener = Opener(lambda row: max(header_rank(row), *(f.rank(row) for f in finders)), budget, findings)
    tabs: list[Tab] = []
    # The same file chosen twice would double every quantity.
    for source in {source.data: source for source in sources}.values():
        try:
            for file, sheets in opener.files(source):
                found = [tab for sheet in sheets if (tab := _tab(sheet, finders, known))]
                if not found:
                    raise refusal(file, "it is empty; a header row is expected, then the rows")
                tabs += found
                if len(tabs) > MOST_SHEETS:
                    findings.fault(Fault(f"one upload takes at most {MOST_SHEETS} sheets or files", file))
                    return []
        except BadInput as bad:
            for fault in bad.faults:
                findings.fault(fault)
    # Sheets of notes are the book's, unless the upload is one of costs alone.
    held = {tab.holds for tab in tabs}
    rest = UNREAD if FUEL not in held and held & BESIDE_A_BOOK.keys() else FUEL
    return [replace(tab, holds=tab.holds or rest) for tab in tabs]


def _tab(sheet: Sheet, finders: Sequence[HeaderFinder], known: Known) -> Tab | None:
    found = [(finder.rank(header.cells), header) for finder in finders if (header := finder.find(sheet))]
    if not found:
        return None
    headers = Layout.of(max(found, key=lambda pair: pair[0])[1]).headers
    if sheet.hidden:
        return Tab(sheet, headers, "")
    alike = [(likeness(theirs, headers), order, holds) for order, (theirs, holds) in enumerate(known)]
    share, _, holds = max(alike, default=(0, 0, ""))
    # A few headers of a sheet of notes can be among a book's, which must not go unread for that.
    is_known = share == 1 or (share and holds != UNREAD and share > 1 / 2)
    return Tab(sheet, headers, holds if is_known and holds in HOLDS else _by_its_headers(sheet, headers))


def _by_its_headers(sheet: Sheet, headers: Sequence[str]) -> str:
    """Blank if they do not tell."""
    if own := next((name for name, table in BESIDE_A_BOOK.items() if _is(table, headers)), None):
        return own
    if _is(GAS_PRICES, headers):
        return FUEL
    # Another table of a case, such as meter data, has a Resource and a day but is no claim.
    if any(_is(table, headers) for table in TABLES.values() if table.name != FUEL):
        return UNREAD
    guesses = {name: guessed_columns(table, headers) for name, table in BESIDE_A_BOOK.items()}
    name = max(guesses, key=lambda name: (_is_whole(BESIDE_A_BOOK[name], guesses[name]), len(guesses[name])))
    if _NOT_IN_A_BOOK & {*guesses[name].values()} and len(guesses[name]) > 1:
        return name
    is_likely = _is_whole(BESIDE_A_BOOK[name], guesses[name]) and 2 * len(guesses[name]) > len(headers)
    return FUEL if is_book(sheet) else name if is_likely else ""


def _is(table: Table[Any], headers: Sequence[str]) -> bool:
    ours = own_names(table)
    columns = {header: ours.get(squeezed(header), "") for header in headers}
    return all(columns.values()) and _is_whole(table, columns)


def _is_whole(table: Table[Any], columns: Mapping[str, str]) -> bool:
    header = HeaderFinder(table).find(sheet_of("", [list(columns.values())]))
    return bool(header and not header.missing)
