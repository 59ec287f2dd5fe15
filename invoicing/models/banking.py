from django.db import models
from django.db.models import F, Q

from accounts.models import Qse, User


class BankAccount(models.Model):
    """One person proposes it, and it is used only once a second has approved it."""

    class State(models.TextChoices):
        PROPOSED = "proposed"
        IN_USE = "in_use"
        REFUSED = "refused"
        REPLACED = "replaced"

    qse = models.ForeignKey(Qse, models.PROTECT, related_name="bank_accounts")
    state = models.CharField(max_length=10, choices=State, default=State.PROPOSED)
    bank = models.CharField(max_length=64)
    account_name = models.CharField(max_length=64)
    routing_number = models.CharField(max_length=9)
    account_number = models.CharField(max_length=34)
    proposed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    decided_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["qse"], condition=Q(state="in_use"), name="one_account_in_use"),
            models.CheckConstraint(condition=~Q(decided_by=F("proposed_by")), name="a_second_person_decides"),
        ]

    def __str__(self) -> str:
        return f"bank account of {self.qse} ending {self.account_number[-4:]}"
