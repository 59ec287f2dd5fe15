"""ERCOT's first example pays $182,215.00 for 35 MWh in each of four intervals, at a price of $2,000."""

from dataclasses import replace

import pytest

from accounts.models import Qse
from accounts.roles import Role
from disputes.deal_terms import terms_of
from disputes.models import DealVersion, Dispute
from disputes.operations.deals import save_deals
from documents.models import Document
from invoicing.models import DayResult, Invoice, Run
from invoicing.verification import Books
from jobs.models import Mail
from settlement.models import MarketNotice
from settlement.operations.imports import remove_rows
from settlement.rules.engine import settle
from settlement.rules.money import Exact
from settlement.tables import Source, case_zip, read_case
from tests.invoicing.awkward import Awkward
from tests.invoicing.support import award, deny, load_again, page_for, withdraw
from tests.support.market import in_time_for, loaded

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
    assert "a net $14,000.00 collected from QSEs" in notice.long_description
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


def test_a_late_grant_shows_nothing_billed_before_to_a_qse_that_had_no_invoice(db):
    case = read_case(Source("case.zip", case_zip(Awkward(22).case())))
    site = loaded(case)
    with in_time_for(site.days[-1]):
        late = Qse.objects.get(code="OPERATOR")  # it has no load
        for qse in [*(each for each in site.claimants() if each != late), late]:
            if qse == late:
                site.issue(site.run())
            site.enter_deals(qse)
            disputes = site.draft(qse)
            site.file(qse, disputes)
            for dispute in disputes:
                site.grant(dispute)
        issue = site.issue(site.run())

    invoice = Invoice.objects.get(qse=late)
    assert invoice.cents == sum(each.cents for each in settle(case).amounts if each.qse == "OPERATOR")
    assert "Billed before Now Change" in page_for(site.cast(Role.FINANCE), "invoices:invoice", invoice.pk)
    assert "newly granted claims" in issue.notice.long_description


def test_two_days_may_rest_on_two_versions_of_a_deal(db):
    whole = Awkward(1).case()
    deal = whole.fuel[0]._replace(deal="D1", resource="GT", window=whole.periods[0].window, price=Exact(400))
    claims = [claim for claim in whole.claims if claim.resource == "GT"]
    resources = [row for row in whole.resources if row.resource != "GT" or not row.effective_from]
    case = replace(whole, resources=resources, claims=claims, fuel=[deal])
    site = loaded(case)
    (qse,), (first, second) = site.claimants(), site.days
    with in_time_for(second):
        site.enter_deals(qse)
        for day in (first, second):
            (dispute,) = site.draft(qse, [day])
            site.file(qse, [dispute])
            site.grant(dispute)
            run = site.run()
            site.issue(run)
            dearer = replace(terms_of(DealVersion.objects.first()), price=Exact(500))
            save_deals(qse, [dearer], by=site.cast(Role.QSE_ANALYST, qse))

    fuel = [deal._replace(only_on=first), deal._replace(only_on=second, price=Exact(500))]
    expected = settle(replace(case, fuel=fuel)).amounts
    assert expected != settle(case).amounts
    stored = read_case(Source("case.zip", Document.objects.get(key=run.case_key).read()))
    assert settle(stored).amounts == expected
    assert sum(qse.invoices.values_list("cents", flat=True)) == sum(
        a.cents for a in expected if a.qse == qse.code
    )
    assert set(run.issue.invoices.values_list("lines__day", flat=True)) == {second}
