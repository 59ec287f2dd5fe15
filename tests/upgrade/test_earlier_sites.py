import shutil

import pytest

from tests.support.site import Site
from tests.upgrade.make_site import SITES


@pytest.mark.parametrize("kept", sorted(SITES.glob("*")), ids=lambda folder: folder.name)
def test_a_site_made_by_an_earlier_version_migrates_and_verifies(kept, tmp_path):
    with Site(shutil.copytree(kept, tmp_path / "site")) as site:
        site.run("migrate")

        assert "Issued runs: 2. Invoices: 8." in site.run("verify")
        assert "Database: ok" in site.run("check")
