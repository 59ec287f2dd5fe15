"""Loads a table from files: start a dry run, read its report, and confirm."""

from collections.abc import Sequence

from django.db import transaction

from accounts import audit, clock, locks
from accounts.access import found, require
from accounts.errors import Refused
from accounts.models import User
from documents.answers.operations import remember
from documents.answers.questions import Answered
from documents.store import safe_name, store
from market.models import Upload
from market.uploads.catalog import LOADERS
from market.uploads.queries import CAN_BE_CHECKED_AGAIN, uploads
from market.uploads.tasks import queue_dry_run, queue_load
from settlement.tables import Source, limits
from settlement.tables.files.sheet import check_size

State = Upload.State
NAMES_KEPT = 3


@transaction.atomic
def start_upload(
    table: str, sources: Sequence[Source], *, whole_days: bool = False, at_once: bool = False, by: User
) -> Upload:
    """Keeps the files and queues their dry run. With `whole_days`, they replace all of their days.

    With `at_once`, sound files that only add rows are loaded without a confirmation.
    """
    if table not in LOADERS:
        raise Refused(f"One of {', '.join(LOADERS)} is expected.", field="table")
    require(by, *LOADERS[table].editors)
    if not sources:
        raise Refused("Choose at least one file.", field="files")
    if whole_days and not LOADERS[table].is_series:
        raise Refused("Only interval data comes in whole days.", field="whole_days")
    for source in sources:
        check_size(source.name, len(source.data), limits.FILE_BYTES)
    names = ", ".join(safe_name(source.name) for source in sources[:NAMES_KEPT])
    more = f" and {len(sources) - NAMES_KEPT:,} more" if sources[NAMES_KEPT:] else ""
    upload = Upload.objects.create(
        table=table, source=names + more, whole_days=whole_days, by=by, at=clock.now()
    )
    upload.files.set([store(source.name, source.data) for source in sources])
    audit.record(by, "started", upload, files=upload.source)
    queue_dry_run(upload, by, at_once=at_once)
    return upload


@transaction.atomic
def confirm_upload(upload_id: int, *, dry_run_id: int | None = None, by: User) -> Upload:
    """Queues the loading of just what the dry run showed. `dry_run_id` is the job whose report was read."""
    upload = _own(upload_id, by)
    if upload.state != State.CHECKED:
        raise Refused(f"This upload's status is “{upload.get_state_display()}”, so it cannot be confirmed.")
    if dry_run_id not in (None, upload.job_id):
        raise Refused("This upload has just been checked again. Look again, then confirm.")
    queue_load(upload, by)
    return upload


@transaction.atomic
def check_again(upload_id: int, answers: Sequence[Answered], *, by: User) -> Upload:
    """Remembers what its headers mean, and queues another dry run of the same files."""
    upload = _own(upload_id, by)
    if upload.state not in CAN_BE_CHECKED_AGAIN:
        raise Refused(
            f"This upload's status is “{upload.get_state_display()}”, so it cannot be checked again."
        )
    remember(answers, qse=None, by=by)
    queue_dry_run(upload, by)
    audit.record(by, "checked again", upload)
    return upload


@transaction.atomic
def discard_upload(upload_id: int, *, by: User) -> Upload:
    upload = _own(upload_id, by)
    if upload.state in (State.LOADED, State.DISCARDED):
        raise Refused(f"This upload is {upload.state} already.")
    upload.state = State.DISCARDED
    upload.save()
    audit.record(by, "discarded", upload)
    return upload


def _own(upload_id: int, by: User) -> Upload:
    locks.hold(f"upload:{upload_id}")
    upload = found(uploads(by), pk=upload_id)
    require(by, *LOADERS[upload.table].editors)
    return upload
