"""The kinds of check, and the flags that they raise."""

from dataclasses import dataclass
from datetime import date

from django.db import models

from disputes.models.deals import DealVersion
from disputes.models.disputes import Dispute
from settlement.rules.money import Cents


class Check(models.TextChoices):
    """The values are stable codes."""

    DIFFERS_FROM_INVOICE = "differs_from_invoice", "Differs from its invoice"
    NOT_ON_INVOICE = "not_on_invoice", "Not found on an invoice"
    UNLISTED_PURCHASE = "unlisted_purchase", "Purchase left out of the claim"
    CHARGE_NOT_ON_INVOICE = "charge_not_on_invoice", "Variable charge not found on an invoice"
    CHARGE_BILLED_AS_FIXED = "charge_billed_as_fixed", "Variable charge billed as fixed"
    OTHER_VERSION_RULED = "other_version_ruled", "Ruled against in another version"
    PRICE_ROSE = "price_rose", "Price rose between revisions"
    PRICE_ABOVE_INDEX = "price_above_index", "Price far above the index"
    PRICE_ABOVE_PEERS = "price_above_peers", "Price far above other QSEs' deals"
    TOO_MUCH_FUEL = "too_much_fuel", "More fuel than the unit could burn"
    TOO_LITTLE_FUEL = "too_little_fuel", "Too little fuel for the output"
    EXPENSIVE_FUEL_IN_PAID_HOURS = "dear_fuel_in_paid_hours", "Expensive fuel in the paid hours"
    DEAL_USED_TWICE = "deal_used_twice", "Deal used twice"
    INVOICE_USED_TWICE = "invoice_used_twice", "Invoice number used twice"
    FILE_USED_TWICE = "file_used_twice", "File used twice"
    NO_EVIDENCE = "no_evidence", "No evidence"
    CHARGE_LOOKS_FIXED = "charge_looks_fixed", "Variable charge that looks fixed"
    HEAT_RATE_OUT_OF_RANGE = "heat_rate_out_of_range", "Heat rate out of range"
    HEAT_RATE_SUBMITTED = "heat_rate_submitted", "Heat rate submitted with the claim"
    STORAGE_IVC = "storage_ivc", "IVC claimed for storage"
    STORAGE_OVERDRAWN = "storage_overdrawn", "More discharge than the charging records allow"
    RUC_OVERLAP = "ruc_overlap", "RUC overlap"
    OFFER_UNKNOWN = "offer_unknown", "Meter data with no offers"
    NO_FIGURE = "no_figure", "Payment cannot be calculated"


@dataclass(frozen=True)
class Flag:
    """What a check found on one line."""

    code: Check
    resource: str
    text: str
    cents: Cents | None  # at stake; None if it cannot be calculated
    deal: str = ""  # its reference, if the flag is about one deal
    version_id: int | None = None
    is_waiting: bool = True  # no ruling or decision has answered it

    @property
    def rank(self) -> tuple[bool, Cents]:
        """Most dollars first. An unknown figure could be any size, so it leads."""
        return self.cents is not None, -(self.cents or 0)


class Checked(models.Model):
    """What the checks last found on a dispute. It is no part of the record, and can be recalculated."""

    dispute = models.OneToOneField(Dispute, models.CASCADE, related_name="checked")
    change_count = models.PositiveIntegerField(help_text="The dispute's, when it was checked.")
    market = models.PositiveIntegerField(help_text="The change count of the market's data.")
    # The days of the market's data that it rests on.
    first_day = models.DateField(default=date.min)
    last_day = models.DateField(default=date.min)
    compared = models.CharField(max_length=64, help_text="A digest of how its deals compared with others.")
    evidence = models.TextField(default="", help_text="A stamp of the QSE's filed deals and files.")
    traced_cents = models.BigIntegerField(default=0, help_text="The claimed dollars that are traced.")
    clean = models.JSONField(help_text="The cents of each clean line, by Resource.")
    lines = models.JSONField(default=dict, help_text="The payment and main inputs of each, by Resource.")


class StoredFlag(models.Model):
    checked = models.ForeignKey(Checked, models.CASCADE, related_name="flags")
    code = models.CharField(max_length=30, choices=Check)
    resource = models.TextField()
    deal = models.TextField(blank=True)
    version = models.ForeignKey(DealVersion, models.CASCADE, null=True, related_name="+")
    text = models.TextField()
    cents = models.BigIntegerField(null=True, help_text="At stake. Null if it cannot be calculated.")
    is_waiting = models.BooleanField(help_text="No ruling or decision has answered it.")
