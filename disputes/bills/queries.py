"""Reads of a QSE's own bills."""

from django.db.models import QuerySet

from accounts.models import User
from accounts.roles import CLAIMANTS
from disputes.models import Bill


def bills(by: User) -> QuerySet[Bill]:
    return Bill.objects.filter(qse__in=by.qses(*CLAIMANTS)).select_related("by").prefetch_related("lines")
