"""What a page holds, before any meaning is given to it."""

from dataclasses import dataclass, field
from typing import NamedTuple

from disputes.evidence.reading.model import Box, Page, State, Word

PICTURE_SIDE = 1700  # pixels, on the longer side
UNCALCULATED = "=?"  # stands for a formula that has no result


class Unreadable(Exception):
    def __init__(self, state: State, problem: str) -> None:
        super().__init__(problem)
        self.state = state


class Placed(NamedTuple):
    """A word on the page once that is upright and straight. In a sheet, it is placed by column and row."""

    text: str
    left: float
    top: float
    right: float
    bottom: float
    box: Box | None = None  # on the page's picture


@dataclass
class Content:
    page: Page
    words: list[Placed] = field(default_factory=list)
    stamps: str = ""  # text that runs across the page at an angle, such as VOID


def page_words(words: list[Placed]) -> tuple[Word, ...]:
    """As a `Page` keeps them."""
    return tuple(Word(word.text, word.box) for word in words if word.box)


def damaged(what: str) -> Unreadable:
    return Unreadable(State.DAMAGED, f"This {what} is damaged or cut short. Ask the supplier for it again.")


def check_limit(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise Unreadable(State.TOO_LARGE, f"This file has more than the limit of {limit:,} {what}.")
