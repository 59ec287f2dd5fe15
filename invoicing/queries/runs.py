from django.db.models import QuerySet

from accounts.models import User
from accounts.roles import SEES_RUNS
from invoicing.models import Run, RunAmount
from settlement.rules.results import Amount


def runs(by: User) -> QuerySet[Run]:
    return Run.objects.all() if by.has_role(*SEES_RUNS) else Run.objects.none()


def amounts(by: User, run: Run) -> list[Amount]:
    stored = RunAmount.objects.filter(run_day__run__in=runs(by), run_day__run=run)
    return sorted(amount for each in stored for amount in each.intervals())
