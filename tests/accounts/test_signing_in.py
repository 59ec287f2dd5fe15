import time
from datetime import datetime, timedelta
from types import SimpleNamespace

import pytest
from allauth.core.internal import ratelimit
from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.contrib.sessions.models import Session
from django.core.cache.backends.db import DatabaseCache
from django.db import connection
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from accounts.operations.people import remove_person
from accounts.tasks import forget_ended_sessions
from jobs.models import Mail
from tests.accounts.support import NEW_PASSWORD, done_to, is_signed_in, last_link, subjects_to, try_password
from tests.support.market import PASSWORD, signed_in

TWICE = {"password1": NEW_PASSWORD, "password2": NEW_PASSWORD}


@pytest.fixture
def wait(monkeypatch):
    def minutes(count):
        later = time.time() + 60 * count
        monkeypatch.setattr(time, "time", lambda: later)

    return minutes


def ask_for_reset(address, **extra):
    return Client().post(reverse("account_reset_password"), {"email": address}, follow=True, **extra)


def test_signing_in_ignores_the_case_of_the_address_and_is_audited(analyst, client):
    client.post(reverse("account_login"), {"login": analyst.email.upper(), "password": PASSWORD})
    assert is_signed_in(client)
    assert done_to(analyst)[-1] == "signed in"


def test_an_unknown_address_is_answered_as_a_wrong_password_is(analyst):
    wrong = try_password(analyst, "not the password")
    analyst.email = "nobody@north.example"
    assert wrong.context["form"].errors == try_password(analyst).context["form"].errors
    assert "do not match" in wrong.text


def test_five_wrong_passwords_lock_the_account_for_a_quarter_of_an_hour(analyst, officer, wait):
    for n in range(5):
        try_password(analyst, "a guess", REMOTE_ADDR=f"192.0.2.{n}", HTTP_HOST=f"localhost:{8000 + n}")
    locked = try_password(analyst)
    assert "Too many failed attempts" in locked.text
    assert not is_signed_in(locked.client)
    assert done_to(analyst).count("refused a wrong password for") == 5
    assert is_signed_in(try_password(officer).client)
    wait(16)
    assert is_signed_in(try_password(analyst).client)


def test_the_count_of_wrong_passwords_is_in_the_database_and_nowhere_else(analyst):
    """So every web process has the same count, whatever becomes of Redis."""
    for _ in range(5):
        try_password(analyst, "a guess")
    with connection.cursor() as cursor:
        cursor.execute("DELETE FROM throttles")
    assert is_signed_in(try_password(analyst).client)


def test_one_address_cannot_try_a_password_on_many_accounts(analyst, client):
    for n in range(30):
        client.post(reverse("account_login"), {"login": f"person{n}@north.example", "password": "a guess"})
    assert "Too many failed attempts" in try_password(analyst).text
    assert is_signed_in(try_password(analyst, REMOTE_ADDR="192.0.2.1").client)


def test_a_busy_server_keeps_a_person_waiting_and_does_not_say_that_they_tried_too_often(
    analyst, monkeypatch
):
    """Someone else at their address is being counted, and that takes five seconds."""
    clock, add = [0.0], DatabaseCache.add
    slow = SimpleNamespace(time=time.time, monotonic=lambda: sum(clock), sleep=clock.append)
    monkeypatch.setattr(ratelimit, "time", slow)
    monkeypatch.setattr(
        DatabaseCache, "add", lambda *args, **options: sum(clock) > 5 and add(*args, **options)
    )
    assert is_signed_in(try_password(analyst).client)
    assert sum(clock) > 5


def test_signing_in_never_leads_to_another_site(analyst, client):
    form = {"login": analyst.email, "password": PASSWORD, "next": "https://elsewhere.example/"}
    assert client.post(reverse("account_login"), form).url == "/"


def test_a_removed_person_is_told_so_only_after_the_right_password(analyst, administrator):
    remove_person(analyst, reason="Left", by=administrator)
    assert "removed" not in try_password(analyst, "a guess").text
    answer = try_password(analyst)
    assert "This account has been removed" in answer.text
    assert not is_signed_in(answer.client)


