"""The files of a package, and their zip."""

import hashlib
import io
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import datetime
from operator import attrgetter
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from disputes.claims.calculations import Calculation
from disputes.filing import attestation
from disputes.packages.account import ClaimAccount
from disputes.packages.cases import payments_case
from disputes.packages.days import ClaimedDay
from disputes.packages.exhibits import Exhibits
from disputes.packages.letter import dispute_forms
from disputes.packages.workbook import workbook_of
from documents.pdf import render_pdf
from documents.store import safe_name
from settlement.rules import engine
from settlement.rules.faults import BadInput
from settlement.rules.grouping import grouped
from settlement.tables import Source, case_zip, read_case

Member = tuple[str, bytes]

PDFS = {
    "1-cover-letter.pdf": "letter",
    "2-attestation.pdf": "attestation",
    "3-calculation.pdf": "calculation",
    "5-exhibit-index.pdf": "index",
}


def package_name(account: ClaimAccount) -> str:
    draft = "" if account.is_signed else "DRAFT-"
    return safe_name(f"{draft}{account.qse.code}-claim-{account.dates[0]}")


def package_zip(account: ClaimAccount, made: datetime, report: Callable[[int, int], None]) -> bytes:
    """`report` is told how many files are done, of how many."""
    file, exhibits, cases, sums = io.BytesIO(), Exhibits(account), _cases(account), []
    count = len(PDFS) + 1 + len(exhibits.files) + len(cases) + len(account.days) * account.is_signed
    with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for name, data in _members(account, exhibits, cases, made):
            archive.writestr(f"{package_name(account)}/{name}", data)
            sums.append(f"{hashlib.sha256(data).hexdigest()}  {name}\n")
            report(len(sums), count)
        archive.writestr(f"{package_name(account)}/SHA256SUMS", "".join(sums))
    return file.getvalue()


def _members(
    account: ClaimAccount, exhibits: Exhibits, cases: dict[str, bytes], made: datetime
) -> Iterator[Member]:
    context = _context(account, made)
    context.update(exhibits=exhibits, cases=list(cases))
    for name, template in PDFS.items():
        yield name, render_pdf(f"disputes/packages/{template}_pdf.html", context, dated=context["dated"])
    yield "4-workbook.xlsx", workbook_of(account, made)
    yield from cases.items()
    for each in exhibits.files:
        yield each.path, each.file.document.read()
    for claimed in account.days:
        if claimed.revision:
            yield f"signed/{claimed.day}.json", claimed.revision.canonical.encode()


def _context(account: ClaimAccount, made: datetime) -> dict[str, Any]:
    qse, signed = account.qse, [each.revision for each in account.days if each.revision]
    signatures = grouped(signed, attrgetter("signature"))
    return {
        # The letterhead is the QSE's, whoever runs the site.
        "operator": {
            "name": str(qse),
            "address": "\n".join(filter(None, [qse.address, qse.duns and f"DUNS {qse.duns}"])),
        },
        "dated": max((each.at for each in signatures), default=made),
        "account": account,
        "forms": dispute_forms(account),
        "signatures": [(each, [one.dispute.day for one in own], own) for each, own in signatures.items()],
        "statement": attestation.statement(qse, [line.estimate for line in account.lines]),
    }


def _cases(account: ClaimAccount) -> dict[str, bytes]:
    """One, unless the market's data changed between two signatures. Then each day has its own."""

    def zipped(*days: ClaimedDay) -> bytes:
        lines = [Calculation(line.cents or 0, line.estimate) for each in days for line in each.calculated]
        return case_zip(payments_case(lines, account.qse))

    days = [each for each in account.days if each.calculated]
    if not days:
        return {}
    whole = zipped(*days)
    with suppress(BadInput):
        claimed = [paid.cents for each in days for line in each.calculated for paid in line.estimate.payments]
        if [paid.cents for paid in engine.estimate(read_case(Source("case.zip", whole)))] == claimed:
            return {"case.zip": whole}
    return {f"case-{each.day}.zip": zipped(each) for each in days}
