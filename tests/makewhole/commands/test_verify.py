import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from tests.support.shared import CASES, ROOT

BUILD = """
import pathlib, sys
from makewhole.runtime.startup import start_sample_site
from tests.support import migrated
migrated.copy_for_a_new_site()
start_sample_site(pathlib.Path(sys.argv[1]))
from makewhole.demo.rehearsal.steps import Rehearsal
from settlement.tables import read_case
Rehearsal(read_case(pathlib.Path(sys.argv[2]))).play()
"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    subprocess.run([sys.executable, "-c", BUILD, folder, CASES / "slides-1"], cwd=ROOT, check=True)
    return folder


def verify(home, *words, **environment):
    clean = {
        name: value for name, value in os.environ.items() if not name.startswith(("MAKEWHOLE", "DATABASE"))
    }
    command = [sys.executable, "-m", "makewhole", "verify", *words]
    env = {**clean, "XDG_DATA_HOME": str(home), **environment}
    return subprocess.run(command, cwd=ROOT, env=env, capture_output=True, text=True)


def test_it_finds_the_demo_unless_the_environment_names_a_site(site, tmp_path):
    demo = shutil.copytree(site, tmp_path / "makewhole" / "demo")

    unnamed, named = verify(tmp_path), verify(tmp_path, MAKEWHOLE_DATA_DIR=str(site))

    assert (unnamed.returncode, named.returncode) == (0, 0)
    assert f"Checking the demo in {demo}" in unnamed.stdout
    assert f"Checking the site in {site}" in named.stdout
    assert "Issued runs: 1. Invoices: 4." in named.stdout


def test_a_changed_amount_and_a_changed_pdf_fail_it_with_their_causes(site, tmp_path):
    copy = shutil.copytree(site, tmp_path / "copy")
    with closing(sqlite3.connect(copy / "makewhole.sqlite3")) as database, database:
        database.execute("DROP TRIGGER invoicing_invoice_no_update")
        database.execute("UPDATE invoicing_invoice SET cents = cents + 1 WHERE number = 1")
        (path,) = database.execute(
            "SELECT path FROM documents_document WHERE name = 'MW-000002.pdf'"
        ).fetchone()
    (copy / "files" / path).write_bytes(b"%PDF-1.7")

    (copy / "secret-key").unlink()
    real = {"MAKEWHOLE_SECRET_KEY": "given", "DATABASE_URL": f"sqlite:///{site}/makewhole.sqlite3"}

    done = verify(tmp_path, "--data-dir", copy, MAKEWHOLE_DATA_DIR=str(site), **real)

    assert not (copy / "secret-key").exists()
    assert done.returncode == 1
    assert "invoice MW-000001 is for" in done.stderr
    assert "File MW-000002.pdf: its SHA-256" in done.stderr
    assert "FAILED" in done.stdout


def test_where_there_is_no_site_it_says_so_and_makes_none(tmp_path):
    done = verify(tmp_path)

    assert done.returncode == 2
    assert "there is no site here to check" in done.stderr
    assert list(tmp_path.iterdir()) == []
