"""Workbooks whose formulas restate the rules. Each formula is stored with the rule's own result.

A spreadsheet counts in binary, so a true half cent can come out a hair short. Each rounding therefore first
rounds the cents to a few decimal places: enough to drop that error, and too few to change a true value.
"""

from collections.abc import Mapping, Sequence
from datetime import date, datetime
from textwrap import wrap
from typing import NamedTuple

from xlsxwriter import Workbook
from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

from settlement.rules.money import ZERO, Exact, decimal_text

HALF = Exact(1, 2)
GUARD_PLACES = 4
GUARD = Exact(1, 10**GUARD_PLACES)
ROUNDING_NOTE = (
    "A formula's inner ROUND only drops the error of binary arithmetic, so that half cents round correctly."
)
NUMBER_FORMATS = {
    "text": "@",
    "day": "mmm d, yyyy",
    "whole": "0",
    "number": "#,##0.000",
    "coefficient": "General",
    "percent": "0.000%",
    "money": "$#,##0.00_);($#,##0.00)",
    "fine": "$#,##0.000000_);($#,##0.000000)",
}
TO_THE_LEFT = ("text", "day", "whole")
LOOKS: dict[str, dict[str, object]] = {
    "given": {"font_color": "#0000C0"},
    "plain": {},
    "total": {"bold": True, "top": 1},
    "heading": {
        "bold": True,
        "text_wrap": True,
        "bg_color": "#10304D",
        "font_color": "white",
        "right": 1,
        "right_color": "white",
    },
}
LINE_HEIGHT = 15
WIDEST_PAGE = 260  # characters, beyond which print is too small to read

Cells = Mapping[str, object]


class Formula(NamedTuple):
    """`text` names cells of its own row as `{key}`. A `value` of None is shown blank."""

    text: str
    value: Exact | int | None


class Heading(NamedTuple):
    key: str
    title: str
    style: str = "number"
    width: int = 14


class Table:
    """The rows of one sheet. They are numbered from 0, and can be referred to before they are written."""

    def __init__(self, name: str, headings: Sequence[Heading], *, top: int = 0, frozen: int = 0) -> None:
        """`top` rows are left above the headings, and `frozen` columns stay in view."""
        self.name, self.headings, self.top, self.frozen = name, headings, top, frozen
        self.rows: list[Cells] = []
        self.width = sum(heading.width for heading in headings)
        self.letters = {heading.key: xl_col_to_name(column) for column, heading in enumerate(headings)}

    def add(self, *rows: Cells) -> range:
        self.rows += rows
        return range(len(self.rows) - len(rows), len(self.rows))

    def cell(self, key: str, row: int) -> str:
        return f"'{self.name}'!${self.letters[key]}${self.top + row + 2}"

    def cells(self, key: str, rows: range | None = None) -> str:
        """Part of a column, or all of it."""
        rows = rows or range(len(self.rows))
        return f"{self.cell(key, rows[0])}:${self.letters[key]}${self.top + rows[-1] + 2}"


class Writer:
    def __init__(self, book: Workbook, title: str, created: datetime) -> None:
        self._book, self._title = book, title
        book.set_properties({"title": title, "created": created.replace(tzinfo=None)})
        self._formats = {
            (style, look): book.add_format(
                {"num_format": pattern, "valign": "top", **_aligned(style), **options}
            )
            for style, pattern in NUMBER_FORMATS.items()
            for look, options in LOOKS.items()
        }

    def summary(
        self, table: Table, lead: Sequence[str], sums: Mapping[str, Exact], notes: Sequence[str]
    ) -> None:
        """The first sheet: the title and `lead`, the table with a total of some columns, and notes."""
        sheet = self._table(table)
        sheet.write_string(0, 0, self._title, self._book.add_format({"bold": True, "font_size": 14}))
        for row, line in enumerate(lead, start=1):
            sheet.write_string(row, 0, line)
        total = {key: Formula(f"ROUND(SUM({table.cells(key)}),2)", value) for key, value in sums.items()}
        last = table.top + len(table.rows) + 1
        self._row(sheet, table, last, {table.headings[0].key: "Total", **total}, look="total")
        style = self._book.add_format({"text_wrap": True, "valign": "top", "font_color": "#55616E"})
        for row, note in enumerate(notes, start=last + 2):
            sheet.merge_range(row, 0, row, len(table.headings) - 1, note, style)
            sheet.set_row(row, 2 + LINE_HEIGHT * (1 + len(note) // table.width))

    def sheet(self, table: Table) -> None:
        """Unless it would be empty."""
        if table.rows:
            sheet = self._table(table)
            sheet.freeze_panes(1, table.frozen)
            sheet.repeat_columns(0, max(0, table.frozen - 1))
            sheet.autofilter(0, 0, len(table.rows), len(table.headings) - 1)

    def _table(self, table: Table) -> Worksheet:
        sheet = self._book.add_worksheet(table.name)
        sheet.set_landscape()
        sheet.fit_to_pages(1 + table.width // WIDEST_PAGE, 0)
        sheet.repeat_rows(table.top)
        sheet.set_footer(f"&L{self._title.replace('&', '&&')}&R&A, page &P of &N")
        lines = max(len(wrap(heading.title, heading.width - 1)) for heading in table.headings)
        sheet.set_row(table.top, LINE_HEIGHT * (lines + 1))  # the last line is for a filter's button
        for column, heading in enumerate(table.headings):
            sheet.set_column(column, column, heading.width)
            sheet.write_string(table.top, column, heading.title, self._formats[heading.style, "heading"])
        for row, cells in enumerate(table.rows, start=table.top + 1):
            self._row(sheet, table, row, cells)
        return sheet

    def _row(self, sheet: Worksheet, table: Table, row: int, cells: Cells, look: str = "") -> None:
        """Each cell is written as its own type, so no text is ever taken for a formula."""
        places = {key: f"{letter}{row + 1}" for key, letter in table.letters.items()}
        for column, heading in enumerate(table.headings):
            value = cells.get(heading.key)
            style = self._formats[heading.style, look or ("given" if isinstance(value, Exact) else "plain")]
            if isinstance(value, Formula):
                result = "" if value.value is None else float(value.value)
                sheet.write_formula(row, column, f"={value.text.format_map(places)}", style, result)
            elif isinstance(value, Exact | int):
                sheet.write_number(row, column, float(value), style)
            elif isinstance(value, date):
                sheet.write_datetime(row, column, value, style)
            elif value or look:
                sheet.write_string(row, column, str(value or ""), style)


def rounded(text: str, exact: Exact) -> str:
    """A formula for these dollars to the nearest cent."""
    return f"ROUND({in_cents(text, exact, HALF)},0)/100"


def in_cents(text: str, exact: Exact, edge: Exact) -> str:
    """`edge` is the part of a cent at which the result changes. What is just short of it stays short."""
    is_just_short = ZERO < edge - abs(exact) * 100 % 1 <= GUARD
    step_back = f"{'-' if exact > 0 else '+'}{decimal_text(GUARD)}" if is_just_short else ""
    return f"ROUND({text}*100,{GUARD_PLACES}){step_back}"


def _aligned(style: str) -> dict[str, object]:
    """The indent keeps a text clear of a number on its left."""
    return {"align": "left", "indent": 1} if style in TO_THE_LEFT else {"align": "right"}
