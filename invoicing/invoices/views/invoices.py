"""Invoices, for the QSE that each names and for ERCOT."""

import re
from datetime import date, datetime

import django_filters
import django_tables2 as tables
from django.db.models import F, Q, QuerySet
from django.http import FileResponse, HttpResponse
from django.shortcuts import render
from django.utils.html import format_html

from accounts.roles import SEES_RUNS
from documents.downloads import download_bytes, download_stored
from invoicing.invoices import files
from invoicing.invoices.queries.invoices import READERS, one_invoice, sharing_a_day
from invoicing.models import Invoice
from invoicing.payments.badges import invoice_badge
from invoicing.payments.queries import balances
from settlement.rules.money import Cents
from web import lists, wording
from web.pages import Request, page

DIRECTIONS = {
    "owed": ("The QSE pays", Q(cents__gt=0)),
    "paid": ("ERCOT pays", Q(cents__lt=0)),
    "nothing": ("Nothing due", Q(cents=0)),
}


def _due(invoice: Invoice) -> date | None:
    """When this invoice's own money is to move."""
    if not invoice.cents:
        return None
    return invoice.issue.due_at if invoice.cents > 0 else invoice.issue.payout_day


class InvoiceTable(tables.Table):
    reference = tables.Column("Invoice", linkify=True, order_by="number", attrs=lists.ONE_LINE)
    qse = tables.Column("QSE", accessor="recipient__name", order_by="qse__name")
    direction = tables.Column("Who pays", accessor="cents", attrs=lists.ONE_LINE)
    amount = lists.MoneyColumn("Amount", wording.size, accessor="cents")
    status = lists.BadgeColumn("Status", invoice_badge)
    days = tables.Column("Operating Days", accessor="lines", orderable=False, attrs=lists.ROOMY)
    date = lists.DayColumn("Date", accessor="issue__at", attrs=lists.ONE_LINE)
    due = tables.Column("Due", accessor="issue__due_at", attrs=lists.ONE_LINE)
    notice = tables.Column("Market Notice", accessor="issue__notice__number", visible=False)

    class Meta:
        empty_text = "No invoice has been issued yet. Each appears here as soon as it is."

    def before_render(self, request: Request) -> None:
        if len(request.user.qses()) == 1:
            self.columns.hide("qse")

    def render_date(self, record: Invoice) -> str:
        """The notice has a column of its own only in the export, where there is room."""
        issue = record.issue
        return format_html('{}<div class="small muted">{}</div>', wording.day(issue.at), issue.notice.number)

    def value_date(self, record: Invoice) -> datetime:
        return record.issue.at

    def render_due(self, record: Invoice) -> str:
        return wording.day(due) if (due := _due(record)) else "—"

    def value_due(self, record: Invoice) -> str:
        return due.isoformat() if (due := _due(record)) else ""

    def render_days(self, record: Invoice) -> str:
        return wording.days([line.day for line in record.lines.all()])

    def render_direction(self, value: Cents) -> str:
        return DIRECTIONS["owed" if value > 0 else "paid" if value < 0 else "nothing"][0]


class InvoiceFilter(django_filters.FilterSet):
    words = django_filters.CharFilter(label="Number, QSE or notice", method="with_words")
    direction = lists.ConditionFilter("Who pays", DIRECTIONS)
    day = lists.DayFilter("lines__day", label="Operating Day", distinct=True)
    since = lists.DayFilter("issue__at", "date__gte", label="Issued from")
    until = lists.DayFilter("issue__at", "date__lte", label="Issued until")

    def with_words(self, rows: QuerySet[Invoice], name: str, words: str) -> QuerySet[Invoice]:
        wanted = Q(qse__code__icontains=words) | Q(qse__name__icontains=words)
        if number := re.fullmatch(r"(?:MW-?)?(\d{1,9})", words, re.IGNORECASE):
            wanted |= Q(number=int(number[1]))
        if notice := re.fullmatch(r"(M-[A-Z]+\d{6})(?:-(\d{1,4}))?", words.upper()):
            sequence = int(notice[2]) if notice[2] else F("issue__notice__sequence")
            wanted |= Q(issue__notice__subject=notice[1], issue__notice__sequence=sequence)
        return rows.filter(wanted)


@page(*READERS)
def invoice_list(request: Request) -> HttpResponse:
    rows = balances(request.user).select_related("issue__notice").prefetch_related("lines")
    return lists.list_page(
        request, "invoicing/invoices/list.html", rows, InvoiceTable, InvoiceFilter, name="invoices"
    )


@page(*READERS)
def invoice(request: Request, invoice_id: int) -> HttpResponse:
    shown = one_invoice(request.user, invoice_id)
    lines = list(shown.lines.all())
    later = sharing_a_day(shown, {line.day for line in lines}).filter(number__gt=shown.number)
    context = {
        **files.invoice_context(shown, lines),
        "is_staff": request.user.has_role(*SEES_RUNS),
        "corrected_by": later,
    }
    return render(request, "invoicing/invoices/invoice.html", context)


@page(*READERS)
def pdf(request: Request, invoice_id: int) -> FileResponse:
    return download_stored(one_invoice(request.user, invoice_id).pdf_key)


@page(*READERS)
def xml(request: Request, invoice_id: int) -> FileResponse:
    shown = one_invoice(request.user, invoice_id)
    return download_bytes(f"{shown.reference}.xml", files.invoice_xml(shown, request.user))


@page(*READERS)
def intervals(request: Request, invoice_id: int) -> FileResponse:
    shown = one_invoice(request.user, invoice_id)
    return download_bytes(files.intervals_name(shown), files.intervals_csv(shown))
