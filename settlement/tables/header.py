"""Finds a table's header in a sheet, and which of its cells is which column."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import Any

from settlement.rules.faults import BadInput, Fault, Findings
from settlement.tables.cells import CellError
from settlement.tables.cells.words import squeezed, tidied
from settlement.tables.derived import Derivation, as_report
from settlement.tables.files.sheet import Sheet, check_width, refusal
from settlement.tables.records import from_cells
from settlement.tables.schema import Row, Table
from settlement.tables.stacked import stacked, units_in, without_unit

_TALLEST = 3  # rows of a header, without its units


@dataclass(frozen=True)
class Header:
    sheet: Sheet
    depth: int  # the count of rows down to and including it
    cells: Sequence[str]
    names: Sequence[str | None]  # our column for each cell: None if unknown, "" if not to be read
    missing: Sequence[str]
    height: int = 1  # it may take several rows
    units: Mapping[int, str] = field(default_factory=dict)  # as written under its cells
    derived: Sequence[Derivation] = ()
    warnings: Sequence[str] = ()
    reports_own: Collection[int] = ()  # cells that a known report accounts for, with no column of ours
    other_report: str | None = None  # what the file is, where no meaning of its cells could make it the table

    @property
    def row(self) -> int | None:
        return self.depth + self.sheet.row_offset or None

    @property
    def lines(self) -> Sequence[Sequence[str]]:
        return self.sheet.top[self.depth - self.height : self.depth]

    @cached_property
    def own_positions(self) -> dict[str, int]:
        return {name: at for at, name in enumerate(self.names) if name}

    @property
    def positions(self) -> dict[str, int]:
        """Derived columns come after the file's own."""
        return self.own_positions | {each.name: at for at, each in enumerate(self.derived, len(self.cells))}

    def read(self, table: Table[Row], cells: Sequence[str]) -> Row | None:
        """None if the cells are no row of the table."""
        cells = [*cells, *[""] * (len(self.cells) - len(cells))]
        try:
            made = {name: make(*(cells[at] for at in places)) for name, places, make in self.derived}
            return from_cells(table, {name: cells[at] for name, at in self.own_positions.items()} | made)
        except (BadInput, CellError):
            return None


