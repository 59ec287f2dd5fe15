from datetime import date

import pytest
from django.urls import reverse

from accounts.models import Qse
from accounts.roles import Role
from jobs.models import Mail
from market import cases
from market.models import CostRecord
from tests.market.support import client_of, load
from tests.support.forms import form_on, go_ahead
from tests.support.visitor import file, words

CURVE = {
    "resource": "PEAKER_1",
    "effective_from": "2021-09-10",
    "rom": "3.77",
    "io_a": "400",
    "io_b": "6",
    "io_c": "0.01",
    "low_mw": "50",
    "high_mw": "150",
}
RESOURCES = "resource,qse,settlement_point,category,effective_from\n"
LATER = "resource,rom,io_b,effective_from\nPEAKER_1,9,10,2021-09-13\n"


def submit(slides, claimant, **changes):
    analyst = client_of(slides.cast, Role.QSE_ANALYST, claimant)
    return analyst.post(reverse("costs:submit", args=[claimant.pk]), {**CURVE, **changes})


def decide(slides, record, **values):
    reviewer = client_of(slides.cast, Role.REVIEWER)
    return reviewer.post(
        reverse("costs:decide", args=[record.pk]), {"effective_from": "2021-09-10", **values}
    )


def rom_on(day):
    return str(cases.registers().cost("PEAKER_1", "", date(2021, 9, day)).rom)


@pytest.fixture
def submitted(slides, claimant):
    submit(slides, claimant, note="From the June test.", files=file("test.pdf", "%PDF"))
    return CostRecord.objects.get(state="submitted")


def test_costs_count_only_from_the_day_that_a_reviewer_approves(slides, claimant, submitted):
    reviewer = client_of(slides.cast, Role.REVIEWER)
    assert "Review verifiable costs" in words(reviewer.get("/"))
    page = reviewer.get(submitted.get_absolute_url())
    # At 100 MW: 400 + 600 + 100 MMBtu an hour, and a slope of 6 + 2.
    assert "100.0 1,100.0 11.000 8.000" in words(page)
    assert b'class="chart"' in page.content
    assert CostRecord.objects.get(state="approved").get_absolute_url() in page.text  # what they would replace
    assert rom_on(12) == "0"

    assert "Say why the date" in words(decide(slides, submitted, effective_from="2021-09-12"))
    decide(slides, submitted, effective_from="2021-09-12", reason="The test was that day.")
    assert (rom_on(11), rom_on(12)) == ("0", "377/100")
    assert "approved already" in words(decide(slides, submitted, refuse="1", reason="No."))
    told = Mail.objects.get(to=slides.cast(Role.QSE_ANALYST, claimant).email)
    assert "approved" in told.subject
    assert not Mail.objects.filter(body__contains="3.77").exists()


def test_a_refusal_needs_a_reason_which_the_qse_reads(slides, claimant, submitted):
    assert "Give a reason" in words(decide(slides, submitted, refuse="1"))
    decide(slides, submitted, refuse="1", reason="No test report.")
    analyst = client_of(slides.cast, Role.QSE_ANALYST, claimant)
    assert "No test report." in words(analyst.get(submitted.get_absolute_url()))
    assert rom_on(12) == "0"


def test_a_later_approval_for_the_same_day_replaces_the_first(slides, claimant, submitted):
    assert "waiting for review already" in words(submit(slides, claimant))
    decide(slides, submitted)
    submit(slides, claimant, rom="4")
    decide(slides, CostRecord.objects.get(state="submitted"))
    submitted.refresh_from_db()
    assert (submitted.state, rom_on(10)) == ("replaced", "4")


@pytest.mark.parametrize(
    ("changes", "error"),
    [
        ({"rom": "-1"}, "Zero or more"),
        ({"low_mw": "0"}, "above zero"),
        ({"high_mw": "50"}, "above the lowest"),
        ({"io_b": "-20"}, "burns no fuel at 50 MW"),
        ({"configuration": "1X1"}, "none registered"),
        ({"resource": "OTHERS_1"}, "does not represent OTHERS_1"),
        ({"effective_from": "0001-01-01"}, "1900 to 2100"),
    ],
)
def test_impossible_costs_are_refused(slides, claimant, changes, error):
    assert error in words(submit(slides, claimant, **changes))
    assert CostRecord.objects.count() == 1


def test_a_curve_can_be_drawn_without_being_submitted(slides, claimant):
    assert "leaves the usual range" in words(submit(slides, claimant, draw="1", io_a="4000"))
    assert CostRecord.objects.count() == 1


def test_another_qse_sees_nothing_until_it_takes_over_and_then_only_the_figures(slides, submitted):
    other = client_of(slides.cast, Role.QSE_OFFICER, Qse.objects.get(code="QLONG"))
    page, evidence = (
        submitted.get_absolute_url(),
        reverse("costs:file", args=[submitted.pk, submitted.files.get().pk]),
    )
    assert other.post(reverse("costs:withdraw", args=[submitted.pk])).status_code == 404
    decide(slides, submitted)
    assert other.get(page).status_code == 404
    load(slides.cast, "resources", RESOURCES + "PEAKER_1,QLONG,PEAKER_RN,simple_cycle,2021-09-15\n")
    assert other.get(page).context["own_qse"].code == "QLONG"
    text = words(other.get(page))
    assert ("$3.77/MWh" in text, "June" in text, "Sample Generation" in text) == (True, False, False)
    assert other.get(evidence).status_code == 404
    assert client_of(slides.cast, Role.AUDITOR).get(evidence).getvalue() == b"%PDF"


