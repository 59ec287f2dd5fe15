import json
import shutil
import sqlite3
from contextlib import closing

import pytest

from invoicing.models import Cause, CauseKind
from tests.support.site import Site
from tests.upgrade.make_site import SITES


@pytest.mark.parametrize("kept", sorted(SITES.glob("*")), ids=lambda folder: folder.name)
def test_a_site_made_by_an_earlier_version_migrates_and_verifies(kept, tmp_path):
    with Site(shutil.copytree(kept, tmp_path / "site")) as site:
        site.run("migrate")

        assert "Issued runs: 2. Invoices: 8." in site.run("verify")
        assert "Database: ok" in site.run("check")

    with closing(sqlite3.connect(tmp_path / "site" / "makewhole.sqlite3")) as database:
        moves = database.execute("SELECT move FROM disputes_event ORDER BY id").fetchall()
        causes = database.execute("SELECT stored_causes FROM invoicing_dayresult ORDER BY id").fetchall()
    # A line granted, and a day resettled, are on the timeline and are no moves.
    assert [move for (move,) in moves] == ["file", "take_up", "", "grant", "close_as_invoiced", ""]
    kinds = [[cause.kind for cause in Cause.read(json.loads(text))] for (text,) in causes]
    assert kinds == [[], [CauseKind.PRICES]]
