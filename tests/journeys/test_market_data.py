from playwright.sync_api import expect

from accounts.models import Qse
from accounts.roles import Role
from tests.journeys.test_people import press, sees
from tests.support.market import case_named, loaded

HEADER = "operating_day,hour_ending,interval,settlement_point,price\n"


def send_prices(page, rows):
    sees(page, "Load a file")
    file = {"name": "prices.csv", "mimeType": "text/csv", "buffer": (HEADER + rows).encode()}
    page.get_by_label("Files").set_input_files(file)
    press(page, "Check the file")


def test_staff_fix_and_load_a_correction_and_an_analyst_studies_a_sample(sign_in):
    cast = loaded(case_named("slides-1")).cast
    desk = sign_in(cast(Role.SETTLEMENTS))
    press(desk, "Market data")
    sees(desk, "Market data")
    press(desk, "Load a file")
    send_prices(desk, "2021-09-14,25,2,PEAKER_RN,2100\n")
    expect(desk.get_by_role("alert")).to_contain_text("row 2, column hour_ending")
    press(desk, "Load another file")
    hub = "".join(
        f"2026-01-01,{hour},{part},HB_HUBAVG,5000\n" for hour in range(1, 13) for part in range(1, 5)
    )
    send_prices(desk, "2021-09-14,17,2,PEAKER_RN,2100\n" + hub)
    expect(desk.get_by_text("Any estimate for PEAKER_1")).to_be_visible()
    sees(desk, "Prices")
    press(desk, "Load it")
    expect(desk.get_by_text("Loaded on")).to_be_visible()

    press(desk, "Cap watch")
    expect(desk.get_by_role("img", name="Rolling hours")).to_be_visible()
    sees(desk, "Cap watch")
    press(desk, "Review and declare")
    press(desk, "Preview")
    expect(desk.get_by_text("is in effect from Jan 1, 2026 12:00 CST")).to_be_visible()
    sees(desk, "Declare an effective period")
    press(desk, "Declare it and publish")
    sees(desk, "Emergency Offer Cap")

    analyst = sign_in(cast(Role.QSE_ANALYST, Qse.objects.get(code="QGEN")))
    analyst.get_by_role("navigation", name="Main", exact=True).get_by_text("More").click()
    press(analyst, "Studies")
    sees(analyst, "Studies")
    press(analyst, "ERCOT's first example")
    expect(analyst.get_by_text("$182,215.00 paid by ERCOT")).to_be_visible()
    sees(analyst, "ERCOT's first example")
    press(analyst, "Compare the rule sets")
    expect(analyst.get_by_text("$39,046.08 worse off")).to_be_visible()
    sees(analyst, "The 2021 rule against today's")
