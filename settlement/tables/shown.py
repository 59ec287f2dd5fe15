"""The values of the workings as cells. An event has millions, so few are formatted twice."""

from collections.abc import Iterator, Sequence
from itertools import repeat
from operator import is_
from typing import Any

from settlement.rules.money import Exact, decimal_text
from settlement.tables.fields import flag_text
from settlement.tables.writing import Cells, csv_cell

PLACES = 6

_TWO_MILLION = Exact(2 * 10**PLACES).numerator
_THREE_PLACES = [f".{digits:03}" for digits in range(1000)]
_UP_TO_THREE_PLACES = [text.rstrip(".0") for text in _THREE_PLACES]
_LAST_PLACES = [_UP_TO_THREE_PLACES[halves // 2][1:] for halves in range(2000)]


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
            if identity in known:
                text = known[identity]
            elif type(value) is not Exact:
                text = known[identity] = csv_cell(str(value))
            # The rest is `decimal_text(value, PLACES)`, by a short way.
            elif (halves := int(value.numerator * _TWO_MILLION // value.denominator) + 1) <= 0:
                text = known[identity] = decimal_text(value, PLACES)
            else:
                thousandths, rest = halves // 2000, _LAST_PLACES[halves % 2000]
                first = _THREE_PLACES if rest else _UP_TO_THREE_PLACES
                text = known[identity] = f"{thousandths // 1000}{first[thousandths % 1000]}{rest}"
        texts.append(text)
    return texts
