import re
from dataclasses import replace

import pytest
from django.urls import reverse

from accounts.roles import Role
from disputes.review.operations import reopening, resolution
from invoicing.models import Run
from invoicing.runs.queries.gaps import gaps
from jobs.worker import drain
from market.registers.operations.saving import save_resources
from market.series.operations import import_series, remove_rows
from settlement.rules.intervals import day_of
from settlement.rules.rows import Spread
from tests.invoicing.awkward import Awkward
from tests.invoicing.support import load_again
from tests.support.market import case_named, file_all, in_time_for, loaded, signed_in
from tests.support.visitor import page_for, words

pytestmark = pytest.mark.usefixtures("db", "plain_pdfs")


def checked(slides):
    staff = signed_in(slides.cast(Role.SETTLEMENTS))
    return staff.post(reverse("runs:start"), {"days": slides.days, "check": ""})


def assert_cures_open(slides, response):
    staff = signed_in(slides.cast(Role.SETTLEMENTS))
    links = set(re.findall(r'href="([^"]+)"', response.text.partition("Before you run")[2]))
    assert {staff.get(link, follow=True).status_code for link in links} == {200}


def test_an_undecided_dispute_is_listed_with_its_dollars_and_a_link(slides, filed):
    response = checked(slides)

    assert "1 undecided $182,215.00 is claimed in a dispute" in words(response)
    assert filed.get_absolute_url() in response.text
    assert not Run.objects.exists()
    assert_cures_open(slides, response)


def test_qses_that_lack_details_are_listed_until_they_have_them(slides, granted, claimant):
    response = checked(slides)
    assert "4 incomplete" in words(response)
    assert "Sample Generation None Add it None approved" in words(response)
    assert reverse("payments:bank", args=[claimant.pk]) in response.text
    assert_cures_open(slides, response)

    slides.add_bank_details()
    assert "Sample Generation On record Add it On record" in words(checked(slides))


def test_a_correction_since_the_last_run_selects_its_day_and_is_named(slides, issued):
    staff = slides.cast(Role.SETTLEMENTS)
    assert "Up to date" in page_for(staff, "runs:start")

    load_again(slides, "prices", price=2100)

    page = page_for(staff, "runs:start")
    assert f"Sep 14, 2021, since run {issued.run_id}: Prices of PEAKER_RN were corrected" in page
    assert "Resettle days that are invoiced" in page_for(staff, "home")


def test_a_gap_is_listed_stops_the_run_and_is_cured_by_loading_it():
    whole = case_named("slides-1")
    site = loaded(replace(whole, load=whole.load[1:], cop=[]))
    staff = site.cast(Role.SETTLEMENTS)
    with in_time_for(site.days[0]):
        site.grant(*file_all(site))
        page = page_for(staff, "runs:start")
        assert "Load readings of QLONG lack 1 interval." in page
        assert "Operating plans are not loaded at all." in page
        assert_cures_open(site, checked(site))
        url = signed_in(staff).post(reverse("runs:start"), {"days": site.days}).url
        drain()
        assert "no row for QLONG at LZ_NORTH" in words(signed_in(staff).get(url))
        assert "has stopped" in page_for(staff, "home")

        for table in ("load", "cop"):
            import_series(table, getattr(whole, table), source="rest.csv", by=staff)

        assert "Market data Complete" in page_for(staff, "runs:start")
        again = signed_in(staff).post(f"{url}again/").url
        drain()
        assert "Operating losses paid $182,215.00" in words(signed_in(staff).get(again))


def test_the_approver_is_told_of_a_gap_that_did_not_stop_the_run(slides, granted):
    for code in ("QLONG", "QSHORT1", "QSHORT2"):
        remove_rows("positions", code, slides.days[0], reason="In error.", by=slides.cast(Role.SETTLEMENTS))

    page = page_for(slides.cast(Role.APPROVER), "runs:run", slides.run().pk)

    assert "gaps in the market data: Sep 14, 2021: Trades and awards are not loaded at all." in page


def test_the_approver_is_told_of_disputes_that_are_undecided(slides, granted):
    reopening.reopen(granted.pk, reason="A second look.", by=slides.cast(Role.REVIEWER))

    page = page_for(slides.cast(Role.APPROVER), "runs:run", slides.run().pk)

    assert "yet to decide 1 dispute of these days" in page


def test_fuel_that_follows_output_needs_the_meters_of_a_day_that_is_not_run():
    awkward = Awkward(1)
    whole, (first, second) = awkward.case(), awkward.days
    deal = whole.fuel[0]._replace(resource="GT", window=awkward.period, spread=Spread.OUTPUT)
    claims = [claim for claim in whole.claims if (claim.resource, claim.operating_day) == ("GT", first)]
    site = loaded(replace(whole, claims=claims, fuel=[deal]))
    staff = site.cast(Role.SETTLEMENTS)
    with in_time_for(second):
        site.grant(*file_all(site))
        assert gaps(staff, [first]) == []

        for code in ("GT", "CC"):
            remove_rows("generation", code, second, reason="Loaded in error.", by=staff)

    needed = sum(day_of(each) == second for each in awkward.period.intervals)
    assert gaps(staff, [first]) == [(second, "generation", f"Meter readings of GT lack {needed} intervals.")]


def test_a_claim_is_not_paid_to_a_qse_that_did_not_file_it(slides, granted):
    staff = slides.cast(Role.SETTLEMENTS)
    (peaker,) = (row for row in slides.case.resources if row.resource == "PEAKER_1")
    save_resources([peaker._replace(qse="QLONG", effective_from=slides.days[0])], by=staff)

    page = words(signed_in(staff).post(reverse("runs:start"), {"days": slides.days}))

    assert "D-000001 grants QGEN a claim for PEAKER_1, which is registered to QLONG" in page
    assert not Run.objects.exists()
    assert_cures_open(slides, checked(slides))

    reviewer = slides.cast(Role.REVIEWER)
    reopening.reopen(granted.pk, reason="The unit was sold.", by=reviewer)
    resolution.decide_lines(granted.pk, ["PEAKER_1"], granted=False, reason="Not its unit.", by=reviewer)
    resolution.resolve(granted.pk, reasons="Not its unit.", by=reviewer)
    assert slides.issue(slides.run()) is None


def test_a_day_that_an_open_run_will_bill_is_not_checked_until_that_run_is_stale(slides, granted):
    staff, run = slides.cast(Role.SETTLEMENTS), slides.run()
    page = page_for(staff, "runs:start")
    assert f"Under way in run {run.pk}" in page
    assert "No day is selected" in page
    assert f"already in run {run.pk}" in words(checked(slides))

    load_again(slides, "prices", price=2100)

    page = page_for(staff, "runs:start")
    assert "Before you run Sep 14, 2021" in page
    assert "already in" not in page