class HeaderFinder:
    """`mapping` takes a user's own header to our column, or to "" to leave it unread."""

    def __init__(self, table: Table[Any], mapping: Mapping[str, str] | None = None) -> None:
        self._table = table
        ours = [column.name for column in table.columns]
        known = {squeezed(name): each.name for each in table.columns for name in (each.name, *each.aliases)}
        if table.skip:
            known[squeezed(table.skip.column)] = table.skip.column
        mapping = mapping or {}
        if unknown := sorted({*mapping.values()} - {*ours, ""}):
            raise BadInput(
                Fault(f"{table.name} has no such column to map to", column=name) for name in unknown
            )
        # "Deal #" and "Deal" squeeze alike, so the header as it was written is tried first.
        exact = {tidied(theirs): name for theirs, name in mapping.items()}
        loose = {squeezed(theirs): name for theirs, name in mapping.items() if name and squeezed(theirs)}
        self._mapped = cache(lambda cell: exact.get(tidied(cell), loose.get(squeezed(cell))))
        self._known = cache(lambda cell: known.get(squeezed(cell)))

    def _names(self, row: Sequence[str]) -> list[str | None]:
        """A mapped header wins over one that happens to have our name for that column."""
        mapped = list(map(self._mapped, row))
        ours = [name if name is None or name not in mapped else "" for name in map(self._known, row)]
        return [own if theirs is None else theirs for theirs, own in zip(mapped, ours, strict=True)]

    def rank(self, row: Sequence[str]) -> tuple[int, ...]:
        """A row with every needed column is best. Failing that, a header has more words than other rows."""
        found = {name for name in self._names(row) if name}
        if found and not self._missing(found):
            return 1, len(found)
        return 0, len(found) + sum(cell.lstrip()[:1].isalpha() for cell in row)

    def find(self, sheet: Sheet) -> Header | None:
        """None if the sheet is blank."""
        filled = [at for at, row in enumerate(sheet.top) if any(map(tidied, row))]
        if not filled:
            return None
        at = max(filled, key=lambda at: self.rank(sheet.top[at]))
        check_width(sheet.name, len(sheet.top[at]), at + 1)
        header = self._header(sheet, at + 1, sheet.top[at])
        while header.height < _TALLEST and (taller := self._taller(header)):
            header = taller
        return self._with_units(self._as_report(header) if header.missing else header)

    def _header(self, sheet: Sheet, depth: int, cells: Sequence[str]) -> Header:
        names, units = self._names(cells), {}
        for at, (heading, unit) in enumerate(map(without_unit, cells)):
            if unit and names[at] is None and (name := self._known(heading)) not in names:
                names[at], units[at] = name, unit
        return Header(
            sheet, depth, cells, names, self._missing({name for name in names if name}), units=units
        )

    def _taller(self, header: Header) -> Header | None:
        """With the row above or below, if cells are merged across the two or that names more columns."""
        sheet, first, last = header.sheet, header.depth - header.height + 1, header.depth
        for added, neighbor in ((first - 1, first), (last + 1, last)):
            row = sheet.top[added - 1] if 0 < added <= len(sheet.top) else ()
            filled = list(filter(None, map(tidied, row)))
            is_title = added < first and len(filled) < 2 and not header.missing
            if (
                not row
                or is_title
                or any(each[0].isdigit() for each in filled)
                or header.read(self._table, row)
            ):
                continue
            rows = range(min(first, added), max(last, added) + 1)
            cells, units = stacked(sheet, rows, lambda text: bool(self._known(text) or self._mapped(text)))
            taller = self._header(sheet, rows[-1], cells)
            taller = replace(taller, height=len(rows), units={**taller.units, **units})
            is_merged = any(added in each.rows and neighbor in each.rows for each in sheet.marks.merged)
            if len(taller.positions) + is_merged > len(header.positions):
                return taller
        return None

    def _as_report(self, header: Header) -> Header:
        names, derived, warnings = as_report(self._table.reports, header.cells, header.names)
        missing = self._missing({*filter(None, names), *(each.name for each in derived)})
        theirs = {at for at, name in enumerate(names) if name == "" != header.names[at]}
        tell = self._table.other_report
        other = tell(set(map(squeezed, header.cells))) if missing and tell else None
        return replace(
            header,
            names=names,
            missing=missing,
            derived=derived,
            warnings=warnings,
            reports_own=theirs,
            other_report=other,
        )

    def _with_units(self, header: Header) -> Header:
        below = header.sheet.top[header.depth] if header.depth < len(header.sheet.top) else ()
        numeric = {header.positions.get(each.name) for each in self._table.columns if each.numeric}
        if not (units := units_in(below, numeric)) or header.read(self._table, below):
            return header
        return replace(
            header, depth=header.depth + 1, height=header.height + 1, units={**header.units, **units}
        )

    def choose(self, file: str, sheets: Sequence[Sheet], findings: Findings) -> list[Header]:
        """The sheets of one file that hold the table or, if none does, the one that comes closest."""
        headers = [header for header in map(self.find, sheets) if header]
        if not headers:
            raise refusal(file, "it is empty; a header row is expected, then the rows")
        shown = [header for header in headers if not header.sheet.hidden] or headers
        complete = [header for header in shown if not header.missing]
        if not complete:
            return [max(shown, key=lambda header: self.rank(header.cells))]
        chosen = complete
        if len(complete) > 1 and not self._table.many_sheets:
            chosen = [each for each in complete if squeezed(each.sheet.title) == squeezed(self._table.name)]
            if len(chosen) != 1:
                titles = ", ".join(repr(header.sheet.title) for header in complete)
                advice = f"name the right one {self._table.name!r}, or remove the others"
                raise refusal(file, f"the sheets {titles} could each be the table; {advice}")
        for header in headers:
            if not any(header is each for each in chosen) and len(header.positions) > len(header.missing):
                findings.warn(
                    Fault("this sheet looks like the table too, but is not read", header.sheet.name)
                )
        return chosen

    def _missing(self, found: set[str]) -> list[str]:
        missing = [each.name for each in self._table.columns if not each.optional and each.name not in found]
        for either in (each.either for each in self._table.fields):
            if either and not any(found.issuperset(names) for names in either):
                missing.append(" or ".join(" and ".join(names) for names in either))
        return missing
