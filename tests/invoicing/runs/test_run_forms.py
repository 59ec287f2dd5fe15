"""What is confirmed on a run's forms is what was shown, and what was typed is kept."""

from datetime import timedelta

import pytest
from django.urls import reverse

from accounts import clock
from accounts.errors import Refused
from accounts.roles import Role
from invoicing.models import Issue, Run
from invoicing.runs.operations.issuing import issue_run
from invoicing.runs.operations.runs import approve_run, set_aside
from tests.invoicing.issued_once import *  # noqa: F403
from tests.invoicing.support import load_again, withdraw
from tests.support.forms import form_on
from tests.support.market import signed_in
from tests.support.visitor import words

pytestmark = pytest.mark.usefixtures("plain_pdfs")


@pytest.fixture
def ready(slides):
    load_again(slides, "prices", price=2100)
    return slides.run()


@pytest.fixture
def approved(slides, ready):
    return approve_run(ready.pk, by=slides.cast(Role.APPROVER))


def opened(slides, role, button, route, *arguments):
    client = signed_in(slides.cast(role))
    return client, form_on(client.get(reverse(route, args=arguments)), button)


def test_a_run_does_not_start_on_a_withdrawal_that_its_page_did_not_show(slides, granted):
    load_again(slides, "prices", price=2100)
    client, form = opened(slides, Role.SETTLEMENTS, "Start the run", "runs:start")
    withdraw(slides, granted)

    told = form.send(client)

    assert "is now 0 granted disputes" in words(told)
    assert Run.objects.count() == 1
    assert form_on(told, "Start the run").send(client).url == Run.objects.first().get_absolute_url()


def test_checking_the_days_shows_them_as_they_are_with_no_error(slides, granted):
    client, form = opened(slides, Role.SETTLEMENTS, "Check readiness", "runs:start")
    withdraw(slides, granted)

    checked = form.send(client, days=slides.days)

    assert "Nothing was saved" not in words(checked)
    assert form_on(checked, "Start the run").send(client).status_code == 302


def test_a_page_left_open_overnight_does_not_shorten_the_time_to_pay_unseen(slides, approved):
    client, form = opened(slides, Role.FINANCE, "Issue", "runs:issue", approved.pk)

    with clock.at(clock.now() + timedelta(days=1)):
        told = words(form.send(client))

    assert "The usual due date: was Sep 22, 2021, and is now Sep 23, 2021." in told
    assert Issue.objects.count() == 1


def test_a_recipients_new_details_are_shown_even_beside_another_error(slides, approved, claimant):
    client, form = opened(slides, Role.FINANCE, "Issue", "runs:issue", approved.pk)
    claimant.duns = "987654321"
    claimant.save()

    told = form.send(client, audience="", long_description="Our own words.")

    assert "DUNS 987654321" in words(told)
    form_on(told, "Issue").send(client, audience="QSEs")
    assert Issue.objects.get(run=approved).notice.long_description.startswith("Our own words.")


def test_the_wording_of_a_notice_outlives_a_run_that_went_stale(slides, approved):
    client, form = opened(slides, Role.FINANCE, "Issue", "runs:issue", approved.pk)
    load_again(slides, "prices", price=2200)

    told = words(form.send(client, long_description="Our own words."))

    assert "Nothing was issued" in told
    assert "Our own words." in told


def test_a_run_that_was_approved_meanwhile_is_not_set_aside_unseen(slides, ready):
    client, form = opened(slides, Role.SETTLEMENTS, "Void the run", "runs:set_aside", ready.pk)
    approve_run(ready.pk, by=slides.cast(Role.APPROVER))

    told = form.send(client, reason="Not wanted.")

    assert "was not approved, and is now approved" in words(told)
    form_on(told, "Void the run").send(client)
    assert Run.objects.get(pk=ready.pk).why_set_aside == "Not wanted."


def test_what_was_shown_is_checked_again_under_the_lock(slides, approved):
    finance = slides.cast(Role.FINANCE)

    with pytest.raises(Refused, match="have just changed"):
        issue_run(approved.pk, shown={"The invoice date": "Sep 19, 2021"}, by=finance)
    with pytest.raises(Refused, match="has just approved"):
        set_aside(approved.pk, reason="Not wanted.", seen_unapproved=True, by=finance)
