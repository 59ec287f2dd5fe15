"""Double clicks and reloads. tests/security/test_forms.py sends every form twice."""

import re
from copy import deepcopy
from datetime import timedelta

import pytest
from django.db.models import F
from django.test import Client
from django.urls import reverse

from accounts.models import Qse
from accounts.operations import invitations
from accounts.roles import Role
from api.models import Token
from market.models import Period
from tests.accounts.support import code, is_signed_in, try_password
from tests.support.forms import form_on
from tests.support.market import PASSWORD, signed_in
from web import sent_twice
from web.models import SentForm
from web.tasks import forget_sent_forms


def double_click(form, client, **typed):
    """The browser drops the first answer, with its cookies. Gives both."""
    cookies = deepcopy(client.cookies)
    first = form.send(client, **typed)
    client.cookies = cookies
    return first, form.send(client, **typed)


def minutes_pass(minutes):
    SentForm.objects.update(at=F("at") - timedelta(minutes=minutes))


@pytest.fixture
def analyst(slides, claimant):
    return slides.cast(Role.QSE_ANALYST, claimant)


@pytest.fixture
def token_made(analyst):
    """The browser, a way to reload its page, and the secret that the page showed."""
    client = signed_in(analyst)
    form = form_on(client.get(reverse("api:new_token")), "Make the token")
    scope = next(each.value for each in form.controls if each.name == "scopes")

    def send(browser=client):
        return form.send(browser, name="Desk", scopes=scope, secret=PASSWORD)

    return client, send, send().context["secret"]


def test_turning_on_two_step_sign_in_shows_codes_that_work_and_keeps_the_person_signed_in(analyst):
    client = signed_in(analyst)
    page = client.get(reverse("people:two_step"))
    typed = {"code": code(page.context["key"]), "secret": PASSWORD}

    _, second = double_click(form_on(page, "Turn it on"), client, **typed)

    assert is_signed_in(client)
    recovery_code = re.search(r'id="codes">(\S*)', second.text)[1]
    elsewhere = try_password(analyst).client
    elsewhere.post(reverse("mfa_authenticate"), {"code": recovery_code})
    assert is_signed_in(elsewhere)


def test_accepting_an_invitation_signs_in(slides):
    qse = Qse.objects.get(code="QGEN")
    offer = {"email": "new@qgen.example", "name": "New analyst", "roles": [Role.QSE_ANALYST]}
    invitation = invitations.invite(**offer, qse=qse, by=slides.cast(Role.QSE_OFFICER, qse))
    client = Client(enforce_csrf_checks=True)
    form = form_on(client.get(reverse("people:accept", args=[invitation.key])), "Accept and sign in")
    passwords = {each.name: PASSWORD for each in form.controls if each.kind == "password"}

    first, second = double_click(form, client, **passwords)

    assert (second.status_code, second["Location"]) == (302, first["Location"])
    assert is_signed_in(client)


def test_declaring_a_period_reports_success(slides):
    client = signed_in(slides.cast(Role.SETTLEMENTS))
    dates = {"kind": "ECAP", "start": "2026-02-05 14:00", "end": "2026-02-06 14:00"}
    preview = form_on(client.get(reverse("periods:declare")), "Preview").send(client, **dates)

    _, second = double_click(form_on(preview, "Declare it and publish"), client)

    assert second["Location"] == Period.objects.get(kind="ECAP").get_absolute_url()


def test_a_reload_shows_the_same_secret_and_makes_no_second_token(token_made):
    _, reload, secret = token_made
    minutes_pass(10)
    assert secret in reload().text
    assert Token.objects.count() == 1


def test_the_database_does_not_hold_the_secret(token_made):
    *_, secret = token_made
    assert secret.encode() not in bytes(SentForm.objects.get().answer)


@pytest.mark.parametrize("since", ["an idle hour", "signing out", "another browser"])
def test_the_secret_is_not_shown_again_after(token_made, analyst, since):
    client, reload, secret = token_made
    if since == "an idle hour":
        minutes_pass(60)
    elif since == "signing out":
        cookies = deepcopy(client.cookies)
        client.post(reverse("account_logout"))
        client.cookies = cookies

    answer = reload(signed_in(analyst) if since == "another browser" else client)

    assert secret not in answer.text
    assert "already sent" in answer.text
    assert Token.objects.count() == 1


def test_the_same_entries_on_a_page_opened_again_are_acted_on(token_made):
    client, *_ = token_made
    form = form_on(client.get(reverse("api:new_token")), "Make the token")
    form.send(client, name="Desk", scopes=Token.objects.get().scopes, secret=PASSWORD)
    assert Token.objects.count() == 2


def test_a_form_that_changed_nothing_is_not_remembered(analyst):
    client = signed_in(analyst)
    form_on(client.get(reverse("api:new_token")), "Make the token").send(client)
    assert not SentForm.objects.exists()


def test_a_first_sending_that_never_finished_is_said_to_be_so(token_made, monkeypatch):
    _, reload, _ = token_made
    SentForm.objects.update(answer=None)
    monkeypatch.setattr(sent_twice, "LONGEST_WAIT_SECONDS", 0.05)
    assert "has not finished" in reload().text
    assert Token.objects.count() == 1


def test_answers_are_forgotten_once_their_sign_in_has_ended(token_made):
    forget_sent_forms()
    assert SentForm.objects.exists()
    minutes_pass(12 * 60 + 1)
    forget_sent_forms()
    assert not SentForm.objects.exists()
