"""A PDF page's characters, the words that they make, and which of those can be seen."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

import pypdfium2 as pdfium
from PIL import Image
from pypdfium2 import raw

from disputes.evidence.reading import limits
from disputes.evidence.reading.model import Box
from disputes.evidence.reading.pages.content import PICTURE_SIDE, Placed, check_limit

_SMALLEST = 6  # pixels in height, which is under 3 points on a letter page

Rectangle = tuple[float, float, float, float]


class Character(NamedTuple):
    text: str
    cell: Rectangle  # as high as its font, so that the characters of a row agree
    ink: Rectangle
    angle: int  # degrees clockwise


def characters_on(page: pdfium.PdfPage) -> list[Character]:
    """Placed in the pixels of the page's picture."""
    text, rotation = page.get_textpage(), page.get_rotation()
    check_limit(text.count_chars(), limits.CHARACTERS_ON_A_PAGE, "characters on a page")
    west, south, east, north = page.get_bbox()
    scale = PICTURE_SIDE / max(page.get_size())

    def placed(left: float, bottom: float, right: float, top: float) -> Rectangle:
        sides = {
            0: (left - west, north - top, right - west, north - bottom),
            90: (bottom - south, left - west, top - south, right - west),
            180: (east - right, bottom - south, east - left, top - south),
            270: (north - top, east - right, north - bottom, east - left),
        }[rotation]
        return sides[0] * scale, sides[1] * scale, sides[2] * scale, sides[3] * scale

    characters = []
    for at in range(text.count_chars()):
        if raw.FPDFText_IsGenerated(text, at):
            continue
        letter = "-" if raw.FPDFText_IsHyphen(text, at) else chr(raw.FPDFText_GetUnicode(text, at))
        angle = round(math.degrees(raw.FPDFText_GetCharAngle(text, at)) + rotation) % 360
        cell, ink = placed(*text.get_charbox(at, loose=True)), placed(*text.get_charbox(at))
        characters.append(Character(_printable(letter), cell, ink, _nearest_right_angle(angle)))
    return characters


def _printable(letter: str) -> str:
    return letter if letter.isprintable() else {"\xad": "-"}.get(letter, " ")


def _nearest_right_angle(angle: int) -> int:
    """A slanted font leans by up to 20 degrees; a stamp runs at more."""
    nearest = round(angle / 90) * 90
    return nearest % 360 if abs(angle - nearest) <= 20 else angle


def can_be_seen(character: Character, ink: bytes, size: tuple[int, int]) -> bool:
    """`ink` has a 1 for each pixel that the page's text changes."""
    (left, top, right, bottom), (width, height) = character.ink, size
    first, last = max(0, int(left)), min(width, math.ceil(right))
    if character.cell[3] - character.cell[1] < _SMALLEST or first >= last:
        return False
    rows = range(max(0, int(top)), min(height, math.ceil(bottom)))
    return any(1 in ink[row * width + first : row * width + last] for row in rows)


def words_of(characters: list[Character], size: tuple[int, int]) -> list[Placed]:
    words = []
    for run in _runs(characters):
        lefts, tops, rights, bottoms = zip(*(each.cell for each in run), strict=True)
        sides = max(0, min(lefts)), max(0, min(tops)), min(size[0], max(rights)), min(size[1], max(bottoms))
        box = Box(*(side / whole for side, whole in zip(sides, size * 2, strict=True)))
        words.append(Placed("".join(each.text for each in run), *sides, box))
    return words


def _runs(characters: list[Character]) -> Iterator[list[Character]]:
    run: list[Character] = []
    for character in characters:
        if run and (character.text.isspace() or not _follows(run[-1].cell, character.cell)):
            yield run
            run = []
        if not character.text.isspace():
            run.append(character)
    if run:
        yield run


def _follows(last: Rectangle, this: Rectangle) -> bool:
    height = last[3] - last[1]
    return abs(this[3] - last[3]) < 0.4 * height and last[0] - 1 <= this[0] < last[2] + 0.16 * height


def not_overprinted(words: list[Placed]) -> list[Placed]:
    """Of two figures in one place, one is covered. The ink does not tell which, so neither is read."""
    by_top, dropped = sorted(words, key=lambda word: word.top), set()
    for at, one in enumerate(by_top):
        height = one.bottom - one.top
        for later in range(at + 1, len(by_top)):
            other = by_top[later]
            if other.top > one.top + height / 2:
                break
            shared = min(one.right, other.right) - max(one.left, other.left)
            is_same_size = 0.5 < (other.bottom - other.top) / (height or 1) < 2
            if is_same_size and shared > 0.6 * min(one.right - one.left, other.right - other.left):
                if one.text == other.text:  # printed twice, to look bold
                    dropped.add(later)
                elif re.search(r"\d", one.text + other.text):
                    dropped |= {at, later}
    return [word for at, word in enumerate(by_top) if at not in dropped]


def is_struck(word: Placed, bare: Image.Image) -> bool:
    """A rule runs through the middle of it."""
    height = word.bottom - word.top
    strip = bare.crop(
        (int(word.left), int(word.top + 0.2 * height), int(word.right), int(word.bottom - 0.2 * height))
    )
    if strip.width < height or strip.height < 5:
        return False
    shades = strip.resize((1, strip.height), Image.Resampling.BOX).tobytes()
    return min(shades[0], shades[-1]) - min(shades[2:-2]) > 60
