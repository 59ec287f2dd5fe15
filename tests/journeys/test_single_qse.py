"""One analyst goes from an empty folder to a sealed package, on a site that `serve --single-qse` starts."""

import csv
import io
import re
import zipfile
from datetime import date
from decimal import Decimal

from playwright.sync_api import expect

from makewhole.cli import main
from tests.disputes.tracing.invoices import pdf_invoice
from tests.disputes.uploads.ice_report import INDEX_PRICES, PLANT, ice_report
from tests.support.browser import PATIENCE_MS, assert_accessible, shows
from tests.support.disclosures import Unit, disclosure_zip
from tests.support.market import PASSWORD
from tests.support.shared import SHARED
from tests.support.site import Site

DAY, NODE, MWH = date(2021, 4, 29), "HB_HOUSTON", 5
REAL_PRICES = SHARED / "data" / "derived" / "lcap-days-2021.csv"
UNITS = ("PRAIRIE_CT1", "PRAIRIE_CT2")
UNIT_LIST = (
    f"RESOURCE_NODE,UNIT_SUBSTATION,UNIT_NAME\n{NODE},PRAIRIE,CT1\n{NODE},PRAIRIE,CT2\nMILL_RN,MILL,G1\n"
)
# The day's gas costs $337.50. At a heat rate of 10, and with the standard O&M rate of $3.15:
MARGINAL_COST = Decimal("3378.15")


def prices():
    if REAL_PRICES.exists():
        return REAL_PRICES.read_text()
    header = "DeliveryDate,DeliveryHour,DeliveryInterval,SettlementPointName,SettlementPointType,"
    rows = (
        f"{DAY:%m/%d/%Y},{hour},{quarter},{NODE},HU,{2000 + 251 * quarter if hour in (14, 15) else 31}.07,N"
        for hour in range(1, 25)
        for quarter in range(1, 5)
    )
    return "\n".join([f"{header}SettlementPointPrice,DSTFlag", *rows])


def losses_at(price_file):
    """Each unit is paid its cost above the price, wherever that reached the cap of $2,000."""
    rows = csv.DictReader(io.StringIO(price_file))
    own = [row for row in rows if (row["DeliveryDate"], row["SettlementPointName"]) == ("04/29/2021", NODE)]
    at_cap = [price for row in own if (price := Decimal(row["SettlementPointPrice"])) >= 2000]
    return len(UNITS) * MWH * sum(MARGINAL_COST - price for price in at_cap)


def choose(page, label, name, data):
    content = data.encode() if isinstance(data, str) else data
    page.get_by_label(label).set_input_files({"name": name, "mimeType": "text/plain", "buffer": content})


def press(page, button):
    page.get_by_role("button", name=button).click()


def fill(page, **typed):
    for name, text in typed.items():
        page.locator(f"[name={name}]").fill(text)


def set_up(page):
    fill(page, company="Prairie Power", code="QPRAIRIE", duns="123456789", name="Analyst", title="President")
    fill(page, email="analyst@prairie.example", password=PASSWORD, again=PASSWORD)
    press(page, "Create the account")
    choose(page, "ERCOT's unit lists", "Resource_Node_to_Unit_07172021_144918.csv", UNIT_LIST)
    press(page, "Load the lists")
    shows(page, "3 rows loaded")
    for unit, button in zip(UNITS, ("Save, and add another", "Save and continue"), strict=True):
        fill(page, resource=unit, pahr="10")
        page.get_by_label("Category").select_option("simple_cycle")
        press(page, button)
        shows(page, f"Saved {unit}")
        assert_accessible(page)
    choose(page, "Real-time prices", "prices.csv", prices())
    disclosed = [Unit(name, mwh=MWH, base_point=20, lsl=5, hsl=25) for name in (*UNITS, "MILL_G1")]
    choose(page, "Your units' output", *disclosure_zip(disclosed, DAY))
    press(page, "Load the files")
    page.get_by_role("link", name="Continue to the period").click()
    page.get_by_label("Cap", exact=True).select_option("LCAP")
    fill(page, start=str(DAY), end=str(DAY))
    press(page, "Save, and make the claim")


def upload_deals(page):
    choose(page, "Your spreadsheet", "DealReport.csv", ice_report(DAY))
    billed = (
        ("73100401", "04/29/2021", 12_000, "300.00"),
        ("73100401", "04/30/2021", 12_000, "200.00"),
        ("73100402", "04/29/2021", 8_000, "393.75"),
    )
    choose(page, "Supplier invoices", "Gulf Gas 73100401 73100402.pdf", pdf_invoice(billed))
    press(page, "Check the upload")
    for unit in UNITS:
        page.get_by_role("group", name=PLANT).get_by_label(f"Percent for {unit}").fill("50")
    for day, price in zip(("2021-04-29", "2021-04-30"), INDEX_PRICES, strict=True):
        page.locator(f"[name^=price-][name$='{day}']").fill(price)
    press(page, "Use these answers")
    shows(page, "$7,800,000.00")
    press(page, "Save all")


def test_an_empty_folder_becomes_a_sealed_package_in_twenty_page_loads(browser, tmp_path):
    claimed, loads = losses_at(prices()), []
    with Site(tmp_path / "site", MAKEWHOLE_SAMPLE="false") as site:
        site.serve("serve", "--single-qse")
        site.wait_for(lambda: "/start/" in site.log(), "the link to the first account")
        page = browser.new_page()
        page.set_default_timeout(PATIENCE_MS)
        # Every document counts, even one that a page reloads by itself.
        page.on("domcontentloaded", lambda page: loads.append(page.url))
        page.goto(re.search(r"http\S+/start/\S+", site.log())[0])
        set_up(page)
        upload_deals(page)
        expect(page.locator("#total")).to_have_text(f"${claimed:,.2f}")
        press(page, "Draft 1 dispute")
        page.get_by_label("I attest").check()
        fill(page, secret=PASSWORD)
        press(page, "Sign and seal")
        shows(page, "Nothing has been sent to ERCOT")
        assert_accessible(page)
        page.get_by_role("link", name="Open the package").click()
        with page.expect_download() as download:
            page.get_by_role("link", name="Download the sealed package").click()
        package = zipfile.ZipFile(download.value.path())
    assert len(loads) <= 20, loads

    package.extractall(tmp_path / "package")
    assert len(list(tmp_path.glob("package/*/exhibits/*.pdf"))) == 1
    (case,) = tmp_path.glob("package/*/case.zip")
    assert main(["settle", str(case), "--payments-only", "--out", str(tmp_path / "out")]) == 0
    amounts = csv.DictReader((tmp_path / "out" / "amounts.csv").read_text().splitlines())
    assert sum(Decimal(row["amount"]) for row in amounts) == -claimed < 0
