"""A workbook's sheets, or a CSV file, as pages."""

from disputes.evidence.reading import limits
from disputes.evidence.reading.model import Medium, Page, State
from disputes.evidence.reading.pages.content import UNCALCULATED, Content, Placed, Unreadable, check_limit
from settlement.rules.faults import BadInput, Findings
from settlement.tables.files.archive import Budget
from settlement.tables.files.opening import Opener
from settlement.tables.files.sheet import Damaged, PastLimit, Sheet, Source

_KINDS = "PDF, JPEG, PNG, TIFF, .xlsx or CSV"
_ROW_HEIGHT = 0.5  # so that no row is taken for the wrapped text of another


def sheet_contents(data: bytes) -> list[Content]:
    opener = Opener(lambda row: (sum(map(bool, row)),), Budget(), Findings())
    try:
        sheets = [sheet for _, sheets in opener.files(Source("file", data)) for sheet in sheets]
        check_limit(len(sheets), limits.PAGES, "sheets")
        cells = sum(sheet.height * max(map(len, sheet.top), default=0) for sheet in sheets)
        check_limit(cells, limits.CELLS, "cells")
        return [_content(number, sheet) for number, sheet in enumerate(sheets, start=1)]
    except (PastLimit, Damaged) as bad:
        state = State.TOO_LARGE if isinstance(bad, PastLimit) else State.DAMAGED
        raise Unreadable(state, f"This file is not read: {bad.faults[0].message}.") from None
    except BadInput:
        raise Unreadable(State.UNSUPPORTED, f"This kind of file is not read. Save it as {_KINDS}.") from None


def _content(number: int, sheet: Sheet) -> Content:
    rows: list[tuple[str, ...]] = []
    words, hidden, marks = [], 0, sheet.marks
    flawed = {(flaw.rows.start, flaw.columns.start) for flaw in marks.flaws}
    widths = {(merge.rows.start, merge.columns.start): len(merge.columns) for merge in marks.merged}
    for row, cells in sheet.rows():
        for column, cell in enumerate(cells):
            if (row, column) in flawed:
                words.append(Placed(UNCALCULATED, column, row, column + 0.9, row + _ROW_HEIGHT))
            elif not cell.strip():
                continue
            elif _is_hidden(sheet, row, column):
                hidden, cells[column] = hidden + 1, ""
            else:
                text = " ".join([*cell.split(), *marks.units.get((row, column), "").split()])
                right = column + widths.get((row, column), 1) - 0.1
                words.append(Placed(text, column, row, right, row + _ROW_HEIGHT))
        rows += [()] * (row - 1 - len(rows)) + [tuple(cells)]
    return Content(
        Page(number, Medium.SHEET, hidden_words=hidden, title=sheet.title, rows=tuple(rows)), words
    )


def _is_hidden(sheet: Sheet, row: int, column: int) -> bool:
    marks, cell = sheet.marks, (row, column)
    if sheet.hidden or row in marks.hidden_rows or cell in marks.struck or cell in marks.unseen:
        return True
    return any(column in columns for columns in marks.hidden_columns)
