"""Reads files in a worker. A QSE has one in the queue at a time, so that a hundred scans hold up no other
work for longer than one of them takes."""

import json
from typing import Any

from django.db import transaction
from django.db.models import Case, CharField, Exists, F, OuterRef, Q, QuerySet, Value, When
from django.db.models.functions import Concat

from accounts import locks
from disputes.evidence.reading import (
    READER_VERSION,
    Reading,
    State,
    ocr_is_installed,
    read_document,
    reading_to_json,
)
from disputes.models import Evidence, FilePage, FileReading
from jobs.models import Job
from jobs.queue import enqueue, task


def read_what_is_due() -> None:
    """Timed work. It finds the files of an earlier release, and those that can now be read better."""
    for qse_id in set(_due().values_list("qse", flat=True)):
        read_next(qse_id)


def read_next(qse_id: int) -> None:
    """Files that were never read go first. One whose job has stopped is passed over."""
    due = with_stops(_due().filter(qse=qse_id)).filter(has_stopped=False)
    first = due.order_by(F("reading__pk").asc(nulls_first=True), "pk").values_list("pk", "job_key").first()
    if first:
        enqueue(read_file, "Read a file of evidence", qse=qse_id, key=first[1], evidence_id=first[0])


@task("disputes.read_file")
def read_file(job: Job, evidence_id: int) -> None:
    file = Evidence.objects.select_related("document").get(pk=evidence_id)
    if _due().filter(pk=evidence_id).exists():
        _store(file, read_document(file.document.read()))
    read_next(file.qse_id)


def with_stops(files: QuerySet[Evidence]) -> Any:
    """Each file with the `job_key` of its next reading, and whether that job `has_stopped`."""
    again = Case(When(reading__version=READER_VERSION, then=Value(":ocr")), default=Value(""))
    key = Concat(Value("reading:"), "pk", Value(f":{READER_VERSION}"), again, output_field=CharField())
    stopped = Job.objects.filter(key=OuterRef("job_key"), state=Job.State.FAILED)
    return files.annotate(job_key=key).annotate(has_stopped=Exists(stopped.exclude(key="")))


def _due() -> QuerySet[Evidence]:
    due = Q(reading=None) | Q(reading__version__lt=READER_VERSION)
    return Evidence.objects.filter(due | Q(reading__state=State.NEEDS_OCR) if ocr_is_installed() else due)


def _store(file: Evidence, reading: Reading) -> None:
    """A new row, whose new id puts the tracings that rest on the old one out of date."""
    content = reading_to_json(reading)
    pages = [FilePage(number=page["number"], content=json.dumps(page)) for page in content.pop("pages")]
    row = FileReading(
        evidence=file,
        version=reading.version,
        state=reading.state,
        problem=reading.problem,
        is_complete=reading.is_complete,
        page_count=len(pages),
        line_count=len(reading.lines),
        content=json.dumps(content),
    )
    with transaction.atomic():
        locks.hold(f"reading:{file.pk}")
        FileReading.objects.filter(evidence=file).delete()
        row.save()
        for page in pages:
            page.reading = row
        FilePage.objects.bulk_create(pages)
