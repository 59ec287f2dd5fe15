import re
from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.urls import reverse

from accounts import clock
from accounts.errors import Refused
from accounts.models import AuditEntry
from accounts.operations import second_factor
from accounts.proof import confirm_identity
from accounts.queries import has_second_factor, recovery_codes_left
from accounts.roles import GRANTED_ROLES, QSE_ROLES
from makewhole.cli import main
from tests.accounts.support import code, done_to, is_signed_in, subjects_to, try_password, with_app
from tests.support.market import PASSWORD, signed_in

SET_UP = "/account/two-step/"


def enter(person, typed):
    client = try_password(person).client
    assert not is_signed_in(client)
    return client.post(reverse("mfa_authenticate"), {"code": typed})


def codes_on(page):
    return re.search(r'id="codes">([^<]*)', page.text)[1].split()


def test_setting_up_takes_the_password_and_a_code_and_ends_the_other_sessions(analyst):
    here, elsewhere = signed_in(analyst), signed_in(analyst)
    key = here.get(SET_UP).context["key"]
    assert "not the code" in here.post(SET_UP, {"code": code(key, 5), "secret": PASSWORD}).text
    assert "not your password" in here.post(SET_UP, {"code": code(key), "secret": "a guess"}).text
    assert not has_second_factor(analyst)
    assert len(set(codes_on(here.post(SET_UP, {"code": code(key), "secret": PASSWORD})))) == 10
    assert (is_signed_in(here), is_signed_in(elsewhere)) == (True, False)
    assert subjects_to(analyst) == ["Two-step sign-in was turned on"]


def test_a_code_signs_in_once(officer):
    with_app(officer)
    typed = code(steps=1)
    assert [is_signed_in(enter(officer, typed).client) for _ in range(2)] == [True, False]


def test_a_recovery_code_signs_in_once_and_its_owner_is_told(officer):
    first, *_ = with_app(officer)
    assert [is_signed_in(enter(officer, first).client) for _ in range(2)] == [True, False]
    assert recovery_codes_left(officer) == 9
    assert subjects_to(officer) == ["A recovery code was used to sign in"]


def test_codes_cannot_be_guessed_by_signing_in_again_and_again(officer):
    with_app(officer)
    for _ in range(5):
        enter(officer, code(steps=9))
    answer = enter(officer, code(steps=1))
    assert "Too many failed attempts" in answer.text
    assert not is_signed_in(answer.client)
    assert done_to(officer).count("refused a wrong code for") == 5


def test_a_post_without_a_code_asks_again(officer):
    with_app(officer)
    assert "Enter your code" in try_password(officer).client.post("/account/login/code/", follow=True).text


def test_new_recovery_codes_replace_the_old(officer):
    old, *_ = with_app(officer)
    new, *_ = codes_on(signed_in(officer).post(reverse("people:recovery_codes"), {"secret": PASSWORD}))
    assert [is_signed_in(enter(officer, each).client) for each in (old, new)] == [False, True]


@pytest.mark.parametrize("role", GRANTED_ROLES)
def test_production_requires_it_of_all_but_a_qses_analysts_and_finance(cast, north, settings, role):
    settings.REQUIRE_SECOND_FACTOR = True
    person = cast(role, north if role in QSE_ROLES else None)
    expected = None if role in ("qse_analyst", "qse_finance") else SET_UP
    assert signed_in(person).get("/").get("Location") == expected
    assert signed_in(person).get(SET_UP).status_code == 200
    with_app(person)
    assert signed_in(person).get("/").status_code == 200


def test_whoever_must_have_it_can_do_nothing_between_one_app_and_the_next(officer, north, settings):
    settings.REQUIRE_SECOND_FACTOR = True
    with_app(officer)
    client = signed_in(officer)
    client.post(reverse("people:two_step_off"), {"secret": PASSWORD})
    offer = {"name": "Trader", "email": "trader@north.example", "roles": "qse_analyst"}
    assert client.post(reverse("people:qse_invite", args=[north.pk]), offer).url == SET_UP
    assert client.post(reverse("account_logout")).url == reverse("account_login")


def test_an_administrator_resets_a_lost_one_with_a_reason(officer, administrator):
    with_app(officer)
    lost_phone = signed_in(officer)
    url = reverse("people:reset_two_step", args=[officer.pk])
    signed_in(administrator).post(url, {"reason": "Lost phone; called back"})
    entry = AuditEntry.objects.latest("id")
    assert (entry.actor, entry.action) == (administrator, "reset the two-step sign-in of")
    assert entry.details == {"reason": "Lost phone; called back"}
    assert not is_signed_in(lost_phone)
    assert is_signed_in(try_password(officer).client)
    assert subjects_to(officer) == ["Your two-step sign-in was reset"]


def test_the_only_administrators_is_reset_at_the_command_line(administrator, monkeypatch, capsys):
    monkeypatch.setattr("makewhole.commands.reset_two_step.open_site", lambda arguments: None)
    with_app(administrator)
    words = ["reset_two_step", "--email", administrator.email, "--reason", "Lost phone"]
    assert [main(words), main(words)] == [0, 2]
    assert "not on for this account" in capsys.readouterr().err
    assert done_to(administrator)[-1] == "reset the two-step sign-in of"
    assert is_signed_in(try_password(administrator).client)


def test_nobody_else_resets_one(officer, analyst, administrator):
    with_app(analyst)
    with_app(administrator)
    with pytest.raises(PermissionDenied):
        second_factor.reset(analyst, reason="Lost", by=officer)
    with pytest.raises(Refused, match="Another administrator"):
        second_factor.reset(administrator, reason="Lost", by=administrator)


def test_identity_is_proved_by_the_password_or_once_by_any_code(officer):
    recovery, *_ = with_app(officer)
    confirm_identity(officer, PASSWORD)
    for secret in (code(steps=1), recovery):
        confirm_identity(officer, secret)
        with pytest.raises(Refused, match="nor an unused code"):
            confirm_identity(officer, secret)


def test_five_failures_to_prove_it_stop_even_the_right_password_for_a_while(officer, analyst):
    for secret in ("", "a guess", "\0", "１２３４５６", "x" * 5000):
        with pytest.raises(Refused, match="not your password"):
            confirm_identity(officer, secret)
    with pytest.raises(Refused, match="Too many failed attempts"):
        confirm_identity(officer, PASSWORD)
    confirm_identity(analyst, PASSWORD)
    with clock.at(clock.now() + timedelta(minutes=16)):
        confirm_identity(officer, PASSWORD)


def test_proof_cannot_be_asked_where_a_rollback_would_forget_a_failure(officer):
    with pytest.raises(RuntimeError, match="durable"), transaction.atomic():
        confirm_identity(officer, "a guess")
