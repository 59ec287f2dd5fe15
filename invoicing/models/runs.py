import json
from collections import Counter
from collections.abc import Iterable
from typing import Any

from django.db import models
from django.db.models import F, Q
from django.urls import reverse

from accounts.models import AppendOnly, Qse, User
from disputes.models import Verdict
from invoicing.models.causes import Cause
from settlement.rules.results import Amount
from settlement.tables import TABLES, unpack


class Run(models.Model):
    """Only its state changes. Its inputs and amounts are in the tables below, which are only added to."""

    class State(models.TextChoices):
        COMPUTING = "computing", "Computing"
        READY = "ready", "Waiting for approval"
        APPROVED = "approved", "Approved"
        ISSUED = "issued", "Issued"
        UNCHANGED = "unchanged", "Nothing to bill"
        SET_ASIDE = "set_aside", "Voided"

    OPEN = (State.COMPUTING, State.READY, State.APPROVED)
    FINAL = (State.ISSUED, State.UNCHANGED)

    state = models.CharField(max_length=10, choices=State, default=State.COMPUTING)
    version = models.CharField(max_length=20, help_text="Of Makewhole.")
    prepared_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    prepared_at = models.DateTimeField()
    approved_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    approved_at = models.DateTimeField(null=True)
    why_set_aside = models.TextField(blank=True)
    corrections = models.ManyToManyField(
        Verdict, related_name="+", help_text="The grants, in disputes of invoices, that it carries out."
    )
    grants_waiting = models.ManyToManyField(
        Verdict, related_name="+", help_text="All such grants that awaited a correction when it began."
    )
    billed_earlier = models.ManyToManyField(
        Verdict, related_name="+", help_text="Those of its corrections that an earlier run has billed."
    )

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.CheckConstraint(
                condition=~Q(approved_by=F("prepared_by")), name="a_second_person_approves"
            )
        ]

    def __str__(self) -> str:
        return f"run {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("runs:run", args=[self.pk])

    @property
    def is_open(self) -> bool:
        return self.state in Run.OPEN

    @property
    def case_key(self) -> str:
        """The key of the document that holds its whole case."""
        return f"run:{self.pk}:case"

    def verdict_ids(self) -> list[int]:
        return [each for ids in self.days.values_list("verdict_ids", flat=True) for each in ids]


class RunDay(AppendOnly):
    """One day's inputs, frozen when the run starts."""

    run = models.ForeignKey(Run, models.PROTECT, related_name="days")
    day = models.DateField(db_index=True)
    fingerprint = models.CharField(max_length=64)
    data_version = models.CharField(
        max_length=64, help_text="Quick to calculate. While it holds, so do the inputs."
    )
    previous = models.ForeignKey(
        "self", models.PROTECT, null=True, related_name="+", help_text="The day as it was last invoiced."
    )
    issues_before = models.PositiveIntegerField(help_text="How many times the day had been issued.")
    small_tables = models.JSONField(help_text="The registers, claims, fuel and decisions, packed by table.")
    block_ids = models.JSONField(help_text="The interval data, which never changes.")
    verdict_ids = models.JSONField()

    class Meta:
        ordering = ["day"]
        constraints = [models.UniqueConstraint(fields=["run", "day"], name="one_run_day")]

    @property
    def job_key(self) -> str:
        return f"run:{self.run_id}:{self.day}"

    def rows(self, table: str) -> list[Any]:
        """Of one of its `small_tables`."""
        return unpack(TABLES[table], self.small_tables[table])


class DayResult(AppendOnly):
    """Stored with the day's amounts, in one transaction."""

    run_day = models.OneToOneField(RunDay, models.PROTECT, related_name="result")
    warnings = models.JSONField()
    intervals = models.PositiveIntegerField(help_text="How many have amounts. Each adds up to zero.")
    stored_causes = models.JSONField(help_text="Each `Cause` of a difference from what was last invoiced.")
    above_claim = models.JSONField(help_text="The lines that are paid more than was claimed, and why.")

    @property
    def causes(self) -> list[str]:
        """As ERCOT's staff read them."""
        return [each.text for each in Cause.read(self.stored_causes)]


class RunAmount(AppendOnly):
    """A QSE's total of one charge type on one day, and the intervals that make it up."""

    run_day = models.ForeignKey(RunDay, models.PROTECT, related_name="amounts")
    qse = models.ForeignKey(Qse, models.PROTECT, to_field="code", related_name="+")
    charge_type = models.CharField(max_length=20)
    cents = models.BigIntegerField()
    packed = models.TextField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["run_day", "qse", "charge_type"], name="one_run_amount")
        ]

    @staticmethod
    def pack(amounts: Iterable[Amount]) -> str:
        return json.dumps(
            [(each.interval, each.resource, each.cents) for each in amounts], separators=(",", ":")
        )

    def by_resource(self) -> Counter[str]:
        cents_of: Counter[str] = Counter()
        for _, resource, cents in json.loads(self.packed):
            cents_of[resource] += cents
        return cents_of

    def intervals(self) -> list[Amount]:
        return [
            Amount(interval, self.qse_id, resource, self.charge_type, cents)
            for interval, resource, cents in json.loads(self.packed)
        ]
