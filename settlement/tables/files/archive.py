"""Zip files, opened within a budget so that a small one cannot unpack into a huge one."""

import io
import math
import re
import shutil
import struct
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import PurePosixPath
from typing import IO

from settlement.tables import limits
from settlement.tables.files.sheet import Source, Stream, check_size, damaged, past_limit, refusal

_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    struct.error,
    EOFError,
    NotImplementedError,
    OverflowError,
    ValueError,
)
_DAMAGED = "this zip or workbook is damaged or cut short; save or download it again"
_DISCLOSURE = re.compile(r"(60d|2d|48h)[_ ].*-\d\d-[a-z]{3}-\d\d.*\.csv", re.IGNORECASE)
_MEMBER_HEADER = b"PK\x01\x02"


class Budget:
    """The limits of one reading, and what is left of them for its files, nested ones included."""

    def __init__(self) -> None:
        self.members, self.bytes, self.text_bytes = limits.ZIP_MEMBERS, 0, 0
        self.streamed_bytes, self.most_streamed_bytes = 0, limits.STREAMED_BYTES
        self.most_bytes, self.most_text_bytes = limits.UNPACKED_BYTES, math.inf
        self.most_cells, self.most_rows = limits.WORKBOOK_CELLS, limits.ROWS

    @classmethod
    def of_a_request(cls, table: str = "") -> "Budget":
        """For files that the web process reads. ERCOT's workbooks of a year's prices must still fit."""
        budget = cls()
        budget.most_streamed_bytes = limits.REQUEST_STREAMED_BYTES
        budget.most_text_bytes, budget.most_cells = limits.REQUEST_TEXT_BYTES, limits.REQUEST_CELLS
        if table not in ("prices", "generation"):
            budget.most_bytes, budget.most_rows = limits.REQUEST_UNPACKED_BYTES, limits.REQUEST_ROWS
        return budget

    def count_text(self, name: str, size: int) -> None:
        self.check_text(name, size)
        self.text_bytes += size

    def check_text(self, name: str, size: int) -> None:
        if self.text_bytes + size > self.most_text_bytes:
            most = f"{self.most_text_bytes // limits.MB:,} MB"
            raise past_limit(name, f"one upload takes at most {most} of CSV or other text; split it")


def is_zip(source: Source) -> bool:
    return source.data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def is_disclosure(path: str) -> bool:
    """Named as ERCOT names the files of its 60-day disclosures."""
    return bool(_DISCLOSURE.fullmatch(PurePosixPath(path).name))


def is_clutter(path: str) -> bool:
    """What an operating system or a spreadsheet leaves beside the real files."""
    parts = PurePosixPath(path).parts
    hidden = any(part.startswith((".", "~$", "__MACOSX")) and part != ".." for part in parts)
    return hidden or not parts or parts[-1].lower() in ("thumbs.db", "desktop.ini")


class Archive:
    def __init__(self, source: Source, budget: Budget) -> None:
        self.name = name = source.name
        self.budget, self._opened = budget, set[str]()
        too_many = past_limit(name, f"it holds more than the limit of {limits.ZIP_MEMBERS:,} files")
        # Counted first in the raw bytes, since listing millions of members would itself fill the memory.
        if source.data.count(_MEMBER_HEADER) > limits.ZIP_DEPTH * limits.ZIP_MEMBERS:
            raise too_many
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(source.data))
        except _DAMAGE:
            raise damaged(name, _DAMAGED) from None
        files = [info for info in self._zip.infolist() if not info.filename.endswith(("/", "\\"))]
        self._members = {info.filename.replace("\\", "/"): info for info in files}
        if len(self._members) < len(files):
            raise refusal(name, "it holds two files of the same name; keep one")
        # A zip of one file only wraps it, which is how ERCOT publishes each report.
        budget.members -= max(0, len(files) - 1)
        if budget.members < 0:
            raise too_many
        # A disclosure's files are larger than could be held, so they count only once they are opened.
        self._count_as_held([info for path, info in self._members.items() if not is_disclosure(path)])

    def _count_as_held(self, files: list[zipfile.ZipInfo]) -> None:
        budget = self.budget
        budget.bytes += sum(info.file_size for info in files)
        texts = (info for info in files if info.filename.lower().endswith((".csv", ".tsv", ".json")))
        budget.check_text(self.name, sum(info.file_size for info in texts))
        self._check_unpacked(budget.bytes, budget.most_bytes)

    def _check_unpacked(self, size: int, most: int) -> None:
        if size > most:
            raise past_limit(self.name, f"it unpacks to more than the limit of {most // limits.MB:,} MB")

    @property
    def paths(self) -> list[str]:
        return sorted(self._members)

    @property
    def members(self) -> list[zipfile.ZipInfo]:
        return list(self._members.values())

    def source(self, path: str, limit: int = limits.FILE_BYTES) -> Source:
        info, name = self._members[path], f"{self.name}/{path}"
        check_size(name, info.file_size, limit)
        if is_disclosure(path):
            self._count_as_held([info])
        with self._open(path) as member, io.BytesIO() as whole:
            # In pieces, which bounds the work where the declared size is a lie, and needs no second copy.
            shutil.copyfileobj(member, whole)
            return Source(name, whole.getvalue())

    def stream(self, path: str) -> Stream:
        return Stream(f"{self.name}/{path}", partial(self._open, path), partial(self.source, path))

    @contextmanager
    def _open(self, path: str) -> Iterator[IO[bytes]]:
        info, name = self._members[path], f"{self.name}/{path}"
        if path not in self._opened:
            self._opened.add(path)
            self.budget.streamed_bytes += info.file_size
            self._check_unpacked(self.budget.streamed_bytes, self.budget.most_streamed_bytes)
        if info.flag_bits & 1:
            raise refusal(name, "it is locked with a password; zip it again without one")
        if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise refusal(name, "it is compressed in an unusual way; zip it again with the default method")
        try:
            with self._zip.open(info) as member:
                yield member
        except _DAMAGE:
            raise damaged(name, _DAMAGED) from None
