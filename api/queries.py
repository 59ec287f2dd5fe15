from django.db.models import Q, QuerySet

from accounts.models import User
from accounts.roles import CLAIMANTS, Role
from api.models import Submission, Token


def tokens(by: User) -> QuerySet[Token]:
    """A person's own, and those of the people whom they manage."""
    every = Token.objects.select_related("owner", "qse")
    if by.has_role(Role.ADMINISTRATOR):
        return every
    return every.filter(Q(owner=by) | Q(qse__in=by.qses(Role.QSE_OFFICER)))


def submissions(by: User) -> QuerySet[Submission]:
    return Submission.objects.filter(qse__in=by.qses(*CLAIMANTS))
