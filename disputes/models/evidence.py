from django.db import models
from django.db.models import Q

from accounts.models import AppendOnly, Qse, User
from documents.models import Document


class Evidence(AppendOnly):
    """A QSE's file. ERCOT sees it only once it has been filed."""

    qse = models.ForeignKey(Qse, models.PROTECT, related_name="evidence")
    document = models.OneToOneField(Document, models.PROTECT, related_name="+")
    by = models.ForeignKey(User, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return f"evidence {self.document.name}"


class EvidenceLink(models.Model):
    """What a file supports in the QSE's unsigned work. Filing copies it into an `Exhibit`."""

    evidence = models.ForeignKey(Evidence, models.PROTECT, related_name="links")
    deal = models.ForeignKey("Deal", models.PROTECT, null=True, related_name="evidence_links")
    dispute = models.ForeignKey("Dispute", models.PROTECT, null=True, related_name="evidence_links")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["evidence", "deal"], name="one_link_to_a_deal"),
            models.UniqueConstraint(fields=["evidence", "dispute"], name="one_link_to_a_dispute"),
            models.CheckConstraint(condition=Q(deal=None) ^ Q(dispute=None), name="link_to_one_thing"),
        ]


class Removal(models.Model):
    """Marks a file that its QSE removed before ERCOT had it. The file stays stored, as all evidence does."""

    evidence = models.OneToOneField(Evidence, models.PROTECT, related_name="removal")


class Dismissal(AppendOnly):
    """A QSE's word that a purchase on its invoice is no part of its claim. The latest on a line holds."""

    evidence = models.ForeignKey(Evidence, models.PROTECT, related_name="dismissals")
    line = models.CharField(max_length=16, help_text="The line's key, which comes from what it says.")
    reason = models.TextField(blank=True, help_text="Blank takes back the one before.")
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField()
