"""From a fuel file to an invoice, in Chromium, on `serve`, PostgreSQL, Redis, two workers and real mail."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from accounts.roles import Role
from settlement.tables import TABLES, table_csv
from tests.services import steps
from tests.support.browser import assert_accessible, dated_back
from tests.support.market import PASSWORD, case_named, loaded
from tests.support.pdfs import text_of

pytestmark = pytest.mark.postgresql_only


@pytest.fixture
def site_url(site):
    """In place of the server and worker that `sign_in` would start in this process."""
    site.start_all(workers=2)
    return site.url


def follow(page, name):
    page.get_by_role("main").get_by_role("link", name=name).first.click()


def press(page, name):
    page.get_by_role("button", name=name).click()


def test_a_claim_is_filed_granted_run_and_invoiced(site, sign_in, mail_server):
    market = loaded(dated_back(case_named("slides-1")))
    market.add_bank_details()
    (qse,) = market.claimants()
    fuel = {"name": "fuel.csv", "mimeType": "text/csv", "buffer": table_csv(TABLES["fuel"], market.case.fuel)}

    page = sign_in(market.cast(Role.QSE_OFFICER, qse))
    follow(page, "Start a claim")
    page.get_by_label("Your spreadsheet").set_input_files(fuel)
    press(page, "Check the upload")
    press(page, "Save all")
    press(page, "Draft 1 dispute")
    page.get_by_label("I attest").check()
    page.get_by_label("Your password").fill(PASSWORD)
    press(page, "Sign and file")
    expect(page.get_by_role("link", name="Download the PDF")).to_be_visible()

    page = sign_in(market.cast(Role.REVIEWER))
    page.get_by_role("link", name="Disputes", exact=True).click()
    follow(page, "D-000001")
    press(page, "Start review")
    press(page, "Grant selected lines")
    follow(page, "Resolve the dispute")
    page.locator("[name=reasons]").fill("The evidence supports these costs.")
    press(page, "Resolve as Granted")
    expect(page.get_by_role("button", name="Resolve as Granted")).to_be_hidden()

    for role, link, button, outcome in (
        (Role.SETTLEMENTS, "Start a run", "Start the run", "that must be someone else"),
        (Role.APPROVER, "Check the run", "Approve this run", "Finance can now issue it"),
        (Role.FINANCE, "Preview and issue", "Issue 4 invoices", "See the invoices"),
    ):
        page = sign_in(market.cast(role))
        follow(page, link)
        press(page, button)
        expect(page.get_by_text(outcome)).to_be_visible()
    steps.wait_until_idle(site)

    page = sign_in(market.cast(Role.QSE_FINANCE, qse))
    (letter,) = [
        each
        for each in mail_server.received
        if each["To"] == "finance@qgen.example" and "Invoice" in each["Subject"]
    ]
    page.goto(next(word for word in letter.get_content().split() if word.startswith(site.url)))
    with page.expect_download() as download:
        follow(page, "PDF")
    assert "$182,215.00" in text_of(Path(download.value.path()).read_bytes())
    steps.assert_invoiced_once()

    page = sign_in(market.cast(Role.ADMINISTRATOR))
    page.get_by_role("link", name="Background jobs").click()
    expect(page.get_by_role("link", name="0 stopped")).to_be_visible()
    assert_accessible(page)
