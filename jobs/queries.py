from django.db.models import Q, QuerySet

from accounts.models import User
from accounts.roles import STAFF_ROLES
from jobs.models import Job


def watchable(by: User) -> QuerySet[Job]:
    """The jobs whose progress a person may follow: their own, and those of their own side."""
    side = Q(role_grants__qse=None) if by.has_role(*STAFF_ROLES) else Q(role_grants__qse__in=by.qses())
    return Job.objects.filter(started_by__in=User.objects.filter(side))
