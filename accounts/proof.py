"""A person proves again who they are, just before they sign."""

from accounts.errors import Refused
from accounts.models import User


def confirm_identity(person: User, secret: str) -> None:
    if not person.check_password(secret):
        raise Refused("That is not your password.", field="secret")
