"""ERCOT's first example pays $182,215.00 for 35 MWh in each of four intervals, at a price of $2,000."""

import pytest

from accounts.roles import Role
from disputes.models import Dispute
from invoicing.models import DayResult, Invoice, Run
from invoicing.verify.books import Books
from jobs.models import Mail
from market.models import MarketNotice
from market.series.operations import remove_rows
from tests.invoicing.issued_once import *  # noqa: F403
from tests.invoicing.support import award, deny, load_again, withdraw
from tests.support.visitor import page_for

pytestmark = pytest.mark.usefixtures("plain_pdfs")


def billed(issue):
    return dict(issue.invoices.values_list("qse__code", "cents"))


def causes_of(issue):
    return " ".join(DayResult.objects.get(run_day__run=issue.run).causes)


def mail_to(person):
    return list(Mail.objects.filter(to=person.email).values_list("subject", flat=True))


def test_a_price_correction_bills_only_the_difference_and_the_claimant_is_told(slides, issued, claimant):
    load_again(slides, "prices", price=2100)

    issue = slides.issue(slides.run())

    invoice, dispute = issue.invoices.get(qse=claimant), Dispute.objects.get()
    assert invoice.cents == 4 * 35 * 100 * 100
    assert sum(billed(issue).values()) == 0
    page = page_for(slides.cast(Role.QSE_FINANCE, claimant), "invoices:invoice", invoice.pk)
    assert "Billed before Now Change" in page
    assert "($182,215.00) ($168,215.00) $14,000.00" in page
    assert "Prices of PEAKER_RN were corrected" in causes_of(issue)
    assert dispute.stage == "closed"
    told = dispute.events.get(title="Resettled on corrected data").text
    assert told == f"Its payment was $182,215.00, and is now $168,215.00. The difference is on {invoice}."
    assert "[Sample] Dispute D-000001 has been resettled" in mail_to(slides.cast(Role.QSE_OFFICER, claimant))


def test_the_follow_up_notice_gives_the_kind_of_cause_and_names_nobody(slides, issued):
    load_again(slides, "prices", price=2100)

    notice = slides.issue(slides.run()).notice

    assert notice.number == issued.notice.number.replace("-01", "-02")
    assert (
        f"last announced in {issued.notice.number}. The change comes from corrected prices."
        in notice.long_description
    )
    assert "a net $14,000.00 charged to QSEs" in notice.long_description
    assert not any(word in str(notice.fields) for word in ("QGEN", "Sample Generation", "PEAKER"))


def test_a_new_meter_reading_takes_back_that_intervals_payment(slides, issued):
    first = slides.case.generation[0].interval
    load_again(slides, "generation", lambda row: row.interval == first, rtmg=0)

    issue = slides.issue(slides.run())

    assert billed(issue)["QGEN"] == 45_553_75
    assert "Meter readings of PEAKER_1 were corrected" in causes_of(issue)


def test_a_load_correction_moves_charges_and_leaves_the_claimant_alone(slides, issued):
    load_again(slides, "load", lambda row: row.qse == "QLONG", rtaml=0)

    issue = slides.issue(slides.run())

    assert billed(issue).keys() == {"QLONG", "QSHORT1", "QSHORT2"}
    assert billed(issue)["QLONG"] == -52_061_44
    assert "moved between QSEs or days" in issue.notice.long_description
    assert not Dispute.objects.get().events.filter(title__startswith="Resettled").exists()


def test_load_that_is_taken_back_is_named_as_the_cause(slides, issued):
    remove_rows("load", "QLONG", slides.days[0], reason="Not its load.", by=slides.cast(Role.SETTLEMENTS))

    assert causes_of(slides.issue(slides.run())) == "Load readings of QLONG were removed."


def test_a_withdrawal_reverses_every_invoice_to_the_cent(slides, issued, granted, claimant):
    withdraw(slides, granted)

    issue = slides.issue(slides.run())

    assert billed(issue) == {code: -cents for code, cents in billed(issued).items()}
    assert causes_of(issue) == "Withdrawn: D-000001 (QGEN)."
    assert "withdrawn claims" in issue.notice.long_description
    officer = slides.cast(Role.QSE_OFFICER, claimant)
    assert "[Sample] Dispute D-000001 has had its payment taken back" in mail_to(officer)
    assert list(Books().faults()) == []


def test_an_award_in_adr_is_invoiced_and_named_as_the_cause(slides, issued, granted, claimant):
    withdraw(slides, granted)
    slides.issue(slides.run())
    slides.file(claimant, [granted])
    deny(slides, granted)
    assert slides.issue(slides.run()) is None

    award(slides, granted)
    issue = slides.issue(slides.run())

    assert billed(issue) == billed(issued)
    assert causes_of(issue) == "Awarded in ADR: D-000001 (QGEN)."
    assert issue.notice.sequence == 3
    assert "is now $182,215.00" in granted.events.get(title="Decision invoiced").text


def test_a_run_that_changes_nothing_issues_nothing(slides, issued):
    run = slides.run()

    assert slides.issue(run) is None
    assert run.state == Run.State.UNCHANGED
    assert (Invoice.objects.count(), MarketNotice.objects.count()) == (4, 1)
