"""A PDF's pages: the words that can be seen on each, or its picture if it is a scan."""

import math
import re
from collections import Counter

import pypdfium2 as pdfium
from PIL import Image, ImageChops
from pypdfium2 import raw

from disputes.evidence.reading.model import Medium, Page, State
from disputes.evidence.reading.pages.content import (
    PICTURE_SIDE,
    Content,
    Placed,
    Unreadable,
    damaged,
    page_words,
)
from disputes.evidence.reading.pages.pdf_text import (
    can_be_seen,
    characters_on,
    is_struck,
    not_overprinted,
    words_of,
)

_FAINTEST = 24  # of 255: a character that changes the page by less cannot be seen
_FIGURE = re.compile(r"\d\.\d\d")


class Pdf:
    def __init__(self, data: bytes) -> None:
        try:
            self._document = pdfium.PdfDocument(data)
        except pdfium.PdfiumError as error:
            if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
                raise Unreadable(State.LOCKED, "This PDF has a password. Save a copy without one.") from None
            raise damaged("PDF") from None

    def __len__(self) -> int:
        return len(self._document)

    def picture(self, number: int, side: int) -> Image.Image:
        return _rendered(self._page(number), side)

    def text(self, number: int) -> Content | None:
        """None for a scan, whose own layer of text, if it has one, is not trusted."""
        page = self._page(number)
        characters = characters_on(page)
        angles = Counter(each.angle for each in characters if each.angle % 90 == 0)
        if turn := -max(angles, key=angles.__getitem__, default=0) % 360:
            page.set_rotation((page.get_rotation() + turn) % 360)
            characters = characters_on(page)
        whole = _rendered(page, PICTURE_SIDE, grayscale=True)
        for text in page.get_objects([raw.FPDF_PAGEOBJ_TEXT]):
            raw.FPDFTextObj_SetTextRenderMode(text, raw.FPDF_TEXTRENDERMODE_INVISIBLE)
        bare = _rendered(page, PICTURE_SIDE, grayscale=True)
        ink = ImageChops.difference(whole, bare).point(lambda change: change >= _FAINTEST).tobytes()

        level = [each for each in characters if each.angle == 0]
        seen = [each for each in level if each.text.isspace() or can_be_seen(each, ink, whole.size)]
        every_word = words_of(level, whole.size)
        words = every_word if len(seen) == len(level) else words_of(seen, whole.size)
        words = [word for word in not_overprinted(words) if not is_struck(word, bare)]
        if _is_scan(page, words, whole):
            return None
        hidden = max(0, len(every_word) - len(words))
        stamps = "".join(each.text for each in characters if each.angle and each.text not in "\r\n")
        return Content(Page(number, Medium.TEXT, *whole.size, turn, page_words(words), hidden), words, stamps)

    def _page(self, number: int) -> pdfium.PdfPage:
        page = self._document[number - 1]
        # What was typed into a form's fields, or stamped on it, becomes part of the page when it is reloaded.
        if raw.FPDFPage_Flatten(page, raw.FLAT_NORMALDISPLAY) == raw.FLATTEN_SUCCESS:
            page.close()
            return self._document[number - 1]
        return page


def _rendered(page: pdfium.PdfPage, side: int, *, grayscale: bool = False) -> Image.Image:
    return page.render(side / max(page.get_size()), grayscale=grayscale).to_pil()


def _is_scan(page: pdfium.PdfPage, words: list[Placed], picture: Image.Image) -> bool:
    """It shows something, and its own words do not account for it."""
    if not ImageChops.invert(picture).getbbox():
        return False
    bounds = [each.get_bounds() for each in page.get_objects([raw.FPDF_PAGEOBJ_IMAGE])]
    pictured = sum((right - left) * (top - bottom) for left, bottom, right, top in bounds)
    if any(_FIGURE.search(word.text) for word in words):
        return len(words) < 15 and pictured > 0.5 * math.prod(page.get_size())
    is_legible = sum(word.text.isascii() for word in words) > len(words) / 2
    return not is_legible or pictured > 0.1 * math.prod(page.get_size())
