"""The book of fuel deals."""

from itertools import pairwise

import django_filters
import django_tables2 as tables
from django import forms
from django.contrib import messages
from django.db import transaction
from django.db.models import Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.template.defaultfilters import pluralize
from django.urls import reverse
from django.utils.html import format_html

from accounts.access import found
from accounts.models import Qse
from accounts.roles import CLAIMANTS
from disputes.deal_kinds import KIND_LABELS
from disputes.deals.details import TEXT_DETAILS
from disputes.deals.differences import deal_changes
from disputes.deals.forms.deal import DealForm
from disputes.deals.labels import details_shown
from disputes.deals.lists import LISTED_DETAILS, ExactColumn, PriceColumn, TableOfDeals
from disputes.deals.netting import gain_on, unshared
from disputes.deals.operations import cancel_deal, sales_that_need, save_deal
from disputes.deals.queries import (
    current_versions,
    deals,
    filed_on,
    sales_of,
    terms_of,
    versions,
    with_file_counts,
    with_terms,
)
from disputes.evidence.operations import add_evidence, link_evidence
from disputes.filing.facts import facts_of_deal
from disputes.models import DealVersion
from disputes.tracing.purchases import as_typed, purchases_of
from disputes.tracing.queries import own_tracing, with_verdicts
from disputes.tracing.summary import VERDICTS
from disputes.tracing.views.notice import notice_of
from disputes.tracing.views.side_by_side import no_longer_unlisted
from disputes.workflow import AMENDABLE
from settlement.rules.intervals import Window
from settlement.rules.money import round_cents
from web import wording
from web.cautions import heeded
from web.forms import bound, refusals_on
from web.lists import WordsFilter, list_page
from web.pages import Request, qse_page
from web.phrases import phrase
from web.shown import confirming

STATES = {
    "bare": ("No evidence", Q(file_count=0, cancelled=False)),
    "provisional": ("Provisional", Q(provisional=True, cancelled=False)),
    "cancelled": ("Canceled", Q(cancelled=True)),
}


class DealTable(TableOfDeals):
    reference = tables.Column(
        "Deal",
        accessor="deal__reference",
        linkify=("deals:deal", [tables.A("deal__qse_id"), tables.A("deal_id")]),
        attrs={"td": {"class": "nowrap"}},
    )
    kind = tables.Column("Kind")
    window = tables.Column("Delivery", order_by=("start", "end"))
    quantity = ExactColumn("Quantity", "quantity", wording.number, orderable=False)
    unit = tables.Column("Unit")
    price = PriceColumn(orderable=False)
    shares = tables.Column("Shared to", orderable=False)
    file_count = tables.Column("Files")
    verdict = tables.Column("Invoice check", orderable=False, exclude_from_export=True)

    class Meta:
        sequence = ("reference", "kind", *LISTED_DETAILS, "...")
        empty_text = "No deals yet. Upload your spreadsheet, or enter a deal."

    def render_kind(self, record: DealVersion) -> str:
        state = " (canceled)" if record.cancelled else " (provisional)" if record.provisional else ""
        return record.get_kind_display() + state

    def render_window(self, value: Window) -> str:
        return wording.delivery(value)

    def render_shares(self, record: DealVersion) -> str:
        return ", ".join(sorted(share.resource_id for share in record.share_list)) or wording.NOT_KNOWN

    def render_file_count(self, value: int, record: DealVersion) -> str:
        return (
            str(value)
            if value or record.cancelled
            else format_html('<span class="badge warn">{}</span>', "None")
        )

    def render_verdict(self, value: str, record: DealVersion) -> str:
        url = reverse("tracing:deal", args=[record.deal.qse_id, record.deal_id])
        return format_html('<a href="{}">{}</a>', url, str(VERDICTS[value]))

    def value_kind(self, record: DealVersion) -> str:
        """The export keeps its released spelling."""
        return self.render_kind(record).replace("canceled", "cancelled")

    def value_file_count(self, value: int) -> int:
        return value


class DealFilter(django_filters.FilterSet):
    words = WordsFilter("Deal, supplier or invoice", "deal__reference", "plant", "index", *TEXT_DETAILS)
    resource = django_filters.CharFilter(
        "shares__resource__code", "icontains", label="Resource", distinct=True
    )
    kind = django_filters.ChoiceFilter(label="Kind", choices=list(KIND_LABELS.items()))
    state = django_filters.ChoiceFilter(
        label="Show only", choices=[(key, each[0]) for key, each in STATES.items()], method="in_state"
    )

    def in_state(self, rows: QuerySet[DealVersion], name: str, state: str) -> QuerySet[DealVersion]:
        return rows.filter(STATES[state][1])


