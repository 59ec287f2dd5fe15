"""Reads, each scoped to the person asking."""

from django.db.models import QuerySet

from accounts.models import User
from accounts.roles import QSE_ROLES, SEES_RUNS
from invoicing.models import Invoice, Run, RunAmount
from settlement.rules.results import Amount


def runs(by: User) -> QuerySet[Run]:
    return Run.objects.all() if by.has_role(*SEES_RUNS) else Run.objects.none()


def invoices(by: User) -> QuerySet[Invoice]:
    """Nobody sees an invoice until its whole batch is ready."""
    published = Invoice.objects.filter(issue__notice__publication__isnull=False)
    return published if by.has_role(*SEES_RUNS) else published.filter(qse__in=by.qses(*QSE_ROLES))


def amounts(by: User, run: Run) -> list[Amount]:
    stored = RunAmount.objects.filter(run_day__run__in=runs(by), run_day__run=run)
    return sorted(amount for each in stored for amount in each.intervals())
