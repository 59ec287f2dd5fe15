"""Loads the demo's market through the same operations as the pages, so that every role has work waiting."""

from django.conf import settings
from django.contrib.auth.hashers import make_password

from accounts import clock
from accounts.models import Qse
from accounts.roles import QSE_ROLES, STAFF_ROLES, Role
from disputes.checks import stored
from disputes.models import Dispute
from disputes.review.operations import (
    extensions,
    second_review,
)
from invoicing.payments.operations import banking
from makewhole.demo.rehearsal.cast import Cast
from makewhole.demo.rehearsal.steps import Rehearsal, finish_jobs, morning_of
from makewhole.demo.sample_market import events
from makewhole.demo.sample_market.companies import ADDRESSES, CLAIMANT, QSES
from makewhole.demo.sample_market.events import DAY
from makewhole.demo.sample_market.story import Story
from makewhole.demo.sample_market.timeline import dated_back_from
from market.calendar import Calendar
from market.costs.operations import submit_costs
from market.registers import tables
from market.registers.operations.saving import save_qses
from settlement.rules.case import Case
from settlement.rules.money import Exact
from settlement.rules.rows import CostRow

# Above any one day's claim, so that the tour needs only one reviewer.
SECOND_REVIEWER_CENTS = 1_500_000_000


def load_case(case: Case, stop_at: str) -> None:
    """As a rehearsal would, but today and under an extension, so that nothing in it is long overdue."""
    rehearsal = Rehearsal(case, _new_cast())
    if not case.claims:
        rehearsal.load_market()
        _add_people(rehearsal.cast, list(Qse.objects.all()[:1]))
        return
    rehearsal.open_market()
    _add_people(rehearsal.cast, rehearsal.claimants()[:1])
    _reopen_filing(rehearsal)
    if stop_at != "market":
        rehearsal.file_all(now=True)
        finish_jobs()  # so that the letters can cite the statements
    if stop_at in ("granted", "invoiced"):
        rehearsal.grant_all()
    if stop_at == "invoiced":
        rehearsal.issue(rehearsal.run())
    finish_jobs()


def load_sample_market() -> None:
    today, cast = clock.today(), _new_cast()
    when = dated_back_from(today)
    earlier = Story(events.emergency(when.emergency), cast)
    storm = Story(events.winter_storm(when.storm), cast, has_flaws=True)
    with morning_of(earlier.event.days[-1] + DAY):
        earlier.rehearsal.load_market()
        _add_people(cast, list(Qse.objects.all()))
        addressed = [tables.QSES.row_type(*row, ADDRESSES[row.qse]) for row in QSES]
        save_qses(addressed, by=cast(Role.SETTLEMENTS))
        earlier.rehearsal.add_bank_details()
        earlier.declare()
    with morning_of(when.emergency_filed):
        earlier.file(*earlier.rehearsal.claimants())
    with morning_of(when.emergency_granted):
        finish_jobs()
        for dispute in Dispute.objects.order_by("number"):
            earlier.verify_and_grant(dispute)
    with morning_of(storm.event.days[-1] + DAY):
        storm.rehearsal.load_market()
        storm.declare()
    with morning_of(when.emergency_invoiced):
        issue = earlier.rehearsal.issue(earlier.rehearsal.run())
    with morning_of(when.storm_filed):
        storm.file(*(qse for qse in storm.rehearsal.claimants() if qse.code != CLAIMANT))
    with morning_of(when.last_worked):
        storm.prepare(Qse.objects.get(code=CLAIMANT), unfinished=True)
        second_review.set_review_limit(SECOND_REVIEWER_CENTS, by=cast(Role.ADMINISTRATOR))
        storm.raise_a_price()
        finish_jobs()
        storm.review_some()
        _ask_for_approvals(cast)
        earlier.take_payments(issue)
        Rehearsal(events.ordinary_days([earlier.event, storm.event], today), cast).load_market()
        earlier.correct_a_price()
        earlier.rehearsal.run()
    finish_jobs()
    stored.refresh()


def _new_cast() -> Cast:
    return Cast(make_password(settings.DEMO_PASSWORD))


def _add_people(cast: Cast, qses: list[Qse]) -> None:
    for role in STAFF_ROLES:
        cast(role)
    cast(Role.REVIEWER, second=True)
    for qse in qses:
        for role in QSE_ROLES:
            cast(role, qse)


def _reopen_filing(rehearsal: Rehearsal) -> None:
    until, calendar = clock.today() + 60 * DAY, Calendar()
    if past := [day for day in rehearsal.days if calendar.claim_deadline(day) < until]:
        for qse in rehearsal.claimants():
            _add_people(rehearsal.cast, [qse])
            reason = "So that this case can be filed in the demo."
            extensions.extend_filing(qse, past, until=until, reason=reason, by=rehearsal.cast(Role.REVIEWER))


def _ask_for_approvals(cast: Cast) -> None:
    """A heat-rate curve for a reviewer to decide, and new bank details for finance."""
    owner, payer = Qse.objects.get(code="REDBLUFF"), Qse.objects.get(code="PECAN")
    rom, a, b, c = map(Exact, ("3.85", "61", "9.7", "0.004"))
    curve = CostRow("FERRY_CT1", "", rom, a, b, c, effective_from=clock.today())
    note = "From the heat-rate test after the overhaul."
    submit_costs(
        owner, curve, low_mw=Exact(16), high_mw=Exact(48), note=note, by=cast(Role.QSE_ANALYST, owner)
    )
    banking.propose_account(
        payer,
        bank="Example Farmers Bank",
        account_name=str(payer),
        routing_number="000000000",
        account_number="0000774102",
        by=cast(Role.QSE_FINANCE, payer),
    )
