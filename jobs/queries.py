from datetime import timedelta

from django.conf import settings
from django.db.models import (
    BigIntegerField,
    Case,
    Exists,
    F,
    OuterRef,
    Q,
    QuerySet,
    Subquery,
    TextField,
    Value,
    When,
)
from django.db.models.fields.json import KT
from django.db.models.functions import Cast, Concat
from django.utils import timezone

from accounts.models import RoleGrant, User
from accounts.roles import STAFF_ROLES, Role
from jobs.models import Job, Mail
from jobs.turns import must_wait

OVERSEERS = (Role.ADMINISTRATOR, Role.SETTLEMENTS, Role.FINANCE, Role.KEEPER)
# Input that was refused would only be refused again.
CAN_BE_RETRIED = Q(state=Job.State.FAILED, faults=[])
IS_MAIL = Q(task="jobs.mail.deliver")
DISMISSED = "dismissed"
LATE = timedelta(minutes=10)
MAIL_LATE = timedelta(minutes=5)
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
    is_keeper = by.has_role(Role.KEEPER)  # every job is then the one QSE's
    is_named = Q(pk__isnull=False) if is_keeper else Q(started_by=None) | Q(by_staff)
    recipient = Subquery(Mail.objects.filter(pk=OuterRef("mail_id")).values("to"))
    jobs = Job.objects.defer("arguments", "result").alias(
        mail_id=Cast(KT("arguments__mail_id"), BigIntegerField())
    )
    jobs = jobs.annotate(
        shown_title=Case(
            # Only of mail that is in trouble, and never its subject: either could tell what a QSE is doing.
            When(IS_MAIL & ~Q(error=""), Concat("title", Value(" to "), recipient, output_field=TextField())),
            When(is_named, F("title")),
            default=Value(PRIVATE_TITLE),
            output_field=TextField(),
        ),
        shown_state=Case(When(dismissed_at__isnull=False, then=Value(DISMISSED)), default=F("state")),
        shown_starter=Case(When(by_staff, F("started_by__name"))),
    )
    return jobs if is_keeper or by.has_role(Role.ADMINISTRATOR) else jobs.filter(by_staff)


def retriable(by: User) -> QuerySet[Job]:
    return overseen(by).filter(CAN_BE_RETRIED)


def needing_attention(by: User) -> QuerySet[Job]:
    return retriable(by).filter(dismissed_at=None)


def is_its_qse_served(job: Job) -> bool:
    """Whether a live worker has this job, or another of the same QSE's."""
    running = Job.objects.filter(qse=job.qse_id, state=Job.State.RUNNING)
    return running.filter(lease_until__gt=timezone.now()).exists()


def any_late() -> bool:
    """A job that waits behind its own QSE's is no sign that the site lacks workers."""
    overdue = Job.objects.filter(state=Job.State.WAITING, queued_at__lt=timezone.now() - LATE)
    return overdue.exclude(must_wait()).exists()


def any_mail_late() -> bool:
    """Mail that has stopped counts until it is dismissed, unless the site was never meant to send any."""
    unsent = not_done().filter(IS_MAIL, queued_at__lt=timezone.now() - MAIL_LATE)
    return (unsent if settings.EMAIL_URL else unsent.exclude(state=Job.State.FAILED)).exists()


def not_done() -> QuerySet[Job]:
    """For a monitor, which may only count them. Refused input is no fault of the site's."""
    in_hand = Q(state__in=(Job.State.WAITING, Job.State.RUNNING))
    return Job.objects.filter(in_hand | (CAN_BE_RETRIED & Q(dismissed_at=None)))
