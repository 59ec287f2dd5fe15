from django.db import models

from accounts.models.base import AppendOnly
from accounts.models.people import Qse, User


class AuditEntry(AppendOnly):
    """Names its subject by type and id, so that it needs no link to the apps above it."""

    at = models.DateTimeField(db_index=True)
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    action = models.TextField()
    subject_type = models.CharField(max_length=60)
    subject_id = models.BigIntegerField()
    subject = models.TextField()
    qse = models.ForeignKey(Qse, models.PROTECT, null=True, related_name="+")
    private = models.BooleanField(default=False, help_text="Unfiled work, which only its QSE may see.")
    by_qse = models.BooleanField(default=False, help_text="The actor then held a role for the QSE.")
    details = models.JSONField(default=dict)

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["subject_type", "subject_id"])]
