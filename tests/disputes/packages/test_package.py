"""What a package holds, and how it is built."""

import csv
import hashlib
import io
import re
from decimal import Decimal

import pytest
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

from accounts.roles import Role
from disputes.claims.operations import drafting
from disputes.claims.terms import ClaimTerms
from disputes.evidence.operations import add_evidence
from disputes.filing.operations.filing import withdraw
from disputes.packages.operations import build_package
from jobs.models import Job
from makewhole.cli import main
from makewhole.demo.rehearsal.steps import finish_jobs
from market.registers.operations.saving import save_resources
from market.series.operations import import_series
from settlement.rules.intervals import day_of
from settlement.rules.money import Exact
from settlement.tables import Source
from tests.disputes.filing.storm import FIRST, HEADER, ONE_DEAL, ONE_DEAL_CENTS, SECOND, THIRD
from tests.disputes.packages.claims import BY_DAY, built, enter_claim, files_in
from tests.invoicing.support import pdfs_as_html
from tests.support.spreadsheets import parts_of, total_row
from tests.support.visitor import Visit

BY_OUTPUT = f"{HEADER},last_gas_day,spread\nG-1,PEAKER_1,2021-02-15,6400,300,2021-02-16,output"


@pytest.fixture
def as_html():
    with pdfs_as_html():
        yield


def words_in(files, name):
    return " ".join(re.sub(r"<style>.*?</style>|<[^>]*>", " ", files[name].decode(), flags=re.DOTALL).split())


def everything_in(files):
    inner = [files_in(data) for name, data in files.items() if name.endswith((".zip", ".xlsx"))]
    return repr([files, inner])


def workbook_total(data):
    return Decimal(str(total_row(CalamineWorkbook.from_filelike(io.BytesIO(data)))[2])) * 100


def settled(folder, case):
    (folder / "case.zip").write_bytes(case)
    assert not main(["settle", str(folder / "case.zip"), "--out", str(folder / "out"), "--payments-only"])
    with (folder / "out" / "totals.csv").open() as file:
        return {
            (row["qse"], row["charge_type"]): -100 * Decimal(row["amount"]) for row in csv.DictReader(file)
        }


def reload(desk, table, rows):
    import_series(table, rows, source="corrected.csv", by=desk.cast(Role.SETTLEMENTS))


def test_a_sealed_package_is_whole_and_its_case_settles_to_the_claim(desk, as_html, tmp_path):
    enter_claim(desk)
    desk.draft()
    signature = desk.sign()

    files = built(desk, is_sealed=True)

    assert settled(tmp_path, files["case.zip"]) == {("QGEN", "OPLPAMT"): sum(BY_DAY)}
    sums = dict(reversed(line.split("  ")) for line in files.pop("SHA256SUMS").decode().splitlines())
    assert sums == {name: hashlib.sha256(data).hexdigest() for name, data in files.items()}
    letter, attestation = words_in(files, "1-cover-letter.pdf"), words_in(files, "2-attestation.pdf")
    required = (
        "Prairie Generation",
        "123456789",
        desk.analyst.name,
        desk.analyst.email,
        "02/16/2021",
        "OPLPAMT",
    )
    for each in (*required, "HE 1–24", f"${sum(BY_DAY) / 100:,.2f}", drafting.USUAL_REASONS):
        assert each in letter
    for each in (signature.statement, desk.officer.name, sums[f"signed/{FIRST}.json"]):
        assert each in attestation
    assert re.search(
        r"G-3 .* Exhibit 1, page 1 .* IX-1 .* No exhibit", words_in(files, "5-exhibit-index.pdf")
    )
    assert files["exhibits/01-gulf.pdf"].startswith(b"%PDF")
    assert not re.search("DRAFT|RIVAL|Rival", everything_in(files))


def test_a_draft_is_marked_on_every_page_and_needs_no_drafted_dispute(desk):
    desk.save(ONE_DEAL)
    files = built(desk, is_sealed=False)
    pages = [
        page for name in files if name.endswith(".pdf") for page in PdfReader(io.BytesIO(files[name])).pages
    ]
    assert len(pages) >= 4
    assert all("DRAFT" in page.extract_text() for page in pages)
    assert "DRAFT" in parts_of(files["4-workbook.xlsx"])["xl/sharedStrings.xml"]
    assert workbook_total(files["4-workbook.xlsx"]) == ONE_DEAL_CENTS
    assert not desk.disputes()


def test_a_sealed_package_holds_nothing_that_changed_after_the_signature(desk, as_html, tmp_path):
    first, _ = desk.file()
    desk.save(f"{HEADER}\nG-100,PEAKER_1,2021-02-15,9600,377\nLATER-DEAL,PEAKER_2,2021-02-15,9600,300")
    add_evidence(desk.qse, [Source("LATER.txt", b"x")], disputes=[first], by=desk.analyst)
    contact = {"contact_name": "LATER", "contact_email": "a@b.example", "contact_phone": "1"}
    drafting.describe_dispute(first.pk, **contact, reasons="LATER", by=desk.analyst)
    reload(desk, "prices", [row._replace(price=Exact(2500)) for row in desk.market.case.prices])

    files = built(desk, is_sealed=True)

    assert "LATER" not in everything_in(files)
    assert settled(tmp_path, files["case.zip"]) == {("QGEN", "OPLPAMT"): ONE_DEAL_CENTS}
    assert workbook_total(files["4-workbook.xlsx"]) == ONE_DEAL_CENTS
    assert "LATER-DEAL" in everything_in(built(desk, is_sealed=False))


