"""Against a real OpenID Connect provider, in a process of its own."""

import signal
import socket
import sys
from contextlib import suppress
from subprocess import Popen
from urllib.parse import parse_qs, urlsplit

import pytest
import requests
from django.core.exceptions import ImproperlyConfigured
from django.test import Client
from django.urls import reverse

from accounts.errors import Refused
from accounts.models import SignOnLink, User
from accounts.operations.invitations import invite
from accounts.operations.people import remove_person, restore_person
from accounts.proof import confirm_identity
from accounts.roles import Role
from makewhole.runtime.environment import sign_on_provider
from tests.accounts.support import (
    NEW_PASSWORD,
    code,
    done_to,
    is_signed_in,
    last_link,
    roles_of,
    subjects_to,
    try_password,
    with_app,
)
from tests.support.forms import form_on
from tests.support.market import PASSWORD
from tests.support.services import Server


class Provider(Server):
    CRASH = signal.SIGKILL

    def url(self, host="127.0.0.1"):
        return f"http://{host}:{self.port}"

    def _launch(self, **options):
        return Popen([sys.executable, "-m", "oidc_provider_mock", "--port", str(self.port)], **options)

    def _answers(self):
        with suppress(requests.ConnectionError):
            return requests.get(self.url()).ok


@pytest.fixture(scope="module")
def provider():
    with Provider() as running:
        yield running


@pytest.fixture
def use_issuer(settings, monkeypatch):
    def use(issuer):
        given = {"ISSUER": issuer, "CLIENT_ID": "makewhole", "CLIENT_SECRET": "secret", "NAME": "Example ID"}
        for name, value in given.items():
            monkeypatch.setenv(f"MAKEWHOLE_OIDC_{name}", value)
        app = sign_on_provider(settings.SIGN_ON_ID, production=False)
        settings.SOCIALACCOUNT_PROVIDERS = {"openid_connect": {"APPS": [app]}}
        settings.SIGN_ON_NAME = app["name"]

    return use


@pytest.fixture
def sign_on(db, client, provider, use_issuer):
    use_issuer(provider.url())

    def as_subject(subject, email, *, verified=True, browser=client, query="", **choice):
        claims = {"email": email, "email_verified": verified, "roles": ["administrator"]}
        requests.put(f"{provider.url()}/users/{subject}", json=claims).raise_for_status()
        there = browser.get(reverse("account_sign_on") + query)["Location"]
        back = requests.post(there, {"sub": subject, **choice}, allow_redirects=False).headers["Location"]
        return browser.get(back, follow=True)

    return as_subject


def test_a_verified_address_links_the_account_and_brings_no_roles(sign_on, client, analyst):
    before = roles_of(analyst)

    page = sign_on("one", analyst.email.upper(), query="?next=/account/")

    assert (page.context["user"], page.request["PATH_INFO"]) == (analyst, "/account/")
    assert roles_of(analyst) == before
    assert done_to(analyst)[-2:] == ["linked single sign-on", "signed in"]
    assert subjects_to(analyst) == ["Single sign-on was linked to your account"]
    assert try_password(analyst).context["user"] == analyst


def test_the_link_outlasts_a_change_of_address_even_to_a_colleagues(sign_on, analyst, officer):
    sign_on("one", analyst.email)

    assert sign_on("one", officer.email, browser=Client()).context["user"] == analyst


def test_an_address_that_is_given_to_someone_new_does_not_open_the_account(sign_on, client, analyst):
    sign_on("one", analyst.email, browser=Client())

    sign_on("two", analyst.email)

    assert not is_signed_in(client)


def test_the_same_subject_of_another_issuer_is_a_stranger(sign_on, client, analyst, provider, use_issuer):
    sign_on("one", analyst.email, browser=Client())
    use_issuer(provider.url("localhost"))

    sign_on("one", "stranger@else.example")

    assert not is_signed_in(client)


@pytest.mark.parametrize("verified", [False, "false", None])
def test_an_unverified_address_links_nothing(sign_on, client, analyst, verified):
    sign_on("one", analyst.email, verified=verified)

    assert not is_signed_in(client)
    assert not SignOnLink.objects.exists()


