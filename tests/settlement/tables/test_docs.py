import pytest

from settlement.tables import TABLES
from tests.support.shared import ROOT

PAGE = (ROOT / "docs" / "formats.md").read_text(encoding="utf-8")


def section(title):
    return PAGE.split(f"# {title}\n")[1].split("\n#")[0]


@pytest.mark.parametrize("name", TABLES)
def test_the_page_names_every_column(name):
    text = section(f"`{name}`") + section("Time")
    assert [column.name for column in TABLES[name].columns if f"`{column.name}`" not in text] == []
