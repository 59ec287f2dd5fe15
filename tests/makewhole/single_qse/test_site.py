"""What makes a site a single-QSE one, and what it then lacks."""

from fnmatch import filter as matching

import pytest
from django.db import DatabaseError, transaction
from django.template.loader import render_to_string
from django.test import Client
from django.urls import reverse

from accounts.errors import Refused
from accounts.models import Qse, SingleQseSite, is_single_qse
from accounts.operations import create_first_administrator
from accounts.operations.invitations import accept_as_newcomer, invite
from accounts.operations.single_qse import create_first_account, make_site_single_qse
from accounts.roles import STAFF_ROLES, Role
from api.scopes import Scope, scopes_open_to
from api.v1 import urls as v1
from makewhole.celery import SCHEDULE
from makewhole.runtime.scheduler import schedule_here
from market.registers.operations.saving import save_qses
from market.uploads.catalog import LOADERS
from settlement.rules.rows import QseRow
from tests.support.market import PASSWORD, signed_in
from tests.support.visitor import site_routes
from web.single_qse import ABSENT, REPLACED, is_here


def test_an_operators_site_can_never_become_one(unknown_site):
    create_first_administrator(email="admin@ercot.example", name="Administrator", password=None)
    with pytest.raises(Refused):
        make_site_single_qse()
    assert not is_single_qse()


def test_a_process_that_started_on_an_empty_site_learns_what_it_became(unknown_site):
    assert not is_single_qse()
    make_site_single_qse()
    assert is_single_qse()


def test_the_mark_can_be_asked_for_again_and_never_taken_away(new_company):
    make_site_single_qse()
    with pytest.raises(DatabaseError), transaction.atomic():
        SingleQseSite.objects.get().delete()


def test_it_takes_no_administrator_no_second_first_account_and_no_other_qse(new_company):
    with pytest.raises(Refused):
        create_first_administrator(email="admin@gen.example", name="Administrator", password=None)
    with pytest.raises(Refused):
        create_first_account(Qse(code="OTHER"), email="other@gen.example", name="Other", password=PASSWORD)
    with pytest.raises(Refused):
        save_qses([QseRow("OTHER")], by=new_company.person)
    assert Qse.objects.get() == new_company.qse


def test_an_invited_colleague_keeps_the_market_data_and_holds_none_of_ercots_roles(new_company):
    offer = {"email": "desk@gen.example", "name": "Desk", "qse": new_company.qse, "by": new_company.person}
    with pytest.raises(Refused):
        invite(roles=[Role.QSE_FINANCE], **offer)
    invitation = invite(roles=[Role.QSE_ANALYST], **offer)
    colleague = accept_as_newcomer(invitation, name="Desk", title="", phone="", password=PASSWORD)
    assert signed_in(colleague).get(reverse("market_uploads:import")).status_code == 200
    assert not colleague.has_role(*STAFF_ROLES, Role.QSE_OFFICER)


@pytest.mark.parametrize(
    "address",
    ["/review/", "/runs/", "/invoices/", "/payments/", "/notices/", "/dispute-report/", "/api/v1/notices"],
)
def test_ercots_addresses_do_not_exist_for_anyone(new_company, address):
    assert [each.get(address).status_code for each in (signed_in(new_company.person), Client())] == [404, 404]


def test_the_api_offers_nothing_of_ercots(new_company):
    paths = Client().get(reverse("api:schema")).json()["paths"]
    assert "/api/v1/estimate" in paths
    assert [path for path in paths if "runs" in path or "notices" in path or "invoices" in path] == []
    assert scopes_open_to(new_company.person) == [Scope.CLAIMS_READ, Scope.CLAIMS_WRITE, Scope.MARKET_WRITE]


def test_each_route_of_the_api_that_is_left_can_be_used(new_company):
    views = {each.name: each.callback.cls for each in v1.urlpatterns if is_here(f"api:v1:{each.name}")}
    scopes = {
        name: {
            getattr(view, method).route.scope for method in ("get", "post", "put") if hasattr(view, method)
        }
        for name, view in views.items()
    }
    assert [name for name in views if scopes[name] - {None, *scopes_open_to(new_company.person)}] == []


def test_the_scheduler_keeps_the_reminders_and_leaves_out_ercots_work(new_company):
    assert "disputes.send_reminders" in schedule_here()
    assert not {"disputes.pass_time", "invoicing.look_for_changes"} & set(schedule_here())


def test_each_thing_that_it_lacks_is_one_that_an_operators_site_has():
    names = [name for name, _ in site_routes()]
    names += [*SCHEDULE, *(f"scope:{each}" for each in Scope), *(f"table:{each}" for each in LOADERS)]
    assert [each for each in (*ABSENT, *REPLACED, *REPLACED.values()) if not matching(names, each)] == []


def test_a_forgotten_password_is_not_sent_to_an_administrator_that_the_site_lacks(new_company):
    page = render_to_string("account/password_reset_no_mail.html")
    assert "reset_password" in page
    assert "administrator" not in page.lower()
