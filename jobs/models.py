from django.db import models
from django.utils import timezone

from accounts.models import Qse, User


class Job(models.Model):
    class State(models.TextChoices):
        WAITING = "waiting"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"

    class Queue(models.TextChoices):
        GENERAL = "celery", "General"  # Celery's own name, under which earlier releases sent every job
        MAIL = "mail", "Mail and receipts"

    task = models.CharField(max_length=200)
    arguments = models.JSONField(default=dict)
    title = models.TextField()
    key = models.CharField(max_length=200, blank=True, help_text="Work with a key is queued only once.")
    started_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    queue = models.CharField(max_length=10, choices=Queue, default=Queue.GENERAL)
    qse = models.ForeignKey(
        Qse, models.PROTECT, null=True, related_name="+", help_text="Whose turn it takes: one runs at a time."
    )
    business_time = models.DateTimeField(null=True, help_text="The clock's setting, if it was set.")
    request_id = models.CharField(max_length=64, blank=True, help_text="Ties its log lines to the request's.")

    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    attempts = models.PositiveIntegerField(default=0)
    failures = models.PositiveIntegerField(default=0, help_text="Tries that failed through no outage.")
    steps_done = models.PositiveIntegerField(default=0)
    steps = models.PositiveIntegerField(default=0)
    error = models.TextField(blank=True, help_text="Safe for an operator to read: it holds no QSE's figure.")
    faults = models.JSONField(default=list, help_text="What was wrong with the input, for whoever gave it.")
    result = models.JSONField(null=True)

    # These are real time.
    queued_at = models.DateTimeField(default=timezone.now)
    sent_at = models.DateTimeField(
        null=True, help_text="To the broker. None while it waits to be sent again."
    )
    finished_at = models.DateTimeField(null=True)
    dismissed_at = models.DateTimeField(
        null=True, help_text="It has stopped, and asks for no more attention."
    )
    lease_until = models.DateTimeField(help_text="After this, the sweeper sends an unfinished job again.")

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["state", "lease_until"])]
        constraints = [models.UniqueConstraint(fields=["key"], condition=~models.Q(key=""), name="one_job")]

    def __str__(self) -> str:
        return self.title

    @property
    def is_finished(self) -> bool:
        return self.state in (Job.State.DONE, Job.State.FAILED)

    def report(self, steps_done: int, steps: int) -> None:
        """Progress. Call it outside a transaction, or nobody sees it until the end."""
        Job.objects.filter(pk=self.pk).update(steps_done=steps_done, steps=steps)


class Mail(models.Model):
    to = models.EmailField()
    subject = models.TextField()
    body = models.TextField()
    written_at = models.DateTimeField()
    sent_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.subject
