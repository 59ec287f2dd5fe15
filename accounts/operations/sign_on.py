"""Links an account to its owner's identity at the provider of single sign-on. It never makes an account."""

from dataclasses import dataclass

from django.db import transaction

from accounts import audit, locks
from accounts.errors import Refused
from accounts.models import SignOnLink, User


@dataclass(frozen=True)
class Identity:
    """What the provider says of someone who has just signed in there."""

    issuer: str
    subject: str
    email: str
    is_verified: bool


def linked_person(identity: Identity) -> User | None:
    return User.objects.filter(
        sign_on_link__issuer=identity.issuer, sign_on_link__subject=identity.subject
    ).first()


@transaction.atomic
def link_by_email(identity: Identity) -> User | None:
    """Never over another subject of the same issuer: a company may give a leaver's address to a newcomer."""
    locks.hold("people")
    unlinked = User.objects.filter(is_active=True).exclude(sign_on_link__issuer=identity.issuer)
    person = unlinked.filter(email=identity.email).first() if identity.is_verified else None
    if person:
        link(identity, by=person)
    return person


@transaction.atomic
def link(identity: Identity, *, by: User) -> None:
    """It replaces any link that the account had."""
    locks.hold("people")
    if linked_person(identity) not in (None, by):
        raise Refused("That sign-on is linked to another account already.")
    SignOnLink.objects.update_or_create(
        user=by, defaults={"issuer": identity.issuer, "subject": identity.subject}
    )
    audit.record(by, "linked single sign-on", by, issuer=identity.issuer, known_there_as=identity.subject)


@transaction.atomic
def unlink(person: User, *, by: User) -> None:
    locks.hold("people")
    deleted, _ = SignOnLink.objects.filter(user=person).delete()
    if deleted:
        audit.record(by, "unlinked single sign-on" + ("" if by == person else " of"), person)
