from django.core.files import File
from django.core.files.storage import default_storage
from django.db import models

from accounts.models import AppendOnly, Qse, User
from documents.missing import MissingFile


class Document(AppendOnly):
    """Whoever links to a document decides who may read it; it has no address of its own."""

    # One without a key is kept by the foreign keys to it, and is forgotten once there are none.
    KEPT_IF = "OLD.key <> ''"

    key = models.CharField(max_length=200, blank=True, help_text="Such as invoice:12, for one made once.")
    name = models.TextField()
    media_type = models.CharField(max_length=100)
    sha256 = models.CharField(max_length=64, db_index=True)
    size = models.PositiveBigIntegerField()
    path = models.CharField(max_length=200)
    stored_at = models.DateTimeField()
    sent_by = models.ForeignKey(
        Qse, models.PROTECT, null=True, related_name="+", help_text="Whose quota it uses."
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["key"], condition=~models.Q(key=""), name="one_document")
        ]
        indexes = [models.Index(fields=["key"])]

    def __str__(self) -> str:
        return self.name

    def open(self) -> File:
        try:
            return default_storage.open(self.path)
        except FileNotFoundError:
            raise MissingFile(self.name, self.path, self.sha256) from None

    def read(self) -> bytes:
        with self.open() as file:
            return bytes(file.read())

    def for_zip(self, name: str) -> tuple[str, bytes]:
        """A member's name and bytes. A note stands in for a missing file, so that the rest can be had."""
        try:
            return name, self.read()
        except MissingFile as missing:
            return f"{name}.MISSING.txt", f"{missing.explanation}\n".encode()


class Leftover(models.Model):
    """The file of a document that has been forgotten. It is erased later, as a backup may be copying it."""

    path = models.CharField(max_length=200)
    since = models.DateTimeField()


class RememberedAnswer(models.Model):
    """What someone said that a header or a value in their files means. It is not asked again."""

    qse = models.ForeignKey(Qse, models.PROTECT, null=True, related_name="+", help_text="Null for ERCOT.")
    table = models.CharField(max_length=20)
    key = models.TextField(help_text="What it is about.")
    digest = models.CharField(max_length=64, help_text="Of the key, which can be too long for an index.")
    value = models.TextField()
    # These two only show the question again as it was put. No reading depends on them.
    question = models.TextField()
    choices = models.JSONField(help_text="Pairs of a value and its words.")
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["qse", "table", "digest"], name="one_answer_of_a_qse"),
            models.UniqueConstraint(
                fields=["table", "digest"], condition=models.Q(qse=None), name="one_answer_of_ercot"
            ),
        ]

    def __str__(self) -> str:
        return f"an answer about files of {self.table}"
