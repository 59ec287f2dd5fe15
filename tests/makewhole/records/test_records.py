"""A dispute's whole record."""

import csv
import hashlib
import io
import zipfile
from decimal import Decimal

from django.urls import reverse

from accounts.models import Qse
from accounts.roles import Role
from disputes.evidence.operations import add_evidence
from disputes.responses.operations import correspondence
from disputes.review.operations import assignment, resolution
from disputes.review.operations.rulings import RulingTerms, rule_on_deal
from invoicing.invoices.operations import Objection, dispute_invoice
from settlement.rules.money import Exact
from settlement.tables import Source
from tests.invoicing.billed import invoice_to
from tests.support.market import signed_in
from tests.support.pdfs import text_of


def record(person, dispute, route="record"):
    """Its files, without their common folder."""
    response = signed_in(person).get(reverse(f"records:{route}", args=[dispute.pk]))
    with zipfile.ZipFile(io.BytesIO(response.getvalue())) as archive:
        return {name.split("/", 1)[1]: archive.read(name) for name in archive.namelist()}


def everything_in(files):
    return " ".join(text_in(name, data) for name, data in files.items())


def text_in(name, data):
    if name.endswith(".zip"):
        with zipfile.ZipFile(io.BytesIO(data)) as case:
            return everything_in({each: case.read(each) for each in case.namelist()})
    return text_of(data) if name.endswith(".pdf") else data.decode()


def total_of(workings):
    return sum(Decimal(row["amount"]) for row in csv.DictReader(io.StringIO(workings.decode())))


def test_the_record_is_whole_and_the_qses_copy_has_nothing_internal(slides, filed, claimant):
    reviewer, analyst = slides.cast(Role.REVIEWER), slides.cast(Role.QSE_ANALYST, claimant)
    assignment.start_review(filed.pk, by=reviewer)
    correspondence.add_note(filed.pk, text="NOTE-TO-SELF", by=reviewer)
    correspondence.send_message(filed.pk, text="=1+1 <b>", files=[Source("../../a.txt", b"sent")], by=analyst)
    version = filed.filed.draws.get(version__deal__reference="FUEL-1").version
    rule_on_deal(version.pk, RulingTerms(refused=True), reason="FIRST-THOUGHT", by=reviewer)
    rule_on_deal(version.pk, RulingTerms(price=Exact(390)), reason="As invoiced.", by=reviewer)
    resolution.decide_lines(filed.pk, ["PEAKER_1"], granted=True, by=reviewer)
    resolution.resolve(filed.pk, reasons="The invoice says $390.", by=reviewer)
    slides.issue(slides.run())
    add_evidence(claimant, [Source("unsigned.txt", b"NEVER-FILED")], disputes=[filed], by=analyst)

    theirs, ours = record(analyst, filed), record(reviewer, filed, "ercots_record")

    assert sorted(theirs) == [
        "SHA256SUMS",
        "cases/decision-1.zip",
        "cases/invoice-MW-000001.zip",
        "cases/revision-1.zip",
        "decisions/1/claims.csv",
        "decisions/1/deals.csv",
        "decisions/1/fuel.csv",
        "decisions/1/letter.pdf",
        "evidence/01-sample-supplier-statement.csv",
        "evidence/02-_.._a.txt",
        "filed/R-000001.pdf",
        "filed/revision-1.json",
        "invoices/MW-000001.pdf",
        "record.pdf",
        "rulings.csv",
        "timeline.csv",
        "workings/as-claimed.csv",
        "workings/as-granted.csv",
        "workings/as-invoiced-on-MW-000001.csv",
    ]
    assert set(ours) - set(theirs) == {"checks.csv"}
    sums = {name: hashlib.sha256(data).hexdigest() for name, data in theirs.items() if name != "SHA256SUMS"}
    assert dict(line.split("  ")[::-1] for line in theirs["SHA256SUMS"].decode().splitlines()) == sums
    assert sums["filed/revision-1.json"] == filed.filed.digest
    assert total_of(theirs["workings/as-claimed.csv"]) == -182_215
    assert total_of(theirs["workings/as-invoiced-on-MW-000001.csv"]) * 100 == invoice_to("QGEN").cents
    assert "=1+1 <b>" in text_of(theirs["record.pdf"])
    assert b",=1+1" not in theirs["timeline.csv"]
    assert b"price set to $390.00" in theirs["rulings.csv"]

    told, kept = everything_in(theirs), everything_in(ours)
    for internal in ("NOTE-TO-SELF", "FIRST-THOUGHT"):
        assert (internal in kept, internal in told) == (True, False)
    assert "NEVER-FILED" not in kept + told
    assert record(reviewer, filed)["timeline.csv"] == theirs["timeline.csv"]


def test_a_record_is_only_for_those_who_see_its_dispute(slides, claimant):
    slides.enter_deals(claimant)
    (dispute,) = slides.draft(claimant)
    analyst = slides.cast(Role.QSE_ANALYST, claimant)

    def status(person, route="record"):
        return signed_in(person).get(reverse(f"records:{route}", args=[dispute.pk])).status_code

    assert (status(analyst), status(slides.cast(Role.REVIEWER), "ercots_record")) == (404, 404)
    slides.file(claimant, [dispute])
    assert status(analyst, "ercots_record") == 403
    assert status(slides.cast(Role.QSE_OFFICER, Qse.objects.get(code="QLONG"))) == 404
    assert status(slides.cast(Role.QSE_FINANCE, claimant)) == 404
    assert status(slides.cast(Role.FINANCE)) == 403


def test_the_record_of_a_disputed_invoice_holds_the_invoice(slides, issued):
    invoice = invoice_to("QLONG")
    person = slides.cast(Role.QSE_FINANCE, invoice.qse)
    objection = Objection(slides.days, "LALCAPAMT", 5_00, "Wrong load.", "Controller", "c@co.example", "1")
    files = record(person, dispute_invoice(invoice.pk, objection, by=person))
    assert {"invoices/MW-000002.pdf", "filed/revision-1.json"} < set(files)
    assert "Wrong load." in text_of(files["record.pdf"])
