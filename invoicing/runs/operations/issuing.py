"""Issues a run: numbers and lines in one transaction. The PDFs follow, and then publication."""

from collections.abc import Mapping, Sequence

from django.db import transaction

from accounts import audit, locks
from accounts.access import require
from accounts.errors import Refused
from accounts.models import User
from accounts.roles import Role
from disputes.lifecycle.operations import record_invoiced
from invoicing.invoices import ledger
from invoicing.invoices.operations import close_corrected
from invoicing.models import InvoiceLine, Issue, IssueDay, Run
from invoicing.runs import billing, tasks
from invoicing.runs.announcement import Announcement, check_announcement, earlier_notice, usual_announcement
from invoicing.runs.operations.runs import current_run
from jobs.queue import enqueue
from market.notices.operations import write_notice


@transaction.atomic
def issue_run(
    run_id: int, *, announcement: Announcement | None = None, shown: Mapping[str, str] | None = None, by: User
) -> Issue | None:
    """None if the run changes nothing that has been invoiced. `shown` is the `details` that were seen."""
    require(by, Role.FINANCE)
    run = current_run(run_id, Run.State.APPROVED, by=by)
    unpublished = Issue.objects.filter(notice__publication=None, days__day__in=run.days.values("day"))
    if earlier := unpublished.first():
        raise Refused(f"The {earlier} share a day with this run, and are not out yet. Wait until they are.")
    differences = ledger.differences(run)
    issue = _bill(run, differences, announcement, shown, by) if differences else None
    if issue is None:
        record_invoiced(run.verdict_ids())
        close_corrected(run)
    run.state = Run.State.ISSUED if issue else Run.State.UNCHANGED
    run.save()
    audit.record(by, "issued" if issue else "found nothing to bill in", run)
    return issue


def _bill(
    run: Run,
    differences: Sequence[ledger.Difference],
    given: Announcement | None,
    shown: Mapping[str, str] | None,
    by: User,
) -> Issue:
    if sum(each.cents for each in differences):
        raise ArithmeticError(f"The invoices of {run} would not add up to zero.")
    _require_remittance_details()
    usual = usual_announcement(run, differences)
    announcement = given or usual
    check_announcement(announcement, usual)
    issue = billing.unsaved_issue(run, announcement)
    invoices = billing.unsaved_invoices(issue, differences)
    if shown not in (None, billing.details(issue, invoices)):
        raise Refused("The invoices' dates or details have just changed. Look again, then confirm.")
    issue.by = by
    issue.notice = write_notice(announcement.whole_text, follows=earlier_notice(run), by=by)
    issue.save()
    IssueDay.objects.bulk_create(
        IssueDay(issue=issue, day=day, number=before + 1)
        for day, before in run.days.values_list("day", "issues_before")
    )
    enqueue(
        tasks.render_notice,
        f"Make the PDF of {issue.notice}",
        by=by,
        key=issue.notice.pdf_key,
        issue_id=issue.pk,
    )
    for invoice in invoices:
        invoice.number = locks.next_number("invoices")
        invoice.save()
        enqueue(
            tasks.render_invoice,
            f"Make the PDF of {invoice}",
            by=by,
            key=invoice.pdf_key,
            invoice_id=invoice.pk,
        )
    InvoiceLine.objects.bulk_create(billing.unsaved_lines(invoices, differences), batch_size=500)
    return issue


def _require_remittance_details() -> None:
    if unset := billing.unset_remittance_details():
        raise Refused(
            "An invoice must say whom to pay, and can never be changed. "
            f"Ask whoever runs this site to set {', '.join(unset)}."
        )
