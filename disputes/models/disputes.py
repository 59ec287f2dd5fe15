from datetime import date

from django.db import models
from django.db.models import Q
from django.urls import reverse

from accounts.models import AppendOnly, Qse, User
from disputes.workflow import ADR_OPEN, Stage, Status, status_of
from market.models import Resource
from market.models.fields import ExactField
from web import wording


class Dispute(models.Model):
    """The state that changes. Its contact, reasons and claims are the QSE's draft: ERCOT reads `filed`."""

    class Kind(models.TextChoices):
        OPERATING_LOSS = "operating_loss", "Operating loss"
        INVOICE = "invoice", "Invoice"

    kind = models.CharField(max_length=20, choices=Kind, default=Kind.OPERATING_LOSS)
    qse = models.ForeignKey(Qse, models.PROTECT, related_name="disputes")
    operating_day = models.DateField(null=True, help_text="A dispute of an invoice has none.")
    number = models.PositiveIntegerField(null=True, unique=True, help_text="Given when it is first filed.")
    stage = models.CharField(max_length=20, choices=Stage, default=Stage.DRAFT, db_index=True)
    stage_since = models.DateTimeField()
    due = models.DateField(null=True, help_text="The QSE's last day to respond, or else ERCOT's target.")
    change_count = models.PositiveIntegerField(
        default=0, help_text="Goes up with each change that ERCOT can see."
    )

    reopened_from = models.CharField(
        max_length=20, choices=Stage, blank=True, help_text="The stage to which undoing a Reopen goes back."
    )
    due_when_reopened = models.DateField(null=True)

    contact_name = models.TextField(blank=True)
    contact_email = models.TextField(blank=True)
    contact_phone = models.TextField(blank=True)
    reasons = models.TextField(blank=True)

    ercot_number = models.TextField(
        blank=True, default="", help_text="On a single-QSE site, the number that ERCOT's own tool gave it."
    )
    filed_at = models.DateTimeField(null=True)
    filed = models.OneToOneField("Revision", models.PROTECT, null=True, related_name="+")
    offered = models.OneToOneField(
        "Revision",
        models.PROTECT,
        null=True,
        related_name="+",
        help_text="Signed late, and not yet admitted.",
    )
    assignee = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    verdict = models.OneToOneField(
        "Verdict", models.PROTECT, null=True, related_name="in_force_on", help_text="The one that runs use."
    )
    proposed = models.OneToOneField(
        "Verdict", models.PROTECT, null=True, related_name="+", help_text="It awaits a second reviewer."
    )
    invoiced = models.OneToOneField(
        "Verdict", models.PROTECT, null=True, related_name="+", help_text="The one that was last invoiced."
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["qse", "operating_day"], name="one_dispute_a_day"),
            models.CheckConstraint(
                condition=Q(kind="invoice") ^ Q(operating_day__isnull=False), name="a_claim_has_a_day"
            ),
        ]

    def __str__(self) -> str:
        if self.number:
            return f"dispute {self.reference}"
        return (
            f"draft dispute for {wording.day(self.operating_day)}" if self.operating_day else "draft dispute"
        )

    def get_absolute_url(self) -> str:
        """Leads each person to their own side's page."""
        return reverse("disputes:dispute", args=[self.pk])

    @property
    def reference(self) -> str:
        return f"D-{self.number:06}" if self.number else ""

    @property
    def status(self) -> Status:
        return status_of(self.stage)

    @property
    def is_of_invoice(self) -> bool:
        return self.kind == self.Kind.INVOICE

    @property
    def adr_form_due(self) -> date | None:
        """The last day for ERCOT's form to reach its Legal Department, until its arrival is recorded."""
        return self.due if self.stage in {*ADR_OPEN, Stage.ADR} else None

    @property
    def day(self) -> date:
        """The Operating Day, where it is known to be a claim."""
        if self.operating_day is None:
            raise ValueError(f"{self} has no Operating Day.")
        return self.operating_day


class Claim(models.Model):
    """A Resource's line in the QSE's draft."""

    dispute = models.ForeignKey(Dispute, models.PROTECT, related_name="claims")
    resource = models.ForeignKey(Resource, models.PROTECT, related_name="+")
    afc = ExactField(null=True)
    om_rate = ExactField(null=True)
    heat_rate = ExactField(null=True)
    charging = models.JSONField(default=list, help_text="Storage: the cells of its charging records.")
    stated_cents = models.BigIntegerField(
        null=True, help_text="The QSE's own figure, in place of an estimate."
    )
    note = models.TextField(blank=True, help_text="Such as a value of ERCOT's that the QSE contests.")

    class Meta:
        ordering = ["resource_id"]
        constraints = [models.UniqueConstraint(fields=["dispute", "resource"], name="one_claim")]


class Event(AppendOnly):
    """A line of a dispute's timeline."""

    class Kind(models.TextChoices):
        STEP = "step"
        MESSAGE = "message"
        NOTE = "note"

    kind = models.CharField(max_length=10, choices=Kind, default=Kind.STEP)
    dispute = models.ForeignKey(Dispute, models.PROTECT, related_name="events")
    at = models.DateTimeField()
    by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    move = models.CharField(max_length=30, blank=True, help_text="The name of the move that it records.")
    title = models.TextField()  # for people to read: nothing is looked up by it
    text = models.TextField(blank=True)
    internal = models.BooleanField(default=False, help_text="Only ERCOT sees it.")

    class Meta:
        ordering = ["id"]
        constraints = [
            models.CheckConstraint(condition=~Q(kind="note") | Q(internal=True), name="a_note_is_internal")
        ]


class Extension(AppendOnly):
    """More time for a QSE to file for a day. It needs no dispute, since ERCOT cannot see a draft."""

    qse = models.ForeignKey(Qse, models.PROTECT, related_name="extensions")
    operating_day = models.DateField()
    until = models.DateField()
    reason = models.TextField()
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField()

    def __str__(self) -> str:
        return f"the deadline for {wording.day(self.operating_day)}"
