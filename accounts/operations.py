"""People and their roles."""

from django.db import transaction

from accounts import audit, locks
from accounts.access import require
from accounts.errors import Refused
from accounts.models import Qse, RoleGrant, User
from accounts.roles import QSE_ROLES, Role


@transaction.atomic
def create_first_administrator(*, email: str, name: str, password: str | None) -> User:
    locks.hold("people")
    if RoleGrant.objects.filter(role=Role.ADMINISTRATOR, user__is_active=True).exists():
        raise Refused("There is an administrator already, who can add others.")
    person = _new_person(email, name, password)
    RoleGrant.objects.create(user=person, role=Role.ADMINISTRATOR)
    audit.record(None, "created the first administrator", person)
    return person


@transaction.atomic
def add_person(
    *,
    email: str,
    name: str,
    role: Role,
    qse: Qse | None = None,
    title: str = "",
    phone: str = "",
    password: str | None = None,
    by: User,
) -> User:
    """With no password, they cannot sign in until they set one."""
    _require_manager(by, qse)
    locks.hold("people")
    person = _new_person(email, name, password, title=title, phone=phone)
    audit.record(by, "added", person, qse=qse)
    grant_role(person, role, qse=qse, by=by)
    return person


@transaction.atomic
def grant_role(person: User, role: Role, *, qse: Qse | None = None, by: User) -> RoleGrant:
    _require_manager(by, qse)
    locks.hold("people")
    if person == by:
        raise Refused("Nobody can grant a role to themselves. Ask someone else who manages people.")
    if (role in QSE_ROLES) != (qse is not None):
        raise Refused("A QSE's role needs a QSE, and ERCOT's roles take none.", field="qse")
    if person.role_grants.filter(qse__isnull=qse is not None).exists():
        raise Refused("A person cannot act for both ERCOT and a QSE.", field="role")
    grant, is_new = RoleGrant.objects.get_or_create(user=person, role=role, qse=qse)
    if is_new:
        audit.record(by, "granted a role to", person, qse=qse, role=grant)
    vars(person).pop("grants", None)
    return grant


def _require_manager(by: User, qse: Qse | None) -> None:
    """An administrator manages everyone, and an officer their own QSE's people."""
    require(by, Role.ADMINISTRATOR, *([Role.QSE_OFFICER] if qse else []), qse=qse)


def _new_person(email: str, name: str, password: str | None, **more: str) -> User:
    email = email.strip().lower()
    if User.objects.filter(email=email).exists():
        raise Refused("Someone has this e-mail address already.", field="email")
    person = User(email=email, name=name, **more)
    person.set_password(password)
    person.save()
    return person
