"""The set-up: the first account, the units and their costs, the market's data and the period."""

from datetime import date

import pytest
from django.test import Client

from accounts.models import User
from accounts.operations.single_qse import make_site_single_qse
from makewhole.demo.rehearsal.steps import finish_jobs
from makewhole.ops.first_administrator import link
from market.models import CostRecord, Period, Registration, UnitNode, Upload
from tests.support.disclosures import lambda_csv
from tests.support.market import PASSWORD
from tests.support.shared import SHARED, needs_shared
from tests.support.visitor import Visit, file

PEAKER = {"resource": "MESA_CT1", "category": "simple_cycle", "settlement_point": "MESA_RN", "pahr": "10"}
PRICES = "operating_day,hour_ending,interval,settlement_point,price\n2021-04-29,1,1,MESA_RN,{}"


@pytest.fixture
def units(new_company):
    return Visit(new_company.person, "single_qse:units")


def costs():
    return list(CostRecord.objects.filter(state="approved").values_list("configuration", "pahr", "rom"))


def load_prices(company, text):
    visit = Visit(company.person, "single_qse:market_data")
    visit.press("Load the files", prices=file("prices.csv", text))
    finish_jobs()
    return Upload.objects.first().state


def test_the_first_link_makes_one_account_and_signs_it_in(unknown_site):
    make_site_single_qse()
    typed = {"company": "Mesa", "code": "qmesa", "name": "Analyst", "password": PASSWORD, "again": PASSWORD}
    first = Client().post(link(), typed | {"email": "analyst@mesa.example"}, follow=True)
    Client().post(link(), typed | {"email": "stranger@mesa.example"})
    assert first.wsgi_request.user == User.objects.get()
    assert [qse.code for qse in User.objects.get().qses()] == ["QMESA"]


def test_a_listed_unit_needs_no_settlement_point(units):
    UnitNode.objects.create(resource="MESA_CT1", settlement_point="LISTED_RN")
    units.press("Save and continue", **PEAKER | {"resource": "mesa_ct1", "settlement_point": ""})
    assert (Registration.objects.get().settlement_point, costs()) == ("LISTED_RN", [("", 10, None)])


@pytest.mark.parametrize(
    ("wrong", "field"),
    [
        ({"settlement_point": ""}, "settlement_point"),
        ({"pahr": ""}, "pahr"),
        ({"pahr": "ten"}, "pahr"),
        ({"rom": "4.50"}, "rom"),
        ({"io_b": "9.5"}, "rom"),
        ({"category": "storage"}, "category"),
    ],
)
def test_a_unit_with_a_fault_is_not_half_saved(units, wrong, field):
    UnitNode.objects.create(resource="OTHER_G1", settlement_point="OTHER_RN")
    units.press("Save and continue", **PEAKER | wrong)
    assert (list(units.response.context["form"].errors), Registration.objects.count()) == ([field], 0)


def test_a_unit_is_changed_from_the_list_and_never_by_adding_it_again(units):
    units.press("Save, and add another", **PEAKER).press("Save, and add another", **PEAKER | {"pahr": "12"})
    assert costs() == [("", 10, None)]
    units.follow("Change").press("Save and continue", pahr="", rom="4.5", io_b="9")
    assert costs() == [("", None, 4.5)]


def test_a_unit_is_not_asked_when_it_came_on_line_and_keeps_a_registered_date(units):
    units.press("Save, and add another", **PEAKER)
    Registration.objects.update(online_since=date(2010, 5, 1))
    assert "On line since" not in units.follow("Change").words
    units.press("Save and continue", category="reciprocating")
    assert Registration.objects.values_list("category", "online_since").get() == (
        "reciprocating",
        date(2010, 5, 1),
    )


def test_each_configuration_of_a_train_keeps_its_own_costs(units):
    units.press("Save, and add another", **PEAKER | {"category": "combined_cycle", "configuration": "1X1"})
    units.follow("Add a configuration").press("Save and continue", configuration="2X1", pahr="7")
    assert sorted(costs()) == [("1X1", 10, None), ("2X1", 7, None)]


def test_new_rows_load_at_once_but_a_correction_waits_and_a_foreign_file_is_refused(new_company):
    files = (PRICES.format(25), PRICES.format(26), "name,color\nsky,blue")
    assert [load_prices(new_company, each) for each in files] == ["loaded", "checked", "refused"]


def test_the_period_that_the_cap_watch_proposes_is_entered_with_no_notice(new_company):
    days = [date(2026, 1, day) for day in (20, 21, 22)]
    load_prices(new_company, lambda_csv(days, lambda moment: (5000 if moment.day == 20 else 40, 0)))
    Visit(new_company.person, "single_qse:period").press("Save, and make the claim")
    period = Period.objects.get()
    assert (period.kind, period.window.days[0], period.notice) == ("ECAP", days[0], None)


@needs_shared
def test_a_unit_can_be_picked_from_ercots_real_lists(units):
    lists = [file(each.name, each.read_bytes()) for each in (SHARED / "data/resources").glob("*_144918.csv")]
    units.press("Load the lists", nodes=lists)
    finish_jobs()
    units.get(units.url).press(
        "Save and continue", **PEAKER | {"resource": "AEEC_ANTLP_1", "settlement_point": ""}
    )
    assert Registration.objects.get().settlement_point == "AEEC"
