"""Times here are real time, as a session's are."""

import uuid
from functools import cached_property

from django.db import models
from django.utils import timezone

from accounts.models import Qse, User
from accounts.queries import has_second_factor, needs_second_factor
from accounts.roles import NEED_A_SECOND_FACTOR
from api.scopes import Scope, scopes_open_to
from documents.models import Document
from jobs.models import Job


class Token(models.Model):
    owner = models.ForeignKey(User, models.PROTECT, related_name="+")
    qse = models.ForeignKey(Qse, models.PROTECT, null=True, related_name="+", help_text="None for ERCOT.")
    name = models.CharField(max_length=100)
    scopes = models.JSONField()
    digest = models.CharField(max_length=64, unique=True, help_text="Of the secret, which is not kept.")
    ending = models.CharField(max_length=4, help_text="Of the secret, so that a person can tell which it is.")
    made_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField()
    revoked_at = models.DateTimeField(null=True)

    used_at = models.DateTimeField(null=True)
    minute = models.BigIntegerField(default=0, help_text="Since 1970: the one whose requests are counted.")
    requests = models.PositiveIntegerField(default=0)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"API token {self.name}"

    @property
    def is_live(self) -> bool:
        return self.revoked_at is None and timezone.now() < self.expires_at

    @cached_property
    def suspended_roles(self) -> set[str]:
        """Its owner's roles for its QSE that need two-step sign-in, while they have none."""
        if not needs_second_factor(self.owner) or has_second_factor(self.owner):
            return set()
        held = {grant.role for grant in self.owner.grants if grant.qse_id == self.qse_id}
        return held.intersection(NEED_A_SECOND_FACTOR)

    def bearer(self) -> User:
        """Its owner, with only the roles that they can use today for its QSE. These scope every query."""
        suspended = self.suspended_roles
        self.owner.grants = [
            grant
            for grant in self.owner.grants
            if grant.qse_id == self.qse_id and grant.role not in suspended
        ]
        self.owner.token_used = f"{self.name}, ending {self.ending}"
        return self.owner

    def scopes_in_force(self) -> list[Scope]:
        return [scope for scope in scopes_open_to(self.bearer()) if scope in self.scopes]


class Answer(models.Model):
    """The first answer under an Idempotency-Key. It commits with whatever its request changed."""

    key = models.CharField(max_length=64, unique=True, help_text="A hash of the person, the QSE and the key.")
    request = models.CharField(max_length=64, help_text="A hash of what was asked.")
    status = models.PositiveSmallIntegerField()
    headers = models.JSONField()
    body = models.BinaryField()
    at = models.DateTimeField(default=timezone.now, db_index=True)


class Feed(models.Model):
    """One list as one person sees it, for one QSE. Nobody else's work moves its positions."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    name = models.CharField(max_length=100, unique=True)


class FeedItem(models.Model):
    """An item of a feed, as it was last seen."""

    feed = models.ForeignKey(Feed, models.CASCADE, related_name="items")
    item = models.CharField(max_length=200)
    digest = models.CharField(max_length=32, blank=True, help_text="Of its state. Blank once it has gone.")
    position = models.BigIntegerField()

    class Meta:
        db_table = "api_sighting"
        constraints = [models.UniqueConstraint(fields=["feed", "item"], name="one_sighting")]


class Submission(models.Model):
    """A whole event in one request. It is kept for a while, so that its outcome can be fetched."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    token = models.ForeignKey(Token, models.PROTECT, related_name="+")
    qse = models.ForeignKey(Qse, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now, db_index=True)
    dry_run = models.BooleanField()
    only_listed = models.BooleanField()
    own_only = models.BooleanField(default=False)
    only_possible_losses = models.BooleanField(default=False)
    body = models.BinaryField(help_text="Its JSON, until it has been read. Empty if it came as files.")
    files = models.ManyToManyField(Document, related_name="+")
    evidence = models.ManyToManyField(Document, related_name="+")

    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    saved = models.TextField(blank=True, help_text="JSON of what was saved, which commits with it.")
    outcome = models.TextField(blank=True, help_text="JSON, as the API gives it.")

    def __str__(self) -> str:
        return f"submission {self.pk}"

    @property
    def every_day(self) -> bool:
        return not self.only_possible_losses
