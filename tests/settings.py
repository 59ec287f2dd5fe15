import atexit
import os
import shutil
import tempfile

# Each process gets a data folder of its own, and none of a real site's services.
_folder = tempfile.mkdtemp(prefix="makewhole-test-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)
for _name in [name for name in os.environ if name.startswith(("DATABASE_URL", "REDIS_URL", "MAKEWHOLE_"))]:
    del os.environ[_name]
os.environ |= {"MAKEWHOLE_DATA_DIR": _folder, "MAKEWHOLE_SAMPLE": "true"}

from makewhole.settings import *  # noqa: E402, F403
from makewhole.settings import DATABASES  # noqa: E402

del os.environ["MAKEWHOLE_DATA_DIR"], os.environ["MAKEWHOLE_SAMPLE"]

# A file, not memory, so that a live server and a worker can share it.
DATABASES["default"]["TEST"] = {"NAME": f"{_folder}/test.sqlite3"}
DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
