"""An LCAP period has a few days on which money can be lost, and many on which it cannot."""

from dataclasses import replace
from datetime import date, timedelta

import pytest

from disputes.claims.losses import Loss
from disputes.filing.outstanding import WorkSoFar, to_dos, unclaimed_losses
from disputes.tasks import send_reminders
from jobs.models import Mail
from makewhole.demo.rehearsal.steps import morning_of
from settlement.rules.intervals import day_of
from settlement.rules.money import Exact
from settlement.rules.rows import FuelIndexRow
from tests.api.support import Api
from tests.disputes.filing.storm import FIRST, HEADER, Desk, storm_case
from tests.support.market import in_time_for
from tests.support.visitor import Visit

DAYS = [FIRST + timedelta(days=each) for each in range(7)]
QUIET, AT_CAP, NO_PRICES, NO_METERS, OFFERED_AT_CAP, OFFER_UNKNOWN, IDLE_AT_CAP = DAYS
POSSIBLE = [AT_CAP, NO_PRICES, NO_METERS, OFFERED_AT_CAP, OFFER_UNKNOWN]


@pytest.fixture
def week(db):
    """Each day is as its name says. The price is otherwise $30, and the index $300 only on AT_CAP."""
    case = storm_case(days=7, peakers=1, batteries=0)

    def metered(row):
        day = day_of(row.interval)
        row = row._replace(offer_at_cap={OFFERED_AT_CAP: True, OFFER_UNKNOWN: None}.get(day, False))
        return row._replace(rtmg=Exact(0)) if day == IDLE_AT_CAP else row

    prices = [
        row if day_of(row.interval) in (AT_CAP, IDLE_AT_CAP) else row._replace(price=Exact(30))
        for row in case.prices
        if day_of(row.interval) != NO_PRICES
    ]
    generation = [metered(row) for row in case.generation if day_of(row.interval) != NO_METERS]
    index = [FuelIndexRow(day, Exact(300 if day == AT_CAP else 3)) for day in DAYS]
    with in_time_for(DAYS[-1]):
        yield Desk(replace(case, prices=prices, generation=generation, fuel_index=index))


def gas_at(price):
    return HEADER + "".join(f"\nG-{day.day},PEAKER_1,{day},9600,{price}" for day in DAYS)


def reminders(desk):
    """Over the last days to file for the week."""
    for later in range(10):
        with morning_of(date(2021, 4, 21) + timedelta(days=later)):
            send_reminders()
    return Mail.objects.filter(to=desk.officer.email)


def test_costly_gas_is_proposed_wherever_the_data_does_not_rule_a_loss_out(week):
    week.save(gas_at(300))
    assert [each.day for each in week.draft()] == POSSIBLE


def test_cheap_gas_is_proposed_on_no_day_but_a_day_can_be_named(week):
    week.save(gas_at("3.50"))
    assert week.draft() == []
    Visit(week.analyst, "claims:line", week.qse.pk, QUIET, "PEAKER_1").press("Claim this line")
    assert [each.day for each in week.draft()] == [QUIET]


def test_one_costly_deal_among_cheap_ones_brings_in_its_days(week):
    week.save(f"{gas_at('3.50')}\nSPOT,PEAKER_1,{AT_CAP},10,300")
    assert [each.day for each in week.draft()] == [AT_CAP, NO_PRICES]  # a Gas Day ends at 9:00


def test_a_loss_is_probable_at_the_index_though_only_cheap_gas_is_entered(week):
    week.save(gas_at("3.50"))
    found = {cell.day: loss for cell, loss in unclaimed_losses(week.qse, DAYS)}
    assert found == dict.fromkeys(POSSIBLE, Loss.POSSIBLE) | {AT_CAP: Loss.PROBABLE}
    assert [each.url[-10:] for each in to_dos(WorkSoFar(week.qse), is_officer=False)] == [str(AT_CAP)]


def test_a_qse_with_cheap_gas_is_reminded_only_of_the_first_day_that_could_have_a_loss(week):
    week.save(gas_at("3.50"))
    assert {each.body.count(f"?from={AT_CAP}") for each in reminders(week)} == {1}


def test_drafts_that_can_have_no_loss_bring_no_reminder(week):
    week.save(gas_at("3.50"))
    Api(week.analyst).post("submissions", {}, expect=201)
    assert not reminders(week)


def test_the_api_drafts_every_day_unless_it_is_asked_not_to(week):
    week.save(gas_at(300))
    api = Api(week.analyst)

    def days_with_lines(query):
        return [each["operating_day"] for each in api.get(f"estimate{query}")["days"] if each["lines"]]

    assert days_with_lines("") == list(map(str, DAYS))
    assert days_with_lines("?only_possible_losses=true") == list(map(str, POSSIBLE))
    assert len(api.post("submissions", {"only_possible_losses": True}, expect=201)["to_sign"]) == 5
    assert len(api.post("submissions", {}, expect=201)["to_sign"]) == 7