def test_days_signed_on_different_meter_data_each_have_a_case(desk, as_html, tmp_path):
    desk.save(BY_OUTPUT)
    first, second, third = desk.draft()
    desk.sign(first)
    meters = [row for row in desk.market.case.generation if day_of(row.interval) == FIRST]
    reload(desk, "generation", [row._replace(rtmg=row.rtmg * 3) for row in meters])
    desk.sign(second, third)

    files = built(desk, is_sealed=True)

    # The first day took half of the fuel as the meters stood, and the second a quarter as corrected.
    paid = [settled(tmp_path, files[f"case-{day}.zip"])["QGEN", "OPLPAMT"] for day in (FIRST, SECOND)]
    assert paid == [320 * 1003_15, 160 * 1003_15]
    assert "case.zip" not in files


def test_meters_of_a_day_on_which_the_unit_was_anothers_stay_out(desk, as_html):
    meters = [row for row in desk.market.case.generation if day_of(row.interval) == SECOND]
    reload(desk, "generation", [row._replace(rtmg=Exact("17.4321")) for row in meters])
    desk.file(BY_OUTPUT)
    unit = desk.market.case.resources[0]
    save_resources([unit._replace(qse="QRIVAL", effective_from=SECOND)], by=desk.cast(Role.SETTLEMENTS))
    assert not re.search("17.4321|QRIVAL", everything_in(built(desk, is_sealed=False)))


def test_a_stated_figure_is_claimed_and_a_missing_one_is_not_zero(desk, as_html):
    lines = [
        ClaimTerms("PEAKER_2", FIRST, stated_cents=123_45),
        ClaimTerms("BATTERY_1", THIRD, om_rate=Exact(1)),
    ]
    drafting.draft_claims(desk.qse, lines, by=desk.analyst)
    files = built(desk, is_sealed=False)
    assert re.search(r"Amount in dispute Not known yet .* \$123\.45", words_in(files, "1-cover-letter.pdf"))
    assert "case.zip" not in files


def test_a_withdrawn_day_is_left_out(desk, as_html):
    first, _ = desk.file()
    withdraw(first.pk, reason="A mistake.", by=desk.officer)
    assert [name for name in built(desk, is_sealed=True) if "signed/" in name] == [f"signed/{SECOND}.json"]


def test_the_page_builds_once_shows_progress_and_keeps_the_package_for_a_later_visit(desk, as_html):
    desk.file()
    tabs = [Visit(person, "packages:package", desk.qse.pk) for person in (desk.analyst, desk.officer)]
    assert all("<progress" in tab.press("Build the sealed package").html for tab in tabs)
    finish_jobs()
    job = Job.objects.get(task="disputes.build_package")
    assert job.steps_done == job.steps > 0
    later = Visit(desk.analyst, "packages:package", desk.qse.pk).follow("Download the sealed package")
    assert "2-attestation.pdf" in files_in(later.response.getvalue())


def test_a_draft_that_is_out_of_date_is_not_offered(desk, as_html):
    desk.save(ONE_DEAL)
    built(desk, is_sealed=False)
    desk.save(ONE_DEAL.replace(",300", ",310"))
    page = Visit(desk.analyst, "packages:package", desk.qse.pk)
    assert "Download the draft" not in page.words
    page.press("Build a draft package")
    assert desk.qse.packages.count() == 1


def test_a_package_whose_job_stopped_can_be_built_again(desk, as_html):
    desk.file()
    build_package(desk.qse, desk.days, is_sealed=True, by=desk.analyst)
    Job.objects.update(state=Job.State.FAILED)
    page = Visit(desk.analyst, "packages:package", desk.qse.pk).press("Build the sealed package")
    finish_jobs()
    assert "Download the sealed package" in page.get(page.url).words


def test_the_estimate_offers_its_workbook(desk):
    desk.save(ONE_DEAL)
    response = Visit(desk.analyst, "claims:estimate", desk.qse.pk).follow("Workbook").response
    assert workbook_total(response.getvalue()) == ONE_DEAL_CENTS


def test_a_large_workbook_is_left_to_the_package(desk, monkeypatch):
    monkeypatch.setattr("disputes.packages.views.MOST_LINES_WHILE_WAITING", 1)
    desk.save(ONE_DEAL)
    assert "Build a draft package" in Visit(desk.analyst, "packages:workbook", desk.qse.pk).words


def test_the_record_prints_the_same_calculation(desk, as_html):
    first, _ = desk.file()
    record = Visit(desk.analyst, "records:record", first.pk).response.getvalue()
    row = "HE 11–14 16 300.0000 10.0000 — 3.15 3,003.15 2,000.00 160.000 $160,504.00"
    assert row in words_in(files_in(record), "record.pdf")
    assert row in words_in(built(desk, is_sealed=True), "3-calculation.pdf")
