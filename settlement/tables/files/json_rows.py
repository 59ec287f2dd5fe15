"""JSON: a list of records, or `fields` and `data` as ERCOT's Public API gives them."""

import json
from collections.abc import Sequence
from typing import Any

from settlement.rules.faults import Fault
from settlement.tables import limits
from settlement.tables.files.sheet import Sheet, check_size, check_width, refusal, sheet_of, too_many_rows

_SHAPES = 'a list of objects is wanted, or an object with "fields" and "data"'
_TOO_DEEP = f"its JSON is nested deeper than the limit of {limits.JSON_DEPTH} levels"
_WORDS = {None: "", True: "true", False: "false"}


def json_sheet(name: str, text: str) -> Sheet:
    document = _parse(name, text)
    header, records = _header_and_records(name, document)
    if len(records) * len(header) > limits.JSON_CELLS:
        raise refusal(name, f"it has more than the limit of {limits.JSON_CELLS:,} cells")
    rows = [_cells(name, header, None)]
    for number, record in enumerate(records, start=1):
        values = [record.get(key) for key in header] if isinstance(record, dict) else record
        if not isinstance(values, list) or len(values) != len(header):
            raise refusal(name, f"a record with {len(header)} values is wanted", number)
        rows.append(_cells(name, values, number))
    sheet = sheet_of(name, rows, row_offset=-1)
    sheet.top = rows[:1]
    meta = document.get("_meta") if isinstance(document, dict) else None
    if isinstance(meta, dict) and meta.get("totalPages") not in (None, "0", "1"):
        sheet.warnings = [Fault("this is one page of a longer answer; the other pages are needed too", name)]
    return sheet


def _parse(name: str, text: str) -> Any:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(found := dict(pairs)) < len(pairs):
            raise refusal(name, "an object has the same key twice; keep one")
        return found

    check_size(name, len(text), limits.JSON_BYTES)
    if text.count("[") + text.count("{") > limits.ROWS:
        raise too_many_rows(name)
    try:
        # Numbers stay as they were written, and never become floats.
        document = json.loads(
            text, parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=without_repeats
        )
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, character {error.colno}"
        raise refusal(name, f"its JSON is broken or cut short at {where}: {error.msg}") from None
    except RecursionError:
        raise refusal(name, _TOO_DEEP) from None
    level = [document]
    for _ in range(limits.JSON_DEPTH):
        inside = (each.values() if isinstance(each, dict) else each for each in level)
        level = [value for values in inside for value in values if isinstance(value, dict | list)]
    if level:
        raise refusal(name, _TOO_DEEP)
    return document


def _header_and_records(name: str, document: Any) -> tuple[list[Any], list[Any]]:
    records, header = document, None
    if isinstance(document, dict):
        lists = {key: value for key, value in document.items() if isinstance(value, list)}
        header = lists.pop("fields", None) or lists.pop("columns", None)
        records = next(iter(lists.values())) if len(lists) == 1 else lists.get("data")
    if not isinstance(records, list):
        raise refusal(name, _SHAPES)
    if header:
        header = [each.get("name") if isinstance(each, dict) else each for each in header]
    elif all(isinstance(record, dict) for record in records):
        header = list({key: None for record in records for key in record})
    elif isinstance(records[0], list):
        header, *records = records
    else:
        raise refusal(name, _SHAPES)
    check_width(name, len(header))
    return header, records


def _cells(name: str, values: Sequence[Any], number: int | None) -> list[str]:
    try:
        return [value if isinstance(value, str) else _WORDS[value] for value in values]
    except TypeError:
        raise refusal(name, "a value is a list or an object; text or a number is wanted", number) from None
