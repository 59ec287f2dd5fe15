from datetime import datetime, timedelta

from django.core import signing
from django.db import models
from django.utils import timezone

from accounts.models.people import Qse, User
from accounts.roles import Role


class Invitation(models.Model):
    """An offer of roles to a mailbox. It names no account, so its sender cannot tell whether there is one."""

    LIFETIME = timedelta(days=7)

    email = models.EmailField()
    name = models.CharField(max_length=200)
    roles = models.JSONField()
    qse = models.ForeignKey(Qse, models.PROTECT, null=True, blank=True, related_name="+")
    sent_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    sent_at = models.DateTimeField()
    is_open = models.BooleanField(default=True, help_text="Not accepted, withdrawn or replaced.")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.email

    @property
    def key(self) -> str:
        """What its link holds. The time tells it from one that had its number before a restore."""
        return signing.Signer(salt=f"invitation:{self.sent_at.timestamp()}", sep=".").sign(str(self.pk))

    @property
    def expires_at(self) -> datetime:
        return self.sent_at + self.LIFETIME

    @property
    def has_expired(self) -> bool:
        return timezone.now() > self.expires_at

    @property
    def role_names(self) -> str:
        return ", ".join(Role(role).label for role in self.roles)
