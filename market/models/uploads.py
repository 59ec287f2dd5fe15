from django.db import models
from django.urls import reverse

from accounts.models import User
from documents.models import Document
from jobs.models import Job
from web.lists import Badge


class Upload(models.Model):
    """Files for one table, on their way in: a dry run, a person's confirmation, and the loading."""

    class State(models.TextChoices):
        CHECKING = "checking", "Being checked"
        REFUSED = "refused", "Has errors"
        CHECKED = "checked", "To be confirmed"
        UNCHANGED = "unchanged", "Nothing new"
        LOADING = "loading", "Being loaded"
        LOADED = "loaded", "Loaded"
        DISCARDED = "discarded", "Discarded"

    table = models.CharField(max_length=20)
    source = models.TextField(help_text="The names of its files.")
    files = models.ManyToManyField(Document, related_name="+")
    whole_days = models.BooleanField(default=False, help_text="Rows that it lacks are removed from its days.")
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField()

    state = models.CharField(max_length=10, choices=State, default=State.CHECKING)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+", help_text="The latest.")
    findings = models.JSONField(null=True, help_text="The dry run's report.")
    basis = models.CharField(max_length=64, blank=True, help_text="What was stored at the dry run, hashed.")
    staged = models.ForeignKey(Document, models.PROTECT, null=True, related_name="+")
    differences = models.ForeignKey(Document, models.PROTECT, null=True, related_name="+")
    rechecked = models.BooleanField(default=False, help_text="Other data came in before it could be loaded.")
    confirmed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    loaded_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"upload {self.pk} of {self.table}"

    def get_absolute_url(self) -> str:
        return reverse("market_uploads:upload", args=[self.pk])

    @property
    def badge(self) -> Badge:
        tones = {"checking": "info", "loading": "info", "refused": "bad", "checked": "warn", "loaded": "good"}
        return Badge(self.get_state_display(), tones.get(self.state, ""))
