import re
from datetime import date, timedelta

import pytest
from django.urls import reverse

from accounts import clock
from accounts.models import Qse
from accounts.roles import GRANTED_ROLES
from disputes.checks import stored
from disputes.checks.queries import clean_lines
from disputes.claims.operations.drafting import draft_all
from disputes.evidence.reading import ocr_is_installed
from disputes.models import DealVersion, Dispute, StoredFlag
from disputes.models.checks import Check
from disputes.workflow import Stage
from invoicing.models import Issue, RunAmount
from invoicing.verify.books import Books
from makewhole.demo import queries
from makewhole.demo.rehearsal.steps import Rehearsal, finish_jobs, morning_of
from makewhole.demo.sample_market import events, history
from makewhole.demo.sample_market.timeline import dated_back_from
from market.calendar import Calendar, Statement
from settlement.rules.cap_watch import watch_caps
from settlement.rules.case import Case
from settlement.rules.intervals import days_between
from tests.support.forms import go_ahead
from tests.support.market import case_named, signed_in
from tests.support.visitor import Visit, file

RAISED = {Check.DIFFERS_FROM_INVOICE, Check.PRICE_ROSE}
BY_EYE = set() if ocr_is_installed() else {Check.NOT_ON_INVOICE}
PLANTED = {
    "HERON_CC1": {Check.PRICE_ABOVE_INDEX, Check.PRICE_ABOVE_PEERS, Check.EXPENSIVE_FUEL_IN_PAID_HOURS},
    "EGRET_ST1": {Check.CHARGE_LOOKS_FIXED, Check.CHARGE_BILLED_AS_FIXED, Check.RUC_OVERLAP, *RAISED},
    "FERRY_CT1": {Check.TOO_MUCH_FUEL, Check.DEAL_USED_TWICE, *BY_EYE},
    "FERRY_CT2": {Check.TOO_MUCH_FUEL, Check.DEAL_USED_TWICE, *BY_EYE},
    "SOTOL_ST1": {Check.HEAT_RATE_OUT_OF_RANGE, Check.DEAL_USED_TWICE},
    "YUCCA_CT1": {Check.TOO_LITTLE_FUEL, Check.NO_EVIDENCE, Check.UNLISTED_PURCHASE},
    "QUARTZ_BESS1": {Check.STORAGE_OVERDRAWN},
    "SWITCHGRASS_IC1": {Check.NOT_ON_INVOICE},  # its sale is on no invoice
}


def flags(**where):
    return set(StoredFlag.objects.filter(**where).values_list("resource", "code"))


def take_step(visit, number):
    return visit.get(visit.client.post(reverse("demo:tour"), {"step": number}).url)


def steps_done(visit):
    return [step.number for step in visit.get(reverse("demo:tour")).response.context["steps"] if step.is_done]


def take_the_tour_backwards(visit):
    assert steps_done(visit) == []
    take_step(visit, 4).follow("Why do I owe this?")
    visit.get(re.search(r'href="([^"]+/why/[\d-]+/)"', visit.html)[1])
    visit.get(re.search(r'href="([^"]+/why/[\d-]+/\d+/)"', visit.html)[1])
    assert steps_done(visit) == [4]

    take_step(visit, 3).follow("Gulf Bend").press("Start review").follow("Decide")
    go_ahead(visit.response, "Decide 3 days", reasons="As filed.")
    assert steps_done(visit) == [3, 4]

    take_step(visit, 2).press("Rule at the invoice's figure")
    assert steps_done(visit) == [2, 3, 4]

    upload_the_tours_files(take_step(visit, 1))
    assert steps_done(visit) == [1, 2, 3, 4]


def upload_the_tours_files(visit):
    offered = re.findall(r'href="(/demo/files/\w+)"', visit.html)
    *tables, invoice = (file(each.filename, each.getvalue()) for each in map(visit.client.get, offered))
    visit.press("Check the upload", tables=tables, evidence=invoice)
    units = {
        each.plant.add_prefix(f"feeds_{code}"): "on"
        for each in visit.response.context["answers"].asked
        for code in ("SWITCHGRASS_IC1", "BLUESTEM_CT1", "BLUESTEM_CT2")
        if code.partition("_")[0] in each.question.subject.upper()
    }
    visit.get(visit.response.wsgi_request.path).press("Use these answers", **units)
    assert "Check these" not in visit.words
    assert "Saved 7 deals" in visit.press("Save all").words


