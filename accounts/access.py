"""Who may do a thing."""

from typing import TypeVar

from django.core.exceptions import PermissionDenied
from django.db.models import Model, QuerySet
from django.shortcuts import get_object_or_404

from accounts.errors import Refused
from accounts.models import Qse, User
from accounts.roles import Role

Row = TypeVar("Row", bound=Model)


def require(by: User, *roles: Role, qse: Qse | None = None) -> None:
    """Any one of the roles will do. With `qse`, a QSE's role must be held for that QSE."""
    if not by.has_role(*roles, qse=qse):
        raise PermissionDenied(f"This needs the role {' or '.join(role.label for role in roles)}.")


def found(visible: QuerySet[Row], **lookup: object) -> Row:
    """One row of a scoped query. What a person may not see looks exactly like what does not exist."""
    return get_object_or_404(visible, **lookup)


def require_reason(text: str, field: str = "reason") -> str:
    if not text.strip():
        raise Refused("Give a reason. It is kept on the record.", field=field)
    return text.strip()
