"""An upload waits between its dry run and its saving."""

from collections.abc import Sequence

from django.db import transaction

from accounts import audit, clock
from accounts.access import require
from accounts.errors import Refused
from accounts.models import Qse, User
from accounts.roles import CLAIMANTS
from disputes.evidence.operations import keep_evidence, link_by_name, link_evidence
from disputes.lifecycle.locks import lock_qse
from disputes.models import Upload
from disputes.uploads.batch import Batch
from disputes.uploads.operations.batches import Plan, plan_batch, store_batch
from disputes.uploads.operations.planning import plan_then_save
from disputes.uploads.reading import Contents, read_upload
from documents.forgetting import ABANDONED_AFTER
from documents.store import store_files
from settlement.tables import Source

MOST_FILES_FOR_ALL_DEALS = 10


@transaction.atomic
def begin_upload(
    qse: Qse,
    tables: Sequence[Source],
    evidence: Sequence[Source],
    *,
    corrects: Upload | None = None,
    by: User,
) -> Upload:
    """One that `corrects` another keeps its evidence, so that a folder of invoices is chosen only once."""
    require(by, *CLAIMANTS, qse=qse)
    upload = Upload.objects.create(qse=qse, by=by, at=clock.now())
    upload.tables.set(store_files(qse, tables, "tables"))
    files = store_files(qse, evidence, "evidence")
    kept = corrects.evidence.exclude(name__in=[each.name for each in files]) if corrects else ()
    upload.evidence.set([*kept, *files])
    audit.record(by, "began", upload, qse=qse, private=True)
    return upload


def contents_of(upload: Upload, *, own_only: bool = False) -> Contents:
    """Read again each time, since it depends on the QSE's deals, plants, prices and answers."""
    sources = [Source(each.name, each.read()) for each in upload.tables.order_by("id")]
    return read_upload(upload.qse, sources, own_only=own_only)


def save_upload(upload: Upload, *, digest: str, own_only: bool, tie_the_rest: bool, by: User) -> Plan:
    """All or nothing. `digest` is that of the dry run that the person saw.

    Each file is tied to the deals that it names. With `tie_the_rest`, one that names none is tied to all of
    the upload's.
    """
    qse = upload.qse
    require(by, *CLAIMANTS, qse=qse)

    def calculate() -> tuple[Batch, Plan, bool]:
        batch = contents_of(upload, own_only=own_only).batch
        plan = plan_batch(qse, batch, by=by)
        return batch, plan, plan.digest == digest

    def save(batch: Batch, plan: Plan, is_as_seen: bool) -> Plan:
        if not Upload.objects.filter(pk=upload.pk, saved_at=None).update(saved_at=clock.now()):
            raise Refused("This upload has been saved already, or was left too long and deleted.")
        if not (is_as_seen or plan.faults):
            raise Refused(
                "Your deals or answers have changed since this was checked. Look at it again, and then save."
            )
        store_batch(qse, batch, plan, by=by)
        loose = link_by_name(qse, keep_evidence(qse, upload.evidence.order_by("id"), by=by), by=by)
        if tie_the_rest and 0 < len(loose) <= MOST_FILES_FOR_ALL_DEALS:
            deals = [deal for deal in qse.deals.all() if deal.reference in plan.live_deals]
            for evidence in loose:
                link_evidence(evidence, deals=deals, by=by)
        return plan

    return plan_then_save(qse, calculate, lambda planned: save(*planned))


def forget_abandoned() -> None:
    abandoned = Upload.objects.filter(saved_at=None, at__lt=clock.now() - ABANDONED_AFTER)
    for upload in abandoned.select_related("qse"):
        with transaction.atomic():
            lock_qse(upload.qse_id)
            if abandoned.filter(pk=upload.pk).delete()[0]:
                audit.record(None, "deleted the files of", upload, qse=upload.qse, private=True)
