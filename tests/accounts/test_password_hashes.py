import pytest
from django.contrib.auth.hashers import PBKDF2PasswordHasher
from django.db import connection
from django.test import Client

from accounts.models import User
from accounts.operations.people import end_sessions
from accounts.passwords import Argon2id
from accounts.proof import confirm_identity
from makewhole.settings import PASSWORD_HASHERS
from tests.accounts.support import NEW_PASSWORD, is_signed_in, try_password
from tests.support.market import PASSWORD, signed_in


@pytest.fixture
def veteran(officer, settings):
    """Their hash is of the kind that earlier releases made."""
    settings.PASSWORD_HASHERS = PASSWORD_HASHERS
    officer.password = PBKDF2PasswordHasher().encode(PASSWORD, "a salt of 22 characters", iterations=10)
    officer.save()
    return officer


def stored(person):
    return User.objects.get(pk=person.pk)


@pytest.mark.parametrize("check", [try_password, lambda person: confirm_identity(stored(person), PASSWORD)])
def test_an_old_hash_is_replaced_when_it_is_checked_and_nobody_is_signed_out(veteran, check):
    elsewhere = signed_in(veteran)
    check(veteran)
    assert stored(veteran).password.startswith("argon2$argon2id$v=19$m=19456,t=2,p=1$")
    assert is_signed_in(elsewhere)
    assert is_signed_in(try_password(veteran, client=Client()).client)


def change_password(person):
    person.set_password(NEW_PASSWORD)
    person.save(update_fields=["password"])


@pytest.mark.parametrize("end", [change_password, end_sessions])
def test_a_session_from_before_the_new_hash_still_ends_when_it_should(veteran, end):
    elsewhere = signed_in(veteran)
    try_password(veteran)
    end(stored(veteran))
    assert not is_signed_in(elsewhere)


def test_a_new_hash_does_not_undo_a_change_of_password_made_meanwhile(veteran):
    change_password(stored(veteran))
    veteran.check_password(PASSWORD)
    assert stored(veteran).check_password(NEW_PASSWORD)


def test_a_signers_password_is_checked_outside_any_transaction(veteran, monkeypatch):
    veteran.check_password(PASSWORD)
    depths, the_tests_own = [], len(connection.atomic_blocks)
    monkeypatch.setattr(Argon2id, "verify", lambda *_: depths.append(len(connection.atomic_blocks)) or True)
    confirm_identity(veteran, PASSWORD)
    assert depths == [the_tests_own]
