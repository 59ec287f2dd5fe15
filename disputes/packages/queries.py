"""Reads of a QSE's own packages, and of what they are made from."""

from collections.abc import Sequence
from datetime import date

from django.db.models import QuerySet

from accounts.models import Qse, User
from accounts.roles import CLAIMANTS
from disputes.models import Package
from disputes.packages.account import ClaimAccount
from disputes.packages.days import draft_days, signed_day, signed_revisions


def packages(by: User) -> QuerySet[Package]:
    return Package.objects.filter(qse__in=by.qses(*CLAIMANTS)).select_related("job", "document")


def packages_for(by: User, qse: Qse, days: Sequence[date]) -> QuerySet[Package]:
    """The latest first."""
    return packages(by).filter(qse=qse, first_day__lte=days[-1], last_day__gte=days[0])


def account_of(qse: Qse, days: Sequence[date], *, is_sealed: bool) -> ClaimAccount:
    """For the QSE's own people."""
    return ClaimAccount(
        qse, [*map(signed_day, signed_revisions(qse, days))] if is_sealed else draft_days(qse, days)
    )
