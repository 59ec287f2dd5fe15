import sys

import pytest
from django.template.loader import render_to_string

from documents import pdf


@pytest.fixture
def plain_pdfs(monkeypatch):
    """For tests of the books, in which WeasyPrint would take most of the time. A "PDF" is then its HTML."""

    def as_html(template, context, *, dated, attach=None):
        return render_to_string(template, {**context, "dated": dated}).encode()

    for module in list(sys.modules.values()):
        if module is not pdf and getattr(module, "__dict__", {}).get("render_pdf") is pdf.render_pdf:
            monkeypatch.setattr(module, "render_pdf", as_html)
