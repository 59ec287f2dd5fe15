"""An analyst takes a raw ICE deal report to a signed filing, with one upload."""

from datetime import timedelta

from playwright.sync_api import expect

from accounts import clock
from disputes.models import Upload
from settlement.rules.intervals import operating_day
from tests.disputes.filing.storm import Desk, storm_case
from tests.disputes.uploads.ice_report import INDEX_PRICES, PLANT, ice_report
from tests.support.browser import assert_accessible, shows
from tests.support.market import PASSWORD

# Two peakers run for 16 intervals a day, at a heat rate of 10. Spread evenly, the first day's 8,000 MMBtu
# of each covers 8⅓ MWh an interval, which lose $3,375 + $3.15 - $2,000 each: 32 times $11,484.58.
# The next day's 6,000 covers 6¼ MWh, which lose $3.15 each: 32 times $19.69.
CLAIMED = "$368,136.64"


def test_a_raw_report_with_plants_index_deals_and_a_sale_is_filed_in_ten_page_loads(sign_in):
    first = clock.today() - timedelta(days=20)
    while any(len(operating_day(first + timedelta(days=n)).intervals) != 96 for n in range(3)):
        first -= timedelta(days=1)
    desk, loads = Desk(storm_case(first, batteries=0)), []

    def signed_in_counting(person):
        page = sign_in(person)
        expect(page.get_by_role("heading", level=1)).to_have_text("Home")
        page.wait_for_load_state()
        loads.append("home")
        page.on("domcontentloaded", lambda page: loads.append(page.url))
        return page

    page = signed_in_counting(desk.analyst)
    page.get_by_role("link", name="Start a claim").click()
    report = {"name": "DealReport.csv", "mimeType": "text/csv", "buffer": ice_report(first).encode()}
    page.get_by_label("Your spreadsheet").set_input_files(report)
    page.get_by_label("Supplier invoices").set_input_files({**report, "name": "Gulf.txt", "buffer": b"Gas"})
    page.get_by_role("button", name="Check the upload").click()
    plant = page.get_by_role("group", name=PLANT)
    plant.get_by_label("Percent for PEAKER_1").fill("50")
    plant.get_by_label("Percent for PEAKER_2").fill("50")
    for n, price in enumerate(INDEX_PRICES):
        page.locator(f"[name^=price-][name$='{first + timedelta(days=n)}']").fill(price)
    assert_accessible(page)
    before = len(loads)
    page.get_by_role("button", name="Use these answers").click()
    expect(page.get_by_role("row", name="All fuel")).to_contain_text("$7,800,000.00")
    assert len(loads) == before
    assert_accessible(page)
    page.get_by_role("button", name="Save all").click()
    page.get_by_role("button", name="Draft").click()
    shows(page, "Ready for signature")

    page = signed_in_counting(desk.officer)
    page.get_by_role("link", name="Review and sign").click()
    page.get_by_label("I attest").check()
    page.get_by_label("Your password").fill(PASSWORD)
    page.get_by_role("button", name="Sign and file").click()
    shows(page, "Receipt R-000001")
    shows(page, CLAIMED)
    assert (len(loads) + 2 <= 10, Upload.objects.count()) == (True, 1), loads  # with the two sign-in pages
