"""What was read in a QSE's files, and how its deals match that. None of it is signed or part of the record:
all of it can be recalculated. Each `content` is JSON, kept as text since a stranger's file may hold
characters that PostgreSQL's JSON refuses."""

from django.db import models

from accounts.models import Qse
from disputes.models.deals import DealVersion
from disputes.models.evidence import Evidence
from documents.models import Document
from market.models.fields import ExactField


class FileReading(models.Model):
    """One for each file, even of the same bytes, so that it tells nobody what another QSE holds."""

    evidence = models.OneToOneField(Evidence, models.CASCADE, related_name="reading")
    version = models.PositiveIntegerField(help_text="The reader's.")
    state = models.CharField(max_length=20)
    problem = models.TextField(blank=True)
    is_complete = models.BooleanField(null=True, help_text="Its lines add up to its total, if it has one.")
    page_count = models.PositiveIntegerField()
    line_count = models.PositiveIntegerField()
    content = models.TextField(help_text="The reading without its pages.")


class FilePage(models.Model):
    reading = models.ForeignKey(FileReading, models.CASCADE, related_name="pages")
    number = models.PositiveIntegerField()
    content = models.TextField()
    picture = models.ForeignKey(
        Document, models.PROTECT, null=True, related_name="+", help_text="Made when it is first wanted."
    )

    class Meta:
        constraints = [models.UniqueConstraint(fields=["reading", "number"], name="one_file_page")]


class Tracing(models.Model):
    """The last matching of a QSE's deals with its files."""

    qse = models.ForeignKey(Qse, models.CASCADE, related_name="tracings")
    is_filed = models.BooleanField(help_text="ERCOT's, of what was filed. The other is the QSE's own.")
    digest = models.CharField(max_length=64, help_text="Of all that it was calculated from.")
    content = models.TextField(help_text="The unlisted purchases.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["qse", "is_filed"], name="one_tracing")]


class Trace(models.Model):
    """What a tracing found for one version of a deal."""

    tracing = models.ForeignKey(Tracing, models.CASCADE, related_name="traces")
    version = models.ForeignKey(DealVersion, models.CASCADE, related_name="traces")
    rank = models.PositiveIntegerField(help_text="From 1, the worst first.")
    verdict = models.CharField(max_length=20)
    at_stake = ExactField(help_text="Dollars of fuel that are claimed and not shown.")
    charges = models.CharField(max_length=20, blank=True, help_text="The verdict on any variable charges.")
    files = models.JSONField(help_text="The ids of the evidence in which it was found.")
    lines = models.JSONField(
        default=dict, help_text="The part that it takes of each line, by the line's key."
    )
    content = models.TextField(help_text="The whole match.")

    class Meta:
        ordering = ["rank"]
        constraints = [models.UniqueConstraint(fields=["tracing", "version"], name="one_trace")]
