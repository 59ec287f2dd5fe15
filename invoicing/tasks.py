"""A run is a task for each day, and an issue a task for each PDF. The last to finish takes the next step."""

from operator import attrgetter

from django.db import transaction

from accounts import audit, locks
from accounts.queries import people_with
from accounts.roles import Role
from documents.models import Document
from documents.store import store, stored
from invoicing import frozen
from invoicing.invoice_pdf import invoice_pdf
from invoicing.models import DayResult, Invoice, Issue, Run, RunAmount, RunDay
from jobs import mail
from jobs.models import Job
from jobs.queue import task
from settlement.operations import notices
from settlement.rules import engine
from settlement.rules.case import grouped
from settlement.tables import case_zip


@task
def settle_day(job: Job, run_day_id: int) -> None:
    run_day = RunDay.objects.get(pk=run_day_id)
    result = engine.settle(frozen.thaw([run_day]))
    amounts = [
        RunAmount(
            run_day=run_day,
            qse_id=qse,
            charge_type=charge_type,
            cents=sum(each.cents for each in some),
            packed=RunAmount.pack(some),
        )
        for (qse, charge_type), some in grouped(result.amounts, attrgetter("qse", "charge_type")).items()
    ]
    with transaction.atomic():
        warnings = list(map(str, result.warnings))
        if DayResult.objects.get_or_create(run_day=run_day, defaults={"warnings": warnings})[1]:
            RunAmount.objects.bulk_create(amounts, batch_size=200)
    _finish_if_complete(run_day.run_id)


@task
def store_case(job: Job, run_id: int) -> None:
    run = Run.objects.get(pk=run_id)
    if not stored(run.case_key):
        store(f"run-{run.pk}-case.zip", case_zip(frozen.thaw(list(run.days.all()))), key=run.case_key)
    _finish_if_complete(run_id)


@task
def render_invoice(job: Job, invoice_id: int) -> None:
    invoice = Invoice.objects.select_related("issue__notice").get(pk=invoice_id)
    if not stored(invoice.pdf_key):
        store(f"{invoice.reference}.pdf", invoice_pdf(invoice), key=invoice.pdf_key)
    _publish_if_complete(invoice.issue)


@task
def render_notice(job: Job, issue_id: int) -> None:
    issue = Issue.objects.get(pk=issue_id)
    notices.render_notice(issue.notice)
    _publish_if_complete(issue)


@transaction.atomic
def _finish_if_complete(run_id: int) -> None:
    locks.hold(f"run:{run_id}")
    run = Run.objects.get(pk=run_id)
    if (
        run.state == Run.State.COMPUTING
        and stored(run.case_key)
        and not run.days.filter(result=None).exists()
    ):
        run.state = Run.State.READY
        run.save(update_fields=["state"])
        audit.record(None, "computed", run)


@transaction.atomic
def _publish_if_complete(issue: Issue) -> None:
    locks.hold(f"issue:{issue.pk}")
    invoices = list(issue.invoices.defer("recipient"))
    keys = [issue.notice.pdf_key, *(invoice.pdf_key for invoice in invoices)]
    if Document.objects.filter(key__in=keys).count() == len(keys) and notices.publish_notice(issue.notice):
        for invoice in invoices:
            subject = f"Invoice {invoice.reference} is ready"
            mail.tell(people_with(Role.QSE_FINANCE, qse=invoice.qse), subject, f"{subject}.", "/")
