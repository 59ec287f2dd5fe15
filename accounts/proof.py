"""A person proves again who they are, just before they sign or change how they sign in."""

from datetime import timedelta

from allauth.mfa.models import Authenticator
from django.db import transaction

from accounts import audit, clock, locks
from accounts.errors import Refused
from accounts.models import User
from accounts.queries import has_second_factor, own_history

MOST_FAILURES, MINUTES = 5, 15
FAILED = "failed to prove who they are"


def confirm_identity(person: User, secret: str) -> None:
    """`secret` is their password, or a code from their authenticator app, or a recovery code.

    Call it before the operation that it guards: a transaction that rolled back would forget the failure.
    """
    is_password = person.check_password(secret)  # slow, so before the transaction
    with transaction.atomic(durable=True):
        locks.hold(f"proof:{person.pk}")
        if _recent_failures(person) >= MOST_FAILURES:
            raise Refused(f"Too many failed attempts. Wait {MINUTES} minutes and try again.", field="secret")
        if is_password or _is_a_code_of(person, secret):
            return
        audit.record(person, FAILED, person)
    wanted = "your password, nor an unused code" if has_second_factor(person) else "your password"
    raise Refused(f"That is not {wanted}.", field="secret")


def _is_a_code_of(person: User, secret: str) -> bool:
    return any(each.wrap().validate_code(secret) for each in Authenticator.objects.filter(user=person))


def _recent_failures(person: User) -> int:
    since = clock.now() - timedelta(minutes=MINUTES)
    return own_history(person).filter(action=FAILED, at__gt=since).count()
