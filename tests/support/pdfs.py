import io
from functools import cache

from pypdf import PdfReader

from documents import pdf as rendering

_typeset = cache(lambda html, dated, attach, real=rendering._typeset: real(html, dated, dict(attach)))


def text_of(pdf):
    """All of a PDF's words, with single spaces between them."""
    return " ".join(word for page in PdfReader(io.BytesIO(pdf)).pages for word in page.extract_text().split())


def typeset_each_once(patch):
    """For tests that make the same documents again and again."""
    patch.setattr(
        rendering, "_typeset", lambda html, dated, attach: _typeset(html, dated, tuple(attach.items()))
    )
