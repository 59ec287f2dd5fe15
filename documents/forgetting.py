"""Deletes the files that nothing uses, such as those of an abandoned upload or a removed study."""

from datetime import timedelta

from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import Exists, ManyToOneRel, OuterRef, QuerySet

from accounts import clock, locks
from documents.models import Document, Leftover

ABANDONED_AFTER = timedelta(days=30)  # an upload that is neither saved nor loaded
GRACE = timedelta(days=1)  # longer than any job takes to link a file, or any backup to copy one


@transaction.atomic
def forget_unused() -> None:
    unused = _unused().in_bulk()
    Leftover.objects.bulk_create(Leftover(path=each.path, since=clock.now()) for each in unused.values())
    Document.objects.filter(pk__in=unused).delete()


def erase_leftovers() -> None:
    """Documents of the same content share a file, and one may be on its way in."""
    before = clock.now() - GRACE
    for leftover in Leftover.objects.filter(since__lt=before):
        with transaction.atomic():
            locks.hold("files")
            later = Leftover.objects.filter(path=leftover.path, since__gte=before)
            if not (later.exists() or Document.objects.filter(path=leftover.path).exists()):
                default_storage.delete(leftover.path)
            leftover.delete()


def _unused() -> QuerySet[Document]:
    unused = Document.objects.filter(key="", stored_at__lt=clock.now() - GRACE)
    for link in Document._meta.get_fields(include_hidden=True):
        if isinstance(link, ManyToOneRel):
            uses = link.field.model._default_manager.filter(**{link.field.name: OuterRef("pk")})
            unused = unused.filter(~Exists(uses))
    return unused
