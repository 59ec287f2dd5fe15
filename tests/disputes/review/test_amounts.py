"""At a heat rate of 9, GT_1 loses (2,790 − 2,000) × 100 = $79,000, not $110,000."""

import csv
import io
import zipfile
from datetime import date, timedelta
from decimal import Decimal
from unittest import mock

import pytest
from django.urls import reverse

from accounts.errors import Refused
from accounts.roles import Role
from disputes.filing.operations import filing
from disputes.responses.operations import decisions
from disputes.review.operations import appeals
from disputes.workflow import Resolution, Stage
from jobs.models import Mail
from makewhole.cli import main
from market.costs import operations as costs
from market.registers.operations import saving
from market.series.operations import import_series
from market.signals import costs_changed
from settlement.rules import rows
from settlement.rules.money import ZERO, Exact
from tests.api.support import Api
from tests.disputes.review.storm import CASE, FILED_ON, FIRST, fresh, noon
from tests.invoicing.support import load_again
from tests.makewhole.records.test_records import record
from tests.support.forms import form_on
from tests.support.pdfs import text_of
from tests.support.visitor import Visit

LATER = FILED_ON + timedelta(days=1)


def approve_heat_rate(storm, rate, since=FIRST):
    row = rows.CostRow("GT_1", rom=ZERO, io_b=Exact(rate), effective_from=since)
    with noon(LATER):
        sent = costs.submit_costs(storm.alpha, row, low_mw=Exact(10), high_mw=Exact(100), by=storm.analyst)
        costs.approve_costs(sent.pk, effective_from=since, by=storm.colleague)
    return fresh(storm.first)


def raise_prices(storm):
    """By $100, which takes $10,000 from each turbine and $4,000 from the battery."""
    with noon(LATER):
        load_again(storm.rehearsal, "prices", lambda row: True, price=2100)


def invoice(storm):
    with noon(LATER):
        storm.rehearsal.issue(storm.rehearsal.run([FIRST]))


def page(person, dispute):
    return Visit(person, "disputes:dispute", dispute.pk).words


def settled(case, folder):
    """What `settle` pays on a case of the record."""
    (folder / "case.zip").write_bytes(case)
    assert main(["settle", str(folder / "case.zip"), "--out", str(folder / "out")]) == 0
    amounts = csv.DictReader(io.StringIO((folder / "out" / "amounts.csv").read_text()))
    return -sum(Decimal(row["amount"]) for row in amounts if row["charge_type"] == "OPLPAMT")


@pytest.fixture
def released(storm):
    """The first dispute is as the release stored it: with no snapshots, and no word of new costs."""
    with (
        mock.patch("disputes.filing.operations.filing.snapshot_of", return_value=None),
        mock.patch("disputes.review.draft_verdict.snapshot_of", return_value=None),
        mock.patch.object(costs_changed, "send"),
    ):
        storm.refile(supplier="Another Name")
        storm.bring_to(Stage.GRANTED)
        yield storm


def test_a_grant_that_new_costs_cut_is_an_exception_that_the_qse_may_reject(storm):
    storm.bring_to(Stage.GRANTED)
    dispute = approve_heat_rate(storm, 9)
    assert "Granted with Exceptions: $209,400.00 of the $240,400.00 claimed" in page(storm.officer, dispute)
    rejecting = Visit(storm.officer, "responses:reject_exceptions", dispute.pk)
    form_on(rejecting.response, "Reject").send(rejecting.client, reason="The old curve was right.")
    assert fresh(dispute).stage == Stage.CONTESTED


def test_the_qse_is_told_that_new_costs_cut_its_grant(storm):
    storm.bring_to(Stage.GRANTED)
    approve_heat_rate(storm, 9)
    mail = Mail.objects.get(to=storm.officer.email, subject__endswith="cut by new costs")
    assert "reject the exceptions, respond by the end of Oct 6, 2021" in mail.body


def test_the_new_decision_accounts_for_the_cut(storm):
    storm.bring_to(Stage.GRANTED)
    letter = approve_heat_rate(storm, 9).verdict.letter
    words = Visit(storm.officer, "disputes:letter", letter.pk).words
    assert "proxy heat rate took effect −$31,000.00 GT_1: granted As found. $79,000.00" in words


