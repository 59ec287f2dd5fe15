import io
from functools import lru_cache

from pypdf import PdfReader

from documents import pdf as rendering

typeset_afresh = rendering._typeset


def text_of(pdf):
    """All of a PDF's words, with single spaces between them."""
    return " ".join(word for page in PdfReader(io.BytesIO(pdf)).pages for word in page.extract_text().split())


def typeset_each_once():
    """Tests make the same documents again and again. One that compares two makings needs `typeset_afresh`."""
    once = lru_cache(200)(lambda html, dated, attach: typeset_afresh(html, dated, dict(attach)))
    rendering._typeset = lambda html, dated, attach: once(html, dated, tuple(attach.items()))
