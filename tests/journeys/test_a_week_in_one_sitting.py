"""A reviewer decides one QSE's week in Chromium, which counts the page loads and the clicks."""

from datetime import timedelta

from playwright.sync_api import expect

from accounts import clock
from disputes.models import Ruling, Verification
from disputes.workflow import Stage
from settlement.rules.intervals import operating_day
from tests.disputes.review import week
from tests.support.browser import assert_accessible, follow, shows
from web.wording import money

COUNT_CLICKS = "addEventListener('click', (event) => event.isTrusted && event.detail && countClick(), true)"


def a_recent_week():
    first = clock.today() - timedelta(days=9)
    while any(len(operating_day(first + timedelta(days=n)).intervals) != 96 for n in range(week.DAYS)):
        first -= timedelta(days=1)
    return first


def test_a_week_of_44_deals_takes_at_most_12_page_loads_and_25_clicks(sign_in):
    """Every page that is fetched counts, whether the browser loads it or htmx swaps it in."""
    desk = week.filed_week(a_recent_week())
    page = sign_in(desk.reviewer, viewport={"width": 1440, "height": 900})
    page.wait_for_url("/")
    loads, clicks = [], []

    def count_load(response):
        if response.ok and response.request.resource_type in ("document", "xhr"):
            loads.append(response.request.resource_type)

    def press(role, name):
        page.get_by_role(role, name=name).click()

    def type_in(label, text):
        page.get_by_label(label, exact=True).click()
        page.keyboard.type(text)

    page.on("response", count_load)
    page.expose_function("countClick", lambda: clicks.append(1))
    page.add_init_script(COUNT_CLICKS)
    page.evaluate(COUNT_CLICKS)
    approved, chosen = page.locator("#approved"), page.locator("#deal-rows [aria-current]")

    page.get_by_role("navigation", name="Main", exact=True).get_by_role("link", name="Disputes").click()
    follow(page, "Prairie Generation")
    shows(page, "41 of 44 deals match")
    expect(approved).to_have_text(money(week.CLAIMED))
    press("button", "Start review of 7 days")
    shows(page, "Review of 7 days has started")
    assert_accessible(page)

    press("button", "Rule at the invoice's figure")
    expect(approved).to_have_text(money(week.CLAIMED - 480_000_00))
    expect(chosen).to_contain_text("G-21")

    press("link", f"Next to look at: {week.UNBILLED}")
    expect(chosen).to_contain_text(week.UNBILLED)
    page.get_by_text("Rule on it").click()
    press("radio", "Refuse it")
    type_in("Reason", "No invoice shows it.")
    press("button", "Show the effect")
    press("button", "Save the ruling")
    shows(page, f"falls by {money(week.REFUSED)}")

    press("link", "Next to look at: G-43")
    press("button", "Rule at the invoice's figure")
    expect(approved).to_have_text(money(week.GRANTED))
    press("button", "Verify all 41 that match")
    shows(page, "Verified 41 deals")

    press("link", "Decide")
    type_in("Reasons for the decision", "The invoices support the claim, but for three deals.")
    shows(page, "Flags are still open on PEAKER_6")  # with the deal refused, it has too little fuel
    press("checkbox", "correct as entered")
    press("button", f"Decide 7 days: {money(week.GRANTED)}")
    shows(page, "Decided 7 days")

    stages = [each.stage for each in desk.disputes()]
    assert [day for day, stage in enumerate(stages) if stage != Stage.GRANTED] == [1, 3, 6]
    assert set(stages) == {Stage.GRANTED, Stage.EXCEPTIONS_OFFERED}
    assert sum(each.verdict.granted_cents for each in desk.disputes()) == week.GRANTED
    assert (Ruling.objects.count(), Verification.objects.count()) == (3, 41)
    print(f"{len(loads)} pages, {loads.count('document')} of them loaded whole; {len(clicks)} clicks")
    assert 2 <= len(loads) <= 12
    assert len(loads) <= len(clicks) <= 25
