"""Payouts on their way to the bank. A batch's amounts and accounts never change once it is made."""

from django.db import models
from django.db.models import Q
from django.urls import reverse

from accounts.models import AppendOnly, User
from invoicing.models.banking import BankAccount
from invoicing.models.invoices import Invoice, Issue


class PayoutBatch(AppendOnly):
    """It is open until each of its payments has been confirmed as sent, or canceled.

    It freezes amounts and accounts, so what is booked is what went to the bank, whatever has changed since.
    """

    issue = models.ForeignKey(Issue, models.PROTECT, related_name="batches")
    funded_on = models.DateField(help_text="When the last of the receipts that it shares out came in.")
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField()

    # `payments.queries.batch_totals` adds these, in cents.
    total: int
    sent: int
    open: int

    class Meta:
        ordering = ["-id"]
        verbose_name_plural = "payout batches"

    def __str__(self) -> str:
        return f"payout batch {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("payments:batch", args=[self.pk])

    @property
    def number(self) -> str:
        return f"B-{self.pk:06}"


class BatchPayment(AppendOnly):
    """One transfer. It has been sent once a `CashEntry` points to it."""

    OPEN = Q(entry=None, batch__cancellation=None)

    batch = models.ForeignKey(PayoutBatch, models.PROTECT, related_name="payments")
    invoice = models.ForeignKey(Invoice, models.PROTECT, related_name="batch_payments")
    cents = models.BigIntegerField(help_text="Above zero.")
    account = models.ForeignKey(BankAccount, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["batch", "invoice"], name="one_payment_each"),
            models.CheckConstraint(condition=Q(cents__gt=0), name="a_payment_is_positive"),
        ]

    @property
    def end_to_end_id(self) -> str:
        """Goes with the wire, and comes back on the statement. It fits the 16 characters that banks keep."""
        return f"B{self.batch_id:06}MW{self.invoice.number:06}"

    @property
    def is_sent(self) -> bool:
        return hasattr(self, "entry")

    @property
    def is_open(self) -> bool:
        return not self.is_sent and not hasattr(self.batch, "cancellation")


class BatchCancellation(AppendOnly):
    """Frees the money of each payment in the batch that had not been sent."""

    batch = models.OneToOneField(PayoutBatch, models.PROTECT, related_name="cancellation")
    reason = models.TextField()
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField()


class HoldBack(models.Model):
    """Keeps an invoice's share out of every new batch until it is released."""

    invoice = models.OneToOneField(Invoice, models.PROTECT, related_name="hold_back")

    class Meta:
        verbose_name = "hold-back"

    def __str__(self) -> str:
        return f"hold-back on {self.invoice}"
