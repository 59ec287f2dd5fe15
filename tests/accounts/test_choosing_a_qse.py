"""With hundreds of QSEs, a form asks for one by name or code rather than by a menu."""

import pytest
from django.urls import reverse

from accounts.models import Invitation, Qse
from accounts.roles import Role
from tests.support.market import signed_in

OFFER = {"name": "Trader", "email": "trader@north.example", "roles": "qse_analyst"}


@pytest.fixture
def market(north, south):
    Qse.objects.bulk_create(Qse(code=f"Q{number}", name=f"Retailer {number}") for number in range(60))


@pytest.fixture
def invite(administrator):
    return lambda qse: signed_in(administrator).post(reverse("people:invite"), {**OFFER, "qse": qse})


def test_a_small_market_has_a_menu(administrator, north):
    page = signed_in(administrator).get(reverse("people:invite"), {"qse": north.pk}).text
    assert f'<option value="{north.pk}" selected>North Power</option>' in page


def test_a_link_fills_in_the_name_and_the_others_are_suggested(market, administrator, north):
    page = signed_in(administrator).get(reverse("people:invite"), {"qse": north.pk}).text
    assert '<input type="text" name="qse" value="North Power (NORTH)"' in page
    assert '<option value="South Energy (SOUTH)">' in page


@pytest.mark.parametrize("typed", ["North Power (NORTH)", " north  power", "north"])
def test_a_whole_name_or_code_will_do(typed, market, invite, north):
    invite(typed)
    assert Invitation.objects.get().qse == north


def test_a_near_miss_is_never_guessed_and_what_was_typed_is_kept(market, invite):
    page = invite("North Pow").text
    assert "The nearest is North Power (NORTH)." in page
    assert 'value="North Pow"' in page
    assert "The nearest is Retailer 44 (Q44)." in invite("Retaler 44").text
    assert not Invitation.objects.exists()


def test_a_name_that_two_share_is_refused_until_its_code_is_added(market, invite):
    twin = Qse.objects.create(code="NORTH2", name="North Power")
    assert "North Power (NORTH) or North Power (NORTH2)" in invite("North Power").text
    invite("North Power (NORTH2)")
    assert Invitation.objects.get().qse == twin


def test_a_code_that_is_anothers_id_is_refused(market, invite, north):
    Qse.objects.create(code=str(north.pk), name="Digits")
    assert "This could be Digits" in invite(north.pk).text
    assert not Invitation.objects.exists()


def test_a_list_is_filtered_by_a_typed_code_and_sees_a_new_qse(market, administrator, officer, cast):
    browser = signed_in(administrator)
    assert officer.email in browser.get("/people/", {"qse": "north"}).text
    newcomer = cast(Role.QSE_OFFICER, Qse.objects.create(code="EAST", name="East Gas"))
    page = browser.get("/people/", {"qse": "east"}).text
    assert (newcomer.email in page, officer.email in page) == (True, False)
