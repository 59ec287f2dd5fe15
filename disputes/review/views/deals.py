"""The filed deals, and rulings on them."""

import re
from typing import Any

import django_filters
import django_tables2 as tables
from django.db.models import Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.text import capfirst

from accounts import audit
from accounts.models import User
from accounts.roles import SEES_FILED_WORK, Role
from disputes.deal_kinds import KIND_LABELS
from disputes.deals.lists import LISTED_DETAILS, ExactColumn, PriceColumn, TableOfDeals
from disputes.deals.queries import terms_of, versions
from disputes.models import DealVersion, Ruling
from disputes.review import slips
from disputes.review.descriptions import describe_ruling
from disputes.review.invoice_figures import ruling_at_invoice
from disputes.review.operations.rulings import NEW_RULING, rule_on_deal, try_ruling
from disputes.review.queries import filed_deals
from disputes.review.views.previews import effect_in_words, preview
from disputes.review.views.ruling_form import RulingForm, as_typed
from disputes.tracing.comparison import finding_of
from disputes.tracing.support import STATES, places_found, places_in_words, supports_of
from market.models.fields import overlapping
from settlement.rules.intervals import operating_day, start_of
from settlement.rules.money import Cents, Exact, decimal_text
from settlement.tables.cells import CellError, parse_date
from web import wording
from web.lists import ONE_LINE, RIGHT_ALIGNED, Badge, DayFilter, WordedColumn, WordsFilter, list_page
from web.pages import Request, page, redirect_saying
from web.shown import confirming

NONE = str(Badge("None", "warn"))
RULED = {
    "none": ("Not ruled on", None),
    "accepted": ("Accepted", Ruling.ACCEPTING),
    "changed": ("Changed", ~Ruling.ACCEPTING & Q(refused=False)),
    "refused": ("Refused", Q(refused=True)),
}


class DealTable(TableOfDeals):
    reference = tables.Column(
        "Deal", accessor="deal__reference", linkify=("review:deal", [tables.A("pk")]), attrs=ONE_LINE
    )
    number = tables.Column("Version", attrs=RIGHT_ALIGNED)
    qse = tables.Column("QSE", accessor="deal__qse", order_by="deal__qse__name")
    start = WordedColumn(
        "Delivery from",
        lambda at: wording.day(start_of(at)),
        lambda at: start_of(at).isoformat(),
        attrs=ONE_LINE,
    )
    quantity = ExactColumn("Quantity", "quantity", wording.number)
    unit = tables.Column("Unit")
    price = PriceColumn()
    days = tables.Column("Disputes", attrs=RIGHT_ALIGNED)
    has_evidence = WordedColumn(
        "Evidence", lambda has: "Yes" if has else NONE, lambda has: "Y" if has else "N"
    )
    state = WordedColumn("Invoice", lambda state: str(STATES[state]), str)
    ruling_id = tables.Column("Ruling", default="None yet")

    class Meta:
        sequence = ("reference", "number", "qse", *LISTED_DETAILS, "...")
        empty_text = "No deal has been filed yet. A QSE's deals appear here once a dispute draws on them."

    def render_ruling_id(self, record: DealVersion) -> str:
        return capfirst(describe_ruling(record, list(record.rulings.all())[-1]))


class DealFilter(django_filters.FilterSet):
    words = WordsFilter(
        "Deal, QSE or supplier",
        "deal__reference",
        "deal__qse__code",
        "deal__qse__name",
        "supplier",
        "invoice_number",
    )
    day = DayFilter(label="Delivered on", method="flowing_on")
    ruling = django_filters.ChoiceFilter(
        label="Ruling", choices=[(key, each[0]) for key, each in RULED.items()], method="ruled"
    )
    has_evidence = django_filters.TypedChoiceFilter(
        label="Evidence", choices=[("", "Any"), ("1", "Has a file"), ("0", "Has none")], coerce=int
    )
    state = django_filters.ChoiceFilter(
        label="Invoice", choices=[(code, each.label) for code, each in STATES.items()]
    )
    kind = django_filters.ChoiceFilter(label="Kind", choices=list(KIND_LABELS.items()))

    def flowing_on(self, rows: QuerySet[DealVersion], name: str, day: Any) -> QuerySet[DealVersion]:
        try:
            return rows.filter(overlapping(operating_day(parse_date(day.isoformat()))))
        except CellError:  # no deal can have such a year
            return rows.none()

    def ruled(self, rows: QuerySet[DealVersion], name: str, how: str) -> QuerySet[DealVersion]:
        if (test := RULED[how][1]) is None:
            return rows.filter(Q(ruling_id=None))
        return rows.filter(Q(ruling_id__in=filed_deals.rulings(self.request.user).filter(test).values("pk")))


