"""Writes the audit trail, in the transaction of the change that it records."""

from datetime import timedelta

from django.db.models import Model

from accounts import clock
from accounts.models import AuditEntry, Qse, User
from accounts.roles import QSE_ROLES

OPENED, DOWNLOADED = READS = ("opened", "downloaded")
ONE_LOOK = timedelta(minutes=15)


def record(
    by: User | None,
    action: str,
    subject: Model,
    *,
    qse: Qse | None = None,
    private: bool = False,
    **details: object,
) -> AuditEntry:
    """`by` is None for what time or a worker did. `private` marks a QSE's unfiled work."""
    details["token"] = by.token_used if by else ""
    return AuditEntry.objects.create(
        at=clock.now(),
        actor=by,
        action=action,
        subject_type=subject._meta.label_lower,
        subject_id=subject.pk,
        subject=str(subject),
        qse=qse,
        private=private,
        by_qse=bool(by and qse and by.has_role(*QSE_ROLES, qse=qse)),
        details={name: str(value) for name, value in details.items() if value not in (None, "")},
    )


def opened(by: User, what: str, subject: Model, qse: Qse | None) -> None:
    """Someone at ERCOT looks at a QSE's secrets. Turning pages and reloading count as one look."""
    if _is_outsider(by, qse):
        about = AuditEntry.objects.filter(subject_type=subject._meta.label_lower, subject_id=subject.pk)
        if not about.filter(
            actor=by, action=OPENED, details__what=what, at__gt=clock.now() - ONE_LOOK
        ).exists():
            record(by, OPENED, subject, qse=qse, what=what)


def downloaded(by: User, what: str, subject: Model, qse: Qse | None) -> None:
    """Someone at ERCOT takes a copy of a QSE's secrets, or with no `qse`, of several QSEs'."""
    if _is_outsider(by, qse):
        record(by, DOWNLOADED, subject, qse=qse, what=what)


def _is_outsider(by: User, qse: Qse | None) -> bool:
    return qse not in by.qses()
