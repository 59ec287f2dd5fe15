"""The deal book: a deal is entered once, and allocated to Resources."""

from django.db import models
from django.utils.functional import cached_property

from accounts.models import AppendOnly, Qse, User
from disputes.deal_kinds import KIND_LABELS
from market.models import Resource
from market.models.fields import ExactField, Windowed


class Deal(models.Model):
    qse = models.ForeignKey(Qse, models.PROTECT, related_name="deals")
    reference = models.CharField(max_length=100)
    # Null only inside the transaction that makes the deal.
    current = models.OneToOneField("DealVersion", models.PROTECT, null=True, related_name="current_of")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["qse", "reference"], name="one_deal")]

    def __str__(self) -> str:
        return f"deal {self.reference}"


class DealVersion(AppendOnly, Windowed):
    deal = models.ForeignKey(Deal, models.PROTECT, related_name="versions")
    number = models.PositiveIntegerField()
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField()

    kind = models.CharField(max_length=15, choices=KIND_LABELS)
    sells_back = models.ForeignKey(Deal, models.PROTECT, null=True, related_name="sell_back_versions")
    supplier = models.TextField(blank=True)
    buyer = models.TextField(blank=True)
    invoice_number = models.TextField(blank=True)
    trade_date = models.DateField(null=True)
    provisional = models.BooleanField(default=False)
    cancelled = models.BooleanField(default=False)
    only_on = models.DateField(
        null=True, help_text="As in a run's fuel table: the one day on which it counts."
    )

    quantity = ExactField(help_text="The whole deal, over its whole window.")
    unit = models.CharField(max_length=10)
    heat_content = ExactField(null=True)
    price = ExactField()
    retention_pct = ExactField(default=0)
    variable_charges = ExactField(default=0)
    fixed_charges = ExactField(default=0)

    plant = models.TextField(blank=True)
    index = models.TextField(blank=True)
    adder = ExactField(default=0)
    # These are stored just as they are signed, which docs/formats.md describes.
    index_prices = models.JSONField(default=dict)
    daily_quantities = models.JSONField(default=dict)
    sold_from = models.JSONField(default=list)
    sold = models.JSONField(default=dict)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["deal", "number"], name="one_deal_version")]

    def __str__(self) -> str:
        return f"{self.deal}, version {self.number}"

    @cached_property
    def share_list(self) -> list["Share"]:
        """`shares_of` fetches it for many versions. A plain prefetch would make a query set for each."""
        return list(self.shares.all())


class Share(AppendOnly):
    """A Resource's part of a deal, with its part of the charges."""

    version = models.ForeignKey(DealVersion, models.PROTECT, related_name="shares")
    resource = models.ForeignKey(Resource, models.PROTECT, related_name="+")
    quantity = ExactField()
    variable_charges = ExactField(default=0)
    fixed_charges = ExactField(default=0)
    spread = models.CharField(max_length=10)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["version", "resource"], name="one_share")]


class PlantUnit(models.Model):
    """A Resource that one of a QSE's plants or meters feeds. Saved deals keep their own shares."""

    qse = models.ForeignKey(Qse, models.PROTECT, related_name="plant_units")
    plant = models.CharField(max_length=100)
    resource = models.ForeignKey(Resource, models.PROTECT, related_name="+")
    share_pct = ExactField(null=True, help_text="Null on all of a plant's units: by metered burn.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["qse", "plant", "resource"], name="one_plant_unit")]


class GasPrice(models.Model):
    """Indexes are licensed, so these are the QSE's alone. A deal keeps a copy of those that it rests on."""

    qse = models.ForeignKey(Qse, models.PROTECT, related_name="gas_prices")
    index = models.CharField(max_length=100)
    gas_day = models.DateField()
    price = ExactField(help_text="$/MMBtu.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["qse", "index", "gas_day"], name="one_gas_price")]