@page(*SEES_FILED_WORK)
def deals(request: Request) -> HttpResponse:
    audit.opened(request.user, "deals of every QSE", request.user, None)
    rows = filed_deals.with_states(filed_deals.deals_in_review(request.user))
    return list_page(request, "disputes/review/deals.html", rows, DealTable, DealFilter, name="deals")


@page(Role.REVIEWER)
def rule(request: Request, version_id: int) -> HttpResponse:
    version, back = filed_deals.filed_version(request.user, version_id), _way_back(request, version_id)
    audit.opened(request.user, "deals", version, version.deal.qse)
    is_sent, at_invoice = request.method == "POST", request.GET.get("at") == "invoice"
    context = ruling_step(request, version, is_sent=is_sent, at_invoice=at_invoice)
    if done := context.get("done"):
        return redirect_saying(request, done, back)
    return render(request, "disputes/review/rule.html", {**context, "version": version, "cancel": back})


def ruling_step(request: Request, version: DealVersion, *, is_sent: bool, at_invoice: bool) -> dict[str, Any]:
    """The form of a ruling with its effect, or `done` once it is saved."""
    by, rulings = request.user, list(version.rulings.order_by("id"))
    offered, is_evened_out = _at_invoice(by, version) if at_invoice else ({}, False)
    # What is offered counts as typed, so that its effect is shown at once.
    typed, initial = request.POST if is_sent else offered or None, as_typed(rulings[-1]) if rulings else {}
    form = RulingForm(filed=terms_of(version), data=typed, initial=initial)
    confirming(form, {"_rulings": str(len(rulings))}, lambda _: NEW_RULING)
    elsewhere = list(filed_deals.draws_on_other_versions(by, version))
    shown = preview(
        form,
        attempt=lambda: try_ruling(version.pk, form.terms(), by=by),
        save=lambda: rule_on_deal(
            version.pk, form.terms(), reason=form.cleaned_data["reason"], change_count=len(rulings), by=by
        ),
        warnings=lambda: slips.of_price(form.terms().price, "The price", f"$/{version.unit}"),
    )
    if shown and shown.is_saved:
        return {"done": _saved(shown.net, [each.revision.dispute.reference for each in elsewhere])}
    return {
        "form": form,
        "preview": shown,
        "ruling": form.terms().as_ruling(version) if shown else None,
        "is_offered": bool(offered) and not is_sent,
        "is_evened_out": is_evened_out,
        "in_force": rulings[-1] if rulings else None,
        "elsewhere": elsewhere,
        "sales": filed_deals.pro_rata_sales_of(by, version),
    }


def _saved(net: Cents | None, not_following: list[str]) -> str:
    saved = f"The ruling is saved. {effect_in_words(net)}"
    if not not_following:
        return saved
    draw = "draws" if len(not_following) == 1 else "draw"
    return f"{saved} {wording.listed(not_following)} {draw} on another version, and did not follow."


def _at_invoice(by: User, version: DealVersion) -> tuple[dict[str, Any], bool]:
    """The form with the invoice's figures and a reason, and whether they are evened out over its days."""
    support = supports_of(version.deal.qse_id, versions(by).filter(pk=version.pk)).get(version.pk)
    if support is None or (offer := ruling_at_invoice(terms_of(version), support.match)) is None:
        return {}, False
    where = places_in_words(places_found([support])[0])
    reason = f"It is taken as invoiced, in {where}. {finding_of(support.match)}"
    values = as_typed(offer.terms.as_ruling(version)).items()
    typed = {name: decimal_text(value) if isinstance(value, Exact) else value for name, value in values}
    return {**typed, "reason": reason}, offer.is_evened_out


def _way_back(request: Request, version_id: int) -> str:
    """To the dispute that the reviewer came from, if they came from one."""
    if re.fullmatch(r"[0-9]{1,18}", came_from := request.GET.get("from", "")):
        return reverse("review:dispute", args=[came_from])
    return reverse("review:deal", args=[version_id])
