import pytest

from tests.invoicing.support import pdfs_as_html


@pytest.fixture
def plain_pdfs():
    with pdfs_as_html():
        yield
