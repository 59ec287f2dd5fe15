"""An empty SQLite database that is migrated once and then copied, since migrating takes many seconds.

As a program, this is `makewhole` with a new site's database copied from that one:

python -m tests.support.migrated rehearse CASE --out FOLDER
"""

import fcntl
import hashlib
import runpy
import shutil
import sqlite3
import sys
import tempfile
from contextlib import closing
from pathlib import Path

from django.conf import settings

from makewhole.runtime import startup
from makewhole.runtime.data_folder import DATABASE_FILE
from tests.support.shared import ROOT
from tests.support.site import Site

MAKEWHOLE = (sys.executable, "-m", "tests.support.migrated")
KEPT_IN = ROOT / ".pytest_cache/d/migrated"  # which `pytest --cache-clear` empties
DEPENDS_ON = ("*/migrations/*.py", "makewhole/settings.py", "requirements/app.txt")


def copy_to(path):
    sources = sorted(source for pattern in DEPENDS_ON for source in ROOT.glob(pattern))
    digest = hashlib.sha256(b"".join(source.name.encode() + source.read_bytes() for source in sources))
    kept = KEPT_IN / f"{digest.hexdigest()}.sqlite3"
    KEPT_IN.mkdir(parents=True, exist_ok=True)
    with (KEPT_IN / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not kept.exists():
            _migrate(kept)
    shutil.copyfile(kept, path)


def _migrate(kept):
    """The triggers are left out. They follow the models, and whoever uses a copy installs them."""
    with tempfile.TemporaryDirectory(dir=KEPT_IN) as folder, Site(folder) as site:
        site.run("migrate")
        made = Path(folder, DATABASE_FILE)
        with closing(sqlite3.connect(made)) as database:
            for (name,) in list(database.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'")):
                database.execute(f"DROP TRIGGER {name}")
        made.rename(kept)


def copy_for_a_new_site():
    """From now on in this process. `migrate` still runs, and finds little to do."""
    migrate = startup.migrate

    def copy_and_migrate():
        if not (path := Path(settings.DATABASES["default"]["NAME"])).exists():
            copy_to(path)
        migrate()

    startup.migrate = copy_and_migrate


if __name__ == "__main__":
    copy_for_a_new_site()
    runpy.run_module("makewhole", run_name="__main__")
