import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from django.core.files import File
from django.core.files.storage import FileSystemStorage


class DurableStorage(FileSystemStorage):
    """When `save` returns, the file is whole, private, and on the disk itself. Until then it is not there.

    A file is named for its content, so one of the same name is simply replaced.
    """

    def get_available_name(self, name: str, max_length: int | None = None) -> str:
        return name

    def _save(self, name: str, content: File) -> str:
        path, root = Path(self.path(name)), Path(self.location)
        folders = [folder for folder in reversed(path.parents) if folder.is_relative_to(root)]
        for folder in folders:
            folder.mkdir(mode=0o700, exist_ok=True)
        with durable_file(path) as file:
            file.writelines(content.chunks())
        for folder in folders:
            _sync(folder.parent)
        return name


@contextmanager
def durable_file(path: Path) -> Iterator[IO[bytes]]:
    """A file for its owner alone, which takes its name only when all of it is on the disk."""
    descriptor, draft = tempfile.mkstemp(dir=path.parent, prefix=".partial-")
    try:
        with open(descriptor, "wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, path)
    finally:
        Path(draft).unlink(missing_ok=True)
    _sync(path.parent)


def _sync(folder: Path) -> None:
    """A new name lasts through a power cut only once its folder is synced."""
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
