"""A QSE's own index prices."""

from datetime import date
from itertools import pairwise
from typing import Any

import django_filters
import django_tables2 as tables
from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts.models import Qse
from accounts.roles import CLAIMANTS
from disputes.deals import queries
from disputes.deals.indexes import GasPrices
from disputes.deals.lists import ExactColumn
from disputes.deals.operations import lock_as_claimant
from disputes.desk import consequences, operations
from disputes.desk.forms import GasPricesForm
from documents.answers.forms import read_asking
from settlement.rules.intervals import days_between
from settlement.tables.catalog.desk import GAS_PRICES
from web import wording
from web.cautions import heeded
from web.forms import bound, refusals_on
from web.lists import DayColumn, DayFilter, WordsFilter, list_page
from web.pages import Request, qse_page
from web.shown import confirming

LONGEST_GAP = 7  # days. Between two storms an index may have months with no prices, and that is no gap


class PriceTable(tables.Table):
    index = tables.Column("Index")
    gas_day = DayColumn("Gas Day")
    price = ExactColumn("Price, $/MMBtu", "price", wording.price)

    class Meta:
        empty_text = "No prices yet. Paste them above, or choose a file."


class PriceFilter(django_filters.FilterSet):
    words = WordsFilter("Index", "index")
    gas_day = DayFilter(label="Gas Day")


@qse_page(*CLAIMANTS)
def gas_prices(request: Request, qse: Qse) -> HttpResponse:
    form = bound(request, GasPricesForm)
    if form.is_valid():
        with refusals_on(form):
            reading = read_asking(form, GAS_PRICES, form.sources, qse=qse, by=request.user)
            with transaction.atomic():
                lock_as_claimant(qse, request.user)
                plan = operations.plan_gas_prices(qse, reading.rows)
                if heeded(form, [*map(str, reading.warnings), *consequences.of_prices(qse, plan)]):
                    operations.save_gas_prices(qse, reading.rows, by=request.user)
                    messages.success(request, _what_was_done(plan))
                    return redirect("desk:gas_prices", qse.pk)
    rows = queries.gas_prices(request.user).filter(qse=qse).order_by("-gas_day", "index")
    context = {"qse": qse, "form": form, "indexes": _indexes(queries.gas_prices_of(qse))}
    template = "disputes/desk/gas_prices.html"
    return list_page(request, template, rows, PriceTable, PriceFilter, name="index prices", context=context)


@qse_page(*CLAIMANTS)
def remove(request: Request, qse: Qse) -> HttpResponse:
    prices, form = queries.gas_prices_of(qse), bound(request, forms.Form)
    if not (name := prices.spelling(request.GET.get("name", ""))):
        raise Http404
    confirming(form, facts := {"Gas Days": wording.days(prices.of(name))})
    if form.is_valid():
        with refusals_on(form):
            operations.remove_index(qse, name, by=request.user)
            messages.success(request, f"Removed the prices of {name}.")
            return redirect("desk:gas_prices", qse.pk)
    context = {
        "title": f"Remove the prices of {name}?",
        "lead": "This is for an index that was loaded by mistake. To correct a price, load it again.",
        "facts": facts,
        "form": form,
        "submit": "Remove the prices",
        "cancel": reverse("desk:gas_prices", args=[qse.pk]),
    }
    return render(request, "disputes/filing/confirm.html", context)


def _what_was_done(plan: operations.PricesPlan) -> str:
    deals = len(plan.deals.changes.changed)
    if not (plan.added or plan.changed or deals):
        return "You already had all of these prices."
    repriced = f" {deals:,} deal{'s have' if deals > 1 else ' has'} a new version." if deals else ""
    return f"Prices added: {len(plan.added):,}. Changed: {len(plan.changed):,}.{repriced}"


def _indexes(prices: GasPrices) -> list[dict[str, Any]]:
    by_name = {name: sorted(prices.of(name)) for name in prices.names}
    return [
        {"name": name, "first": days[0], "last": days[-1], "gaps": _gaps(days)}
        for name, days in by_name.items()
    ]


def _gaps(days: list[date]) -> list[date]:
    short = (pair for pair in pairwise(days) if (pair[1] - pair[0]).days <= LONGEST_GAP + 1)
    return [day for pair in short for day in days_between(*pair)[1:-1]]
