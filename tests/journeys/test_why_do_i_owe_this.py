import pytest
from playwright.sync_api import expect

from accounts.models import Qse
from accounts.roles import Role
from tests.support.browser import assert_accessible, dated_back
from tests.support.market import case_named, file_all, loaded


@pytest.fixture
def billed(transactional_db):
    """Before any worker starts, so that this thread does all of the jobs."""
    rehearsal = loaded(dated_back(case_named("slides-1")))
    rehearsal.grant(*file_all(rehearsal))
    rehearsal.add_bank_details()
    rehearsal.issue(rehearsal.run())
    return rehearsal


def test_a_controller_goes_from_the_invoice_to_one_interval_and_disputes_it(billed, sign_in):
    page = sign_in(billed.cast(Role.QSE_FINANCE, Qse.objects.get(code="QSHORT1")))
    page.get_by_role("link", name="See the invoice").click()
    page.get_by_role("link", name="Why do I owe this?").click()
    expect(page.locator(".figures")).to_contain_text("You pay ERCOT $83,298.28")
    assert_accessible(page)

    page.get_by_role("region", name="By Operating Day").get_by_role("link").click()
    expect(page.get_by_role("img", name="Your load against your capacity")).to_be_visible()
    assert_accessible(page)

    page.get_by_role("link", name="HE 17 Int 2").click()
    expect(page.get_by_text("your load of 300 MW was 40 MW more than your capacity")).to_be_visible()
    expect(page.get_by_role("row", name="Your capacity-short charge")).to_contain_text("$13,015.36")
    expect(page.get_by_role("row", name="Your uplift")).to_contain_text("$7,809.21")
    assert_accessible(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="Download as a workbook").click()
    assert download.value.suggested_filename == "MW-000003-workings.xlsx"

    page.get_by_role("link", name="Invoice MW-000003").click()
    page.get_by_role("link", name="Dispute this invoice").click()
    assert_accessible(page)
    page.get_by_label("LCAPCSAMT").check()
    page.get_by_label("Amount in dispute").fill("$52,061.44")
    page.get_by_label("Reasons").fill("A purchase of 40 MW is missing.")
    page.get_by_role("button", name="File the dispute").click()
    expect(page.get_by_text("ERCOT has received dispute D-000002")).to_be_visible()