def test_a_closed_dispute_is_offered_the_exception_and_waits_to_close_when_it_is_invoiced(storm):
    storm.bring_to(Stage.GRANTED)
    invoice(storm)
    dispute = approve_heat_rate(storm, 9)
    assert "Granted $209,400.00 Paid, as invoiced $240,400.00" in page(storm.officer, dispute)
    decisions.accept_exceptions(dispute.pk, by=storm.officer)
    invoice(storm)
    assert fresh(dispute).stage == Stage.INVOICED
    assert "Claimed $240,400.00 Granted $209,400.00 Paid, as invoiced $209,400.00" in page(
        storm.officer, dispute
    )


def test_costs_that_staff_load_cut_a_grant_in_the_same_way(storm):
    storm.bring_to(Stage.GRANTED)
    costs.set_costs([rows.CostRow("GT_1", rom=ZERO, io_b=Exact(9))], by=storm.reviewer)
    assert fresh(storm.first).verdict.granted_cents == 209_400_00


@pytest.mark.parametrize(("rate", "since"), [(9, date(2021, 9, 16)), ("10.5", FIRST)])
def test_costs_that_do_not_cut_a_grant_leave_its_decision(storm, rate, since):
    verdict = storm.bring_to(Stage.GRANTED).verdict
    assert approve_heat_rate(storm, rate, since).verdict == verdict


def test_a_claim_that_costs_cut_before_its_decision_is_granted_with_exceptions(storm):
    approve_heat_rate(storm, 9)
    storm.start_review(storm.first)
    assert storm.resolve(storm.first).resolution == Resolution.EXCEPTIONS


def test_a_claim_that_corrected_prices_cut_is_still_granted(storm):
    raise_prices(storm)
    assert storm.bring_to(Stage.GRANTED).verdict.granted_cents == 216_400_00


def test_exceptions_cannot_be_upheld_over_a_cut_that_the_qse_could_not_reject(storm):
    storm.start_review(storm.first)
    storm.resolve(storm.first, deny=["BATTERY"])
    decisions.reject_days({storm.first.pk: None}, reason="It charged.", by=storm.officer)
    assert "New costs cut the grant" in page(storm.officer, approve_heat_rate(storm, 9))
    with pytest.raises(Refused, match="New costs have cut"):
        appeals.uphold(storm.first.pk, reason="As before.", by=storm.reviewer)


def test_the_claimed_column_keeps_the_heat_rate_that_was_signed(storm):
    words = page(storm.reviewer, approve_heat_rate(storm, 9))
    assert "Heat rate (AHR) 10.0000 9.0000" in words


@pytest.mark.parametrize("who", ["officer", "reviewer"])
def test_both_sides_see_what_is_paid_and_why(storm, who):
    storm.bring_to(Stage.GRANTED)
    raise_prices(storm)
    assert "next run would pay $216,400.00" in page(getattr(storm, who), storm.first)
    invoice(storm)
    words = page(getattr(storm, who), storm.first)
    assert "Granted $240,400.00 Paid, as invoiced $216,400.00" in words
    assert "Prices were corrected: −$24,000.00" in words


@pytest.mark.parametrize(
    ("which", "amount"), [("claimed", "110,000"), ("granted", "79,000"), ("paid", "69,000")]
)
def test_each_amount_has_a_page_that_reproduces_it(storm, which, amount):
    storm.bring_to(Stage.GRANTED)
    approve_heat_rate(storm, 9)
    raise_prices(storm)
    invoice(storm)
    address = (storm.first.pk, which, "GT_1")
    assert (
        reverse("records:calculation", args=address)
        in Visit(storm.analyst, "records:amounts", storm.first.pk).html
    )
    assert f"for the day ${amount}.00" in Visit(storm.analyst, "records:calculation", *address).words


def test_settle_reproduces_each_amount_from_the_record(storm, tmp_path):
    storm.bring_to(Stage.GRANTED)
    approve_heat_rate(storm, 9)
    raise_prices(storm)
    invoice(storm)
    cases = {name: data for name, data in record(storm.analyst, storm.first).items() if "cases/" in name}
    assert {name: settled(data, tmp_path) for name, data in cases.items()} == {
        "cases/revision-1.zip": 240_400,
        "cases/decision-1.zip": 240_400,
        "cases/decision-2.zip": 209_400,
        "cases/invoice-MW-000001.zip": 185_400,
    }


