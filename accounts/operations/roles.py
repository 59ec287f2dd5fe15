"""Who holds which role. Nobody changes their own, so a site always keeps an administrator."""

from collections.abc import Collection, Iterator

from django.db import transaction
from django.dispatch import Signal

from accounts import audit, locks
from accounts.access import require
from accounts.errors import Refused
from accounts.models import Invitation, Qse, RoleGrant, User, is_single_qse
from accounts.roles import CLAIMANTS, GRANTED_ROLES, QSE_ROLES, Role

NOT_YOUR_OWN = "Nobody can grant a role to themselves. Ask someone else who manages people."

# Sent with `person`, `qse` and `by`, in the transaction that takes their last role for a QSE or for ERCOT.
left = Signal()


@transaction.atomic
def grant_role(person: User, role: Role, *, qse: Qse | None = None, by: User) -> RoleGrant:
    start_managing(by, qse)
    require_fitting([role], qse)
    require_someone_else(person.email, by=by, field="roles")
    person.reread()
    if not person.is_active:
        raise Refused("This account has been removed. An administrator must restore it first.")
    if person.role_grants.filter(qse__isnull=qse is not None).exists():
        raise Refused("A person cannot act for both ERCOT and a QSE.", field="roles")
    grant, is_new = RoleGrant.objects.get_or_create(user=person, role=role, qse=qse)
    if is_new:
        audit.record(by, "granted a role to", person, qse=qse, role=grant)
    person.reread()
    return grant


@transaction.atomic
def set_roles(
    person: User,
    roles: Collection[Role],
    *,
    qse: Qse | None = None,
    replacing: Collection[str] | None = None,
    by: User,
) -> bool:
    """Their roles for this QSE, or with none their roles at ERCOT. Says whether anything changed.

    `replacing` is the roles that the caller saw.
    """
    start_managing(by, qse)
    if person == by:
        raise Refused("Nobody can change their own roles. Ask someone else who manages people.")
    held = {grant.role: grant for grant in person.role_grants.filter(qse=qse)}
    if replacing is not None and set(replacing) != set(held):
        raise Refused("Someone has just changed their roles. Look again, then save.")
    for role in roles:
        if role not in held:
            grant_role(person, role, qse=qse, by=by)
    take_away([grant for role, grant in held.items() if role not in roles], by=by)
    person.reread()
    return set(held) != set(roles)


def take_away(grants: Collection[RoleGrant], *, by: User) -> None:
    """The invitations that someone sent go with the role that let them, and all else with their last role."""
    for grant in grants:
        audit.record(by, "took a role from", grant.user, qse=grant.qse, role=grant)
        grant.delete()
        if grant.role in (Role.ADMINISTRATOR, Role.QSE_OFFICER):
            sent = Invitation.objects.filter(sent_by=grant.user, is_open=True)
            for invitation in sent.filter(qse=grant.qse) if grant.qse else sent:
                close(invitation, "withdrew the invitation to", by=by)
        if not grant.user.role_grants.filter(qse=grant.qse).exists():
            for invitation in Invitation.objects.filter(email=grant.user.email, qse=grant.qse, is_open=True):
                close(invitation, "withdrew the invitation to", by=by)
            left.send(RoleGrant, person=grant.user, qse=grant.qse, by=by)


def close(invitation: Invitation, action: str, *, by: User) -> None:
    invitation.is_open = False
    invitation.save(update_fields=["is_open"])
    audit.record(by, action, invitation, qse=invitation.qse)


def start_managing(by: User, qse: Qse | None) -> None:
    """An administrator manages everyone, and an officer their own QSE's people.

    The role is read again under the lock, or two managers could remove each other at the same moment.
    """
    locks.hold("people")
    by.reread()
    require(by, Role.ADMINISTRATOR, *([Role.QSE_OFFICER] if qse else []), qse=qse)


def roles_here() -> tuple[Role, ...]:
    """Those that can be granted on this kind of site."""
    return CLAIMANTS if is_single_qse() else GRANTED_ROLES


def require_fitting(roles: Collection[Role], qse: Qse | None) -> None:
    if not set(roles) <= set(roles_here()):
        raise Refused("This site has no such role.", field="roles")
    if any((role in QSE_ROLES) != (qse is not None) for role in roles):
        raise Refused("A QSE's role needs a QSE, and ERCOT's roles take none.", field="qse")


def require_someone_else(email: str, *, by: User, field: str) -> None:
    """An account may be a second one of whoever added it, so it gives nothing to anyone in that line."""
    if _mailbox(email) == _mailbox(by.email):
        raise Refused(NOT_YOUR_OWN, field=field)
    if any(_mailbox(email) == _mailbox(each.email) for each in _who_added(by)):
        raise Refused(
            "You cannot grant a role to someone through whom you got your own account, or anyone could "
            "promote themselves with a second account. Ask someone else who manages people.",
            field=field,
        )


def _who_added(person: User) -> Iterator[User]:
    while person.added_by is not None:
        person = person.added_by
        yield person


def _mailbox(email: str) -> tuple[str, str]:
    """Many mail servers ignore dots, and whatever follows a plus sign."""
    name, _, domain = email.lower().rpartition("@")
    return name.partition("+")[0].replace(".", ""), domain
