"""A heat rate submitted with a claim under nprr1216, and a battery's IVC, from entry to review.

The deal gives 100 MMBtu at $300 to each of 16 intervals. At a heat rate of 12.5 that covers 8 MWh, each of
which loses 3,750 + 3.15 − 2,000. At the proxy's 10 it covers 10 MWh, for $160,504.
"""

from copy import deepcopy

import pytest

from accounts.roles import Role
from disputes.checks.reports import check_dispute
from disputes.claims.operations.drafting import draft_claims
from disputes.claims.terms import ClaimTerms
from disputes.evidence.operations import add_evidence
from disputes.filing.verification import signature_faults
from disputes.models import Claim
from disputes.review.operations import assignment, overrides, resolution
from settlement.rules.faults import BadInput
from settlement.rules.intervals import operating_day
from settlement.rules.money import Exact
from settlement.rules.rows import DecisionRow, Input, RuleSet
from settlement.tables import Source
from tests.api.support import Api
from tests.disputes.filing.storm import FIRST, ONE_DEAL, ONE_DEAL_CENTS, Desk, storm_case
from tests.support.databases import kept_between_tests
from tests.support.market import in_time_for
from tests.support.visitor import Visit, Visitor, words

RATE, CENTS = Exact("12.5"), 224_403_20
CLAIMS = "resource,operating_day,heat_rate\nPEAKER_1,2021-02-15,12.5"


@pytest.fixture(scope="module")
def _built_once(django_db_setup, django_db_blocker):
    def build():
        with in_time_for(FIRST):
            return Desk(storm_case(days=2, rules=RuleSet.NPRR1216))

    with kept_between_tests(django_db_blocker, build) as built:
        yield built


@pytest.fixture
def today(_built_once, db):
    with in_time_for(FIRST):
        yield deepcopy(_built_once)


def flags(dispute):
    dispute.refresh_from_db()
    return {(each.code.value, each.cents) for each in check_dispute(dispute).flags if not each.deal}


def grant(desk, dispute):
    reviewer = desk.cast(Role.REVIEWER)
    resolution.decide_lines(dispute.pk, ["PEAKER_1"], granted=True, by=reviewer)
    return resolution.resolve(dispute.pk, reasons="As tested.", by=reviewer)


def test_a_heat_rate_is_signed_claimed_and_granted(today):
    dispute = today.file(claims=CLAIMS)[0]
    assert (dispute.filed.claimed_cents, dispute.filed.content["lines"][0]["heat_rate"]) == (CENTS, "12.5")
    assert list(signature_faults()) == []
    assignment.start_review(dispute.pk, by=today.cast(Role.REVIEWER))
    verdict = grant(today, dispute)
    assert (verdict.resolution, verdict.decisions.get().inputs().claim.heat_rate) == ("granted", RATE)


def test_a_reviewers_heat_rate_replaces_it_as_an_exception(today):
    dispute, reviewer = today.file(claims=CLAIMS)[0], today.cast(Role.REVIEWER)
    assignment.start_review(dispute.pk, by=reviewer)
    row = DecisionRow("PEAKER_1", operating_day(FIRST), Input.AHR, Exact(10), "The test is old.")
    overrides.override_input(dispute.pk, row, by=reviewer)
    verdict = grant(today, dispute)
    assert (verdict.resolution, verdict.granted_cents) == ("granted_with_exceptions", ONE_DEAL_CENTS)


def test_it_is_flagged_at_what_it_adds_and_needs_a_file_on_the_dispute(today):
    dispute, adds = today.file(claims=CLAIMS)[0], CENTS - ONE_DEAL_CENTS
    assert flags(dispute) >= {("heat_rate_submitted", adds), ("no_evidence", adds)}
    add_evidence(today.qse, [Source("test.txt", b"Tested")], disputes=[dispute], by=today.analyst)
    today.sign()
    assert ("no_evidence", adds) not in flags(dispute)
    assert ("heat_rate_submitted", adds) in flags(dispute)


def test_the_officer_sees_it_before_signing(today):
    today.save(ONE_DEAL, claims=CLAIMS)
    assert "Heat rate 12.50 MMBtu/MWh" in words(Visitor(today.officer, today.qse).get("sign"))


def test_a_rate_typed_for_every_day_goes_to_the_days_with_fuel(today):
    today.save(ONE_DEAL)
    page = Visit(today.analyst, "claims:costs", today.qse.pk, query="?unit=PEAKER_1")
    page.press("Save the costs of PEAKER_1", heat_rate_all="12.5")
    assert list(Claim.objects.values_list("heat_rate", flat=True)) == [RATE, RATE]


def test_a_desks_own_headers_are_understood(today):
    today.save(units="Resource,Operating Day,Heat Rate (MMBtu/MWh)\nPEAKER_1,2/15/2021,12.5")
    assert Claim.objects.get().heat_rate == RATE


def test_an_unusual_rate_gets_a_warning(today):
    assert [each.column for each in today.plan(claims=CLAIMS.replace("12.5", "125")).warnings] == [
        "heat_rate"
    ]


@pytest.mark.parametrize(
    ("unit", "rate", "why"),
    [("BATTERY_1", 10, "only a generator"), ("PEAKER_1", 0, "above zero"), ("PEAKER_1", 10_500, "Btu/kWh")],
)
def test_a_rate_that_cannot_be_right_is_refused(today, unit, rate, why):
    with pytest.raises(BadInput, match=why):
        draft_claims(today.qse, [ClaimTerms(unit, FIRST, heat_rate=Exact(rate))], by=today.analyst)


def test_the_api_takes_it_and_lists_the_draft_again_when_it_changes(today):
    api, claim = Api(today.analyst), {"resource": "PEAKER_1", "operating_day": str(FIRST)}
    api.post("submissions", {"claims": [claim]}, expect=201)
    cursor = api.get("disputes")["cursor"]
    api.post("submissions", {"claims": [claim | {"heat_rate": "12.5"}]}, expect=201)
    (listed,) = api.ids(f"disputes?cursor={cursor}")
    assert api.get(f"disputes/{listed}/draft")["claims"][0]["heat_rate"] == "12.5"


@pytest.mark.parametrize(("ivc", "found"), [("5.30", {("storage_ivc", 800_00)}), ("0.30", set())])
def test_a_batterys_ivc_is_flagged_at_what_it_adds_to_stom(today, ivc, found):
    """160 MWh, at $5 above STOM."""
    (dispute,) = today.file("", claims=f"resource,operating_day,afc,om_rate\nBATTERY_1,2021-02-15,2500,{ivc}")
    assert {each for each in flags(dispute) if each[0] != "no_evidence"} == found
