import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from accounts.errors import Refused
from accounts.models import Qse
from accounts.operations.roles import set_roles
from accounts.roles import Role
from invoicing.models import BankAccount
from invoicing.payments.operations import banking
from jobs.models import Mail
from tests.invoicing.billed import controller
from tests.support.forms import form_on, go_ahead
from tests.support.market import signed_in
from tests.support.visitor import words

DETAILS = {
    "bank": "Second Example Bank",
    "account_name": "Sample Generation",
    "routing_number": "1234-5678-0",  # 3×(1+4+7) + 7×(2+5+8) + (3+6+0) = 150
    "account_number": "99887766",
}


@pytest.fixture
def url(slides, claimant):
    slides.add_bank_details()
    return reverse("payments:bank", args=[claimant.pk])


def propose(client, url, **changes):
    return client.post(url, {"step": "propose", **DETAILS, **changes}, follow=True)


def take(client, url, step, **more):
    return client.post(url, {"step": step, "account": BankAccount.objects.last().pk, **more}, follow=True)


def in_use(qse):
    return qse.bank_accounts.get(state="in_use").bank


def test_a_change_is_used_only_once_a_second_person_approves_it(slides, claimant, url):
    officer, finance = slides.cast(Role.QSE_OFFICER, claimant), signed_in(slides.cast(Role.FINANCE))
    assert "Waiting for approval" in words(propose(controller(slides, "QGEN"), url))
    assert in_use(claimant) == "Example National Bank"
    assert "Check new bank details for 1 QSE" in words(finance.get("/"))
    waiting = words(finance.get(reverse("payments:banks"), {"state": "proposed"}))
    assert "QGEN Sample Generation Waiting for approval 1 to 1 of 1" in waiting
    assert take(controller(slides, "QGEN"), url, "approve").status_code == 403

    assert "Replaced" in words(take(finance, url, "approve"))
    assert in_use(claimant) == "Second Example Bank"
    assert take(finance, url, "approve").status_code == 409
    mails = Mail.objects.filter(to=officer.email).order_by("id")
    assert [each.subject.split()[-1] for each in mails] == ["proposed", "approved"]
    assert not any("7766" in each.body for each in mails)


def test_nobody_approves_what_they_proposed(slides, claimant, url):
    first, second = slides.cast(Role.FINANCE), slides.cast(Role.FINANCE, second=True)
    account = banking.propose_account(claimant, **DETAILS, by=first)
    with pytest.raises(Refused, match="someone else"):
        banking.approve_account(account.pk, by=first)
    with pytest.raises(Refused, match="Withdraw them first"):
        banking.propose_account(claimant, **DETAILS, by=second)
    assert banking.approve_account(account.pk, by=second).routing_number == "123456780"


def test_a_change_can_be_refused_with_a_reason_or_stopped_by_an_officer(slides, claimant, url):
    own, finance = controller(slides, "QGEN"), signed_in(slides.cast(Role.FINANCE))
    propose(own, url)
    assert "This field is required" in words(take(finance, url, "refuse"))
    take(finance, url, "refuse", reason="Not confirmed by phone.")
    assert "Refused: Not confirmed by phone." in words(propose(own, url))
    assert "are withdrawn" in words(take(signed_in(slides.cast(Role.QSE_OFFICER, claimant)), url, "withdraw"))
    assert in_use(claimant) == "Example National Bank"


def test_mistyped_details_are_refused_at_their_field(slides, url):
    own = controller(slides, "QGEN")
    for change, cause in [
        ({"routing_number": "123456781"}, "Routing number : This routing number fails its check digit"),
        ({"routing_number": "12345"}, "nine digits"),
        ({"account_number": "12AB34"}, "from 4 to 17 digits"),
        ({"bank": "B" * 65}, "up to 64"),
    ]:
        assert cause in words(propose(own, url, **change)).replace("number:", "number :")
    assert not BankAccount.objects.filter(state="proposed")


def test_details_are_kept_from_other_qses_and_shortened_for_staff_who_do_not_pay(slides, claimant, url):
    other = controller(slides, "QLONG")
    propose(controller(slides, "QGEN"), url)
    assert other.get(url).status_code == 404
    own_url = reverse("payments:bank", args=[Qse.objects.get(code="QLONG").pk])
    assert take(other, own_url, "withdraw").status_code == 404
    with pytest.raises(PermissionDenied):
        banking.propose_account(claimant, **DETAILS, by=slides.cast(Role.QSE_ANALYST, claimant))
    audited = words(signed_in(slides.cast(Role.AUDITOR)).get(url))
    assert "Ending 7766" in audited
    assert "99887766" not in audited


def test_a_routing_number_of_all_zeros_is_proposed_only_after_a_warning(slides, url):
    warned = propose(controller(slides, "QGEN"), url, routing_number="000-000-000")
    assert "all zeros" in words(warned)
    assert not BankAccount.objects.filter(state="proposed")
    go_ahead(warned)
    assert BankAccount.objects.get(state="proposed").routing_number == "000000000"


def test_a_bank_name_that_an_invoice_cannot_print_is_proposed_only_after_a_warning(slides, url):
    warned = propose(controller(slides, "QGEN"), url, bank="東京 Bank")
    assert "cannot print 東 京" in words(warned)
    go_ahead(warned)
    assert BankAccount.objects.get(state="proposed").bank == "東京 Bank"


def test_the_approver_is_warned_of_a_routing_number_of_all_zeros(slides, claimant, url):
    details = DETAILS | {"routing_number": "000000000"}
    banking.propose_account(claimant, **details, by=slides.cast(Role.QSE_FINANCE, claimant))
    assert "all zeros" in words(signed_in(slides.cast(Role.FINANCE)).get(url))


def test_the_approver_is_warned_when_whoever_proposed_them_has_left(slides, claimant, url):
    proposer, finance = slides.cast(Role.QSE_FINANCE, claimant), signed_in(slides.cast(Role.FINANCE))
    banking.propose_account(claimant, **DETAILS, by=proposer)
    assert "no longer has that role" not in words(finance.get(url))
    set_roles(proposer, [], qse=claimant, by=slides.cast(Role.ADMINISTRATOR))
    assert "no longer has that role" in words(finance.get(url))


def test_typed_details_are_kept_when_a_colleague_has_proposed_others(slides, claimant, url):
    banking.propose_account(claimant, **DETAILS, by=slides.cast(Role.FINANCE))
    refused = propose(controller(slides, "QGEN"), url, account_number="55554444")
    assert "Withdraw them first" in words(refused)
    assert form_on(refused, "Send for approval").values["account_number"] == ["55554444"]


def test_a_reason_for_refusing_is_kept_when_the_details_were_withdrawn(slides, claimant, url):
    own, finance = slides.cast(Role.QSE_FINANCE, claimant), signed_in(slides.cast(Role.FINANCE))
    account = banking.propose_account(claimant, **DETAILS, by=own)
    form = form_on(finance.get(url), "Refuse these details")
    banking.withdraw_account(account.pk, by=own)
    answer = words(form.send(finance, reason="Nobody there knew of it."))
    assert "no longer waiting for a decision. Your reason was: Nobody there knew of it." in answer
