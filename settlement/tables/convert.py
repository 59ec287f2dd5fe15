"""Blocks of text to rows: a column at a time, and each distinct text once."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, Generic

from settlement.rules.faults import Fault, Findings
from settlement.rules.money import Exact
from settlement.tables import limits
from settlement.tables.cells import CellError
from settlement.tables.cells.numbers import PLAIN, parse_number
from settlement.tables.columns import Columns, distinct, filled, mapped, paired, taken
from settlement.tables.files.sheet import Block, refusal
from settlement.tables.formulas import unguarded
from settlement.tables.schema import Field, Row, Table

_SHOWN = 60
_SLASHED = re.compile(r" *([0-9]{1,2})/([0-9]{1,2})/([0-9]{2,4})")


class _Refused:
    """Stands in a column for a value that could not be read."""

    def __init__(self, errors: Sequence[CellError]) -> None:
        self.errors = [CellError(str(error), error.column) for error in errors]  # without their tracebacks


class _Values(dict[Any, Any]):
    """A field's value for each text, or each tuple of texts, met so far."""

    def __init__(self, field: Field) -> None:
        self._field = field
        self._is_any_number = field.columns[0].parse is parse_number and not field.build
        self.refused = 0

    def __missing__(self, key: Any) -> Any:
        value: Any
        if self._is_any_number and PLAIN.fullmatch(key):
            value = Exact(key)
        elif self.refused > limits.DISTINCT_BAD_VALUES:
            return None  # the file is about to be refused
        else:
            value, errors = self._field.read([*map(unguarded, key if self._field.build else (key,))])
            if errors:
                value = _Refused(errors)
                self.refused += 1
        self[key] = value
        return value

    def of(self, columns: Sequence[Sequence[str]]) -> Sequence[Any]:
        first = columns[0]
        if self._field.build:
            return mapped(paired(*columns), self.__getitem__)
        if not isinstance(first, list | tuple):  # coded, so that each text comes only once anyway
            are_plain = self._is_any_number and all(map(PLAIN.fullmatch, distinct(first)))
            return mapped(first, Exact if are_plain else self.__getitem__)
        if first and first[0] == first[-1] and first.count(first[0]) == len(first):
            return filled(first, self[first[0]])
        return mapped(first, self.__getitem__)


def shortened(cell: str) -> str | None:
    return (cell if len(cell) <= _SHOWN else f"{cell[:_SHOWN]}…") or None


class Converter(Generic[Row]):
    def __init__(self, table: Table[Row], findings: Findings) -> None:
        self._table, self._findings = table, findings
        self._values = {field.name: _Values(field) for field in table.fields}

    def rows(
        self, file: str, positions: Mapping[str, int], block: Block
    ) -> tuple[Columns[Row], Sequence[int]]:
        """The rows that are sound, and their numbers. The others are reported."""
        values = {}
        count, numbers = len(block.numbers), block.numbers

        def report(error: CellError, index: int, times: int = 1) -> None:
            cell = block.columns[positions[error.column]][index] if error.column in positions else ""
            fault = Fault(str(error), file, block.numbers[index], error.column, shortened(cell), times)
            self._findings.fault(fault, kind=(self._table.name, error.column, str(error)))

        faulty: set[int] = set()
        for field in self._table.fields:
            known = self._values[field.name]
            column = values[field.name] = self._column(field, positions, block)
            if known.refused:
                refused = {index: each for index, each in enumerate(column) if type(each) is _Refused}
                faulty.update(refused)
                first = {each: index for index, each in reversed(refused.items())}
                for each, times in Counter(refused.values()).items():
                    for error in each.errors:
                        report(error, first[each], times)
                if known.refused > limits.DISTINCT_BAD_VALUES:
                    last_told = numbers[max(first.values(), default=0)]
                    raise refusal(file, "there are too many errors to read any further", last_told)
        rows = Columns(self._table.row_type, values)
        for index, row in enumerate(rows) if self._table.checks else ():
            for error in () if index in faulty else self._table.row_errors(row):
                report(error, index)
                faulty.add(index)
        if faulty:
            sound = [index for index in range(count) if index not in faulty]
            return rows.at(sound), taken(numbers, sound)
        return rows, numbers

    def _column(self, field: Field, positions: Mapping[str, int], block: Block) -> Sequence[Any]:
        known, at = self._values[field.name], [positions.get(each.name) for each in field.columns]
        if field.columns[0].if_absent and at == [None]:
            return filled(block.columns[0], None)
        return known.of(
            [filled(block.columns[0], "") if each is None else block.columns[each] for each in at]
        )

    def warn_of_day_first(self) -> None:
        """6/11 and 7/11 are read as June and July, but are likelier to be two days of one November."""
        keys = (
            key
            for field in self._table.fields
            if not field.columns[0].numeric
            for key in self._values[field.name]
        )
        texts = {text for key in keys for text in (key if isinstance(key, tuple) else (key,))}
        slashed = {
            (int(found[1]), int(found[2]), found[3]) for text in texts if (found := _SLASHED.match(text))
        }
        if len(slashed) > 1 and len(rest := {each[1:] for each in slashed}) == 1 and 1 < rest.pop()[0] <= 12:
            message = (
                "slashed dates are read month first, which puts these in different months; "
                "if they have the day first, write them as 2021-02-13"
            )
            self._findings.warn(Fault(message, self._table.name))
