"""ERCOT's settlement calendar extract, read for the days on which Real-Time statements are posted."""

import re
from collections.abc import Iterator, Sequence
from datetime import date, datetime, time
from typing import NamedTuple

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import ParseError, fromstring

from market.calendar import Statement
from market.registers.tables import STATEMENT_DATES, StatementRow
from market.uploads.published_files import header_names, unzipped
from settlement.rules.faults import Fault, Findings
from settlement.rules.intervals import CENTRAL
from settlement.tables import Reading, Source, Table
from settlement.tables.cells import CellError, parse_date, squeezed
from settlement.tables.cells.dates import parse_written
from settlement.tables.fields import text
from settlement.tables.files.archive import Budget
from settlement.tables.files.opening import SUFFIXES
from settlement.tables.files.sheet import Sheet, refusal, sheet_of
from settlement.tables.layouts import Mapper
from settlement.tables.reading import read_sheet, read_sound_rows


class _Record(NamedTuple):
    """All of ERCOT's columns, so that none is warned of. Only the first three are used."""

    SETTLEMENTTYPE: str
    OPERATINGDATE: str
    POSTDATE: str
    BATCHDATE: str
    VERSION: str
    INVOICEDATE: str
    INVOICEDUEDATE: str
    INVOICEPAYOUTDATE: str
    DISPUTEDATE: str


_Placed = tuple[StatementRow, tuple[str, int]]  # with its file and row

CALENDAR = Table(
    "settlement_calendar",
    _Record,
    [text(name, "", optional=True) for name in _Record._fields],
    unique=_Record._fields,
)
ROOT, RECORD = "SETTLEMENT_CALENDAR_DATA", "SETTLEMENT_CALENDAR"
MOST_TAGS = 1_000_000  # some thirty years of statements
_STATEMENTS = {"initial": Statement.INITIAL, "final": Statement.FINAL, "trueup": Statement.TRUE_UP}
_REAL_TIME = re.compile(rf"(?:rtm?|realtime(?:market)?)?({'|'.join(_STATEMENTS)})(?:statement|settlement)?")
_SETS_NO_DEADLINE = re.compile("^(dam|dayahead|crr|card)|resettle")
_MARKUP = re.compile(rb"[\xef\xbb\xbf\xff\xfe\0\s]*<")


def read_statement_dates(sources: Sequence[Source], mapper: Mapper, findings: Findings) -> list[StatementRow]:
    """From the calendar as XML or CSV, zipped or not, or from a table of our own."""
    budget, others = Budget(), []
    given: list[_Placed] = []
    for source in unzipped(sources, findings, budget, (*SUFFIXES, ".xml")):
        if _MARKUP.match(source.data):
            given += _statements(source.name, read_sheet(CALENDAR, _sheet(source), findings), findings)
        elif "settlementtype" in header_names(source, CALENDAR):
            given += _statements(source.name, read_sound_rows(CALENDAR, [source], findings, budget), findings)
        else:
            others.append(source)
    own = read_sound_rows(STATEMENT_DATES, others, findings, budget, mapper)
    given += [(row, own.place(index)) for index, row in enumerate(own.rows)]
    rows: dict[tuple[date, str], StatementRow] = {}
    for row, place in given:
        if (first := rows.setdefault((row.operating_day, row.statement), row)) != row:
            named = f"the {Statement(row.statement).label} for {row.operating_day}"
            message = f"{named} is given as both {first.posted} and {row.posted}; keep one of the two"
            findings.fault(Fault(message, *place), kind="two dates")
    return list(rows.values())


def _sheet(source: Source) -> Sheet:
    """Its first record is row 1."""
    if source.data.count(b"<") > MOST_TAGS:
        raise refusal(source.name, f"it has more than the limit of {MOST_TAGS:,} tags; split it")
    try:
        root = fromstring(source.data.lstrip(), forbid_dtd=True)
    except DefusedXmlException:
        raise refusal(source.name, "it has a DOCTYPE, so it is not ERCOT's settlement calendar") from None
    except (ParseError, LookupError, ValueError) as error:
        raise refusal(source.name, f"its XML is damaged or cut short ({error}); download it again") from None
    if (name := root.tag.rpartition("}")[2]) != ROOT:
        raise refusal(
            source.name, f"this is XML of <{name[:64]}>, and ERCOT's settlement calendar is <{ROOT}>"
        )
    records = root.iterfind(f"{{*}}{RECORD}")
    cells = [[each.findtext(f"{{*}}{name}", "") for name in _Record._fields] for each in records]
    return sheet_of(source.name, [_Record._fields, *cells], row_offset=-1)


def _statements(file: str, reading: Reading[_Record], findings: Findings) -> Iterator[_Placed]:
    has_any = False
    for index, record in enumerate(reading.rows):
        place, kind = reading.place(index), squeezed(record.SETTLEMENTTYPE)
        known = _REAL_TIME.fullmatch(kind)
        if known and record.POSTDATE:
            has_any = True
            try:
                yield _row(record, _STATEMENTS[known[1]]), place
            except CellError as error:
                fault = Fault(str(error), *place, error.column, getattr(record, error.column))
                findings.fault(fault, kind=(file, error.column, str(error)))
        elif known:
            message = "this statement has no date, so it is left out"
            findings.warn(Fault(message, *place, "POSTDATE"), kind=message)
        elif not _SETS_NO_DEADLINE.search(kind):
            message = "this kind of statement is not known, so it is left out"
            findings.warn(Fault(message, *place, "SETTLEMENTTYPE", record.SETTLEMENTTYPE[:64]), kind=message)
    if not has_any:
        findings.fault(Fault("it has no Real-Time Initial, Final or True-Up Statement with a POSTDATE", file))


def _row(record: _Record, statement: str) -> StatementRow:
    row = StatementRow(_day(record, "OPERATINGDATE"), statement, _day(record, "POSTDATE"))
    if row.posted <= row.operating_day:
        raise CellError("a day after the Operating Day is expected", "POSTDATE")
    return row


def _day(record: _Record, column: str) -> date:
    """Midnight, in any zone, is how a database writes a bare date. Any other time is put in Central time."""
    cell = getattr(record, column)
    try:
        try:
            moment = datetime.fromisoformat(cell)
        except ValueError:
            return parse_written(cell, "a date is expected, such as 02/15/2021").day
        day = parse_date(moment.date().isoformat())  # which checks the year
    except CellError as error:
        raise CellError(str(error), column) from None
    return moment.astimezone(CENTRAL).date() if moment.tzinfo and moment.time() != time() else day
