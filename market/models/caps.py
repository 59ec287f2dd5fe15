from django.db import models

from market.models.fields import ExactField
from web import wording


class CapReading(models.Model):
    """One year of the cap watch, calculated when its inputs change so that its page opens at once."""

    year = models.PositiveIntegerField(unique=True)
    inputs = models.CharField(max_length=64, help_text="A hash of what it was calculated from.")
    content = models.JSONField()
    at = models.DateTimeField()

    class Meta:
        ordering = ["-year"]


class CapWarning(models.Model):
    """Staff have been sent this warning, and are not sent it again."""

    key = models.CharField(max_length=100, unique=True)


class PublishedMargin(models.Model):
    """ERCOT's own running total of the Peaker Net Margin. It is only ever shown beside ours."""

    as_of = models.DateTimeField(unique=True)
    margin = ExactField()

    class Meta:
        ordering = ["-as_of"]

    def __str__(self) -> str:
        return f"the published margin as of {wording.moment(self.as_of)}"
