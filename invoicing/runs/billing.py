"""The invoices that a run would issue. The preview shows them, and issuing saves them."""

from collections.abc import Sequence
from datetime import date
from operator import attrgetter

from django.conf import settings
from django.utils import timezone

from accounts import clock
from accounts.models import Qse
from disputes.workflow import TO_DISPUTE_AN_INVOICE
from invoicing.invoices.ledger import Difference
from invoicing.models import BANK_DETAILS, BankAccount, Invoice, InvoiceLine, Issue, Run
from invoicing.runs.announcement import Announcement
from market.calendar import Calendar
from settlement.rules.grouping import grouped
from web import wording

TERMS = (
    "A QSE that owes money must wire all of it in US dollars by the due date and time, even if it disputes "
    "its invoice. If the market pays short, payouts are cut pro rata and made up as the money comes in."
)


def unset_remittance_details() -> list[str]:
    needed = ("name", *BANK_DETAILS)
    return [f"MAKEWHOLE_OPERATOR_{name.upper()}" for name in needed if not settings.OPERATOR[name].strip()]


def last_day_if_posted_today() -> date:
    """To dispute an invoice."""
    return TO_DISPUTE_AN_INVOICE.last_day(clock.today())


def unsaved_issue(run: Run, announcement: Announcement) -> Issue:
    return Issue(
        run_id=run.pk,
        at=clock.now(),
        due_at=announcement.due_at,
        payout_day=announcement.payout_day,
        dispute_by=last_day_if_posted_today(),
        terms=TERMS,
        operator=settings.OPERATOR,
    )


def unsaved_invoices(issue: Issue, differences: Sequence[Difference]) -> list[Invoice]:
    """One for each QSE, in the order of their codes, and not yet numbered."""
    qses = Qse.objects.in_bulk(field_name="code")
    accounts = {each.qse_id: each for each in BankAccount.objects.filter(state=BankAccount.State.IN_USE)}
    return [
        Invoice(
            issue=issue,
            qse=qses[code],
            cents=sum(each.cents for each in own),
            recipient=_recipient(qses[code], accounts.get(qses[code].pk)),
        )
        for code, own in grouped(differences, attrgetter("qse")).items()
    ]


def details(issue: Issue, invoices: Sequence[Invoice]) -> dict[str, str]:
    """By label, what the invoices would say for good that can change without making their run stale."""
    calendar, dated = Calendar(), timezone.localdate(issue.at)
    return {
        "The invoice date": wording.day(dated),
        "The usual due date": wording.day(calendar.invoice_due(dated)),
        "The last day to dispute": wording.day(issue.dispute_by),
        "The account to pay into": ", ".join(issue.operator[name] for name in BANK_DETAILS),
        **{f"The invoice to {each.qse.code}": _made_out_to(each.recipient) for each in invoices},
    }


def unsaved_lines(invoices: Sequence[Invoice], differences: Sequence[Difference]) -> list[InvoiceLine]:
    by_code = {each.qse.code: each for each in invoices}
    return [
        InvoiceLine(
            invoice=by_code[each.qse],
            day=each.day,
            charge_type=each.charge_type,
            before_cents=each.before,
            now_cents=each.now,
            cents=each.cents,
        )
        for each in differences
    ]


def _recipient(qse: Qse, account: BankAccount | None) -> dict[str, str]:
    bank = {name: getattr(account, name, "") for name in BANK_DETAILS}
    return {"code": qse.code, "name": str(qse), "duns": qse.duns, "address": qse.address, **bank}


def _made_out_to(recipient: dict[str, str]) -> str:
    duns, number = recipient["duns"], recipient["account_number"]
    account = f"{recipient['bank']} account ending {number[-4:]}" if number else "no bank details"
    parts = (recipient["name"], recipient["address"], f"DUNS {duns}" if duns else "no DUNS number", account)
    return f"“{', '.join(filter(None, parts))}”"
