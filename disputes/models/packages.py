"""What a QSE hands to ERCOT by itself, and the invoices that it gets back. ERCOT sees neither here."""

from django.db import models

from accounts.models import Qse, User
from documents.models import Document
from jobs.models import Job
from web import wording


class Package(models.Model):
    """The zip of an event's claim. A draft is replaced by the next draft, and a sealed one is kept."""

    qse = models.ForeignKey(Qse, models.PROTECT, related_name="packages")
    first_day = models.DateField()
    last_day = models.DateField()
    is_sealed = models.BooleanField(help_text="It holds only what was signed.")
    digest = models.CharField(max_length=64, help_text="Of all that it is made from.")
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    document = models.ForeignKey(Document, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"the {'sealed' if self.is_sealed else 'draft'} package from {wording.day(self.first_day)}"


class Bill(models.Model):
    """A miscellaneous invoice that a QSE got from ERCOT, and loaded or entered to check it."""

    qse = models.ForeignKey(Qse, models.PROTECT, related_name="bills")
    number = models.CharField(max_length=32)
    dated = models.DateField()
    source = models.TextField(blank=True, help_text="The file's name. Blank if its figures were entered.")
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField()

    class Meta:
        ordering = ["dated", "id"]
        constraints = [models.UniqueConstraint(fields=["qse", "number"], name="one_bill")]

    def __str__(self) -> str:
        return f"invoice {self.number}"


class BillLine(models.Model):
    bill = models.ForeignKey(Bill, models.CASCADE, related_name="lines")
    text = models.TextField()
    cents = models.BigIntegerField(help_text="Negative is paid by ERCOT.")
    is_payment = models.BooleanField(help_text="It pays an operating loss, or takes such a payment back.")
    day = models.DateField(null=True, help_text="The last Operating Day that it names.")
    is_of_one_day = models.BooleanField()

    class Meta:
        ordering = ["id"]
