"""The whole path in a browser: ERCOT's first worked example, with a battery beside the peaker."""

import re
from dataclasses import replace

from playwright.sync_api import expect

from accounts.models import Qse
from accounts.roles import Role
from settlement.rules.intervals import time_text
from settlement.rules.money import Exact
from settlement.rules.rows import Category
from tests.support.browser import assert_accessible, dated_back, follow, shows, submit
from tests.support.market import PASSWORD, case_named, loaded
from tests.support.pdfs import text_of

# ERCOT's $182,215.00, and 40 MWh at 2,500 + 1.50 - 2,000.
CLAIMED = "$202,275.00"
# 140 MWh at 8 x 350 - 2,000, and the battery's $20,060.00.
GRANTED = "$132,060.00"
BRIEFING = "A briefing follows on Friday."


def with_a_battery(case):
    (peaker,) = (row for row in case.resources if row.resource == "PEAKER_1")
    battery = peaker._replace(resource="BATTERY_1", category=Category.STORAGE, fuel="")
    discharge = [row._replace(resource="BATTERY_1", rtmg=Exact(10)) for row in case.generation]
    return replace(case, resources=[*case.resources, battery], generation=[*case.generation, *discharge])


def downloaded_text(page, link):
    with page.expect_download() as download:
        follow(page, link)
    return text_of(download.value.path().read_bytes())


def enter_the_claim(page, case):
    for row in case.fuel:
        page.goto("/")
        page.get_by_role("link", name="Make a claim").first.click()
        follow(page, "enter a deal")
        invoice = {"name": f"{row.deal}.txt", "mimeType": "text/plain", "buffer": row.deal.encode()}
        page.get_by_label("Evidence").set_input_files(invoice)
        start, end = map(time_text, row.window)
        quantity = {"FUEL-1": "1,093.0375", "FUEL-2": "100"}[row.deal]
        typed = {"start": start, "end": end, "quantity": quantity, "share_PEAKER_1": "100%"}
        submit(page, "Save the deal", deal=row.deal, price=f"${row.price}", **typed)
    page.get_by_role("link", name="Estimate", exact=True).first.click()
    follow(page, "Costs and heat rates")
    afc, om_rate = page.get_by_role("row").last.get_by_role("textbox").all()
    afc.fill("2,500")
    om_rate.fill("1.50")
    submit(page, "Save the costs of BATTERY_1")
    page.get_by_role("link", name="Estimate", exact=True).first.click()
    expect(page.locator("#total")).to_have_text(CLAIMED)
    submit(page, "Draft 1 dispute for signature")


def change_two_inputs_and_grant(page):
    page.get_by_role("link", name="Disputes", exact=True).first.click()
    follow(page, "D-000001")
    shows(page, CLAIMED)
    submit(page, "Start review")
    for name, value in (("fuel price", "350"), ("eat rate", "8")):
        follow(page, re.compile(f"Change .*{name}.* of PEAKER_1"))
        submit(page, "Show the effect", value=value, reason="As the evidence has it.")
        submit(page, "Save")
    submit(page, "Grant selected lines")
    follow(page, "Resolve the dispute")
    submit(page, "Resolve as Granted with Exceptions", reasons="Two inputs are changed.")


def run_and_issue(sign_in, cast):
    staff = sign_in(cast(Role.SETTLEMENTS))
    follow(staff, "Start a run")
    shows(staff, "4 incomplete")
    assert_accessible(staff)
    submit(staff, "Start the run")
    shows(staff, "You prepared it, so that must be someone else")

    approver = sign_in(cast(Role.APPROVER))
    follow(approver, "Check the run")
    expect(approver.get_by_role("img", name="The largest payers")).to_be_visible()
    assert_accessible(approver)
    submit(approver, "Approve this run")
    shows(approver, "Finance can now issue it")

    finance = sign_in(cast(Role.FINANCE))
    follow(finance, "Preview and issue")
    finance.get_by_label("Additional information").fill(BRIEFING)
    submit(finance, "Update the preview")
    expect(finance.get_by_role("paragraph").filter(has_text=BRIEFING)).to_be_visible()
    assert_accessible(finance)
    finance.get_by_role("button", name="Issue 4 invoices and the notice").dblclick()
    follow(finance, "See the invoices")
    shows(finance, "1 to 4 of 4")
    assert_accessible(finance)


def test_a_fuel_purchase_becomes_a_pdf_invoice_that_only_its_qse_can_reach(sign_in, browser, site_url):
    market = loaded(with_a_battery(dated_back(case_named("slides-1"))))
    cast, claimant = market.cast, Qse.objects.get(code="QGEN")
    payer = Qse.objects.exclude(pk=claimant.pk).first()

    enter_the_claim(sign_in(cast(Role.QSE_ANALYST, claimant)), market.case)

    officer = sign_in(cast(Role.QSE_OFFICER, claimant))
    follow(officer, "Review and sign")
    officer.get_by_label("I attest").check()
    submit(officer, "Sign and file 1 dispute", secret=PASSWORD)
    shows(officer, "Receipt R-000001")

    change_two_inputs_and_grant(sign_in(cast(Role.REVIEWER)))

    run_and_issue(sign_in, cast)

    controller = sign_in(cast(Role.QSE_FINANCE, claimant))
    controller.get_by_role("link", name="Invoices", exact=True).first.click()
    follow(controller, "MW-")
    assert f"ERCOT pays you {GRANTED}" in downloaded_text(controller, "PDF")
    pdf_path = controller.get_by_role("main").get_by_role("link", name="PDF").first.get_attribute("href")
    outsider = sign_in(cast(Role.QSE_FINANCE, payer))
    assert [outsider.goto(path).status for path in (controller.url, pdf_path)] == [404, 404]

    outsider.get_by_role("link", name="Market Notices").first.click()
    follow(outsider, "M-A")
    assert GRANTED in downloaded_text(outsider, "PDF")

    anyone = browser.new_page(base_url=site_url)
    anyone.goto("/")
    anyone.get_by_role("link", name="Market Notices").click()
    follow(anyone, "M-A")
    shows(anyone, BRIEFING)
    assert_accessible(anyone)
