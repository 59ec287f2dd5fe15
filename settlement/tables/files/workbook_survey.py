"""A pass over a workbook's XML, before calamine reads its values.

It finds what calamine would hide (errors and uncalculated formulas read as blank, 1.5% as 0.015, midnight
as a bare date), and what would make it fill the memory, since it builds each sheet as a full rectangle.
openpyxl shows merged and hidden cells only once it has loaded all, which one merged range can make endless.
On one trial workbook it also took five times as long as this pass and calamine, and four times the memory.
"""

import io
import re
import zipfile
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import PurePosixPath
from typing import NamedTuple
from xml.parsers import expat

from settlement.rules.faults import BadInput
from settlement.tables import limits
from settlement.tables.files.archive import Archive
from settlement.tables.files.sheet import (
    Flaw,
    Marks,
    Merge,
    check_size,
    check_width,
    past_limit,
)
from settlement.tables.files.workbook_styles import Look, Style, is_strike, telling_styles

Attributes = dict[str, str]

_DIGITS = "0123456789"
_SUM = re.compile(r"[+ ]*(?:SUM|SUBTOTAL|(?:_xlfn\.)?AGGREGATE)\((?:\d+, ?)*\$?([A-Z]+)\$?\d+[:,]\$?\1\$?\d")
_VALUE_ENDS = re.compile(rb"</(?<!></)(?:\w+:)?[vt]>")  # of one that is not empty
_DEEPEST = 50
_LAST_ROW = 1 << 20
_SMALL, _SPARSEST = 1_000_000, 10  # cells that any workbook may span, and how many more for each value
_STRAY = "a value this far from the table makes its sheet too large; clear it"
_UNCALCULATED = "this formula has no saved result; open the workbook in a spreadsheet and save it again"


@dataclass
class SheetSurvey:
    looks: dict[tuple[int, int], Look | int] = field(default_factory=dict)  # by row from 1, column from 0
    marks: Marks = field(default_factory=Marks)


class _Strings(NamedTuple):
    """A workbook's shared strings, by their index."""

    lengths: list[int]
    struck: set[int]


def survey(archive: Archive) -> tuple[dict[str, SheetSurvey], io.BytesIO]:
    """Each sheet's survey by name, and a workbook of only the parts surveyed, so that no other can be read.

    Raises `BadInput` past a limit, and `ValueError` or the like on damage.
    """
    parts, paths = dict[str, bytes](), {path.lower(): path for path in archive.paths}

    def part(path: str, limit: int = limits.WORKBOOK_INDEX_BYTES) -> bytes:
        if path.lower() not in paths:
            return b"<absent/>"
        parts[path] = archive.source(paths.pop(path.lower()), limit).data
        return parts[path]

    part("_rels/.rels")
    book, relations = _elements(part("xl/workbook.xml")), _elements(part("xl/_rels/workbook.xml.rels"))
    targets = {each["Id"]: each["Target"] for tag, each in relations if tag == "Relationship"}
    stale = any(each.get("fullCalcOnLoad") in ("1", "true") for _, each in book)
    sheets, cells, most = dict[str, bytes](), 0, archive.budget.most_cells
    # Sizes are counted first in the raw bytes, which is a hundred times as quick as parsing them.
    for sheet in (each for tag, each in book if tag == "sheet"):
        target = targets[next(value for key, value in sheet.items() if key.endswith(":id"))]
        path = str(PurePosixPath("/xl", target))[1:]
        if sheet["name"] in sheets or path.lower() not in paths:
            raise ValueError("each sheet needs a name and a part of its own")
        sheets[sheet["name"]] = data = part(path, limits.FILE_BYTES)
        if sheet.get("state", "visible") == "visible":
            _check_rows(archive.name, data, archive.budget.most_rows)
        cells += data.count(b"</c>") + data.count(b":c>")
        if cells > most:
            raise _too_many_cells(archive.name, most)
    strings = _strings(archive.name, part("xl/sharedStrings.xml", limits.FILE_BYTES), most)
    walk = _Walk(archive.name, telling_styles(_elements(part("xl/styles.xml"))), strings, stale, most)
    surveys, buffer = {name: walk.over(data) for name, data in sheets.items()}, io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy:
        for path, data in parts.items():
            copy.writestr(path, data)
    return surveys, buffer


def _check_rows(name: str, sheet: bytes, most: int) -> None:
    """Those that hold a value, apart from the header."""
    filled = at = 0
    while (value := _VALUE_ENDS.search(sheet, at)) and (at := sheet.find(b"row>", value.end())) > 0:
        filled += 1
        if filled > most + 1:
            raise past_limit(name, f"one upload takes at most {most:,} rows; split it")


def _too_many_cells(name: str, most: int) -> BadInput:
    return past_limit(name, f"it has more than the limit of {most:,} cells")


def _parse(
    data: bytes,
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> None:
    def no_doctype(*_: object) -> None:
        raise ValueError("a workbook declares no entities")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = no_doctype
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
    parser.Parse(data, True)


@lru_cache(maxsize=256)
def _local(tag: str) -> str:
    return tag.rpartition(":")[2]


def _elements(data: bytes) -> list[tuple[str, Attributes]]:
    found: list[tuple[str, Attributes]] = []
    _parse(data, lambda tag, attributes: found.append((_local(tag), attributes)))
    return found


def _strings(name: str, strings: bytes, most: int) -> _Strings:
    lengths, struck = [0], set()

    def start(tag: str, attributes: Attributes) -> None:
        if _local(tag) == "si":
            lengths.append(0)
        elif is_strike(_local(tag), attributes):
            struck.add(len(lengths) - 2)
        if max(len(lengths), int(attributes.get("uniqueCount", 0))) > most:
            raise _too_many_cells(name, most)

    def text(characters: str) -> None:
        lengths[-1] += len(characters)

    _parse(strings, start, text=text)
    return _Strings(lengths[1:], struck)


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError("not a column")
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(letters.upper()[::-1])) - 1


