"""Text with commas, tabs, semicolons or bars between its cells."""

import csv
import io
import re
import resource
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import chain, islice

from settlement.tables import limits
from settlement.tables.columns import distinct, mapped
from settlement.tables.files.sheet import Block, Sheet, blocks_of, past_limit, refusal, too_many_rows

LARGE = 4 * limits.MB  # from here, splitting a file with Arrow repays loading it

_DELIMITERS = ",\t;|"
_CHUNK = 1 << 15
_DECIMAL_POINT = re.compile(r"\.(?:\d\d?|\d{4,})(?![\d.])|,\d{3}\.\d|\b0\.\d")
_WHOLE_CELL = re.compile(r' *"[^"]*"|[^"]*')

csv.field_size_limit(limits.LINE_CHARACTERS)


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
            raise past_limit(
                name, f"it has a line longer than the limit of {limits.LINE_CHARACTERS:,} characters"
            )
        yield text[start:end]
        start = end


def _blocks(name: str, text: str, delimiter: str, height: int, skipped: int) -> Iterable[Block]:
    """The last of the `skipped` rows is the header."""
    rows = _strict_rows(name, text, delimiter)
    above = list(islice(rows, skipped))
    width = len(above[-1]) if above else 0
    rows_are_lines = not any("\n" in cell for cell in chain(*above))
    # Arrow would fill every blank line out to the header's width.
    if width and rows_are_lines and len(text) >= max(LARGE, height * width):
        columns = _coded(_lines_below(name, text, skipped), delimiter, width)
        if columns and (columns := _without_quotes(columns)):
            return [Block(range(skipped + 1, skipped + 1 + len(columns[0])), columns)]
    return blocks_of(name, rows, skipped + 1)


def _coded(chunks: Iterable[str], delimiter: str, width: int) -> Sequence[Sequence[str]] | None:
    """None where Arrow cannot split the lines."""
    # It reserves far more address space than it uses, so it fails under a cap that `csv` would fit.
    if resource.getrlimit(resource.RLIMIT_AS)[0] != resource.RLIM_INFINITY:
        return None
    from settlement.tables.coded import split_lines

    lines = list(chunks)
    while lines and not lines[-1].strip(f"\n {delimiter}"):  # a spreadsheet may leave a million blank rows
        lines.pop()
    return split_lines(lines, delimiter, width) if lines else None


def _without_quotes(columns: Sequence[Sequence[str]]) -> Sequence[Sequence[str]] | None:
    """None unless each quotation is a whole cell, so that none held a delimiter or a line break."""
    if not all(all(map(_WHOLE_CELL.fullmatch, distinct(column))) for column in columns):
        return None
    return [mapped(column, lambda cell: cell.lstrip(" ").strip('"')) for column in columns]


def _strict_rows(name: str, text: str, delimiter: str) -> Iterator[list[str]]:
    count = 0
    try:
        for row in _reader(name, text, delimiter, strict=True):
            count += 1
            yield row
    except csv.Error:
        message = (
            'a quotation mark is not closed where its cell ends: the file is cut short, or has a stray "'
        )
        raise refusal(name, message, count + 1) from None


def _lines_below(name: str, text: str, skipped: int) -> Iterator[str]:
    start = 0
    for _ in range(skipped):
        start = text.find("\n", start) + 1 or len(text)
    return (chunk if chunk.endswith("\n") else chunk + "\n" for chunk in _chunks(name, text, start))
