"""The words of a scanned page, by Tesseract."""

import io
import os
import re
import subprocess
from collections import defaultdict
from statistics import median
from typing import NamedTuple

from PIL import Image, ImageFilter

from disputes.evidence.reading.model import Box, Medium, Page
from disputes.evidence.reading.pages.cleaning import (
    densest_part,
    evenly_lit,
    slant_of,
    without_rules,
    without_specks,
)
from disputes.evidence.reading.pages.content import PICTURE_SIDE, Content, Placed, page_words

SCAN_SIDE = 3000  # pixels on the longer side, about 270 to the inch

_SURE = 75  # of the engine's 100
_SPECKS = "|_'‘’`~“”\"\\«»—=!°"
_LOOKALIKES = str.maketrans("OolI§{}[]", "00115()()")
_NEARLY_A_FIGURE = re.compile(r"[-({\[]?[$S§]?[\dOolI.,:;/]*\d[\dOolI.,:;/]*[)}\]-]?")
_GROUPED = re.compile(r"(\D*\d{1,3}(?:[.,]\d{3})*)[.,:](\d\d|\d{4,5})(\D*)")
_TIME = re.compile(r"\d\d?:(00|59)")


class _Found(NamedTuple):
    text: str
    row: tuple[str, ...]
    left: int
    top: int
    width: int
    height: int
    confidence: float


def turned(picture: Image.Image, turn: int) -> Image.Image:
    return picture.rotate(-turn, expand=True)


class Scan:
    """A page that is cleaned and set upright once, and may be read more than once."""

    def __init__(self, number: int, picture: Image.Image) -> None:
        self._number, self._picture = number, picture.convert("L")
        self._set_up(0)
        self._found = _recognize(self._clean)
        if not _is_upright(self._found):
            sample = densest_part(self._clean)
            if turn := max((0, 90, 180, 270), key=lambda turn: _legibility(turned(sample, turn))):
                self._set_up(turn)
                self._found = _recognize(self._clean)

    def content(self) -> Content:
        return self._content(self._found, 1)

    def another_look(self, scale: float, settled: list[Placed]) -> Content:
        """The engine makes other mistakes on a picture of another size, smoothed of its grain."""
        size = round(self._clean.width * scale), round(self._clean.height * scale)
        rest = self._clean.copy()
        for word in settled:  # its time goes by the word
            rest.paste(255, (int(word.left), int(word.top), int(word.right) + 1, int(word.bottom) + 1))
        smooth = rest.filter(ImageFilter.BoxBlur(1)).resize(size, Image.Resampling.LANCZOS)
        return self._content(_recognize(smooth), scale)

    def _set_up(self, turn: int) -> None:
        upright = evenly_lit(turned(self._picture, turn))
        self._turn, self._slant = turn, slant_of(upright)
        self._clean = without_specks(without_rules(self._slant.straightened(upright)))

    def _content(self, found: list[_Found], scale: float) -> Content:
        rows = defaultdict(list)
        for each in found:
            rows[each.row].append(each)
        words = []
        for row in rows.values():
            # A font's row is half as high again as its capitals, and its letters have space beside them.
            height = 1.5 * median(each.height for each in row) / scale
            middle = median(each.top + each.height / 2 for each in row) / scale
            for each in row:
                if text := _fixed(each.text):
                    left, right = (
                        each.left / scale - height / 20,
                        (each.left + each.width) / scale + height / 20,
                    )
                    sides = left, middle - height / 2, right, middle + height / 2
                    words.append(Placed(text, *sides, self._box(*sides)))
        width, height = (round(side * PICTURE_SIDE / max(self._clean.size)) for side in self._clean.size)
        return Content(Page(self._number, Medium.SCAN, width, height, self._turn, page_words(words)), words)

    def _box(self, left: float, top: float, right: float, bottom: float) -> Box:
        size = self._clean.size
        corners = [self._slant.source(x, y, size) for x in (left, right) for y in (top, bottom)]
        xs, ys = ([min(1, max(0, corner[axis] / size[axis])) for corner in corners] for axis in (0, 1))
        return Box(min(xs), min(ys), max(xs), max(ys))


def _recognize(picture: Image.Image) -> list[_Found]:
    file = io.BytesIO()
    picture.save(file, "PPM")
    # As one block of text, so that a table is read row by row. Its threads only slow each other down.
    command = ["tesseract", "-", "-", "--psm", "6", "--dpi", "300", "-c", "tessedit_do_invert=0", "tsv"]
    environment = {**os.environ, "OMP_THREAD_LIMIT": "1"}
    done = subprocess.run(command, input=file.getvalue(), capture_output=True, env=environment, check=True)
    rows = (row.split("\t") for row in done.stdout.decode().splitlines()[1:])
    return [
        _Found(text, (block, paragraph, row), int(left), int(top), int(width), int(height), float(confidence))
        for _, _, block, paragraph, row, _, left, top, width, height, confidence, text in rows
        if text.strip()
    ]


def _sure_letters(found: list[_Found]) -> int:
    return sum(len(each.text) for each in found if each.confidence > _SURE and len(each.text) > 2)


def _legibility(sample: Image.Image) -> int:
    return _sure_letters(_recognize(slant_of(sample).straightened(sample)))


def _is_upright(found: list[_Found]) -> bool:
    return _sure_letters(found) >= 0.35 * sum(len(each.text) for each in found)


def _fixed(text: str) -> str:
    """Without specks, and with the letters and marks that a figure cannot have corrected."""
    text = re.sub(r"^[—~]+(?=\$?\d)", "-", text) if len(text) > 1 else text.replace("—", "-")
    text = re.sub(r"^\.(?=\d+[.,/])", "", text.strip(_SPECKS).lstrip(",:;"))
    if _NEARLY_A_FIGURE.fullmatch(text) and re.search(r"\d[.,:;/]\w", text) and not _TIME.fullmatch(text):
        text = re.sub("[S§]", "$", text).translate(_LOOKALIKES).replace(";", ",").rstrip(".:")
        text = re.sub(r"[.,]{2}", ".", text)
        if grouped := _GROUPED.fullmatch(text):
            text = f"{grouped[1].replace('.', ',')}.{grouped[2]}{grouped[3]}"
    return "" if text == "." else text
