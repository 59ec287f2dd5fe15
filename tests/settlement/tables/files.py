"""Small files, and short ways to read them."""

import io
import zipfile

import pytest
import xlsxwriter

from settlement.rules.faults import BadInput
from settlement.tables import TABLES, Source, read_table, table_csv

PRICES = (
    "operating_day,hour_ending,interval,repeated_hour,settlement_point,price\n"
    "2021-02-13,7,1,N,HB_NORTH,1234.5\n"
    "2021-02-13,7,2,N,HB_NORTH,-12\n"
)
FUEL_HEADER = ["deal", "resource", "start", "end", "quantity", "price", "retention_pct"]
FUEL_ROW = ["D1", "UNIT_1", "2021-02-13 09:00", "2021-02-13 12:00", 1000, 250.35, 1.5]


def source(data, name="file.csv"):
    return Source(name, data.encode() if isinstance(data, str) else data)


def read(table, data, **options):
    return read_table(TABLES[table], [source(data)], **options)


def clean(table, data):
    return table_csv(TABLES[table], read(table, data).rows).decode()


def faults(table, data):
    with pytest.raises(BadInput) as bad:
        read(table, data)
    return bad.value.faults


def only_fault(table, data):
    (fault,) = faults(table, data)
    return fault


def zipped(files, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data, method)
    return buffer.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def workbook(sheets, then=None, **options):
    """A cell may be (value, number format). `then` is given the workbook before it is closed."""
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True, **options}) as book:
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            for number, row in enumerate(rows):
                for column, cell in enumerate(row):
                    value, look = cell if isinstance(cell, tuple) else (cell, None)
                    sheet.write(number, column, value, look and book.add_format({"num_format": look}))
        if then:
            then(book)
    return buffer.getvalue()


def edited(book, old, new, part="xl/worksheets/sheet1.xml"):
    parts = unzipped(book)
    assert old in parts[part]
    return zipped({**parts, part: parts[part].replace(old, new)})
