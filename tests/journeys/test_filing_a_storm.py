"""An analyst files a week of storm from a trader's own workbook, and an officer signs it on a phone."""

import re
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

from playwright.sync_api import expect

from accounts import clock
from disputes.models import EvidenceLink
from jobs.models import Mail
from settlement.rules import engine
from settlement.rules.intervals import gas_day
from settlement.rules.money import Exact
from settlement.rules.results import totals
from settlement.rules.rows import ClaimRow, FuelRow, LoadRow, RuleSet, Spread, Unit
from tests.disputes.filing.storm import Desk, storm_case, workbook
from tests.support.browser import assert_accessible
from tests.support.market import PASSWORD
from tests.support.pdfs import text_of

PEAKERS, BATTERIES = 10, 2


def purchases(days):
    """Sixty deals: number, plant, Gas Day, Dth, $/Dth and transport. The last Gas Day is not bought."""
    plants = [(day, plant) for day in days[:-1] for plant in range(1, PEAKERS + 1)]
    return [
        (4100 + n, plant, day, 3000 + 37 * n, f"{180 + 3 * n}.125", 11 * n)
        for n, (day, plant) in enumerate(plants)
    ]


def traders_workbook(days):
    deals = [
        [
            f"gd-{number} ",
            f"Peaker {plant}",
            day if number % 2 else f"{day:%m/%d/%Y}",
            f"{dth:,}",
            f"${price}",
            fee,
            "Gulf Coast Gas",
            f"INV {number + 70_000}",
            "ok",
        ]
        for number, plant, day, dth, price, fee in purchases(days)
    ]
    header = [
        "Deal #",
        "Unit",
        "Flow Date",
        "Volume (Dth)",
        "$/Dth",
        "Transport",
        "Counterparty",
        "Inv No.",
        "Checked?",
    ]
    total = ["Total", "", "", sum(each[3] for each in purchases(days))]
    costs = [
        [f"battery {n + 1}", day, 2400 + 50 * at] for n in range(BATTERIES) for at, day in enumerate(days)
    ]
    return workbook(
        Notes=[["Gas desk: storm purchases"], ["Do not forward"]],
        Gas=[["Storm gas, all plants"], [], header, *deals[:30], [], *deals[30:], total],
        Batteries=[["Battery", "Date", "Charging cost ($/MWh)"], *costs],
    )


def settled_dollars(case, days):
    """What `settle` pays for the same data, written as a case. The first peaker's fuel follows output."""
    fuel = [
        FuelRow(
            f"GD-{number}",
            f"PEAKER_{plant}",
            gas_day(day),
            Exact(dth),
            Exact(price),
            Unit.DTH,
            None,
            Exact(fee),
            spread=Spread.OUTPUT if plant == 1 else Spread.EVEN,
        )
        for number, plant, day, dth, price, fee in purchases(days)
    ]
    claims = [ClaimRow(f"PEAKER_{n + 1}", day) for n in range(PEAKERS) for day in days]
    claims += [
        ClaimRow(f"BATTERY_{n + 1}", day, afc=Exact(2400 + 50 * at))
        for n in range(BATTERIES)
        for at, day in enumerate(days)
    ]
    load = [LoadRow("QRIVAL", "NODE", price.interval, Exact(1)) for price in case.prices]
    result = engine.settle(replace(case, fuel=fuel, claims=claims, load=load))
    cents = -totals(result.amounts)["QGEN", "OPLPAMT"]
    return f"${cents // 100:,}.{cents % 100:02}"


def test_a_week_of_storm_is_filed_from_an_untidy_workbook(sign_in):
    case = storm_case(clock.today() - timedelta(days=20), 7, PEAKERS, BATTERIES, RuleSet.NPRR1216)
    desk, loads = Desk(case), []
    claimed = settled_dollars(case, desk.days)

    def arrive(page, heading):
        expect(page.get_by_role("heading", level=1)).to_contain_text(heading)
        assert_accessible(page)

    def signed_in_counting(person, **options):
        page = sign_in(person, **options)
        expect(page.get_by_role("heading", level=1)).to_have_text("Home")
        page.wait_for_load_state()
        loads.extend(["the sign-in page", "home"])
        page.on("domcontentloaded", lambda page: loads.append(page.url))
        return page

    page = signed_in_counting(desk.analyst)
    page.get_by_role("link", name="Start a claim").click()
    arrive(page, "Make a claim")
    book = {
        "name": "Storm gas FINAL v3.xlsx",
        "mimeType": "application/octet-stream",
        "buffer": traders_workbook(desk.days),
    }
    invoices = [
        {
            "name": f"Gulf inv-{number + 70_000}.pdf",
            "mimeType": "application/pdf",
            "buffer": b"%%PDF %d" % number,
        }
        for number, *_ in purchases(desk.days)[1:]
    ]
    page.get_by_label("Your spreadsheet").set_input_files(book)
    page.get_by_label("Supplier invoices").set_input_files(invoices)
    page.get_by_role("button", name="Check the upload").click()
    arrive(page, "Check your upload")
    page.get_by_role("button", name="Use these answers").click()  # the batteries' headers, as suggested
    page.get_by_role("button", name="Save all").click()
    expect(page.get_by_text("Saved 60 deals, 14 lines, 59 files.")).to_be_visible()
    expect(page.locator("summary", has_text="No evidence")).to_be_visible()
    arrive(page, "Estimate")
    estimate_url = page.url
    page.get_by_label("PEAKER_1 by output").check()
    page.get_by_role("button", name="Draft 7 disputes").click()
    arrive(page, "Ready for signature")
    assert (
        Mail.objects.filter(to=desk.officer.email, subject__contains="ready for your signature").count() == 1
    )

    phone = signed_in_counting(desk.officer, viewport={"width": 375, "height": 700})
    phone.get_by_role("link", name="Review and sign").click()
    arrive(phone, "Sign and file")
    assert phone.evaluate("document.documentElement.scrollWidth") <= 375
    phone.get_by_label("I attest").check()
    phone.get_by_label("Your password").fill(PASSWORD)
    phone.get_by_role("button", name="Sign and file 7 disputes").click()
    with phone.expect_download() as download:
        phone.get_by_role("link", name="Download the PDF").click()
    assert len(loads) <= 12, loads
    arrive(phone, "Receipt R-000001")

    receipt = text_of(Path(download.value.path()).read_bytes())
    assert f"{claimed} claimed in 7 disputes" in receipt
    assert len(re.findall(r"D-00000\d", receipt)) == 7
    assert EvidenceLink.objects.count() == 59
    page.goto(estimate_url)
    expect(page.locator("#total")).to_have_text(claimed)
    page.get_by_role("row", name="PEAKER_2").get_by_role("link").nth(3).click()
    arrive(page, "PEAKER_2 on")
    expect(page.get_by_role("img", name="Marginal cost against the price")).to_be_visible()
