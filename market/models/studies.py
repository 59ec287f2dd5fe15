"""A person's own what-if. Nothing here is ever read by an estimate or a run."""

from django.db import models
from django.urls import reverse

from accounts.models import User
from documents.models import Document
from jobs.models import Job


class Study(models.Model):
    class State(models.TextChoices):
        WORKING = "working", "Calculating"
        REFUSED = "refused", "Has errors"
        DONE = "done", "Ready"

    owner = models.ForeignKey(User, models.PROTECT, related_name="+")
    title = models.CharField(max_length=200)
    at = models.DateTimeField()
    case = models.ForeignKey(Document, models.PROTECT, related_name="+")

    state = models.CharField(max_length=10, choices=State, default=State.WORKING)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    faults = models.JSONField(default=list)
    warnings = models.JSONField(default=list)
    totals = models.JSONField(default=dict, help_text="By program, the cents of each charge type.")
    cap_watch = models.JSONField(
        default=list, help_text="One for each year, if the case is for the cap watch."
    )
    files = models.ManyToManyField(Document, related_name="+")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        """Its title is private, so it is not in here."""
        return f"study {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("studies:study", args=[self.pk])

    @property
    def comparison_key(self) -> str:
        return f"study:{self.pk}:comparison"


class StudyLine(models.Model):
    """A day's amounts for one Resource or, where `resource` is blank, a QSE's charges."""

    study = models.ForeignKey(Study, models.CASCADE, related_name="lines")
    program = models.CharField(max_length=10)
    day = models.DateField()
    qse = models.CharField(max_length=64)
    resource = models.CharField(max_length=64, blank=True)
    cents = models.BigIntegerField()
    amounts = models.JSONField(help_text="Each is an interval, a charge type and cents.")
    workings = models.BinaryField(help_text="Its rows of workings.csv, compressed.")

    class Meta:
        ordering = ["id"]
