"""Home pages. In `slides`, one unit claims $182,215.00. The storm's amounts are calculated in `storm`."""

from dataclasses import replace
from datetime import timedelta

import pytest
from django.urls import reverse

from accounts import clock
from accounts.roles import Role
from disputes.bills.operations import record_bill
from disputes.bills.reading import BillTerms, LineTerms
from disputes.checks import stored
from disputes.claims.operations.drafting import remove_line
from disputes.filing.operations.entering import record_number
from market.series.operations import import_series
from settlement.rules.intervals import operating_day
from settlement.rules.money import Exact
from settlement.rules.rows import FuelIndexRow
from tests.disputes.filing.storm import FIRST, HEADER, ONE_DEAL, ONE_DEAL_CENTS, THIRD, Desk, storm_case
from tests.invoicing.billed import controller, correct
from tests.invoicing.support import pdfs_as_html
from tests.support.market import in_time_for, signed_in
from tests.support.visitor import page_for, words

CLAIMED = 182_215_00


def picture(person, **query):
    return signed_in(person).get("/", query).context["picture"]


def figures(person, **query):
    """Only the steps that have an amount."""
    return {step.name: step.figure for step in picture(person, **query).steps if isinstance(step.figure, int)}


def unclaimed(person):
    return {each.code: (len(each.days), each.is_probable) for each in picture(person).unclaimed}


def dear_storm():
    index = [FuelIndexRow(FIRST + timedelta(days=each), Exact(300)) for each in range(3)]
    return replace(storm_case(), fuel_index=index)


@pytest.fixture
def desk(db):
    with in_time_for(THIRD):
        yield Desk(dear_storm())


def test_each_role_follows_a_claim_to_its_invoice_as_far_as_it_may_see(slides, claimant):
    analyst = slides.cast(Role.QSE_ANALYST, claimant)
    auditor, finance = slides.cast(Role.AUDITOR), slides.cast(Role.FINANCE)
    slides.enter_deals(claimant)
    (dispute,) = slides.draft(claimant)
    assert (figures(analyst), figures(auditor)) == ({"Estimated": CLAIMED}, {})

    slides.file(claimant, [dispute])
    assert figures(analyst) == {"Estimated": CLAIMED, "Filed": CLAIMED}
    assert (figures(auditor), figures(finance)) == ({"Claimed": CLAIMED}, {})  # it is not checked yet
    (hold_up,) = picture(auditor).hold_ups
    assert "D-000001" in words(signed_in(auditor).get(hold_up.url))
    assert picture(finance).hold_ups == []
    stored.refresh()
    assert "Traced" in figures(auditor)

    slides.grant(dispute)
    with pdfs_as_html():
        slides.issue(slides.run())
        correct(slides, "prices", lambda row: True, price=2100)  # $100 less on each of 140 MWh
    own = figures(analyst)
    assert (own["Granted"], own["Invoiced"], own["Paid to you"]) == (CLAIMED, 168_215_00, 0)
    assert figures(finance) == {"Invoiced": 168_215_00, "Collected": 0, "Paid out": 0}
    assert "182,215" not in words(signed_in(slides.cast(Role.ADMINISTRATOR)).get("/"))
    assert figures(slides.cast(Role.ADMINISTRATOR)) == {}
    payer = controller(slides, "QSHORT1").get("/").context["picture"]
    assert [step.name for step in payer.steps] == ["Charged", "Paid to you", "Paid by you"]
    for person in (analyst, auditor, finance):
        client, shown = signed_in(person), picture(person)
        urls = {step.url for step in shown.steps if isinstance(step.figure, int)}
        assert {client.get(url).status_code for url in urls | {each.url for each in shown.hold_ups}} == {200}


def test_a_unit_is_listed_until_it_is_estimated_or_left_out(desk):
    assert unclaimed(desk.analyst) == {"PEAKER_1": (3, True), "PEAKER_2": (3, True), "BATTERY_1": (3, False)}
    assert figures(desk.analyst) == {}  # a probable loss is no estimate
    desk.save(ONE_DEAL)
    assert unclaimed(desk.analyst)["PEAKER_1"] == (1, True)  # a Gas Day meets two Operating Days
    remove_line(desk.qse, "PEAKER_2", FIRST, by=desk.analyst)
    assert unclaimed(desk.analyst)["PEAKER_2"] == (2, True)


def test_qse_finance_sees_no_claim(desk):
    desk.file()
    finance = desk.cast(Role.QSE_FINANCE, desk.qse)
    assert (figures(finance), unclaimed(finance)) == ({}, {})


