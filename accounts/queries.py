from django.db.models import QuerySet

from accounts.models import AuditEntry, Qse, User
from accounts.roles import CLAIMANTS, STAFF_ROLES, Role


def qses(by: User) -> QuerySet[Qse]:
    if by.has_role(*STAFF_ROLES):
        return Qse.objects.all()
    return Qse.objects.filter(pk__in=[qse.pk for qse in by.qses()])


def people_with(*roles: Role, qse: Qse | None = None) -> QuerySet[User]:
    """Whom to tell of something."""
    return User.objects.filter(is_active=True, role_grants__role__in=roles, role_grants__qse=qse).distinct()


def audit_trail(by: User) -> QuerySet[AuditEntry]:
    """Auditors see all but unfiled work. A QSE sees what its own people did."""
    entries = AuditEntry.objects.select_related("actor", "qse")
    if by.has_role(Role.AUDITOR):
        return entries.filter(private=False)
    own = by.qses(*CLAIMANTS)
    return entries.filter(qse__in=own, actor__in=User.objects.filter(role_grants__qse__in=own))
