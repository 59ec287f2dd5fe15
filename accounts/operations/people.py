"""Accounts. One is never deleted, since signatures and the audit trail name it."""

from django.contrib.auth.hashers import make_password
from django.db import transaction
from django.db.models import F

from accounts import audit, locks
from accounts.access import require_reason
from accounts.errors import Refused
from accounts.models import Invitation, Qse, RoleGrant, User, is_single_qse
from accounts.operations.roles import close, grant_role, start_managing, take_away
from accounts.operations.sign_on import unlink
from accounts.roles import Role


def create_first_administrator(*, email: str, name: str, password: str | None) -> User:
    hashed = make_password(password)
    with transaction.atomic():
        locks.hold("people")
        if is_single_qse():
            raise Refused("A single-QSE site has no administrator.")
        if RoleGrant.objects.filter(role=Role.ADMINISTRATOR, user__is_active=True).exists():
            raise Refused("There is an administrator already, who can add others.")
        person = new_person(email, password_hash=hashed, name=name)
        RoleGrant.objects.create(user=person, role=Role.ADMINISTRATOR)
        audit.record(None, "created the first administrator", person)
    return person


@transaction.atomic
def add_person(
    *, email: str, name: str, role: Role, qse: Qse | None = None, title: str = "", phone: str = "", by: User
) -> User:
    """For sample markets, which have no mailboxes to invite. They have no password yet."""
    start_managing(by, qse)
    person = new_person(email, name=name, title=title, phone=phone, added_by=by)
    audit.record(by, "added", person, qse=qse)
    grant_role(person, role, qse=qse, by=by)
    return person


@transaction.atomic
def change_own_details(*, name: str, title: str, phone: str, by: User) -> None:
    wanted = {"name": name, "title": title, "phone": phone}
    before = {field: getattr(by, field) for field in wanted}
    if changes := {f: f"“{before[f]}” to “{wanted[f]}”" for f in wanted if before[f] != wanted[f]}:
        User.objects.filter(pk=by.pk).update(**wanted)
        by.reread()
        audit.record(by, "changed their details", by, qse=None, private=False, **changes)


@transaction.atomic
def remove_person(person: User, *, reason: str, by: User) -> None:
    """Their roles, sessions, single sign-on, tokens and invitations all end now."""
    start_managing(by, None)
    if person == by:
        raise Refused("You cannot remove yourself. Ask another administrator.")
    if not User.objects.filter(pk=person.pk, is_active=True).update(is_active=False):
        raise Refused("This account has been removed already.")
    audit.record(by, "removed", person, reason=require_reason(reason))
    take_away(list(person.role_grants.all()), by=by)
    for invitation in Invitation.objects.filter(email=person.email, is_open=True):
        close(invitation, "withdrew the invitation to", by=by)
    unlink(person, by=by)
    end_sessions(person)


@transaction.atomic
def restore_person(person: User, *, reason: str, by: User) -> None:
    """They come back with no role and no password, in case the old one is why they were removed."""
    start_managing(by, None)
    person.reread()
    if person.is_active:
        raise Refused("This account has not been removed.")
    audit.record(by, "restored", person, reason=require_reason(reason))
    person.is_active = True
    person.set_unusable_password()
    person.save(update_fields=["is_active", "password"])


@transaction.atomic
def end_own_sessions(*, by: User) -> None:
    end_sessions(by)
    audit.record(by, "signed out everywhere else", by)


def end_sessions(person: User) -> None:
    User.objects.filter(pk=person.pk).update(sessions_ended=F("sessions_ended") + 1)
    person.reread()


def new_person(email: str, *, password_hash: str = "", **details: object) -> User:
    email = email.strip().lower()
    if User.objects.filter(email=email).exists():
        raise Refused("Someone has this e-mail address already.", field="email")
    return User.objects.create(email=email, password=password_hash or make_password(None), **details)
