import hashlib
import mimetypes
import re
import unicodedata
from collections.abc import Sequence

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import transaction

from accounts import clock, locks
from accounts.errors import Refused
from documents.models import Document
from settlement.tables import Source

LONGEST_NAME = 150
LARGEST_FILE = 50 * 2**20  # of those that a QSE sends


@transaction.atomic(savepoint=False)
def store(name: str, data: bytes, *, key: str = "") -> Document:
    """The file is written before its row, so a row never names a file that is not there.

    The first document stored under a key stays, which makes a task safe to run twice.
    """
    if key and (first := stored(key)):
        return first
    locks.hold("files", shared=True)
    digest, name = hashlib.sha256(data).hexdigest(), safe_name(name)
    fields = {
        "name": name,
        "media_type": mimetypes.guess_type(name)[0] or "application/octet-stream",
        "sha256": digest,
        "size": len(data),
        "path": default_storage.save(f"{digest[:2]}/{digest}", ContentFile(data)),
        "stored_at": clock.now(),
    }
    if key:
        return Document.objects.get_or_create(key=key, defaults=fields)[0]
    return Document.objects.create(**fields)


def store_files(files: Sequence[Source], field: str) -> list[Document]:
    """Those that a person sent, in the form field `field`."""
    for file in files:
        if not 0 < len(file.data) <= LARGEST_FILE:
            problem = f"is over {LARGEST_FILE // 2**20} MB" if file.data else "is empty"
            raise Refused(f"{safe_name(file.name)} {problem}.", field=field)
    return [store(file.name, file.data) for file in files]


def stored(key: str) -> Document | None:
    return Document.objects.filter(key=key).first()


def safe_name(name: str) -> str:
    """A name that is harmless in a header or a zip: no folders, and no control characters."""
    visible = "".join(char for char in name if not unicodedata.category(char).startswith("C"))
    return re.sub(r'[\\/:*?"<>|]', "_", visible)[-LONGEST_NAME:].strip(". ") or "file"
