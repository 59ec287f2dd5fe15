"""Invitations. Whatever stands in the way of one is told to its recipient, never to its sender."""

from collections.abc import Collection

from django.contrib.auth.hashers import make_password
from django.db import transaction
from django.utils import timezone

from accounts import audit, locks
from accounts.errors import Refused
from accounts.models import Invitation, Qse, RoleGrant, User
from accounts.operations.people import new_person
from accounts.operations.roles import close, grant_role, require_fitting, require_someone_else, start_managing
from accounts.roles import Role

MOST_IN_A_DAY = 500


@transaction.atomic
def invite(*, email: str, name: str, roles: Collection[Role], qse: Qse | None = None, by: User) -> Invitation:
    """It replaces any earlier one to the same address, from the same QSE."""
    start_managing(by, qse)
    email = email.strip().lower()
    if not roles:
        raise Refused("Choose at least one role.", field="roles")
    require_fitting(roles, qse)
    require_someone_else(email, by=by, field="email")
    if RoleGrant.objects.filter(user__email=email, qse=qse).exists():
        raise Refused(f"They act for {qse or 'ERCOT'} already. Change their roles instead.", field="email")
    if Invitation.objects.filter(sent_by=by, sent_at__date=timezone.localdate()).count() >= MOST_IN_A_DAY:
        raise Refused(f"One person can send {MOST_IN_A_DAY} invitations in a day. Send the rest tomorrow.")
    Invitation.objects.filter(email=email, qse=qse, is_open=True).update(is_open=False)
    invitation = Invitation.objects.create(
        email=email, name=name, roles=list(roles), qse=qse, sent_by=by, sent_at=timezone.now()
    )
    audit.record(by, "invited", invitation, qse=qse, roles=invitation.role_names)
    return invitation


@transaction.atomic
def withdraw(invitation: Invitation, *, by: User) -> None:
    start_managing(by, invitation.qse)
    invitation.refresh_from_db()
    require_open(invitation)
    close(invitation, "withdrew the invitation to", by=by)


def require_open(invitation: Invitation) -> None:
    if not invitation.is_open:
        raise Refused("This invitation has been accepted or withdrawn already, or a newer one replaces it.")


def accept_as_newcomer(invitation: Invitation, *, name: str, title: str, phone: str, password: str) -> User:
    hashed = make_password(password)
    with transaction.atomic():
        _start_accepting(invitation)
        details = {"name": name, "title": title, "phone": phone, "added_by": invitation.sent_by}
        person = new_person(invitation.email, password_hash=hashed, **details)
        accept(invitation, by=person)
    return person


@transaction.atomic
def accept(invitation: Invitation, *, by: User) -> None:
    _start_accepting(invitation)
    if by.email != invitation.email:
        raise Refused("This invitation is for someone else.")
    for role in invitation.roles:
        grant_role(by, Role(role), qse=invitation.qse, by=invitation.sent_by)
    close(invitation, "accepted the invitation to", by=by)


def _start_accepting(invitation: Invitation) -> None:
    locks.hold("people")
    invitation.refresh_from_db()
    if not invitation.is_open or invitation.has_expired:
        raise Refused("This invitation is no longer open. Ask its sender for a new one.")
