import hashlib
import mimetypes
import re
import unicodedata

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from accounts import clock
from documents.models import Document

LONGEST_NAME = 150


def store(name: str, data: bytes, *, key: str = "") -> Document:
    """The file is written before its row, so a row never names a file that is not there.

    The first document stored under a key stays, which makes a task safe to run twice.
    """
    if key and (first := stored(key)):
        return first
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


def stored(key: str) -> Document | None:
    return Document.objects.filter(key=key).first()


def safe_name(name: str) -> str:
    """A name that is harmless in a header or a zip: no folders, and no control characters."""
    visible = "".join(char for char in name if not unicodedata.category(char).startswith("C"))
    return re.sub(r'[\\/:*?"<>|]', "_", visible)[-LONGEST_NAME:].strip(". ") or "file"