def test_someone_with_an_unverified_address_links_it_with_their_password(sign_on, client, analyst):
    sign_on("one", "other@north.example", verified=False)
    try_password(analyst, client=client)
    form = form_on(client.get(reverse("people:link_sign_on")), "Link it")

    form.send(client, secret="a wrong first try")
    assert not SignOnLink.objects.exists()
    form.send(client, secret=PASSWORD)

    assert sign_on("one", "other@north.example", verified=False, browser=Client()).context["user"] == analyst


def test_nobody_signs_up(sign_on, client, analyst):
    people = User.objects.count()

    page = sign_on("one", "stranger@else.example")

    assert "ask for an invitation" in page.text
    assert (is_signed_in(client), User.objects.count()) == (False, people)


@pytest.mark.parametrize("verified", [True, False])
def test_only_a_verified_address_leads_to_its_invitation(sign_on, officer, north, verified):
    invitation = invite(
        email="new@north.example", name="New", roles=[Role.QSE_ANALYST], qse=north, by=officer
    )

    page = sign_on("one", "new@north.example", verified=verified)

    assert (invitation.key in page.request["PATH_INFO"]) == verified


def test_the_second_factor_is_still_asked_for(sign_on, client, officer):
    with_app(officer)

    sign_on("one", officer.email)
    assert not is_signed_in(client)
    client.post(reverse("mfa_authenticate"), {"code": code(steps=1)})

    assert is_signed_in(client)


@pytest.mark.django_db(transaction=True)
def test_a_signature_still_needs_fresh_proof(sign_on, officer):
    signed_in = sign_on("one", officer.email).context["user"]

    with pytest.raises(Refused):
        confirm_identity(signed_in, "")
    confirm_identity(signed_in, PASSWORD)


def test_a_removed_account_is_shut_and_comes_back_unlinked(sign_on, client, analyst, administrator):
    sign_on("one", analyst.email, browser=Client())
    remove_person(analyst, reason="Left.", by=administrator)

    sign_on("one", analyst.email)
    assert not is_signed_in(client)
    restore_person(analyst, reason="Back.", by=administrator)

    assert not SignOnLink.objects.exists()


def test_a_password_reset_unlinks_it(sign_on, analyst):
    sign_on("one", analyst.email)
    browser = Client()
    browser.post(reverse("account_reset_password"), {"email": analyst.email})

    page = browser.get(last_link(analyst.email))["Location"]
    browser.post(page, {"password1": NEW_PASSWORD, "password2": NEW_PASSWORD})

    assert not SignOnLink.objects.exists()


def test_a_person_unlinks_their_own(sign_on, client, analyst):
    sign_on("one", analyst.email)

    form_on(client.get(reverse("people:account")), "Unlink it").send(client)

    assert not SignOnLink.objects.exists()


def test_an_answer_meant_for_another_browser_signs_nobody_in(sign_on, client, analyst):
    sign_on("one", analyst.email, browser=Client())
    there = Client().get(reverse("account_sign_on"))["Location"]
    back = requests.post(there, {"sub": "one"}, allow_redirects=False).headers["Location"]

    client.get(back)

    assert "code_challenge" in parse_qs(urlsplit(there).query)
    assert not is_signed_in(client)


def test_it_never_leads_on_to_another_site(sign_on, analyst):
    page = sign_on("one", analyst.email, query="?next=https://else.example/")

    assert page.redirect_chain[-1][0] == "/"


def test_a_refusal_or_an_outage_at_the_provider_leaves_the_password(sign_on, client, analyst, use_issuer):
    refused = sign_on("one", analyst.email, action="deny")
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        use_issuer(f"http://127.0.0.1:{deaf.getsockname()[1]}")
        down = client.get(reverse("account_sign_on"), follow=True)

    for page in (refused, down):
        assert "Example ID did not sign you in" in page.text
    assert try_password(analyst).context["user"] == analyst


def test_half_of_the_settings_or_plain_http_in_production_stops_the_start(monkeypatch):
    monkeypatch.setenv("MAKEWHOLE_OIDC_ISSUER", "http://id.example")

    with pytest.raises(ImproperlyConfigured, match="all three"):
        sign_on_provider("sso", production=False)
    with pytest.raises(ImproperlyConfigured, match="https://"):
        sign_on_provider("sso", production=True)