def test_a_kept_estimate_follows_deals_and_market_data(desk):
    desk.save(ONE_DEAL)
    assert figures(desk.analyst)["Estimated"] == ONE_DEAL_CENTS
    desk.save(f"{HEADER}\nG-100,PEAKER_1,2021-02-15,9600,310")
    assert figures(desk.analyst)["Estimated"] == ONE_DEAL_CENTS + 160 * 100_00
    prices = [row._replace(price=Exact(2100)) for row in storm_case().prices]
    import_series("prices", prices, source="corrected", by=desk.cast(Role.SETTLEMENTS))
    assert figures(desk.analyst)["Estimated"] == ONE_DEAL_CENTS


def test_a_large_book_is_calculated_after_the_page_and_never_shown_stale(desk, monkeypatch):
    monkeypatch.setattr("makewhole.home.kept.FEW_DEALS", 0)
    desk.save(ONE_DEAL)
    first = signed_in(desk.analyst).get("/")
    assert ('href="?wait=1"' in first.text, figures(desk.analyst)) == (True, {})
    assert figures(desk.analyst, wait=1) == figures(desk.analyst) == {"Estimated": ONE_DEAL_CENTS}
    desk.save(f"{HEADER}\nG-100,PEAKER_1,2021-02-15,9600,310")
    assert figures(desk.analyst) == {}


def test_it_opens_on_the_event_with_work_and_switches_to_another(db):
    case, later = dear_storm(), THIRD + timedelta(days=5)
    quiet = case.periods[0]._replace(window=operating_day(later))
    with in_time_for(later):
        desk = Desk(replace(case, periods=[*case.periods, quiet]))
        desk.file()
        reviewer = desk.cast(Role.REVIEWER)
        assert picture(reviewer).days[0] == FIRST
        assert (picture(reviewer, event=later).days, figures(reviewer, event=later)) == ([later], {})
        assert picture(desk.analyst).days == [later]  # it is still to be claimed
        assert figures(desk.analyst, event=FIRST)["Filed"] == ONE_DEAL_CENTS


def test_a_person_of_two_qses_sees_one_at_a_time_and_no_other(desk):
    desk.file()
    rival = desk.cast(Role.QSE_ANALYST, desk.rival)
    assert figures(rival, qse=desk.qse.pk) == {}
    rival.role_grants.create(role=Role.QSE_ANALYST, qse=desk.qse)
    assert figures(rival, qse=desk.qse.pk)["Filed"] == ONE_DEAL_CENTS
    assert figures(rival, qse=desk.rival.pk) == {}


def test_a_single_qse_site_keeps_a_sealed_claims_deadline_after_it_has_passed(single_qse):
    dispute = single_qse.seal()
    deadline = picture(single_qse.person).deadline
    with clock.at(clock.now() + timedelta(days=200)):
        assert picture(single_qse.person).deadline == deadline < clock.today()
        assert figures(single_qse.person) == {"Estimated": CLAIMED, "Sealed": CLAIMED}
        assert "dispute tool now. It was due" in page_for(
            single_qse.person, "packages:package", dispute.qse_id
        )
    record_number({dispute.pk: None}, "1-2345678", by=single_qse.person)
    assert figures(single_qse.person)["Entered with ERCOT"] == CLAIMED
    assert picture(single_qse.person).deadline is None


def test_a_single_qse_site_is_paid_what_its_checked_bill_says(single_qse):
    day = single_qse.seal().day
    assert "Paid" not in figures(single_qse.person)
    line = LineTerms("OPLPAMT", -180_000_00, is_payment=True, day=day, is_of_one_day=True)
    record_bill(single_qse.qse, BillTerms("MI-1", clock.today(), [line]), by=single_qse.person)
    paid = picture(single_qse.person).steps[-1]
    assert (paid.figure, "$2,215.00" in paid.note) == (180_000_00, True)
    to_do = "Decide whether to dispute the bill"
    assert to_do in page_for(single_qse.person, "home")
    with clock.at(clock.now() + timedelta(days=30)):
        assert to_do not in page_for(single_qse.person, "home")


def test_the_menu_is_in_the_order_of_the_work_and_unfolds_for_the_current_page(cast):
    client = signed_in(cast(Role.FINANCE))
    home = client.get("/")
    assert [link.label for link in home.context["navigation"][0].links][1:4] == [
        "Runs",
        "Invoices",
        "Payments",
    ]
    assert '<details class="more">' in home.text
    assert '<details class="more" open>' in client.get(reverse("registers:qses")).text
