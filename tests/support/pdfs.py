import io

from pypdf import PdfReader


def text_of(pdf):
    """All of a PDF's words, with single spaces between them."""
    return " ".join(word for page in PdfReader(io.BytesIO(pdf)).pages for word in page.extract_text().split())