def _cell(reference: str) -> tuple[int, int]:
    letters = reference.rstrip(_DIGITS)
    return int(reference[len(letters) :]), _column(letters)


class _Walk:
    """Goes through the cells of one sheet after another, keeping count for the whole workbook."""

    def __init__(
        self, name: str, styles: dict[str, Style], strings: _Strings, stale: bool, most: int
    ) -> None:
        self._most_cells = most
        self._name, self._styles, self._strings, self._stale = name, styles, strings, stale
        self._cells = self._characters = self._values = self._flaws = 0

    def over(self, data: bytes) -> SheetSurvey:
        self._survey = SheetSurvey()
        self._marks = self._survey.marks
        self._row, self._column, self._height, self._width, self._depth = 0, -1, 0, 0, 0
        self._attributes: Attributes = {}
        self._value, self._formula, self._inside, self._is_saved = "", False, "", False
        _parse(data, self._start, self._end, self._text)
        self._cells += self._height * self._width
        if self._cells > _SMALL + _SPARSEST * self._values:
            raise past_limit(self._name, _STRAY, self._height)
        return self._survey

    def _start(self, tag: str, attributes: Attributes) -> None:
        self._inside = tag = _local(tag)
        self._depth += 1
        if self._depth > _DEEPEST:
            raise ValueError("nested too deep")
        if tag == "c":
            place = attributes.get("r")
            self._row, self._column = _cell(place) if place else (self._row, self._column + 1)
            self._attributes, self._value, self._formula = attributes, "", False
            self._is_saved = False
        elif tag in ("v", "is"):
            self._values += 1
            self._is_saved = True
            if self._row > self._height or self._column >= self._width or self._values > self._most_cells:
                self._grow()
        elif tag == "f":
            self._formula = True
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), -1
            if attributes.get("hidden") in ("1", "true") and self._row <= _LAST_ROW:
                self._marks.hidden_rows.add(self._row)
        elif tag == "col" and attributes.get("hidden") in ("1", "true"):
            self._hide_columns(int(attributes["min"]), int(attributes["max"]))
        elif tag == "mergeCell":
            first, _, last = attributes["ref"].partition(":")
            (top, left), (bottom, right) = _cell(first), _cell(last or first)
            self._count_flaw()
            self._marks.merged.append(Merge(range(top, bottom + 1), range(left, right + 1)))
        elif is_strike(tag, attributes):
            self._marks.struck.add((self._row, self._column))

    def _hide_columns(self, first: int, last: int) -> None:
        self._count_flaw()
        self._marks.hidden_columns.append(range(first - 1, last))

    def _text(self, characters: str) -> None:
        if self._inside == "v":
            self._value += characters[:100]
        elif self._inside == "f" and (found := _SUM.match(characters)) and _column(found[1]) == self._column:
            self._marks.sums.add((self._row, self._column))

    def _end(self, tag: str) -> None:
        self._inside = ""
        self._depth -= 1
        if _local(tag) != "c":
            return
        kind = self._attributes.get("t")
        if kind == "s" and self._value:
            self._characters += self._strings.lengths[int(self._value)]
            if int(self._value) in self._strings.struck:
                self._marks.struck.add((self._row, self._column))
            if self._characters > limits.FILE_BYTES:
                check_size(self._name, self._characters, limits.FILE_BYTES)
        elif kind == "e":
            self._flaw(f"this cell holds the error {self._value}; fix the formula, or type the value")
        elif self._formula and self._lacks_result(kind):
            self._flaw(_UNCALCULATED)
        if self._is_saved and (style := self._styles.get(self._attributes.get("s", "0"))):
            self._note(style, is_number=kind in (None, "n", "d") and bool(self._value))

    def _lacks_result(self, kind: str | None) -> bool:
        """Programs that write workbooks leave a formula's result out, or put in 0 and ask for a recount."""
        if kind in ("str", "inlineStr"):  # whose result may well be an empty text
            return not self._is_saved
        return self._value in ("", "0" if self._stale else "")

    def _note(self, style: Style, *, is_number: bool) -> None:
        cell = self._row, self._column
        if style.is_struck:
            self._marks.struck.add(cell)
        if style.is_unseen:
            self._marks.unseen.add(cell)
        if is_number and style.look:
            self._survey.looks[cell] = style.look
        if is_number and style.unit:
            self._marks.units[cell] = style.unit

    def _flaw(self, message: str) -> None:
        self._grow()
        self._count_flaw()
        rows, columns = range(self._row, self._row + 1), range(self._column, self._column + 1)
        self._marks.flaws.append(Flaw(rows, columns, message))

    def _count_flaw(self) -> None:
        self._flaws += 1
        if self._flaws > limits.WORKBOOK_FLAWS:
            raise past_limit(
                self._name, f"it has more than {limits.WORKBOOK_FLAWS:,} errors and merged cells"
            )

    def _grow(self) -> None:
        self._height, self._width = max(self._height, self._row), max(self._width, self._column + 1)
        check_width(self._name, self._width, self._row)
        if max(self._values, self._cells + self._height * self._width) > self._most_cells:
            raise _too_many_cells(self._name, self._most_cells)
