"""ERCOT's values, which stand beside what was filed.

`Override` and `LineReview` are a reviewer's workpapers. A `Verdict` freezes them into its decisions.
"""

from django.db import models

from accounts.models import AppendOnly, User
from disputes.models.deals import DealVersion
from disputes.models.disputes import Dispute
from disputes.models.filings import Line, Revision
from disputes.workflow import Resolution, Stage
from market.cases import LineInputs
from market.models import Resource
from market.models.fields import ExactField, Windowed
from settlement.rules.rows import DecisionRow, Input
from settlement.tables import TABLES, pack, unpack


class Ruling(AppendOnly):
    """The latest on a version is the one that holds. With none, the deal is taken as filed."""

    version = models.ForeignKey(DealVersion, models.PROTECT, related_name="rulings")
    refused = models.BooleanField(default=False)
    quantity = ExactField(null=True, help_text="The most that may be shared out.")
    price = ExactField(null=True, help_text="On an index deal, it takes the formula's place.")
    adder = ExactField(null=True)
    index_prices = models.JSONField(
        null=True, help_text="Those that are corrected, as a version has its own."
    )
    struck_cents = models.BigIntegerField(default=0, help_text="Variable charges that are in truth fixed.")
    reason = models.TextField()
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField()

    # `accepts`, in a query
    ACCEPTING = models.Q(
        refused=False, quantity=None, price=None, adder=None, index_prices__isnull=True, struck_cents=0
    )

    def __str__(self) -> str:
        return f"ruling on {self.version}"

    @property
    def accepts(self) -> bool:
        figures = (self.quantity, self.price, self.adder, self.index_prices)
        return not (self.refused or self.struck_cents) and all(each is None for each in figures)


class Verification(AppendOnly):
    """A reviewer's word that the documents support a version of a deal as filed. The latest on it holds."""

    version = models.ForeignKey(DealVersion, models.PROTECT, related_name="verifications")
    is_verified = models.BooleanField(help_text="False takes back the one before.")
    places = models.JSONField(help_text="Where the deal is shown, as docs/formats.md describes.")
    verdict = models.CharField(max_length=20, help_text="Of the deal's trace, when the reviewer looked.")
    at_stake = ExactField(help_text="Of the same trace.")
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField()

    def __str__(self) -> str:
        return f"verification of {self.version}"


class Override(Windowed):
    dispute = models.ForeignKey(Dispute, models.PROTECT, related_name="overrides")
    resource = models.ForeignKey(Resource, models.PROTECT, related_name="+")
    input = models.CharField(max_length=10)
    value = ExactField(null=True)
    reason = models.TextField()

    class Meta:
        ordering = ["start", "id"]

    def as_row(self) -> DecisionRow:
        return DecisionRow(self.resource_id, self.window, Input(self.input), self.value, self.reason)


class LineReview(models.Model):
    dispute = models.ForeignKey(Dispute, models.PROTECT, related_name="line_reviews")
    resource = models.ForeignKey(Resource, models.PROTECT, related_name="+")
    granted = models.BooleanField(null=True, help_text="Null until it is decided, and again when it changes.")
    reason = models.TextField(blank=True)
    om_rate = ExactField(null=True, help_text="In place of the one that was claimed.")
    om_reason = models.TextField(blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["dispute", "resource"], name="one_line_review")]


class Verdict(AppendOnly):
    """A dispute's resolution. It is in force while `Dispute.verdict` names it."""

    dispute = models.ForeignKey(Dispute, models.PROTECT, related_name="verdicts")
    revision = models.ForeignKey(Revision, models.PROTECT, related_name="+")
    resolution = models.CharField(max_length=30, choices=Resolution)
    reasons = models.TextField()
    correction = models.TextField(blank=True, help_text="For a dispute of an invoice: the data to correct.")
    granted_cents = models.BigIntegerField(help_text="On the market data of the day. A run recalculates it.")
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField()

    def __str__(self) -> str:
        return f"decision on {self.dispute}"

    @property
    def change_cents(self) -> int:
        """From claimed to granted."""
        return self.granted_cents - self.revision.claimed_cents


class Decision(AppendOnly):
    """On one line. It holds the approved inputs as case rows, and a run reads nothing else of a dispute."""

    verdict = models.ForeignKey(Verdict, models.PROTECT, related_name="decisions")
    line = models.ForeignKey(Line, models.PROTECT, related_name="+")
    granted = models.BooleanField()
    reason = models.TextField(blank=True)
    granted_cents = models.BigIntegerField()
    steps = models.JSONField(default=list, help_text="From the amount claimed to the amount granted.")
    ruling_ids = models.JSONField(default=list)
    claim_row = models.TextField()
    fuel_rows = models.TextField()
    decision_rows = models.TextField()
    snapshot = models.JSONField(null=True, help_text="The market's data behind its amount.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["verdict", "line"], name="one_decision")]

    @staticmethod
    def packed(inputs: LineInputs) -> dict[str, str]:
        """By the field that holds each."""
        return {
            "claim_row": pack(TABLES["claims"], [inputs.claim]),
            "fuel_rows": pack(TABLES["fuel"], inputs.fuel),
            "decision_rows": pack(TABLES["decisions"], inputs.decisions),
        }

    def inputs(self) -> LineInputs:
        return LineInputs(
            unpack(TABLES["claims"], self.claim_row)[0],
            unpack(TABLES["fuel"], self.fuel_rows),
            unpack(TABLES["decisions"], self.decision_rows),
        )


class Letter(AppendOnly):
    """A verdict as it was given to the QSE. A verdict that has none never took effect."""

    verdict = models.OneToOneField(Verdict, models.PROTECT, related_name="letter")
    number = models.PositiveIntegerField(help_text="Counts the dispute's decisions.")
    sent_with = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        related_name="later_days",
        help_text="Days that take effect together are one document. The others name the first.",
    )
    at = models.DateTimeField()
    agreed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    stage = models.CharField(max_length=20, choices=Stage, help_text="Where it left the dispute.")
    respond_by = models.DateField(null=True)
    names = models.JSONField(help_text="Of the operator, the QSE and the reviewers, as they were that day.")
    deals = models.JSONField(null=True, help_text="What supported each that day. Early letters do not say.")

    def __str__(self) -> str:
        return f"decision {self.number} on {self.verdict.dispute}"


class ReviewLimit(AppendOnly):
    """The latest holds. Above it, a second reviewer must agree to a decision."""

    cents = models.BigIntegerField(null=True, help_text="Null for no limit.")
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField()

    def __str__(self) -> str:
        return "the limit for one reviewer"
