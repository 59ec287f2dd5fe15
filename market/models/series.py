"""Interval data, kept as one row for each table, entity and day. Nothing is overwritten."""

from django.db import models

from accounts.models import AppendOnly, Qse, User


class Import(AppendOnly):
    table = models.CharField(max_length=20)
    source = models.TextField(help_text="The names of its files.")
    private_to = models.ForeignKey(
        Qse, models.PROTECT, null=True, related_name="+", help_text="A QSE's own copy, for its estimates."
    )
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.table.replace('_', ' ')} from {self.source}"


class Block(AppendOnly):
    """All of an entity's rows for a day, as they stood after an import. The latest is the one in use.

    One with no rows takes back what was loaded before it. None is overwritten, so a run names its
    inputs by id.
    """

    imported = models.ForeignKey(Import, models.PROTECT, related_name="blocks")
    private_to = models.ForeignKey(Qse, models.PROTECT, null=True, related_name="+")
    table = models.CharField(max_length=20)
    day = models.DateField()
    entity = models.CharField(max_length=64, blank=True)
    row_count = models.PositiveIntegerField()
    covered = models.CharField(max_length=25, default="0", help_text="Its intervals, as bits in hexadecimal.")
    packed = models.TextField()

    class Meta:
        # It holds all that is needed to find a block or a gap, so neither reads the rows themselves.
        indexes = [models.Index(fields=["table", "day", "entity", "private_to", "row_count", "covered"])]
