from playwright.sync_api import expect

from accounts.models import Qse
from accounts.roles import Role
from tests.accounts.support import NEW_PASSWORD, code, last_link
from tests.support.browser import assert_accessible
from tests.support.market import PASSWORD

OFFICER = "officer@north.example"
PHONE = {"width": 390, "height": 800}


def press(page, name):
    page.get_by_role("button", name=name).or_(page.get_by_role("link", name=name)).first.click()


def sees(page, heading):
    expect(page.get_by_role("heading", name=heading, level=1)).to_be_visible()
    assert_accessible(page)


def set_up_app(page, password):
    """Gives the recovery codes."""
    sees(page, "Set up two-step sign-in")
    page.get_by_label("six digits").fill(code(page.locator("#key").inner_text()))
    page.get_by_label("Your password").fill(password)
    press(page, "Turn it on")
    sees(page, "Keep these recovery codes")
    codes = page.locator("#codes").inner_text().split()
    press(page, "I have kept them")
    return codes


def test_an_officer_is_invited_recovers_from_a_lost_phone_and_is_removed(
    sign_in, cast, browser, live_server, settings
):
    settings.REQUIRE_SECOND_FACTOR = True
    Qse.objects.create(code="NORTH", name="North Power")
    desk = sign_in(cast(Role.ADMINISTRATOR))
    set_up_app(desk, PASSWORD)
    sees(desk, "Home")
    press(desk, "Invite an officer")
    sees(desk, "Invite someone")
    desk.get_by_label("Their name").fill("North officer")
    desk.get_by_label("Their e-mail address").fill(OFFICER)
    press(desk, "Send the invitation")
    press(desk, "Back to people")
    sees(desk, "People")

    phone = browser.new_context(base_url=live_server.url, viewport=PHONE).new_page()
    phone.goto(last_link(OFFICER))
    sees(phone, "You are invited to act for North Power")
    for field in phone.get_by_label("Password").all():
        field.fill(NEW_PASSWORD)
    press(phone, "Accept and sign in")
    recovery, *_ = set_up_app(phone, NEW_PASSWORD)
    press(phone, "Sign out")
    phone.get_by_label("E-mail address").fill(OFFICER)
    phone.get_by_label("Password").fill(NEW_PASSWORD)
    phone.get_by_role("button", name="Sign in").click()
    sees(phone, "Enter your code")
    phone.get_by_label("Code").fill(recovery)
    phone.get_by_role("button", name="Sign in").click()
    press(phone, "Your account")
    sees(phone, "Your account")
    expect(phone.get_by_text("You have 9 unused recovery codes")).to_be_visible()

    desk.reload()
    press(desk, "North officer")
    sees(desk, "North officer")
    press(desk, "Remove the account")
    desk.get_by_label("Reason").fill("Left the company")
    press(desk, "Remove the account")
    expect(desk.get_by_text("That is done")).to_be_visible()
    phone.reload()
    sees(phone, "Sign in")

    press(desk, "Audit trail")
    desk.get_by_label("Words").fill("company")
    press(desk, "Filter")
    expect(desk.locator("tbody tr")).to_have_count(1)
    expect(desk.locator("tbody tr")).to_contain_text("North officer")
    sees(desk, "Audit trail")