@qse_page(*CLAIMANTS)
def deal_list(request: Request, qse: Qse) -> HttpResponse:
    rows = with_terms(versions(request.user).filter(current_of__qse=qse))
    rows = with_file_counts(rows).order_by("-start", "deal__reference")
    notice = notice_of(request.user, qse)
    context = {"qse": qse, "notice": notice}
    template = "disputes/deals/deals.html"
    return list_page(
        request,
        template,
        with_verdicts(rows, notice.tracing),
        DealTable,
        DealFilter,
        name="deals",
        context=context,
    )


@qse_page(*CLAIMANTS)
def deal(request: Request, qse: Qse, deal_id: int) -> HttpResponse:
    shown = found(deals(request.user), qse=qse, pk=deal_id)
    history = list(with_terms(shown.versions.select_related("by")).order_by("number"))
    every = list(map(terms_of, history))
    changes = ["entered", *(deal_changes(old, new) for old, new in pairwise(every))]
    terms, sales = every[-1], sales_of(history[-1], current_versions(qse))
    named = [terms_of(sale) for sale in sales if sale.sells_back_id == shown.pk]
    purchase = history[-1].sells_back.current if history[-1].sells_back else None
    context = {
        "qse": qse,
        "deal": shown,
        "terms": terms,
        "details": details_shown(terms),
        "version": history[-1],
        "history": list(zip(history, changes, strict=True))[::-1],
        "sales": sales,
        "shares": [(share, terms.counted_for(share)) for share in terms.shares],
        "sold_unshared": terms.quantity - terms.shared - unshared(terms, named),
        "unshared": unshared(terms, named),
        "gain": round_cents(gain_on(terms, terms_of(purchase))) if purchase else None,
        "links": shown.evidence_links.select_related("evidence__document"),
        "disputes": filed_on(request.user, shown),
    }
    return render(request, "disputes/deals/deal.html", context)


@qse_page(*CLAIMANTS)
def edit(request: Request, qse: Qse, deal_id: int | None = None) -> HttpResponse:
    shown = None if deal_id is None else found(deals(request.user), qse=qse, pk=deal_id)
    initial: dict[str, object] = {"replacing": shown.current.number if shown and shown.current else None}
    purchase = None
    if key := not shown and request.GET.get("purchase"):
        tracing = own_tracing(request.user, qse)
        if (purchase := purchases_of(tracing).get(key)) is None:
            return no_longer_unlisted(request, qse)
        initial |= as_typed(purchase, tracing)
    # Canceling takes a deal's shares away, so it is brought back as it last stood.
    last_live = shown.versions.order_by("-cancelled", "number").last() if shown else None
    form = bound(
        request, DealForm, qse=qse, before=terms_of(last_live) if last_live else None, initial=initial
    )
    if form.is_valid() and heeded(form, form.slips):
        with refusals_on(form):
            with transaction.atomic():
                saved = save_deal(qse, form.terms, replacing=form.cleaned_data["replacing"], by=request.user)
                add_evidence(qse, form.cleaned_data["evidence"], deals=[saved], by=request.user)
                for file in purchase.files(qse) if purchase else ():
                    link_evidence(file, deals=[saved], by=request.user)
            messages.success(request, f"Saved {saved}.")
            return (
                redirect("deals:new_deal", qse.pk)
                if "another" in request.POST
                else redirect("tracing:deal" if purchase else "deals:deal", qse.pk, saved.pk)
            )
    filed = filed_on(request.user, shown).filter(stage__in=AMENDABLE) if shown else ()
    return render(
        request,
        "disputes/deals/deal_form.html",
        {"qse": qse, "deal": shown, "form": form, "filed": filed, "purchase": purchase},
    )


@qse_page(*CLAIMANTS)
def cancel(request: Request, qse: Qse, deal_id: int) -> HttpResponse:
    shown = found(deals(request.user), qse=qse, pk=deal_id)
    current, form = shown.versions.latest("number"), bound(request, forms.Form)
    if sales := sales_that_need(qse, terms_of(current)):
        these = f"sale{pluralize(sales)} {wording.some_of(sales)}"
        messages.error(request, f"Some of this fuel was sold in {these}. Cancel or change {these} first.")
        return redirect("deals:deal", qse.pk, shown.pk)
    confirming(form, facts_of_deal(current))
    if form.is_valid():
        cancel_deal(shown.pk, replacing=current.number, by=request.user)
        messages.success(request, f"Canceled {shown}.")
        return redirect("deals:deals", qse.pk)
    filed = ", ".join(each.reference for each in filed_on(request.user, shown).filter(stage__in=AMENDABLE))
    context = {
        "title": f"Cancel {shown}?",
        "lead": "Its fuel will count in no draft. It stays on the record, and saving it again brings it back."
        + (f" It is {phrase('filed')} in {filed}, which an officer must then sign again." if filed else ""),
        "facts": facts_of_deal(current),
        "form": form,
        "submit": "Cancel the deal",
        "cancel": reverse("deals:deal", args=[qse.pk, shown.pk]),
    }
    return render(request, "disputes/filing/confirm.html", context)
