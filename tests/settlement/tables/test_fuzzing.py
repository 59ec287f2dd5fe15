"""Damaged input gives rows or a refusal, and never any other exception. The damage is seeded."""

import csv
import json
from contextlib import suppress
from datetime import date
from random import Random

import pytest

from settlement.rules.faults import BadInput
from settlement.tables import TABLES, from_cells, headers, read_case, read_table, table_csv
from tests.settlement.tables.files import FUEL_HEADER, FUEL_ROW, source, unzipped, workbook, zipped
from tests.support.shared import CASES

ROUNDS = 1  # raise it for a longer search
PIECES = (
    *(bytes([byte]) for byte in b",;\t\n\r\"'()$-+./:eE0919%[]{}<> \\=TZ\0\xff\xe9"),
    *(
        b"1e999",
        b"9999",
        b"0000",
        b"24:00",
        b"-14:00",
        b"null",
        b"true",
        b"\\ud800",
        b"Total",
        b"#N/A",
        b"pm",
    ),
    *(text.encode() for text in ("²", "٣", "ß", "\ufeff", "\u2028", "\x85", "ǰ")),
)


def damaged(data, random):
    data = bytearray(data)
    for _ in range(random.randint(1, 3)):
        at = random.randint(0, len(data))
        data[at : at + random.choice((0, 0, 1, 1, 4, 30))] = random.choice((b"", *PIECES))
    return bytes(data)


def sample(name):
    return max((path.read_text().splitlines()[:4] for path in sorted(CASES.glob(f"*/{name}.csv"))), key=str)


def attempt(table, data):
    """Whether it was read. Whatever is read must be written and read again to the same rows."""
    with suppress(BadInput):
        headers(table, source(data))
    try:
        rows = read_table(table, [source(data)]).rows
    except BadInput:
        return False
    again = read_table(table, [source(table_csv(table, rows))]).rows
    assert sorted(map(repr, again)) == sorted(map(repr, rows))
    return True


@pytest.mark.parametrize("name", TABLES)
def test_damaged_text_and_json(name):
    random, lines = Random(name), sample(name)
    files = ("\n".join(lines).encode(), json.dumps(list(csv.DictReader(lines))).encode())
    outcomes = {attempt(TABLES[name], damaged(data, random)) for data in files for _ in range(40 * ROUNDS)}
    assert outcomes == {True, False}


@pytest.mark.parametrize("name", TABLES)
def test_damaged_cells(name):
    random, refused = Random(name), 0
    cells = next(csv.DictReader(sample(name)))
    for _ in range(200 * ROUNDS):
        column = random.choice(sorted(cells))
        try:
            from_cells(
                TABLES[name],
                {**cells, column: damaged(cells[column].encode(), random).decode(errors="replace")},
            )
        except BadInput as bad:
            refused += all(fault.column for fault in bad.faults)
    assert refused


def test_damaged_workbooks():
    random = Random(1)
    row = [*FUEL_ROW[:3], (date(2021, 2, 14), "m/d/yy h:mm"), (1000, "00000"), 4, (0.015, "0.0%")]
    book = workbook({"Deals": [FUEL_HEADER, row], "Notes": [["x"]]})
    parts = {
        name: data for name, data in unzipped(book).items() if name.startswith("xl/") and "theme" not in name
    }
    outcomes = set()
    for _ in range(400 * ROUNDS):
        name = random.choice([*parts, *["xl/worksheets/sheet1.xml"] * 5])
        outcomes.add(attempt(TABLES["fuel"], zipped({**unzipped(book), name: damaged(parts[name], random)})))
    assert outcomes == {True, False}


def test_damaged_zips():
    random, outcomes = Random(1), set()
    archive = zipped({"case/qses.zip": zipped({"a.csv": "qse\nQA\n"})})
    for _ in range(1000 * ROUNDS):
        data = bytearray(archive)
        data[random.randrange(len(data))] = random.choice((0, 1, 0x80, 0xFF, random.randrange(256)))
        outcomes.add(attempt(TABLES["qses"], bytes(data)))
        with suppress(BadInput):
            read_case(source(bytes(data)))
    assert outcomes == {True, False}