def test_the_sample_market_has_work_for_each_role_and_leads_to_a_capacity_short_charge(db, settings):
    settings.DEMO = True
    with morning_of(date(2027, 3, 31)):  # so the clocks go forward in the storm
        history.load_sample_market()
        cast, storm = queries.featured(), Rehearsal(events.winter_storm(date(2027, 3, 13)).market)
        idle = [name for name, part in cast.items() if not signed_in(part.person).get("/").context["to_dos"]]
        assert (len(cast), idle) == (len(GRANTED_ROLES), [])
        assert (Qse.objects.count(), Issue.objects.count()) == (12, 1)
        prices = [deal.price for deal in DealVersion.objects.filter(deal__qse__code="PRAIRIE")]
        assert (round(min(prices)), round(max(prices) / 25) * 25) == (4, 400)

        claimant = cast["analyst"].qse
        flagged, clean = flags(), clean_lines(cast["reviewer"].person)
        assert "SALTGRASS" in {each.dispute.qse.code for each in clean}
        take_the_tour_backwards(Visit(cast["auditor"].person, "home"))
        storm.file(claimant, draft_all(claimant, storm.days, by=cast["analyst"].person))
        finish_jobs()
        stored.refresh()
        flagged |= flags(checked__dispute__qse=claimant)
        assert flagged == {(resource, check) for resource, checks in PLANTED.items() for check in checks}

        for dispute in Dispute.objects.filter(qse=claimant, operating_day__in=storm.days):
            assert dispute.claims.count() == 4
            storm.grant(dispute)
        short = RunAmount.objects.filter(run_day__run=storm.run(), charge_type="LCAPCSAMT", cents__gt=0)
        assert {"LANTERN", "LONGSPUR"} <= set(short.values_list("qse__code", flat=True))
        assert list(Books().faults()) == []


def test_on_any_day_of_a_leap_year_the_story_is_in_order_and_its_deadlines_are_open(db):
    calendar = Calendar()
    for today in days_between(date(2028, 1, 1), date(2028, 12, 31)):
        when = dated_back_from(today)
        invoiced = when.emergency_invoiced

        assert [*when, today] == sorted({*when, today})
        assert calendar.statement_date(when.storm + timedelta(days=2), Statement.INITIAL) <= when.storm_filed
        assert calendar.payout_day(calendar.invoice_due(invoiced)) <= when.last_worked
        assert today < min(calendar.claim_deadline(when.storm), calendar.business_days_after(invoiced, 10))


@pytest.mark.parametrize(
    "first_day",
    [date(2026, 11, 1), date(2026, 12, 31), date(2027, 3, 13), date(2028, 2, 28)],
    ids=["clocks go back", "new year", "clocks go forward", "leap day"],
)
def test_the_cap_watch_proposes_the_emergency_and_nothing_else(first_day):
    emergency, storm = events.emergency(first_day), events.winter_storm(first_day + timedelta(days=32))
    parts = [emergency.market, storm.market]
    parts.append(events.ordinary_days([emergency, storm], today=first_day + timedelta(days=50)))
    case = Case(
        prices=[row for part in parts for row in part.prices],
        fuel_index=[row for part in parts for row in part.fuel_index],
        alerts=emergency.market.alerts,
    )

    assert [(each.kind, each.window) for each in watch_caps(case).periods] == [emergency.period[:2]]
    index = {row.operating_day: row.fip for row in case.fuel_index}
    assert (index[storm.days[0] - timedelta(days=3)], max(index.values())) == (4, 400)


@pytest.mark.parametrize(("stop_at", "stage"), [("filed", Stage.NOT_STARTED), ("invoiced", Stage.CLOSED)])
def test_a_case_of_years_ago_is_not_overdue_in_the_demo(db, stop_at, stage):
    history.load_case(case_named("slides-1"), stop_at)

    dispute = Dispute.objects.get()
    assert (dispute.day.year, dispute.stage) == (2021, stage)
    assert dispute.due is None or dispute.due > clock.today()
