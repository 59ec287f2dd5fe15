"""Writes the audit trail, in the transaction of the change that it records."""

from django.db.models import Model

from accounts import clock
from accounts.models import AuditEntry, Qse, User
from accounts.roles import QSE_ROLES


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
