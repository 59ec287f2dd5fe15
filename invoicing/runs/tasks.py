"""A run is a task for each day, and an issue a task for each PDF. The last to finish takes the next step."""

from celery import shared_task

from documents.store import store, stored
from invoicing.invoices.files import invoice_pdf
from invoicing.models import DayResult, Invoice, Issue, Run, RunDay
from invoicing.runs import causes, frozen
from invoicing.runs.operations.publishing import publish_if_complete
from invoicing.runs.operations.settling import finish_if_complete, settle
from invoicing.runs.queries.days import last_settled
from invoicing.runs.queries.runs import FROZEN_INPUTS
from jobs.models import Job
from jobs.queue import task
from market.notices import operations as notices
from settlement.tables import case_zip


@task("invoicing.tasks.settle_day")
def settle_day(job: Job, run_day_id: int) -> None:
    run_day = RunDay.objects.get(pk=run_day_id)
    if not DayResult.objects.filter(run_day=run_day).exists():
        settle(run_day)
    finish_if_complete(run_day.run_id)


@task("invoicing.tasks.store_case")
def store_case(job: Job, run_id: int) -> None:
    run = Run.objects.get(pk=run_id)
    if not stored(run.case_key):
        store(f"run-{run.pk}-case.zip", case_zip(frozen.case_of(list(run.days.all()))), key=run.case_key)
    finish_if_complete(run_id)


@task("invoicing.tasks.render_invoice")
def render_invoice(job: Job, invoice_id: int) -> None:
    invoice = Invoice.objects.select_related("issue__notice").get(pk=invoice_id)
    if not stored(invoice.pdf_key):
        store(f"{invoice.reference}.pdf", invoice_pdf(invoice), key=invoice.pdf_key)
    publish_if_complete(invoice.issue)


@task("invoicing.tasks.render_notice")
def render_notice(job: Job, issue_id: int) -> None:
    issue = Issue.objects.get(pk=issue_id)
    notices.render_notice(issue.notice)
    publish_if_complete(issue)


@shared_task(name="invoicing.look_for_changes")
def look_for_changes() -> None:
    """Calculates what has changed since each run, so that the next page to ask finds it remembered."""
    waiting = RunDay.objects.filter(run__state__in=Run.OPEN).defer(*FROZEN_INPUTS)
    causes.since([*last_settled(), *waiting])
