"""A price is raised by 40% and its invoice is left as it was, in Chromium."""

from dataclasses import replace

from django.urls import reverse
from playwright.sync_api import expect

from accounts.roles import Role
from disputes.checks.stored import refresh
from disputes.claims.operations.drafting import draft_all
from disputes.deals.operations import save_deals
from disputes.deals.terms import DealTerms, ShareTerms
from disputes.evidence.operations import add_evidence
from settlement.rules.intervals import Window, operating_day
from settlement.rules.money import Exact
from settlement.rules.rows import CostRow
from settlement.tables import Source
from tests.disputes.tracing.invoices import pdf_invoice
from tests.support.browser import assert_accessible, dated_back, follow, shows, submit
from tests.support.market import case_named, loaded


def two_peakers():
    """Each makes 140 MWh from 16:00 at a heat rate of 10, and is paid $2,000/MWh."""
    case = dated_back(case_named("slides-1"))
    codes = "PEAKER_1", "PEAKER_2"
    return replace(
        case,
        resources=[case.resources[0]._replace(resource=code) for code in codes],
        costs=[CostRow(code, rom=Exact(0), io_b=Exact(10)) for code in codes],
        generation=[row._replace(resource=code) for code in codes for row in case.generation],
    )


def test_the_analyst_is_warned_the_reviewer_is_shown_the_line_and_the_bulk_grant_leaves_it_out(sign_in):
    rehearsal = loaded(two_peakers())
    (qse,), (day,) = rehearsal.claimants(), rehearsal.days
    person, hour = rehearsal.cast(Role.QSE_ANALYST, qse), operating_day(day).start + 64
    bought = [
        DealTerms(name, Window(hour, hour + 4), Exact(1400), Exact(price), (ShareTerms(code, Exact(1400)),))
        for name, code, price in (("G-100", "PEAKER_1", 300), ("G-200", "PEAKER_2", 310))
    ]
    deals = save_deals(qse, bought, by=person)
    invoice = pdf_invoice(
        tuple((each.reference, f"{day:%m/%d/%Y}", 1400, f"{each.price}.00") for each in bought)
    )
    add_evidence(qse, [Source("invoice.pdf", invoice)], deals=deals, by=person)
    drafts = draft_all(qse, [day], by=person)

    analyst = sign_in(person)
    analyst.goto(reverse("deals:change_deal", args=[qse.pk, deals[0].pk]))
    analyst.locator("[name=price]").fill("420")
    analyst.get_by_role("main").get_by_role("button", name="Save").first.click()
    analyst.goto(reverse("filing:sign", args=[qse.pk]))
    shows(analyst, "1 of 2 deals match your invoices; 1 differs")
    rehearsal.file(qse, drafts)
    refresh()

    reviewer = sign_in(rehearsal.cast(Role.REVIEWER))
    reviewer.goto(reverse("review:dispute", args=[drafts[0].pk]))
    expect(reviewer.get_by_role("row").filter(has_text="Differs from its invoice")).to_contain_text(
        "$168,000.00"
    )
    follow(reviewer, "G-100")
    expect(reviewer.locator(".mark.cited")).to_contain_text("300.00")
    assert_accessible(reviewer)

    reviewer.goto(reverse("checks:grant"))
    shows(reviewer, "$154,000.00")
    submit(reviewer, "Grant selected lines")
    shows(reviewer, "It has other lines, so it stays in review.")
    assert list(drafts[0].line_reviews.values_list("resource", "granted")) == [("PEAKER_2", True)]