def test_a_reset_link_sets_a_password_once_lifts_the_lock_and_ends_every_session(analyst, client):
    elsewhere = signed_in(analyst)
    for _ in range(5):
        try_password(analyst, "a guess")
    ask_for_reset(analyst.email)
    link = last_link(analyst.email)
    form_page = client.get(link).url
    assert "too short" in client.post(form_page, {"password1": "short", "password2": "short"}).text
    assert "Your new password is saved" in client.post(form_page, TWICE, follow=True).text
    assert not is_signed_in(client)
    assert not is_signed_in(elsewhere)
    assert "no longer works" in Client().get(link, follow=True).text
    assert not is_signed_in(try_password(analyst).client)
    assert is_signed_in(try_password(analyst, NEW_PASSWORD).client)
    assert "reset their password" in done_to(analyst)
    assert subjects_to(analyst) == ["Reset your password", "Your password was changed"]


def test_a_reset_link_lasts_an_hour(analyst, monkeypatch):
    ask_for_reset(analyst.email)
    later = datetime.now() + timedelta(minutes=61)  # noqa: DTZ005
    monkeypatch.setattr(PasswordResetTokenGenerator, "_now", lambda _: later)
    assert "no longer works" in Client().get(last_link(analyst.email), follow=True).text


def test_a_reset_link_has_the_address_of_the_site_not_of_the_request(analyst, settings):
    settings.SITE_URL = "https://makewhole.example"
    ask_for_reset(analyst.email, HTTP_HOST="localhost:666")
    assert "https://makewhole.example/account/password/reset/" in Mail.objects.get().body


def test_asking_for_a_reset_does_not_say_who_has_an_account(analyst, officer, administrator):
    remove_person(officer, reason="Left", by=administrator)
    pages = {ask_for_reset(each).text for each in (analyst.email, officer.email, "nobody@north.example")}
    assert len(pages) == 1
    assert list(Mail.objects.values_list("to", flat=True)) == [analyst.email]


def test_reset_mail_cannot_flood_a_mailbox(analyst):
    assert [ask_for_reset(analyst.email).status_code for _ in range(6)] == [200] * 5 + [429]


def test_changing_a_password_needs_the_old_one_and_ends_the_other_sessions(analyst):
    here, elsewhere, url = signed_in(analyst), signed_in(analyst), reverse("account_change_password")
    assert "not your password" in here.post(url, {"oldpassword": "a guess", **TWICE}).text
    here.post(url, {"oldpassword": PASSWORD, **TWICE})
    assert (is_signed_in(here), is_signed_in(elsewhere)) == (True, False)
    assert done_to(analyst)[-1] == "changed their password"


def test_signing_out_everywhere_else_keeps_this_session(analyst):
    here, elsewhere = signed_in(analyst), signed_in(analyst)
    here.post(reverse("people:end_other_sessions"))
    assert (is_signed_in(here), is_signed_in(elsewhere)) == (True, False)


def test_half_an_hour_without_activity_ends_a_session(analyst, wait):
    client = signed_in(analyst)
    for _ in range(3):
        wait(29)
        assert is_signed_in(client)
    wait(31)
    answer = client.post(reverse("people:account"), {"name": "Changed"}, follow=True)
    assert answer.redirect_chain == [("/account/login/?next=/account/", 302)]
    assert "30 minutes without activity. What you had just typed was not saved." in answer.text


def test_a_progress_bar_does_not_keep_a_session_alive(analyst, wait):
    client = signed_in(analyst)
    wait(20)
    assert "HX-Refresh" not in client.get("/", headers={"HX-Request": "true"})
    wait(20)
    assert client.get("/", headers={"HX-Request": "true"})["HX-Refresh"] == "true"
    assert not is_signed_in(client)


def test_activity_in_one_session_cannot_vouch_for_another(analyst, wait):
    idle = signed_in(analyst)
    wait(40)
    idle.cookies["last_seen"] = signed_in(analyst).get("/").cookies["last_seen"].value
    assert not is_signed_in(idle)


def test_ended_sessions_are_forgotten(analyst):
    signed_in(analyst)
    Session.objects.update(expire_date=timezone.now())
    live = signed_in(analyst)
    forget_ended_sessions()
    assert Session.objects.get().pk == live.session.session_key


def test_even_a_busy_session_ends_after_twelve_hours(analyst, wait):
    client, alive = signed_in(analyst), []
    for _ in range(25):
        wait(29)
        alive.append(is_signed_in(client))
    assert alive == [True] * 24 + [False]
