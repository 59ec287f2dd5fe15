"""Issues a run: numbers and lines in one transaction. The PDFs follow, and then publication."""

from collections.abc import Sequence
from datetime import datetime, time
from operator import attrgetter

from django.conf import settings
from django.db import transaction

from accounts import audit, clock, locks
from accounts.access import require
from accounts.models import Qse, User
from accounts.roles import Role
from disputes.operations.resolving import mark_invoiced
from invoicing import ledger, tasks
from invoicing.models import BankAccount, Invoice, InvoiceLine, Issue, IssueDay, Run
from invoicing.notice_text import usual_notice
from invoicing.operations.runs import current_run
from jobs.queue import enqueue
from settlement.calendar import Calendar
from settlement.models import MarketNotice
from settlement.operations.notices import write_notice
from settlement.rules.case import grouped
from settlement.rules.intervals import CENTRAL

DUE_TIME = time(17, tzinfo=CENTRAL)
BUSINESS_DAYS_TO_DISPUTE = 10  # Protocols 9.14.2


@transaction.atomic
def issue_run(run_id: int, *, by: User) -> Issue | None:
    """None if the run changes nothing that has been invoiced."""
    require(by, Role.FINANCE)
    run = current_run(run_id, Run.State.APPROVED, by=by)
    differences = ledger.differences(run)
    issue = _bill(run, differences, by) if differences else None
    run.state = Run.State.ISSUED if issue else Run.State.UNCHANGED
    run.save()
    mark_invoiced([each for day in run.days.all() for each in day.verdict_ids])
    audit.record(by, "issued" if issue else "found nothing to bill in", run)
    return issue


def _bill(run: Run, differences: Sequence[ledger.Difference], by: User) -> Issue:
    if sum(each.cents for each in differences):
        raise ArithmeticError(f"The invoices of {run} would not add up to zero.")
    calendar, today = Calendar(), clock.today()
    due_at = datetime.combine(calendar.invoice_due(today), DUE_TIME)
    payout_day = calendar.payout_day(due_at.date())
    earlier = MarketNotice.objects.filter(issue__days__day__in=run.days.values("day")).first()
    text = usual_notice(run, differences, due_at, payout_day, follows=earlier)
    issue = Issue.objects.create(
        run=run,
        notice=write_notice(text, follows=earlier, by=by),
        by=by,
        at=clock.now(),
        due_at=due_at,
        payout_day=payout_day,
        dispute_by=calendar.business_days_after(today, BUSINESS_DAYS_TO_DISPUTE),
        operator=settings.OPERATOR,
    )
    IssueDay.objects.bulk_create(
        IssueDay(issue=issue, day=each.day, number=each.issues_before + 1) for each in run.days.all()
    )
    qses = Qse.objects.in_bulk(field_name="code")
    accounts = {each.qse_id: each for each in BankAccount.objects.filter(state=BankAccount.State.IN_USE)}
    for code, lines in grouped(differences, attrgetter("qse")).items():
        invoice = _write_invoice(issue, qses[code], accounts.get(qses[code].pk), lines)
        enqueue(tasks.render_invoice, f"Render {invoice}", by=by, key=invoice.pdf_key, invoice_id=invoice.pk)
    enqueue(tasks.render_notice, f"Render {issue.notice}", by=by, key=issue.notice.pdf_key, issue_id=issue.pk)
    return issue


def _write_invoice(
    issue: Issue, qse: Qse, account: BankAccount | None, lines: Sequence[ledger.Difference]
) -> Invoice:
    bank = {
        name: getattr(account, name, "")
        for name in ("bank", "account_name", "routing_number", "account_number")
    }
    invoice = Invoice.objects.create(
        issue=issue,
        number=locks.next_number("invoices"),
        qse=qse,
        cents=sum(line.cents for line in lines),
        recipient={"code": qse.code, "name": str(qse), "duns": qse.duns, "address": qse.address, **bank},
    )
    InvoiceLine.objects.bulk_create(
        InvoiceLine(
            invoice=invoice,
            day=line.day,
            charge_type=line.charge_type,
            before_cents=line.before,
            now_cents=line.now,
            cents=line.cents,
        )
        for line in lines
    )
    return invoice
