import hashlib
import mimetypes
import re
import unicodedata
from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from functools import cached_property
from typing import IO, Any

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction

from accounts import clock, locks
from accounts.errors import Refused
from accounts.models import Qse
from documents.models import Document
from settlement.tables import Source

LONGEST_NAME = 150
LARGEST_FILE = 50 * 2**20  # of those that a QSE sends


class SentFile(Source):
    """An upload, which stays on the disk unless something asks for its `data`."""

    def __init__(self, file: File | Document) -> None:
        vars(self).update(name=file.name or "file")
        self._file = file

    @cached_property
    def data(self) -> bytes:
        with self.open() as file:
            return file.read()

    @property
    def size(self) -> int:
        return self._file.size or 0

    def open(self) -> AbstractContextManager[IO[bytes]]:
        if isinstance(self._file, Document):
            return self._file.open()
        self._file.seek(0)
        return nullcontext(self._file)  # its request closes it


@transaction.atomic(savepoint=False)
def store(name: str, data: bytes, *, key: str = "") -> Document:
    """The first document stored under a key stays, which makes a task safe to run twice."""
    if key and (first := stored(key)):
        return first
    file = Source(name, data)
    fields = _written(file, digest_of(file))
    if key:
        return Document.objects.get_or_create(key=key, defaults=fields)[0]
    return Document.objects.create(**fields)


def store_files(qse: Qse, files: Sequence[Source], field: str) -> list[Document]:
    """Those that a QSE sent, in the form field `field`."""
    for file in files:
        if not 0 < file.size <= LARGEST_FILE:
            problem = f"is over {LARGEST_FILE // 2**20} MB" if file.size else "is empty"
            raise Refused(f"{safe_name(file.name)} {problem}.", field=field)
    return store_within_quota(qse, files, field)


@transaction.atomic
def store_within_quota(qse: Qse | None, files: Sequence[Source], field: str) -> list[Document]:
    """ERCOT has no quota."""
    digests = list(map(digest_of, files))
    if qse and files:
        _require_room(qse, {digest: file.size for digest, file in zip(digests, files, strict=True)}, field)
    return [
        Document.objects.create(sent_by=qse, **_written(*each)) for each in zip(files, digests, strict=True)
    ]


def _require_room(qse: Qse, sizes: dict[str, int], field: str) -> None:
    """A copy takes no more room, since a file is named for its content."""
    held = dict(Document.objects.filter(sent_by=qse).values_list("sha256", "size"))
    if sizes.keys() - held.keys() and sum((held | sizes).values()) > settings.QSE_FILES_BYTES:
        used, most = (f"{each / 2**20:,.0f} MB" for each in (sum(held.values()), settings.QSE_FILES_BYTES))
        raise Refused(
            f"{qse.code} has used {used} of its {most} for files, and these do not fit. Nothing was saved. "
            "Ask the site's administrator to raise the quota.",
            field=field,
        )


def digest_of(file: Source) -> str:
    with file.open() as content:
        return hashlib.file_digest(content, "sha256").hexdigest()  # type: ignore[call-overload]


def _written(file: Source, digest: str) -> dict[str, Any]:
    """The fields of its row. The file is written first, so a row never names a file that is not there."""
    locks.hold("files", shared=True)
    with file.open() as content:
        name, path = safe_name(file.name), default_storage.save(f"{digest[:2]}/{digest}", File(content))
    return {
        "name": name,
        "media_type": mimetypes.guess_type(name)[0] or "application/octet-stream",
        "sha256": digest,
        "size": file.size,
        "path": path,
        "stored_at": clock.now(),
    }


def stored(key: str) -> Document | None:
    return Document.objects.filter(key=key).first()


def safe_name(name: str) -> str:
    """A name that is harmless in a header or a zip: no folders, and no control characters."""
    visible = "".join(char for char in name if not unicodedata.category(char).startswith("C"))
    return re.sub(r'[\\/:*?"<>|]', "_", visible)[-LONGEST_NAME:].strip(". ") or "file"
