"""Why a figure or a text of a deal could not be written to a table and read back."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from settlement.rules.money import Exact, decimal_text
from settlement.tables.cells import CellError, parse_number, parse_text

LONGEST_NAME = 200


@lru_cache(maxsize=4096)
def number_problem(number: Exact | None) -> str:
    return cell_problem(parse_number, number, decimal_text)


def text_problem(text: str, longest: int) -> str:
    return cell_problem(parse_text, text) or (
        f"the limit is {longest:,} characters" if len(text) > longest else ""
    )


def cell_problem(parse: Callable[[str], object], value: Any, written: Callable[[Any], str] = str) -> str:
    """Why a table could not hold it. Blank if one can."""
    try:
        if value is not None:
            parse(written(value))
    except (CellError, ValueError) as error:
        return str(error)
    return ""
