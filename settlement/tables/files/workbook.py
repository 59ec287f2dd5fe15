"""An .xlsx workbook, each cell as the text that its user typed."""

from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any
from xml.parsers.expat import ExpatError

from settlement.rules.faults import BadInput, Fault
from settlement.tables.files.archive import Archive
from settlement.tables.files.sheet import Merge, Sheet, damaged, sheet_of
from settlement.tables.files.workbook_styles import Look
from settlement.tables.files.workbook_survey import SheetSurvey, survey

_DAMAGED = "this workbook is damaged; open it in a spreadsheet and save it again"
# 24:00, typed as a time, is stored as day 1 of the workbook's calendar, which starts in 1900 or 1904.
_DAY_ONE = (date(1900, 1, 1), date(1899, 12, 31), date(1904, 1, 2))


def is_workbook(archive: Archive) -> bool:
    return "xl/workbook.xml" in archive.paths


def workbook_sheets(archive: Archive) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        surveys, surveyed = survey(archive)
    except (ExpatError, LookupError, StopIteration, ValueError):
        raise damaged(archive.name, _DAMAGED) from None
    sheets = []
    try:
        surveyed.seek(0)
        book = CalamineWorkbook.from_filelike(surveyed)
        for tab in book.sheets_metadata:
            if tab.typ == SheetTypeEnum.WorkSheet:
                name = f"{archive.name}, sheet {tab.name}" if len(surveys) > 1 else archive.name
                found = surveys[tab.name]
                sheet = _sheet(name, book.get_sheet_by_name(tab.name).to_python(skip_empty_area=False), found)
                sheet.title, sheet.hidden = tab.name, tab.visible != SheetVisibleEnum.Visible
                sheets.append(sheet)
    except (BadInput, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic in calamine's Rust is not an Exception
        raise damaged(archive.name, _DAMAGED) from None
    return sheets


def _sheet(name: str, values: list[list[Any]], found: SheetSurvey) -> Sheet:
    rows = [[cell if type(cell) is str else _text(cell) for cell in row] for row in values]
    for (number, column), look in found.looks.items():
        rows[number - 1][column] = _text(values[number - 1][column], look)
    sheet = sheet_of(name, rows)
    sheet.marks = found.marks
    sheet.marks.covered = _covered(name, rows, found.marks.merged)
    if hidden := [
        number for number in found.marks.hidden_rows if 0 < number <= len(rows) and any(rows[number - 1])
    ]:
        sheet.warnings = [Fault("this row is hidden, and is read too", name, min(hidden), count=len(hidden))]
    return sheet


def _covered(name: str, rows: list[list[str]], merged: list[Merge]) -> dict[tuple[int, int], str]:
    covered: dict[tuple[int, int], str] = {}
    height, width = len(rows), len(rows[0]) if rows else 0
    for down, across in merged:
        for number in range(max(1, down.start), min(down.stop, height + 1)):
            if across.start >= width:
                break
            for at in range(across.start, min(across.stop, width)):
                if (number, at) in covered:  # ranges that overlap could take without end
                    raise damaged(name, _DAMAGED)
                covered[number, at] = rows[down.start - 1][across.start]
    return covered


def _text(value: Any, look: Look | int | None = None) -> str:
    if isinstance(value, bool | str):
        return str(value)
    if isinstance(value, int | float):
        # A spreadsheet keeps 15 significant digits. Any more are the binary fraction's, not the user's.
        digits = format(value, ".15g")
        if look is Look.PERCENT:
            return f"{Decimal(digits).scaleb(2):f}%"
        return digits.zfill(look) if isinstance(look, int) else digits
    if isinstance(value, datetime):
        return (value + timedelta(milliseconds=500)).isoformat(" ", "seconds")
    if isinstance(value, date):
        if look is Look.TIME_OF_DAY:
            return "24:00" if value in _DAY_ONE else f"{value} 00:00"
        return value.isoformat()
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.combine(date.min, time(0))
    minutes, seconds = divmod(round(value.total_seconds()), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
