"""Has LibreOffice recalculate workbooks, from copies whose stored results have been taken out."""

import io
import re
import shutil
import subprocess
import zipfile

from python_calamine import CalamineWorkbook

from tests.support.services import unavailable


def parts_of(workbook):
    with zipfile.ZipFile(io.BytesIO(workbook)) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def without_results(workbook):
    return {name: re.sub("</f><v>[^<]*</v>", "</f>", text) for name, text in parts_of(workbook).items()}


def recalculated(folder, workbooks):
    """Each workbook, which is given by name as its parts, as LibreOffice saves it."""
    program = shutil.which("soffice") or unavailable("LibreOffice")
    for name, parts in workbooks.items():
        with zipfile.ZipFile(folder / f"{name}.xlsx", "w") as archive:
            for part, text in parts.items():
                archive.writestr(part, text)
    profile, out = f"-env:UserInstallation={(folder / 'profile').as_uri()}", folder / "out"
    command = [program, profile, "--headless", "--convert-to", "xlsx", "--outdir", out]
    subprocess.run([*command, *folder.glob("*.xlsx")], check=True, capture_output=True, timeout=600)
    return {name: CalamineWorkbook.from_path(out / f"{name}.xlsx") for name in workbooks}


def total_row(book):
    return next(row for row in book.get_sheet_by_index(0).to_python() if row[0] == "Total")