def test_a_case_holds_nothing_of_another_qse(storm):
    with zipfile.ZipFile(io.BytesIO(record(storm.analyst, storm.first)["cases/revision-1.zip"])) as case:
        text = b"".join(map(case.read, case.namelist()))
    assert (b"GT_1" in text, b"GT_9" in text, b"BETA" in text, b"LZ_NORTH" in text) == (
        True,
        False,
        False,
        False,
    )


def test_a_unit_that_has_gone_to_another_qse_shows_nothing_of_today(storm):
    storm.bring_to(Stage.GRANTED)
    moved = rows.ResourceRow("GT_1", "BETA", "NODE", rows.Category.SIMPLE_CYCLE)
    saving.save_resources([moved], by=storm.cast(Role.SETTLEMENTS))
    costs.set_costs([rows.CostRow("GT_1", rom=ZERO, io_b=Exact(9))], by=storm.reviewer)
    assert "209,400" not in page(storm.officer, storm.first)
    assert (
        Visit(storm.officer, "records:calculation", storm.first.pk, "latest", "GT_1").response.status_code
        == 404
    )


def test_a_withdrawn_claim_shows_what_is_still_paid(storm):
    storm.bring_to(Stage.GRANTED)
    invoice(storm)
    filing.withdraw(storm.first.pk, reason="Settled elsewhere.", by=storm.officer)
    assert "Paid, as invoiced $240,400.00" in page(storm.officer, storm.first)
    invoice(storm)
    assert "Paid, as invoiced $0.00" in page(storm.officer, storm.first)


def test_a_dispute_with_no_snapshots_is_calculated_from_history(released, tmp_path):
    approve_heat_rate(released, 9)
    raise_prices(released)
    invoice(released)
    words = page(released.reviewer, released.first)
    assert "Prices were corrected: −$24,000.00. New verifiable costs or a new proxy heat rate" in words
    assert "Heat rate (AHR) 10.0000 9.0000" in words
    assert settled(record(released.analyst, released.first)["cases/revision-2.zip"], tmp_path) == 240_400


def test_a_dispute_with_no_snapshots_says_what_history_cannot_tell(released):
    with noon(LATER):
        saving.save_parameters([rows.ParameterRow("LCAP", Exact(2100))], by=released.cast(Role.ADMINISTRATOR))
    files = record(released.analyst, released.first)
    assert "cases/revision-2.zip" not in files
    assert "was not kept" in text_of(files["record.pdf"])
    assert "was not kept" in Visit(released.analyst, "records:amounts", released.first.pk).words


def test_a_claim_on_the_qses_own_prices_is_reproduced_for_the_qse_alone(storm, tmp_path):
    """At $2,500 each turbine loses $60,000, and the battery $400."""
    staff, own = storm.cast(Role.SETTLEMENTS), [row._replace(price=Exact(2500)) for row in CASE.prices]
    saving.save_resources([row._replace(settlement_point="NEW") for row in CASE.resources], by=staff)
    own = [row._replace(settlement_point="NEW") for row in own]
    import_series("prices", own, source="own.csv", private_to=storm.alpha, by=storm.analyst)
    storm.refile(supplier="Another Name")
    import_series("prices", [row._replace(price=Exact(2000)) for row in own], source="new.csv", by=staff)
    assert settled(record(storm.analyst, storm.first)["cases/revision-2.zip"], tmp_path) == 120_400
    assert "cases/revision-2.zip" not in record(storm.reviewer, storm.first, "ercots_record")
    claimed = Visit(storm.reviewer, "records:calculation", storm.first.pk, "claimed", "GT_1").words
    assert ("only the QSE can see" in claimed, "2,500" in claimed) == (True, False)


def test_the_api_gives_what_is_paid_and_why(storm):
    storm.bring_to(Stage.GRANTED)
    api, address = Api(storm.analyst), f"disputes/ALPHA:{FIRST}"
    assert api.get(address)["paid_amount"] is None
    raise_prices(storm)
    invoice(storm)
    dispute = api.get(address)
    assert (dispute["granted_amount"], dispute["paid_amount"]) == ("240400.00", "216400.00")
    (why,) = dispute["amounts"][0]["granted_to_paid"]
    assert (why["table"], why["amount"]) == ("prices", "-4000.00")
