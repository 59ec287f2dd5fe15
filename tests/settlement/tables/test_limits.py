"""Each file here would fill the memory, or take very long, if its limit were not checked first."""

import struct
import subprocess
import sys
import zipfile
import zlib

import pytest

from settlement.tables import limits
from tests.settlement.tables.files import FUEL_HEADER, FUEL_ROW, edited, unzipped, workbook, zipped
from tests.support.shared import ROOT

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on address space")

CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (300 << 20,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
from makewhole.cli import main
sys.exit(main())
"""
HEADER = "deal,resource,gas_day,quantity,price\n"
BOOK = workbook({"Deals": [FUEL_HEADER, FUEL_ROW]})
SHEET = "xl/worksheets/sheet1.xml"


def bomb(megabytes, declared=None, name="fuel.csv", beside=()):
    """A zip whose last member really does unpack to that size, made without packing it all."""
    packer = zlib.compressobj(wbits=-15)
    stream = (
        packer.compress(b"a" * limits.MB) + packer.flush(zlib.Z_FULL_FLUSH)
    ) * megabytes + packer.flush()
    data = bytearray(zipped({**dict(beside), name: stream}, zipfile.ZIP_STORED))
    entry = data.rindex(b"PK\x01\x02")
    struct.pack_into("<H", data, entry + 10, zipfile.ZIP_DEFLATED)
    struct.pack_into("<I", data, entry + 24, declared or megabytes * limits.MB)
    return bytes(data)


def nested(depth):
    return zipped({"inner.zip": nested(depth - 1)}) if depth else zipped({"fuel.csv": HEADER})


def with_cell(place):
    row = f'<row r="{place.lstrip("ABCDEFX")}"><c r="{place}"><v>1</v></c></row></sheetData>'
    return edited(BOOK, b"</sheetData>", row.encode())


def one_string_everywhere():
    book = edited(BOOK, b"<t>deal</t>", b"<t>" + b"a" * limits.MB + b"</t>", "xl/sharedStrings.xml")
    return edited(book, b"</sheetData>", b'<row><c t="s"><v>0</v></c></row>' * 1000 + b"</sheetData>")


def sheet_bomb():
    return bomb(
        900, name=SHEET, beside={name: data for name, data in unzipped(BOOK).items() if name != SHEET}
    )


TOO_MUCH = {
    "zip bomb": (lambda: bomb(2000), "unpacks to more than"),
    "large member": (lambda: bomb(900), "larger than the limit"),
    "zip that lies about its size": (lambda: bomb(900, declared=100), "damaged"),
    "bzip2": (lambda: zipped({"fuel.csv": HEADER}, zipfile.ZIP_BZIP2), "unusual way"),
    "deep zips": (lambda: nested(limits.ZIP_DEPTH), "nested deeper"),
    "many members": (
        lambda: zipped({f"{n}.csv": "" for n in range(50_002)}, zipfile.ZIP_STORED),
        "50,000 files",
    ),
    "many rows": (lambda: HEADER + "\n" * limits.ROWS, "10,000,000 rows"),
    "many cells": (lambda: HEADER.strip() + "," * 400 + "\na" * 600_000, "200,000,000 cells"),
    "wide header": (lambda: HEADER.strip() + "," * 1000, "500 columns"),
    "wide row": (lambda: HEADER + "a," * 100_000, "500 columns"),
    "long line": (lambda: HEADER + "," * 50 * limits.MB, "line longer"),
    "long quoted cell": (lambda: HEADER + '"' + "a\n" * limits.MB, "quotation mark"),
    "endless faults": (
        lambda: HEADER + "".join(f"D,A,2/13/21,1,x{n}\n" for n in range(500_000)),
        "too many errors",
    ),
    "huge exponent": (lambda: HEADER + "D,A,2021-02-13,1e999999999,1\n", "15 digits"),
    "deep json": (lambda: "[" * 1_000_000, "nested deeper"),
    "fairly deep json": (lambda: "[" * 30 + "]" * 30, "nested deeper"),
    "sparse json": (
        lambda: "[{" + ",".join(f'"{n}":1' for n in range(500)) + "}" + ",{}" * 99_999 + "]",
        "cells",
    ),
    "sheet bomb": (sheet_bomb, "larger than the limit"),
    "last cell of a sheet": (lambda: with_cell("XFD1048576"), "500 columns"),
    "far cell": (lambda: with_cell("AA1048576"), "10,000,000 cells"),
    "stray cell": (lambda: with_cell("A1048576"), "far from the table"),
    "one long string in every cell": (one_string_everywhere, "larger than the limit"),
    "false count of strings": (
        lambda: edited(BOOK, b'uniqueCount="', b'uniqueCount="99999999', "xl/sharedStrings.xml"),
        "10,000,000 cells",
    ),
}


def check_table(path):
    command = [sys.executable, "-c", CAPPED, "check_table", "fuel", path]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True)


@pytest.mark.parametrize("kind", TOO_MUCH)
def test_it_is_refused_under_a_cap_on_memory(kind, tmp_path):
    make, cause = TOO_MUCH[kind]
    data = make()
    (tmp_path / "file").write_bytes(data.encode() if isinstance(data, str) else data)
    done = check_table(tmp_path / "file")
    (tmp_path / "file").unlink()
    assert (done.returncode, done.stdout) == (2, ""), done.stderr
    assert cause in done.stderr


def test_a_huge_file_is_refused_unread(tmp_path):
    with (tmp_path / "file").open("wb") as file:
        file.truncate(4096 * limits.MB)
    assert "larger than the limit of 256 MB" in check_table(tmp_path / "file").stderr


def test_a_sheet_that_only_declares_a_huge_range_is_read(tmp_path):
    book = edited(BOOK, b'<dimension ref="A1:G2"/>', b'<dimension ref="A1:XFD1048576"/>')
    formatted = b'<row r="1048576"><c r="XFD1048576" s="0"/></row></sheetData>'
    (tmp_path / "file").write_bytes(edited(book, b"</sheetData>", formatted))
    assert "\nD1,UNIT_1," in check_table(tmp_path / "file").stdout
