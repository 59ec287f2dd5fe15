import pytest
from playwright.sync_api import expect

from accounts.roles import Role
from tests.support.browser import assert_accessible, dated_back
from tests.support.market import case_named, file_all, loaded


@pytest.fixture
def market(transactional_db):
    rehearsal = loaded(dated_back(case_named("slides-1")))
    rehearsal.grant(*file_all(rehearsal))
    for role in (Role.APPROVER, Role.FINANCE):
        rehearsal.cast(role)
    return rehearsal


def test_three_people_take_granted_claims_to_invoices_and_a_public_notice(
    market, sign_in, browser, live_server
):
    staff = sign_in(market.cast(Role.SETTLEMENTS))
    staff.get_by_role("link", name="Start a run").click()
    expect(staff.get_by_text("4 incomplete")).to_be_visible()
    assert_accessible(staff)
    staff.get_by_role("button", name="Start the run").click()
    expect(staff.get_by_text("You prepared it, so that must be someone else")).to_be_visible()

    approver = sign_in(market.cast(Role.APPROVER))
    approver.get_by_role("link", name="Check the run").click()
    expect(approver.get_by_role("img", name="The largest payers")).to_be_visible()
    assert_accessible(approver)
    approver.get_by_role("button", name="Approve this run").click()
    expect(approver.get_by_text("Finance can now issue it")).to_be_visible()

    finance = sign_in(market.cast(Role.FINANCE))
    finance.get_by_role("link", name="Preview and issue").click()
    finance.get_by_label("Additional information").fill("A briefing follows on Friday.")
    finance.get_by_role("button", name="Update the preview").click()
    expect(finance.get_by_role("paragraph").filter(has_text="A briefing follows")).to_be_visible()
    assert_accessible(finance)
    finance.get_by_role("button", name="Issue 4 invoices and the notice").dblclick()
    finance.get_by_role("link", name="See the invoices").click()
    expect(finance.get_by_text("1 to 4 of 4")).to_be_visible()
    assert_accessible(finance)

    anyone = browser.new_page(base_url=live_server.url)
    anyone.goto("/")
    anyone.get_by_role("link", name="Market Notices").click()
    anyone.get_by_role("link", name="M-A").click()
    expect(anyone.get_by_text("A briefing follows on Friday.")).to_be_visible()
    assert_accessible(anyone)
