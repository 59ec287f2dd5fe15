import pytest
from django.template.loader import render_to_string

from invoicing import invoice_files
from settlement.operations import notices


@pytest.fixture
def plain_pdfs(monkeypatch):
    """For tests of the books, in which WeasyPrint would take most of the time. A "PDF" is then its HTML."""

    def as_html(template, context, *, dated, attach=None):
        return render_to_string(template, {**context, "dated": dated}).encode()

    for module in (invoice_files, notices):
        monkeypatch.setattr(module, "render_pdf", as_html)
