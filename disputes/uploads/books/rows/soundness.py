"""Rows whose cells cannot be taken at face value."""

import re
from statistics import mode

from disputes.uploads.books.layout.table import Row, Table
from disputes.uploads.books.words.vocabulary import Role
from settlement.rules.faults import Fault, Findings

_COMMA_OR_THOUSANDS = re.compile(r"[-( ]*[1-9]\d{0,2},\d{3}[) ]*")
PASSED_OVER = (Role.UNREAD, Role.NOTE, Role.CHECK)


def hold_misshapen(table: Table, findings: Findings) -> None:
    """In a file of text, a comma without quotation marks shifts every cell after it."""
    sheet = table.sheet
    if sheet.title or table.is_reshaped or not table.live:
        return
    widths = {
        number: width
        for block in sheet.below(0)
        for number, width in zip(
            block.numbers, block.widths or [len(block.columns)] * len(block.numbers), strict=True
        )
    }
    headed = max(at + 1 for level in table.header_rows for at, cell in enumerate(level) if cell)
    stated = widths.get(table.number, headed)
    usual, rows = max(stated, mode([stated, *(widths[row.number] for row in table.live)])), table.live
    for row in rows:
        if widths[row.number] > usual or any(row.shown[stated:]):
            message = (
                "this row has more cells than the header; put quotation marks around any value with a comma"
            )
            _hold(table, row, findings, message)
    last = rows[-1]
    is_narrow = widths[last.number] < min([headed, *(widths[row.number] for row in rows[:-1])])
    if sheet.ends_in_mid_line and last.number == max(widths) and is_narrow:
        _hold(table, last, findings, "the file stops in the middle of this row, so it seems to be cut short")


def hold_unsound_cells(table: Table, findings: Findings) -> None:
    rows, marks = {row.number: row for row in table.live}, table.sheet.marks
    read = {each.at: each for each in table.columns if each.role not in (*PASSED_OVER, Role.AMOUNT)}
    merged = "this cell is merged with others, so its figure could be for each or for all; unmerge it"
    volumes = {each.at: each for each in table.of(Role.VOLUME)}
    flaws = [*((*flaw, read) for flaw in marks.flaws), *((*merge, merged, volumes) for merge in marks.merged)]
    for numbers, places, message, columns in flaws:
        if column := next((each for at, each in columns.items() if at in places), None):
            for number in numbers if len(numbers) < len(rows) else [each for each in rows if each in numbers]:
                if number in rows:
                    _hold(table, rows[number], findings, message, column.header)
    if table.sheet.comma_may_be_decimal:
        message = "in a file with semicolons this comma could be a decimal one; write 1234 or 1.234"
        for row in rows.values():
            for at, column in read.items():
                if _COMMA_OR_THOUSANDS.fullmatch(row.cells[at]):
                    _hold(table, row, findings, message, column.header, row.cells[at])


def _hold(
    table: Table, row: Row, findings: Findings, message: str, column: str = "", value: str | None = None
) -> None:
    row.is_held = True
    findings.fault(Fault(message, table.file, row.number, column, value), kind=(table.file, column, message))
