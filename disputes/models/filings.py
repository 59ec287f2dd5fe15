"""What was signed and filed. None of it ever changes."""

import json
from functools import cached_property
from typing import Any

from django.db import models

from accounts.models import AppendOnly, Qse, User
from disputes.models.deals import Deal, DealVersion
from disputes.models.disputes import Dispute
from disputes.models.evidence import Evidence
from market.models import Resource
from market.models.fields import ExactField
from web.phrases import phrase


class Signature(AppendOnly):
    """One attestation, over one or many revisions."""

    number = models.PositiveIntegerField(unique=True)
    qse = models.ForeignKey(Qse, models.PROTECT, related_name="signatures")
    signer = models.ForeignKey(User, models.PROTECT, related_name="+")
    signer_name = models.TextField()
    signer_title = models.TextField(blank=True)
    statement = models.TextField()
    digest = models.CharField(max_length=64)
    at = models.DateTimeField()

    def __str__(self) -> str:
        return f"{phrase('receipt')} {self.reference}"

    @property
    def reference(self) -> str:
        return f"R-{self.number:06}"

    @property
    def pdf_key(self) -> str:
        return f"receipt:{self.pk}"


class Revision(AppendOnly):
    dispute = models.ForeignKey(Dispute, models.PROTECT, related_name="revisions")
    number = models.PositiveIntegerField()
    signature = models.ForeignKey(
        Signature, models.PROTECT, null=True, related_name="revisions", help_text="An invoice's needs none."
    )
    canonical = models.TextField(help_text="JSON of the QSE's own figures, and the hashes of its files.")
    digest = models.CharField(max_length=64)
    claimed_cents = models.BigIntegerField(help_text="Positive. It rests on market data, so is not signed.")
    is_late = models.BooleanField(default=False, help_text="It was received after the deadline of that time.")

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["dispute", "number"], name="one_revision")]

    def __str__(self) -> str:
        return f"revision {self.number} of {self.dispute}"

    @cached_property
    def content(self) -> dict[str, Any]:
        return dict(json.loads(self.canonical))


class Line(AppendOnly):
    class Basis(models.TextChoices):
        MARKET = "market", "ERCOT's market data"
        PRIVATE = "private", "the QSE's own prices or meters"
        STATED = "stated", "the QSE's own figure"

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="lines")
    resource = models.ForeignKey(Resource, models.PROTECT, related_name="+")
    afc = ExactField(null=True)
    om_rate = ExactField(null=True)
    heat_rate = ExactField(null=True)
    charging = models.JSONField(default=list, help_text="A storage unit's charging records, as text.")
    note = models.TextField(blank=True)
    claimed_cents = models.BigIntegerField()
    basis = models.CharField(max_length=10, choices=Basis)
    snapshot = models.JSONField(null=True, help_text="The market's data behind its amount.")

    class Meta:
        ordering = ["resource_id"]
        constraints = [models.UniqueConstraint(fields=["revision", "resource"], name="one_line")]

    @property
    def stated_cents(self) -> int | None:
        return self.claimed_cents if self.basis == self.Basis.STATED else None


class Draw(AppendOnly):
    """A version of a deal that a revision draws on, or a sell-back of such a deal."""

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="draws")
    version = models.ForeignKey(DealVersion, models.PROTECT, related_name="draws")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["revision", "version"], name="one_draw")]


class Exhibit(AppendOnly):
    """A file that was filed with a revision, for one of its deals or for the whole."""

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="exhibits")
    evidence = models.ForeignKey(Evidence, models.PROTECT, related_name="exhibits")
    deal = models.ForeignKey(Deal, models.PROTECT, null=True, related_name="+")