def test_among_many_resources_a_code_is_typed_and_checked(slides):
    staff, url = client_of(slides.cast, Role.SETTLEMENTS), reverse("costs:proxy")
    assert '<select name="resource"' in staff.get(url).text
    load(slides.cast, "resources", RESOURCES + "".join(f"U{n},QGEN,RN,gas_steam,\n" for n in range(60)))
    page = staff.get(url).text
    assert 'list="resource-choices"' in page
    assert '<option value="U59">' in page.split('<datalist id="resource-choices">')[1]
    assert "U60 is not a registered Resource" in words(staff.post(url, {"resource": "U60", "pahr": "11"}))
    staff.post(url, {"resource": "u59", "pahr": "11"})
    assert cases.registers().cost("U59", "", date(2021, 9, 14)).pahr == 11


def test_staff_set_a_proxy_only_where_there_are_no_verifiable_costs(slides):
    staff = client_of(slides.cast, Role.SETTLEMENTS)
    load(slides.cast, "resources", RESOURCES + "NEW_1,QGEN,NEW_RN,gas_steam,\n")
    assert "1 fuel-burning Resource has neither" in words(staff.get(reverse("costs:list")))
    assert "would end them" in words(
        staff.post(reverse("costs:proxy"), {"resource": "PEAKER_1", "pahr": "11"})
    )
    staff.post(reverse("costs:proxy"), {"resource": "NEW_1", "pahr": "11"})
    assert cases.registers().cost("NEW_1", "", date(2021, 9, 14)).pahr == 11
    assert "has neither" not in words(staff.get(reverse("costs:list")))


def test_both_sides_see_where_backdated_costs_will_stop_before_they_are_approved(slides, claimant, submitted):
    load(slides.cast, "costs", LATER, role=Role.REVIEWER)
    for client in (client_of(slides.cast, Role.REVIEWER), client_of(slides.cast, Role.QSE_ANALYST, claimant)):
        page = words(client.get(submitted.get_absolute_url()))
        assert "If approved, they apply to Sep 10, 2021 through Sep 12, 2021 only" in page


def test_both_sides_are_told_the_days_of_backdated_costs_once_they_are_approved(slides, claimant, submitted):
    load(slides.cast, "costs", LATER, role=Role.REVIEWER)
    reviewer, days = client_of(slides.cast, Role.REVIEWER), "Sep 10, 2021 through Sep 12, 2021 only"
    page = words(form_on(reviewer.get(submitted.get_absolute_url()), "Approve").send(reviewer, follow=True))
    assert f"You approved these costs for {days}" in page
    assert f"They apply to {days}" in page
    assert days in Mail.objects.get(to=slides.cast(Role.QSE_ANALYST, claimant).email).body
    assert [rom_on(day) for day in (9, 10, 12, 13)] == ["0", "377/100", "377/100", "9"]


def test_approving_from_another_date_shows_its_days_first(slides, submitted):
    load(slides.cast, "costs", LATER, role=Role.REVIEWER)
    warned = decide(slides, submitted, effective_from="2021-09-12", reason="The test was that day.")
    assert "They will apply to Sep 12, 2021 only" in words(warned)
    assert rom_on(12) == "0"
    go_ahead(warned, "Approve")
    assert rom_on(12) == "377/100"


def test_an_approval_meanwhile_is_shown_even_after_another_error(slides, submitted):
    reviewer = client_of(slides.cast, Role.REVIEWER)
    stale = form_on(reviewer.get(submitted.get_absolute_url()), "Approve")
    load(slides.cast, "costs", LATER, role=Role.REVIEWER)
    again = stale.send(reviewer, effective_from="")
    assert "was every day from Sep 10, 2021 on, and is now Sep 10, 2021 through Sep 12" in words(again)
    assert rom_on(12) == "0"


def test_backdated_costs_touch_no_dispute_after_they_stop(slides, filed, submitted):
    reviewer, url = client_of(slides.cast, Role.REVIEWER), submitted.get_absolute_url()
    assert filed.reference in words(reviewer.get(url))
    load(slides.cast, "costs", LATER, role=Role.REVIEWER)
    assert filed.reference not in words(reviewer.get(url))


def test_the_address_that_a_refused_decision_leaves_leads_back_to_the_costs(slides, submitted):
    left_at = decide(slides, submitted, effective_from="soon").request["PATH_INFO"]

    assert client_of(slides.cast, Role.REVIEWER).get(left_at).url == submitted.get_absolute_url()


def test_the_address_of_a_button_opens_a_page_with_a_way_on(slides, claimant, submitted):
    analyst = client_of(slides.cast, Role.QSE_ANALYST, claimant)

    page = analyst.get(reverse("costs:withdraw", args=[submitted.pk]))

    assert "your home page" in words(page, 405)
