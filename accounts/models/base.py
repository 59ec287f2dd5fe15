from django.db import models


class AppendOnly(models.Model):
    """Rows are only ever added. Triggers make the database itself refuse a change or a deletion."""

    KEPT_IF = "TRUE"  # SQL on the row OLD. A row for which it is false can be deleted, but never changed

    class Meta:
        abstract = True


class Counter(models.Model):
    series = models.CharField(max_length=60, unique=True)
    last = models.PositiveBigIntegerField(default=0)
