"""The invoice check: all of a QSE's deals against its files, worst first."""

import django_filters
import django_tables2 as tables
from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.html import format_html_join

from accounts.models import Qse
from accounts.roles import CLAIMANTS
from disputes.deals.details import TEXT_DETAILS
from disputes.evidence.matching import Cause
from disputes.filing.signing import sign_url
from disputes.models import Trace
from disputes.tracing.comparison import finding_of
from disputes.tracing.operations import tie_files
from disputes.tracing.purchases import Purchase, purchases_of
from disputes.tracing.queries import match_of, own_tracing
from disputes.tracing.summary import CHARGES_IN_QUESTION, IN_QUESTION, VERDICTS, badges_of, summary_of
from disputes.tracing.views.notice import asked_drafts, notice_from, offer_of_ties
from settlement.rules.intervals import Window
from settlement.rules.money import cents_text, round_cents
from web import wording
from web.forms import ids_among
from web.lists import ONE_LINE, MoneyColumn, WordsFilter, list_page
from web.pages import Request, qse_page

MOST_PURCHASES_LISTED = 100


class TraceTable(tables.Table):
    reference = tables.Column(
        "Deal",
        accessor="version__deal__reference",
        linkify=("tracing:deal", [tables.A("version__deal__qse_id"), tables.A("version__deal_id")]),
        attrs=ONE_LINE,
    )
    verdict = tables.Column("Result", order_by="rank")
    supplier = tables.Column("Supplier", accessor="version__supplier")
    window = tables.Column("Delivery", accessor="version__window", order_by="version__start")
    detail = tables.Column("What was found", accessor="pk", orderable=False, attrs={"td": {"class": "prose"}})
    cents = MoneyColumn("Not shown", accessor="at_stake", orderable=False)

    class Meta:
        empty_text = "No deals yet. Upload your spreadsheet, or enter a deal."

    def render_verdict(self, record: Trace) -> str:
        return format_html_join(" ", "{}", ((str(each),) for each in badges_of(record)))

    def value_verdict(self, value: str) -> str:
        return value

    def render_window(self, value: Window) -> str:
        return wording.delivery(value)

    def render_detail(self, record: Trace) -> str:
        match = match_of(record)
        has_more = record.charges in CHARGES_IN_QUESTION and Cause.CHARGES not in match.causes
        return finding_of(match) + (f" {match.charges.detail}" if match.charges and has_more else "")

    def render_cents(self, record: Trace) -> str:
        return wording.money(round_cents(record.at_stake)) if record.at_stake else wording.NOT_KNOWN

    def value_cents(self, record: Trace) -> str:
        return cents_text(round_cents(record.at_stake))


class TraceFilter(django_filters.FilterSet):
    words = WordsFilter(
        "Deal, supplier or invoice",
        "version__deal__reference",
        *(f"version__{name}" for name in TEXT_DETAILS),
    )
    result = django_filters.ChoiceFilter(
        label="Show only",
        choices=[("look", "To look at"), *((key, badge.label) for key, badge in VERDICTS.items())],
        method="with_result",
    )

    def with_result(self, rows: QuerySet[Trace], name: str, result: str) -> QuerySet[Trace]:
        return rows.filter(verdict=result) if result in VERDICTS else rows.filter(IN_QUESTION)


@qse_page(*CLAIMANTS)
def overview(request: Request, qse: Qse) -> HttpResponse:
    tracing = own_tracing(request.user, qse)
    counted = summary_of(request.user, tracing)
    purchases = list(map(Purchase, counted.unlisted))
    still_open = {each.key for each in purchases}
    context = {
        "qse": qse,
        "summary": counted,
        "dismissed": [each for key, each in purchases_of(tracing).items() if key not in still_open],
        "first": tracing.traces.select_related("version").first(),
        **offer_of_ties(tracing),
        "purchases": purchases[:MOST_PURCHASES_LISTED],
    }
    rows = tracing.traces.select_related("version__deal")
    template = "disputes/tracing/overview.html"
    return list_page(request, template, rows, TraceTable, TraceFilter, name="invoice-check", context=context)


@qse_page(*CLAIMANTS)
def summary(request: Request, qse: Qse) -> HttpResponse:
    """A notice that is fetched later, for `?dispute=`s or for the whole book."""
    if not request.htmx:
        return redirect("tracing:overview", qse.pk)
    notice = notice_from(request.user, qse, asked_drafts(request, qse), own_tracing(request.user, qse))
    return render(request, "disputes/tracing/notice.html", {"notice": notice})


@qse_page(*CLAIMANTS)
def tie(request: Request, qse: Qse) -> HttpResponse:
    """Ties every file to the deals found in it. `?file=` narrows that to one file, and `?dispute=`s to the
    deals of those drafts, whose signing page comes next."""
    drafts = asked_drafts(request, qse)
    only = max(ids_among(request.GET.getlist("file")), default=None)
    sent = request.POST if request.method == "POST" else None
    offer = offer_of_ties(own_tracing(request.user, qse), only, drafts, sent)
    if offer["tie_form"].is_valid():
        ties = offer["ties"]
        tie_files(qse, ties, by=request.user)
        deals = len({deal.pk for each in ties for deal in each.deals})
        files = wording.counted(len(ties), "file")
        messages.success(request, f"Tied {files} to {wording.counted(deals, 'deal')}.")
        if drafts:
            return redirect(sign_url(qse, [draft.dispute for draft in drafts]))
        return redirect("tracing:overview", qse.pk)
    return render(request, "disputes/tracing/tie.html", {"qse": qse, **offer})
