"""Money in and out, against invoices. A mistake is corrected by a new entry."""

from django.db import models
from django.db.models import Q

from accounts.models import AppendOnly, User
from invoicing.models.banking import BankAccount
from invoicing.models.batches import BatchPayment
from invoicing.models.invoices import Invoice


class CashEntry(AppendOnly):
    class Kind(models.TextChoices):
        RECEIPT = "receipt", "Receipt"
        PAYOUT = "payout", "Payout"

    kind = models.CharField(max_length=10, choices=Kind)
    invoice = models.ForeignKey(Invoice, models.PROTECT, related_name="cash_entries")
    cents = models.BigIntegerField(help_text="Signed as its invoice is, so that it counts toward it.")
    day = models.DateField(help_text="When the money moved, or when the entry was reversed.")
    reference = models.CharField(max_length=64, help_text="The bank's.")
    earlier_tries = models.PositiveIntegerField(default=0, help_text="Reversed entries with this reference.")
    account = models.ForeignKey(
        BankAccount, models.PROTECT, null=True, related_name="+", help_text="Where a payout went."
    )
    payment = models.OneToOneField(
        BatchPayment, models.PROTECT, null=True, related_name="entry", help_text="What a payout confirms."
    )
    reverses = models.OneToOneField("self", models.PROTECT, null=True, related_name="reversal")
    reason = models.TextField(blank=True)
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField()

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["invoice", "reference", "earlier_tries"],
                condition=Q(kind="receipt", reverses=None),
                name="one_receipt",
            ),
            models.CheckConstraint(
                condition=~Q(cents=0) & (Q(cents__gt=0) ^ Q(kind="receipt") ^ Q(reverses__isnull=True)),
                name="money_in_is_positive",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.what.lower()} {self.number}"

    @property
    def number(self) -> str:
        return f"P-{self.pk:06}"

    @property
    def what(self) -> str:
        return f"Reversal of a {self.kind}" if self.reverses_id else self.get_kind_display()


class AccountCode(models.Model):
    """The operator's own code for one of the journal's accounts."""

    account = models.CharField(max_length=20, unique=True)
    code = models.CharField(max_length=64)

    def __str__(self) -> str:
        return f"the code of the account {self.account}"
