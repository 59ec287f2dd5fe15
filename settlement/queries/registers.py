from django.db.models import Model, QuerySet

from accounts.access import require
from accounts.models import AuditEntry, User
from settlement.registers.catalogue import Register


def history(by: User, register: Register, record: Model) -> QuerySet[AuditEntry]:
    """Whoever may read an entry may read how it came to be so."""
    require(by, *register.viewers)
    entries = AuditEntry.objects.filter(subject_type=record._meta.label_lower, subject_id=record.pk)
    return entries.filter(private=False).select_related("actor")
