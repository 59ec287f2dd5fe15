"""The whole path must give what `settle` gives, in the corners of the case format too."""

from dataclasses import replace

import pytest

from accounts.models import Qse
from accounts.roles import Role
from disputes.deals.operations import save_deals
from disputes.deals.queries import terms_of
from disputes.models import DealVersion, Dispute
from documents.models import Document
from invoicing.models import Invoice, Run
from invoicing.runs.queries.runs import amounts
from invoicing.verify.books import Books
from makewhole.demo.rehearsal.steps import Rehearsal
from market.models import MarketNotice
from settlement.rules.engine import settle
from settlement.rules.money import Exact
from settlement.tables import Source, case_zip, read_case
from tests.invoicing.awkward import Awkward
from tests.support.market import case_named, in_time_for, loaded
from tests.support.visitor import page_for
from web import wording

pytestmark = pytest.mark.usefixtures("db", "plain_pdfs")
MORE_CASES = [pytest.param(each, marks=pytest.mark.exhaustive) for each in (1, 2, "mixed-nprr1086-a")]


@pytest.mark.parametrize("seed_or_name", [0, "slides-2", "half-cents", *MORE_CASES])
def test_a_rehearsal_stores_the_amounts_that_settle_gives(seed_or_name):
    made = case_named(seed_or_name) if isinstance(seed_or_name, str) else Awkward(seed_or_name).case()
    case = read_case(Source("case.zip", case_zip(made)))
    rehearsal = Rehearsal(case)

    run = rehearsal.play()

    assert amounts(rehearsal.cast(Role.AUDITOR), run) == settle(case).amounts != []
    assert list(Books().faults()) == []


def test_claims_of_nothing_are_closed_with_no_invoice_and_no_notice():
    run = Rehearsal(replace(case_named("slides-1"), fuel=[])).play()

    assert run.state == Run.State.UNCHANGED
    assert Dispute.objects.get().stage == "closed"
    assert (Invoice.objects.count(), MarketNotice.objects.count()) == (0, 0)


def test_a_late_grant_shows_nothing_billed_before_to_a_qse_that_had_no_invoice():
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


def test_two_days_may_rest_on_two_versions_of_a_deal():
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
            run = site.run(site.days[: site.days.index(day) + 1])
            site.issue(run)
            costlier = replace(terms_of(DealVersion.objects.first()), price=Exact(500))
            save_deals(qse, [costlier], by=site.cast(Role.QSE_ANALYST, qse))

    fuel = [deal._replace(only_on=first), deal._replace(only_on=second, price=Exact(500))]
    expected = settle(replace(case, fuel=fuel)).amounts
    assert expected != settle(case).amounts
    stored = read_case(Source("case.zip", Document.objects.get(key=run.case_key).read()))
    assert settle(stored).amounts == expected
    assert sum(qse.invoices.values_list("cents", flat=True)) == sum(
        a.cents for a in expected if a.qse == qse.code
    )
    assert set(run.issue.invoices.values_list("lines__day", flat=True)) == {second}
    notice = run.issue.notice
    assert notice.short_description == "Settlement and resettlement of operating losses"
    assert f"the first for {wording.day(second)}. For {wording.day(first)} they" in notice.long_description
