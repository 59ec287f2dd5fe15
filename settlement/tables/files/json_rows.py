"""JSON: a list of records, or `fields` and `data` as ERCOT's Public API gives them."""

from collections.abc import Sequence
from typing import Any

from settlement.rules.faults import Fault
from settlement.tables import limits
from settlement.tables.files.sheet import (
    Sheet,
    check_size,
    check_width,
    past_limit,
    refusal,
    sheet_of,
    too_many_rows,
)
from settlement.tables.files.strict_json import BadJson, parse_json

_SHAPES = 'a list of objects is expected, or an object with "fields" and "data"'
_WORDS = {None: "", True: "true", False: "false"}


def json_sheet(name: str, text: str) -> Sheet:
    document = _parse(name, text)
    meta = document.get("_meta") if isinstance(document, dict) else None
    is_page = isinstance(document, dict) and (meta is not None or {"fields", "data"} <= document.keys())
    if is_page and not any(
        value for key, value in document.items() if isinstance(value, list) and key != "fields"
    ):
        raise refusal(name, "this page of ERCOT's API has no rows; check the request's dates and filters")
    header, records = _header_and_records(name, document)
    if len(records) * len(header) > limits.JSON_CELLS:
        raise past_limit(name, f"it has more than the limit of {limits.JSON_CELLS:,} cells")
    rows = [_cells(name, header, None)]
    for number, record in enumerate(records, start=1):
        values = [record.get(key) for key in header] if isinstance(record, dict) else record
        if not isinstance(values, list) or len(values) != len(header):
            raise refusal(name, f"a record with {len(header)} values is expected", number)
        rows.append(_cells(name, values, number))
    sheet = sheet_of(name, rows, row_offset=-1)
    sheet.top = rows[:1]
    if isinstance(meta, dict) and meta.get("totalPages") not in (None, "0", "1"):
        sheet.warnings = [Fault("this is one page of a longer answer; the other pages are needed too", name)]
    return sheet


def _parse(name: str, text: str) -> Any:
    check_size(name, len(text), limits.JSON_BYTES)
    if text.count("[") + text.count("{") > limits.ROWS:
        raise too_many_rows(name)
    try:
        return parse_json(text, deepest=limits.JSON_DEPTH, constant=str)
    except BadJson as bad:
        raise refusal(name, f"its JSON {bad}") from None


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
        return [str(value) if isinstance(value, str) else _WORDS[value] for value in values]
    except TypeError:
        raise refusal(name, "a value is a list or an object; text or a number is expected", number) from None
