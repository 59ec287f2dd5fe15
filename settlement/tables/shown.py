"""The values of the calculations as cells. An event has millions, so few are formatted twice."""

from collections.abc import Iterator, Sequence
from itertools import repeat
from operator import is_
from typing import Any

from settlement.rules.money import Exact, decimal_text
from settlement.tables.fields import flag_text
from settlement.tables.writing import Cells, csv_cell

PLACES = 6


def shown(columns: Sequence[Sequence[Any]]) -> Iterator[Cells]:
    """Most steps repeat the value of the row above, or of another step, and are not formatted again."""
    known = {id(None): "", id(True): flag_text(True), id(False): flag_text(False)}
    for values in columns:
        is_alike = values[0] is values[-1] and all(map(is_, values, repeat(values[0])))
        yield _texts(values[:1], known)[0] if is_alike else _texts(values, known)


def _texts(values: Sequence[Any], known: dict[int, str]) -> list[str]:
    last, text, texts = None, "", []
    for value in values:
        if value is not last:
            last, identity = value, id(value)
            if identity not in known:
                is_number = isinstance(value, Exact)
                known[identity] = decimal_text(value, PLACES) if is_number else csv_cell(str(value))
            text = known[identity]
        texts.append(text)
    return texts
