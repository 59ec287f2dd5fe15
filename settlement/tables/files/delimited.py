"""Text with commas, tabs, semicolons or bars between its cells, in any encoding that a spreadsheet saves."""

import codecs
import csv
import io
import re
import resource
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import chain, islice

from settlement.rules.bulk import distinct, mapped
from settlement.tables import limits
from settlement.tables.files.sheet import (
    Block,
    Sheet,
    Source,
    blocks_of,
    refusal,
    too_many_rows,
)

LARGE = 4 * limits.MB  # from here, splitting a file with Arrow repays loading it

_DELIMITERS = ",\t;|"
_CHUNK = 1 << 15  # small enough for its cells to stay in the processor's cache
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_UTF8_LETTER = re.compile(rb"[\xc2-\xc5][\x80-\xbf]|\xe2[\x80-\x84][\x80-\xbf]")
_DECIMAL_POINT = re.compile(r"\.(?:\d\d?|\d{4,})(?![\d.])|,\d{3}\.\d|\b0\.\d")
_WHOLE_CELL = re.compile(r' *"[^"]*"|[^"]*')
_NOT_A_TABLE = "it holds bytes that are not text; a CSV, TSV, .xlsx, JSON or zip file is wanted"


def decode(source: Source) -> str:
    """The text, with every line ending as a line feed."""
    data = source.data
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked(data[:200])
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if b"\0" in data and encoding == "utf-8":
            raise refusal(source.name, _NOT_A_TABLE) from None
        if encoding != "utf-8" or _UTF8_LETTER.search(data, 0, error.start):
            message = "its text is cut short or mixes encodings; save it again as UTF-8"
            raise refusal(source.name, message) from None
        text = data.decode("cp1252", errors="replace")
    if "\0" in text:
        raise refusal(source.name, _NOT_A_TABLE, text.count("\n", 0, text.index("\0")) + 1)
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.removesuffix("\x1a")  # the end-of-file mark of old Windows tools


def _unmarked(start: bytes) -> str:
    """In UTF-16, every other byte of plain text is zero."""
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 3 > 10 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def text_sheet(name: str, text: str, rank: Callable[[Sequence[str]], tuple[int, ...]]) -> Sheet:
    """`rank` says how much a row looks like the header. The delimiter is the one that gives the best."""
    if (height := text.count("\n")) > limits.ROWS:
        raise too_many_rows(name)
    tops = {each: _top(name, text, each) for each in _DELIMITERS if each == "," or each in text[:_CHUNK]}
    delimiter = max(tops, key=lambda each: max(map(rank, tops[each]), default=()))
    return Sheet(
        name,
        tops[delimiter],
        partial(_blocks, name, text, delimiter, height),
        height,
        ends_in_mid_line=not text.endswith("\n"),
        comma_may_be_decimal=delimiter == ";" and not _DECIMAL_POINT.search(text),
    )


def _top(name: str, text: str, delimiter: str) -> list[list[str]]:
    rows = []
    with suppress(csv.Error):  # reading the rows reports it
        for row in islice(_reader(name, text, delimiter, strict=False), limits.ROWS_ABOVE_HEADER + 1):
            rows.append(row[: limits.COLUMNS + 1])
    return rows


def _reader(name: str, text: str, delimiter: str, *, strict: bool) -> Iterator[list[str]]:
    lines = chain.from_iterable(map(io.StringIO, _chunks(name, text)))
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _chunks(name: str, text: str, start: int = 0) -> Iterator[str]:
    while start < len(text):
        end = text.find("\n", start + _CHUNK) + 1 or len(text)
        if end - start > _CHUNK + limits.LINE_CHARACTERS:
            raise refusal(
                name, f"it has a line longer than the limit of {limits.LINE_CHARACTERS:,} characters"
            )
        yield text[start:end]
        start = end


def _blocks(name: str, text: str, delimiter: str, height: int, skipped: int) -> Iterable[Block]:
    """The last of the `skipped` rows is the header."""
    rows, is_quoted = _strict_rows(name, text, delimiter), '"' in text
    above = list(islice(rows, skipped))
    width, rows_are_lines = len(above[-1]), not any("\n" in cell for cell in chain(*above))
    # Arrow would fill every blank line out to the header's width.
    if rows_are_lines and len(text) >= max(LARGE, height * width):
        columns = _coded(_lines_below(name, text, skipped), delimiter, width)
        if columns and is_quoted:
            columns = _without_quotes(columns)
        if columns:
            return [Block(range(skipped + 1, skipped + 1 + len(columns[0])), columns)]
    if is_quoted:
        return blocks_of(name, rows, skipped + 1)
    return _split(name, _lines_below(name, text, skipped), delimiter, skipped + 1)


def _coded(chunks: Iterable[str], delimiter: str, width: int) -> Sequence[Sequence[str]] | None:
    """None where Arrow cannot split the lines."""
    # It reserves far more address space than it uses, so it fails under a cap that the splitter would fit.
    if resource.getrlimit(resource.RLIMIT_AS)[0] != resource.RLIM_INFINITY:
        return None
    from settlement.tables.coded import split_lines

    lines = list(chunks)
    while lines and _is_blank(lines[-1], delimiter):  # a spreadsheet may leave a million of them
        lines.pop()
    return split_lines(lines, delimiter, width) if lines else None


def _without_quotes(columns: Sequence[Sequence[str]]) -> Sequence[Sequence[str]] | None:
    """None unless each quotation is a whole cell, so that none held a delimiter or a line break."""
    if not all(all(map(_WHOLE_CELL.fullmatch, distinct(column))) for column in columns):
        return None
    return [mapped(column, lambda cell: cell.lstrip(" ").strip('"')) for column in columns]


def _is_blank(lines: str, delimiter: str) -> bool:
    return not lines.strip(f"\n {delimiter}")


def _strict_rows(name: str, text: str, delimiter: str) -> Iterator[list[str]]:
    count = 0
    try:
        for row in _reader(name, text, delimiter, strict=True):
            count += 1
            yield row
    except csv.Error:
        message = (
            'a quotation mark is not closed where its cell ends: the file is cut short, or a " is astray'
        )
        raise refusal(name, message, count + 1) from None


def _lines_below(name: str, text: str, skipped: int) -> Iterator[str]:
    start = 0
    for _ in range(skipped):
        start = text.find("\n", start) + 1 or len(text)
    return (chunk if chunk.endswith("\n") else chunk + "\n" for chunk in _chunks(name, text, start))


def _split(name: str, chunks: Iterable[str], delimiter: str, number: int) -> Iterator[Block]:
    """Many rows in one call. A line feed is kept as a cell, to prove that they are equally wide."""
    for lines in chunks:
        marked = lines.replace("\n", f"{delimiter}\n{delimiter}")
        count, width = (len(marked) - len(lines)) // 2, lines.count(delimiter, 0, lines.index("\n")) + 1
        if _is_blank(lines, delimiter):
            number += count
            continue
        cells = marked.split(delimiter)
        even = len(cells) == count * (width + 1) + 1 and cells[width :: width + 1].count("\n") == count
        if even and width <= limits.COLUMNS:
            yield Block(range(number, number + count), [cells[at : -1 : width + 1] for at in range(width)])
        else:
            rows = (line.split(delimiter) if line else [] for line in lines[:-1].split("\n"))
            yield from blocks_of(name, rows, number)
        number += count
