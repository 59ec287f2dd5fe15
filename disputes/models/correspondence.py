"""What passes between ERCOT and a QSE after filing."""

from django.db import models

from accounts import clock
from accounts.models import AppendOnly
from disputes.models.disputes import Dispute, Event
from disputes.models.evidence import Evidence


class InformationRequest(models.Model):
    """Only its clock changes. The question and the answer are events, which never do."""

    dispute = models.ForeignKey(Dispute, models.PROTECT, related_name="requests")
    question = models.OneToOneField(Event, models.PROTECT, related_name="+")
    due = models.DateField()
    flagged = models.BooleanField(default=False, help_text="Both sides were told that its time ran out.")
    answer = models.OneToOneField(Event, models.PROTECT, null=True, related_name="+")
    closed_at = models.DateTimeField(null=True, help_text="When it was answered, or no longer needed.")

    class Meta:
        ordering = ["id"]

    @property
    def is_overdue(self) -> bool:
        return self.closed_at is None and self.due < clock.today()


class Attachment(AppendOnly):
    """A file that a QSE sent with an answer or a message. ERCOT sees it from then on."""

    event = models.ForeignKey(Event, models.PROTECT, related_name="attachments")
    evidence = models.ForeignKey(Evidence, models.PROTECT, related_name="attachments")

    class Meta:
        ordering = ["id"]
