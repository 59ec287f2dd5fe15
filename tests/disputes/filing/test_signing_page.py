"""What an officer signs is what the page showed."""

from datetime import date

import pytest

from accounts.errors import Refused
from disputes.claims.operations import drafting
from disputes.filing import signing
from disputes.filing.operations import filing
from disputes.models import Signature
from disputes.responses import decision_in_force
from disputes.workflow import Stage
from makewhole.demo.rehearsal.steps import morning_of
from market.models import CostRecord
from tests.disputes.filing.storm import FIRST, ONE_DEAL, ONE_DEAL_CENTS
from tests.support.forms import form_on
from tests.support.market import PASSWORD
from tests.support.visitor import words

BATTERY = "resource,operating_day,afc,om_rate\nBATTERY_1,2021-02-15,2500,7.25"
RECORDS = "resource,operating_day,mwh,price,efficiency_pct\nBATTERY_1,2021-02-15,100,2000,80"


def sign(officer, page, **changes):
    typed = {"attest": "on", "secret": PASSWORD} | changes
    return form_on(page, "Sign and file").send(officer.client, follow=True, **typed)


def change_contact(desk, dispute, **changes):
    details = {"contact_name": "Gas desk", "contact_email": "gas@qgen.example", "contact_phone": ""}
    drafting.describe_dispute(dispute.pk, **details | {"reasons": dispute.reasons} | changes, by=desk.analyst)


@pytest.mark.parametrize("slip", [{"secret": "a typo"}, {"attest": None}, {}])
def test_a_cost_that_changed_under_the_page_is_reported_whatever_else_is_wrong(desk, officer, slip):
    desk.save(claims=BATTERY)
    page = officer.get("sign")
    desk.save(claims=BATTERY.replace("2500", "9000"))

    again = sign(officer, page, **slip)

    assert "Charging cost of BATTERY_1 on Feb 15, 2021: was $2,500.00, and is now $9,000.00" in words(again)
    assert not Signature.objects.exists()
    sign(officer, again)
    assert desk.disputes()[0].filed.lines.get().afc == 9000


def test_a_spread_that_changed_under_the_page_is_named(desk, analyst, officer):
    desk.file()
    desk.save(ONE_DEAL.replace(",300", ",400"))
    page = officer.get("sign")
    analyst.post("spreads", spread_PEAKER_1="output")
    assert "by output for PEAKER_1 (version 3)" in words(sign(officer, page))


def test_signing_an_unchanged_page_drafts_nothing_again(desk, officer, monkeypatch):
    desk.save(claims=BATTERY)
    page = officer.get("sign")
    monkeypatch.delattr(signing, "drafts_of")
    sign(officer, page)
    assert desk.disputes()[0].filed.lines.get().afc == 2500


def test_a_dispute_withdrawn_in_another_tab_is_not_filed_again(desk, officer):
    first, _ = desk.file()
    desk.save(ONE_DEAL.replace(",300", ",400"))
    page = officer.get("sign")
    filing.withdraw(first.pk, reason="Filed by mistake.", by=desk.officer)

    again = sign(officer, page)

    assert desk.disputes()[0].stage == Stage.WITHDRAWN
    assert "D-000001 was withdrawn" in words(again)
    sign(officer, officer.client.get(again.context["without_withdrawn"]))
    assert [(each.stage, each.filed.number) for each in desk.disputes()] == [
        (Stage.WITHDRAWN, 1),
        (Stage.NOT_STARTED, 2),
    ]


def test_the_operation_too_refuses_a_dispute_that_was_withdrawn_unseen(desk):
    first, _ = desk.file()
    change_contact(desk, first, reasons="Storm.")
    seen = filing.prepare_filing(desk.qse, [first.pk], by=desk.officer)
    filing.withdraw(first.pk, reason="Filed by mistake.", by=desk.officer)
    with pytest.raises(Refused, match="changed since"):
        filing.sign_and_file(desk.qse, [first.pk], digest=seen.digest, by=desk.officer)


def test_a_stated_figure_is_shown_beside_the_estimate(desk, officer):
    desk.save(ONE_DEAL, claims="resource,operating_day,stated_amount\nPEAKER_1,2021-02-15,918225")
    assert "Stated Estimate PEAKER_1 Feb 15, 2021 $918,225.00 $160,504.00" in words(officer.get("sign"))


