"""The daily report of disputes: the market's, which names nobody, and each QSE's own."""

import csv
import io
from datetime import date, timedelta

import pytest
from django.urls import reverse
from lxml import etree

from accounts import clock
from accounts.models import Qse
from accounts.roles import Role
from disputes.models import Dispute, ReviewLimit
from disputes.review.operations import assignment, resolution
from invoicing.invoices.operations import Objection, dispute_invoice
from makewhole.demo.rehearsal.steps import morning_of
from tests.invoicing.billed import controller, invoice_to
from tests.invoicing.support import deny, pdfs_as_html
from tests.support.market import signed_in
from tests.support.shared import SHARED, needs_shared
from tests.support.visitor import words

URL = reverse("records:dispute_report")
PAYMENT = "Operating-loss payment (OPLPAMT)"
REASONS = "=Wrong <load> & \x0b more."


@pytest.fixture(autouse=True)
def _plain_pdfs():
    with pdfs_as_html():
        yield


def market_report(rehearsal, **query):
    """As another QSE's finance staff get it."""
    text = controller(rehearsal, "QLONG").get(URL, {"export": "csv", **query}).content.decode()
    return list(csv.reader(io.StringIO(text)))[1:]


def own(rehearsal, role, qse, kind):
    return signed_in(rehearsal.cast(role, qse)).get(reverse(f"records:own_disputes_{kind}", args=[qse.pk]))


def own_rows(rehearsal, role, qse):
    return list(csv.DictReader(io.StringIO(own(rehearsal, role, qse, "csv").getvalue().decode())))


def object_to(rehearsal, code, charge_type, cents):
    invoice = invoice_to(code)
    objection = Objection(rehearsal.days, charge_type, cents, REASONS, "The Controller", "c@co.example", "1")
    dispute_invoice(invoice.pk, objection, by=rehearsal.cast(Role.QSE_FINANCE, invoice.qse))


@pytest.fixture
def xml(slides, issued, claimant):
    """Of a claim that is closed, and an open dispute of its invoice."""
    object_to(slides, "QGEN", "OPLPAMT", 5_00)
    return etree.fromstring(own(slides, Role.QSE_ANALYST, claimant, "xml").getvalue())


def test_a_draft_is_in_no_report(slides, claimant):
    slides.enter_deals(claimant)
    slides.draft(claimant)
    assert market_report(slides) == own_rows(slides, Role.QSE_ANALYST, claimant) == []
    assert own(slides, Role.QSE_ANALYST, claimant, "xml").status_code == 409


def test_a_rival_reads_the_outcome_and_nothing_that_tells_whose_it_is(slides, filed):
    deny(slides, filed)
    assert market_report(slides) == [[PAYMENT, "Open", "Denied", str(clock.today()), "182215.00"]]
    page = controller(slides, "QLONG").get(URL).text
    assert "$182,215.00" in page
    told = ("QGEN", "PEAKER", filed.reference, "Sep 14", "2021-09-14", f"disputes/{filed.pk}/")
    assert [each for each in told if each in page] == []
    assert market_report(slides, words="QGEN") == []
    assert len(market_report(slides, words="denied")) == 1


def test_a_proposed_decision_is_not_told(slides, filed, claimant):
    reviewer = slides.cast(Role.REVIEWER)
    ReviewLimit.objects.create(cents=1, by=reviewer, at=clock.now())
    assignment.start_review(filed.pk, by=reviewer)
    resolution.decide_lines(filed.pk, ["PEAKER_1"], granted=True, by=reviewer)
    resolution.resolve(filed.pk, reasons="In order.", by=reviewer)
    assert market_report(slides) == [[PAYMENT, "Open", "", "", "182215.00"]]
    assert own_rows(slides, Role.QSE_OFFICER, claimant)[0]["AMOUNT_AWARD"] == ""


def test_rows_are_ordered_by_what_they_show_and_not_by_who_filed_first(slides, issued):
    object_to(slides, "QGEN", "OPLPAMT", 5_00)
    object_to(slides, "QLONG", "LALCAPAMT", 9_00)
    for query in ({}, {"sort": "id"}, {"sort": "number"}, {"sort": "qse"}):
        assert [row[4] for row in market_report(slides, **query)] == ["9.00", "5.00", "182215.00"]
    assert [row[4] for row in market_report(slides, sort="resolved")] == ["9.00", "5.00", "182215.00"]
    assert market_report(slides)[0][0] == "Uplift by load share (LALCAPAMT)"


def test_a_closed_dispute_leaves_the_markets_report_after_90_days_but_not_its_qses(slides, issued, claimant):
    closed = clock.today()
    with morning_of(closed + timedelta(days=90)):
        assert len(market_report(slides)) == 1
    with morning_of(closed + timedelta(days=91)):
        assert market_report(slides) == []
        assert own_rows(slides, Role.QSE_ANALYST, claimant)[0]["CLOSED_DATE"] == str(closed)


def test_qse_finance_gets_only_its_disputes_of_invoices(slides, issued, claimant):
    assert "0 filed disputes" in words(controller(slides, "QGEN").get(URL))
    object_to(slides, "QGEN", "OPLPAMT", 5_00)
    object_to(slides, "QLONG", "LALCAPAMT", 9_00)
    assert [row["DISPUTE_AMOUNT"] for row in own_rows(slides, Role.QSE_FINANCE, claimant)] == ["5.00"]
    assert len(own_rows(slides, Role.QSE_OFFICER, claimant)) == 2
    theirs = reverse("records:own_disputes_csv", args=[Qse.objects.get(code="QLONG").pk])
    assert controller(slides, "QGEN").get(theirs).status_code == 404


def test_a_change_that_is_not_signed_is_not_reported(slides, filed, claimant):
    Dispute.objects.update(reasons="UNSIGNED", contact_name="UNSIGNED")
    (row,) = own_rows(slides, Role.QSE_ANALYST, claimant)
    assert row["DESCRIPTION"] == filed.reasons
    assert "UNSIGNED" not in row.values()


def test_the_xml_gives_each_dispute_with_a_value_for_every_date_and_amount(xml):
    claim, objection = ({each.tag: each.text or "" for each in row} for row in xml.iterfind("MPDISPUTE"))
    today = str(clock.today())
    assert (xml.tag, len(claim), list(claim)) == ("MPDISPUTE_DATA", 30, list(objection))
    assert claim == claim | {
        "DISPUTE_NUMBER": "D-000001",
        "OPERATING_DATE": "2021-09-14",
        "DISPUTE_DUE_DATE": "2021-11-19",  # 60 days from Monday, September 20
        "STATUS": "Closed",
        "RESOLUTION_CODE": "Granted",
        "RESOLUTION_DATE": today,
        "DISPUTE_AMOUNT": "182215.00",
        "AMOUNT_AWARD": "182215.00",
        "ATTACHMENT_FLAG": "Y",
    }
    assert objection == objection | {
        "DESCRIPTION": "=Wrong <load> &   more.",
        "INVOICE_DATE": today,
        "CLOSED_DATE": "9999-12-31",
        "RESOLUTION_AMOUNT": "",
        "AMOUNT_AWARD": "0.00",
        "CONTACT_LAST_NAME_SC": "Controller",
        "ATTACHMENT_FLAG": "N",
    }
    assert all(date.fromisoformat(row[tag]) for row in (claim, objection) for tag in row if "_DATE" in tag)


@needs_shared
def test_the_xml_is_valid_against_ercots_schema(xml):
    etree.XMLSchema(file=str(SHARED / "data/schemas/edw_mp_disputes.xsd")).assertValid(xml)
