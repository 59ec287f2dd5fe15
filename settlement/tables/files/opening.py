"""Tells what a file is by its content, and opens it."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import PurePosixPath

from charset_normalizer import from_bytes

from settlement.rules.faults import Fault, Findings
from settlement.tables import limits
from settlement.tables.files.archive import Archive, Budget, is_clutter, is_zip
from settlement.tables.files.delimited import text_sheet
from settlement.tables.files.json_rows import json_sheet
from settlement.tables.files.sheet import (
    Sheet,
    Source,
    Stream,
    check_size,
    past_limit,
    refusal,
    too_many_rows,
)
from settlement.tables.files.workbook import is_workbook, workbook_sheets

SUFFIXES = (".csv", ".tsv", ".xlsx", ".json", ".zip")
NOT_READ = f"it is not read: a table's file ends in {', '.join(SUFFIXES)}"

_SAVE_AGAIN = "save it as .xlsx or CSV"
_OTHER_FORMATS = (
    (b"\xd0\xcf\x11\xe0", f"this is an old .xls workbook, or one with a password; {_SAVE_AGAIN}"),
    (b"%PDF-", "this is a PDF; a CSV, TSV, .xlsx, JSON or zip file is expected"),
    (b"\x1f\x8b", "this is a gzip file; unpack it first"),
)
_GUESSED = {"cp1252": "Windows-1252", "utf_16_le": "UTF-16", "utf_16_be": "UTF-16"}
_ENCODINGS = ["utf_8", "utf_16", "utf_32", *_GUESSED]
_NOT_TEXT = (
    "it holds bytes that are not text, or is cut short; a CSV, TSV, .xlsx, JSON or zip file is expected"
)
_JSON = re.compile(r'\s*(\{\s*["}]|\[\s*[\[\]{"])')
_MARKUP = re.compile(
    r"\s*(<(\?xml|!|[a-z][\w:]*(\s[^<>]*=[^<>]*)?/?>\s*<|html|head|body|meta|style|title|table|div|h\d|p>|b>)|MIME-Version:)",
    re.IGNORECASE,
)


def has_table_suffix(path: str) -> bool:
    return PurePosixPath(path).suffix.lower() in SUFFIXES


class Opener:
    """`sift` may give a file's sheets without its being read whole."""

    def __init__(
        self,
        rank: Callable[[Sequence[str]], tuple[int, ...]],
        budget: Budget,
        findings: Findings,
        sift: Callable[[Stream], list[Sheet] | None] = lambda file: None,
    ) -> None:
        self._rank, self._budget, self._findings, self._sift = rank, budget, findings, sift

    def files(self, file: Source | Stream, depth: int = 1) -> Iterator[tuple[str, list[Sheet]]]:
        """The name and sheets of the file, or of each file in a zip. Raises `BadInput`."""
        file = Stream.of(file) if isinstance(file, Source) else file
        if (sheets := self._sift(file)) is not None:
            yield file.name, sheets
            return
        source = file.whole()
        check_size(source.name, len(source.data), limits.FILE_BYTES)
        if not is_zip(source):
            yield source.name, [self._text(source)]
            return
        archive = Archive(source, self._budget)
        if is_workbook(archive):
            yield source.name, workbook_sheets(archive)
            return
        if {"mimetype", "xl/workbook.bin"} & {*archive.paths}:
            raise refusal(source.name, f"this kind of workbook is not read; {_SAVE_AGAIN}")
        if depth > limits.ZIP_DEPTH:
            raise past_limit(source.name, f"zips are nested deeper than the limit of {limits.ZIP_DEPTH}")
        paths = [path for path in archive.paths if not is_clutter(path)]
        if depth == 1 and not any(map(has_table_suffix, paths)):
            raise refusal(source.name, f"it holds no file that ends in {', '.join(SUFFIXES)}")
        for path in paths:
            if has_table_suffix(path):
                yield from self.files(archive.stream(path), depth + 1)
            else:
                self._findings.warn(Fault(NOT_READ, f"{source.name}/{path}"), kind=NOT_READ)

    def _text(self, source: Source) -> Sheet:
        for magic, message in _OTHER_FORMATS:
            if source.data.startswith(magic):
                raise refusal(source.name, message)
        self._budget.count_text(source.name, len(source.data))
        if source.data.count(b"\n") > limits.ROWS:
            raise too_many_rows(source.name)
        text = decoded(source, self._findings)
        if _MARKUP.match(text):
            raise refusal(source.name, f"this is a web page or XML; {_SAVE_AGAIN}")
        if _JSON.match(text) or (source.name.lower().endswith(".json") and text.startswith(("/", "#"))):
            return json_sheet(source.name, text)
        return replace(text_sheet(source.name, text, self._rank), is_literal=source.is_literal)


def decoded(source: Source, findings: Findings) -> str:
    """The text, with every line ending as a line feed."""
    # With a threshold, it gives up on a table that is mostly figures and punctuation.
    matches = from_bytes(source.data, cp_isolation=_ENCODINGS, threshold=math.inf)
    # Its best can be Windows-1252 for a few lines of sound UTF-8 that hold a "€".
    sound_utf8 = (each for each in matches if each.encoding == "utf_8" and "\0" not in str(each))
    found = next(sound_utf8, matches.best())
    if found is None or "\0" in (text := str(found)):
        raise refusal(source.name, _NOT_TEXT)
    if guess := _GUESSED.get(found.encoding):
        message = f"its text is taken to be {guess}; if any of it looks wrong, save it again as UTF-8"
        findings.warn(Fault(message, source.name), kind=message)
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.removesuffix("\x1a")  # the end-of-file mark of old Windows tools
