from django.db.models import Case, Exists, F, OuterRef, Q, QuerySet, TextField, Value, When

from accounts.models import RoleGrant, User
from accounts.roles import STAFF_ROLES, Role
from jobs.models import Job

OVERSEERS = (Role.ADMINISTRATOR, Role.SETTLEMENTS, Role.FINANCE)
# Input that was refused would only be refused again.
CAN_BE_RETRIED = Q(state=Job.State.FAILED, faults=[])
PRIVATE_TITLE = "A QSE's own work"


def watchable(by: User) -> QuerySet[Job]:
    """The jobs whose progress a person may follow: their own, and those of their own side."""
    side = Q(role_grants__qse=None) if by.has_role(*STAFF_ROLES) else Q(role_grants__qse__in=by.qses())
    # The job of someone who also acts for another QSE may be that QSE's.
    elsewhere = RoleGrant.objects.filter(qse__isnull=False).exclude(qse__in=by.qses()).values("user")
    return Job.objects.filter(started_by__in=User.objects.filter(side).exclude(pk__in=elsewhere))


def overseen(by: User) -> QuerySet[Job]:
    """For the jobs page. Only an administrator sees a QSE's jobs, and not whose they are or what about."""
    if not by.has_role(*OVERSEERS):
        return Job.objects.none()
    by_staff = Exists(RoleGrant.objects.filter(user=OuterRef("started_by"), qse=None))
    is_ercots = Q(started_by=None) | Q(by_staff)
    jobs = Job.objects.defer("arguments", "result").annotate(
        shown_title=Case(When(is_ercots, F("title")), default=Value(PRIVATE_TITLE), output_field=TextField()),
        shown_starter=Case(When(by_staff, F("started_by__name"))),
    )
    return jobs if by.has_role(Role.ADMINISTRATOR) else jobs.filter(by_staff)


def retriable(by: User) -> QuerySet[Job]:
    return overseen(by).filter(CAN_BE_RETRIED)
