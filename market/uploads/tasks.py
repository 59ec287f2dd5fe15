"""An upload's dry run and its loading, which workers do."""

from celery import shared_task
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Q

from accounts import audit, clock, locks
from accounts.errors import Refused
from accounts.models import User
from documents.answers.queries import mapper_for
from documents.forgetting import ABANDONED_AFTER
from documents.store import store
from jobs.models import Job
from jobs.queue import enqueue, task
from market.models import Upload
from market.uploads.catalog import LOADERS
from market.uploads.queries import report_of
from market.uploads.report import Report
from settlement.rules.faults import BadInput, Fault
from settlement.tables import Source

State = Upload.State
STEPS = 3  # read, compare, keep the result


def queue_dry_run(upload: Upload, by: User, *, at_once: bool = False) -> None:
    upload.state, upload.findings, upload.confirmed_by = State.CHECKING, None, None
    upload.job = enqueue(dry_run, f"Check {upload}", by=by, upload_id=upload.pk, at_once=at_once)
    upload.save()


def queue_load(upload: Upload, by: User) -> None:
    upload.state, upload.confirmed_by = State.LOADING, by
    upload.job = enqueue(load, f"Load {upload}", by=by, upload_id=upload.pk)
    upload.save()
    audit.record(by, "confirmed", upload)


@task("settlement.operations.uploads.dry_run")
def dry_run(job: Job, upload_id: int, at_once: bool = False) -> None:
    checking = Upload.objects.filter(pk=upload_id, job=job, state=State.CHECKING)
    if not (upload := checking.first()):
        return
    loader = LOADERS[upload.table]
    basis = loader.basis()
    job.report(0, STEPS)
    sources = [Source(file.name, file.read()) for file in upload.files.order_by("id")]
    mapper = mapper_for(upload.table, None)
    try:
        report, staged = loader.plan(sources, mapper, upload.whole_days, lambda: job.report(1, STEPS))
        if not report.rows:
            raise BadInput(
                [Fault("there are no rows to load under its header", upload.source)], report.warnings
            )
    except BadInput as bad:
        refusal = Report(faults=list(bad.faults), warnings=list(bad.warnings), layouts=mapper.layouts)
        checking.update(state=State.REFUSED, findings=refusal.as_json())
        return
    job.report(2, STEPS)
    report.layouts = mapper.layouts
    name = f"upload-{upload.pk}"
    results = {
        "state": State.CHECKED if report.changes_anything else State.UNCHANGED,
        "findings": report.as_json(),
        "basis": basis,
        "staged": store(f"{name}.staged", staged),
        "differences": store(f"{name}-changes.csv", report.differences_csv()) if report.differences else None,
    }
    with transaction.atomic():
        if checking.update(**results) and at_once and report.added and not (report.changed or report.removed):
            upload.refresh_from_db()
            queue_load(upload, upload.by)


@task("settlement.operations.uploads.load")
@transaction.atomic
def load(job: Job, upload_id: int) -> None:
    loader = LOADERS[Upload.objects.get(pk=upload_id).table]
    loader.lock()
    locks.hold(f"upload:{upload_id}")
    upload = Upload.objects.filter(pk=upload_id, job=job, state=State.LOADING).first()
    if not (upload and upload.staged and upload.confirmed_by and (report := report_of(upload))):
        return
    try:
        with transaction.atomic():
            if not loader.still_holds(upload.basis, report):
                raise Refused("Other data has come in.")
            loader.load(upload, upload.staged.read(), by=upload.confirmed_by)
    except (BadInput, PermissionDenied, Refused):
        # What was confirmed is no longer what would happen. A new dry run shows how things stand.
        upload.rechecked = True
        queue_dry_run(upload, upload.confirmed_by)
        return
    upload.state, upload.loaded_at = State.LOADED, clock.now()
    upload.save()
    counts = {"added": report.added, "changed": report.changed, "removed": report.removed}
    audit.record(upload.confirmed_by, "loaded", upload, qse=None, private=False, **counts)


@shared_task(name="settlement.forget_abandoned_uploads")
def forget_abandoned_uploads() -> None:
    """The upload stays on the list, as discarded, without its files or its report."""
    abandoned = Upload.objects.filter(at__lt=clock.now() - ABANDONED_AFTER, files__isnull=False).exclude(
        Q(state=State.LOADED) | Q(job__state__in=[Job.State.WAITING, Job.State.RUNNING])
    )
    for upload in abandoned.distinct():
        with transaction.atomic():
            locks.hold(f"upload:{upload.pk}")
            emptied = dict.fromkeys(("findings", "staged", "differences"))
            if abandoned.filter(pk=upload.pk).update(state=State.DISCARDED, **emptied):
                upload.files.clear()
                audit.record(None, "deleted the files of", upload)