def test_storage_costs_and_reasons_are_shown(desk, officer):
    desk.save(claims=BATTERY)
    change_contact(desk, desk.disputes()[0], reasons="The lines froze.")
    page = words(officer.get("sign"))
    assert "BATTERY_1 Feb 15, 2021 2,500.00 7.25" in page
    assert "The lines froze. Gas desk, gas@qgen.example" in page


def test_an_amendment_shows_what_changed(desk, officer):
    desk.file(charging=RECORDS)
    desk.save(ONE_DEAL.replace(",300", ",400"), charging=RECORDS.replace("2000", "2100"))
    page = words(officer.get("sign"))
    assert "Deal G-100 · Price 300 400" in page
    assert "100 MWh at $2000, 80% efficient 100 MWh at $2100, 80% efficient" in page
    assert "reopens" not in page


def test_a_grant_since_the_page_was_opened_is_not_reopened_without_a_warning(desk, officer):
    first, _ = desk.file()
    desk.save(ONE_DEAL.replace(",300", ",400"))
    page = officer.get("sign")
    desk.market.grant(first)

    again = sign(officer, page)

    assert "Signing reopens D-000001. It was granted, for $160,504.00" in words(again)
    assert desk.disputes()[0].stage == Stage.GRANTED
    sign(officer, again)
    assert desk.disputes()[0].stage == Stage.IN_REVIEW


@pytest.mark.parametrize("day", [date(2021, 3, 1), date(2021, 5, 3)], ids=["in time", "after the deadline"])
def test_a_new_contact_is_signed_and_reopens_nothing(desk, day):
    first, _ = desk.file()
    desk.market.grant(first)
    change_contact(desk, first)
    with morning_of(day):
        desk.sign()
    first = desk.disputes()[0]
    assert (first.stage, first.filed.content["contact"]["name"]) == (Stage.GRANTED, "Gas desk")
    assert first.line_reviews.get().granted
    assert decision_in_force.why_outdated(first) == ""


def test_a_new_contact_leaves_the_amount_as_it_was_filed(desk):
    first, _ = desk.file()
    CostRecord.objects.update(pahr=8)
    change_contact(desk, first)
    desk.sign()
    filed = desk.disputes()[0].filed
    assert (filed.number, filed.claimed_cents, filed.lines.get().claimed_cents) == (2, *[ONE_DEAL_CENTS] * 2)


def test_new_reasons_do_reopen_a_grant(desk):
    first, _ = desk.file()
    desk.market.grant(first)
    change_contact(desk, first, reasons="The meter was wrong.")
    desk.sign()
    assert desk.disputes()[0].stage == Stage.IN_REVIEW


def test_changing_a_price_back_leaves_nothing_to_sign(desk, officer):
    desk.file()
    desk.save(ONE_DEAL.replace(",300", ",400"))
    desk.save(ONE_DEAL)
    assert "Nothing is waiting for a signature" in words(officer.get("sign"))


def test_a_qse_reads_each_revision_and_what_it_changed(desk, analyst):
    first, _ = desk.file()
    desk.save(ONE_DEAL.replace(",300", ",400"))
    desk.sign()
    assert analyst.url("revision", first.pk, 1) in analyst.get("dispute", first.pk).text
    earlier, later = (words(analyst.get("revision", first.pk, number)) for number in (1, 2))
    assert ("$300.00" in earlier, "Total $160,504.00" in earlier, "$400.00" in earlier) == (True, True, False)
    assert "Deal G-100 · Price 300 400" in later
    assert "Amount claimed $160,504.00 $320,504.00" in later


def test_the_summary_warns_of_fuel_that_no_line_claims_unless_its_line_was_left_out(desk, officer):
    warning = "1 line has fuel but is not in these disputes"
    desk.save(ONE_DEAL)
    desk.draft()
    assert "fuel but" not in words(officer.get("sign"))

    desk.save(ONE_DEAL.replace("G-100,PEAKER_1,2021-02-15", "G-200,PEAKER_2,2021-02-14"))
    assert warning in words(officer.get("sign"))

    drafting.remove_line(desk.qse, "PEAKER_2", FIRST, by=desk.analyst)
    assert "fuel but" not in words(officer.get("sign"))
