from playwright.sync_api import expect

from accounts.models import Qse
from accounts.roles import Role
from tests.support.browser import assert_accessible
from tests.support.market import PASSWORD


def test_a_developer_makes_a_token_tries_it_in_the_reference_and_revokes_it(cast, sign_in, live_server):
    page = sign_in(cast(Role.QSE_ANALYST, Qse.objects.create(code="NORTH", name="North Power")))
    fetched = []
    page.on("request", lambda request: fetched.append(request.url))
    page.get_by_role("navigation", name="Main", exact=True).get_by_text("More").click()
    page.get_by_role("link", name="API tokens").first.click()
    page.get_by_role("link", name="New token").click()
    page.get_by_label("Name").fill("Trading system")
    page.get_by_label("claims:read").check()
    page.get_by_label("Your password").fill(PASSWORD)
    assert_accessible(page)
    page.get_by_role("button", name="Make the token").click()
    secret = page.locator("#secret").inner_text()
    assert_accessible(page)

    page.get_by_role("link", name="API reference").click()
    page.get_by_role("button", name="Authorize").click()
    page.locator(".modal-ux input").fill(secret)
    page.get_by_role("button", name="Apply credentials").click()
    page.locator(".modal-ux .btn-done").click()
    assert_accessible(page)
    page.get_by_text("Describe this token").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text("analyst@north.example")
    assert [url for url in fetched if not url.startswith(live_server.url)] == []

    page.get_by_role("link", name="Your tokens").click()
    assert_accessible(page)
    page.get_by_role("link", name="Revoke Trading system").click()
    page.get_by_role("button", name="Revoke it").click()
    expect(page.get_by_role("row", name="Trading system")).to_contain_text("Revoked")
    assert page.request.get("/api/v1/me", headers={"Authorization": f"Bearer {secret}"}).status == 401
