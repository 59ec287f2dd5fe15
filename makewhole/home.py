"""Each person's home page: what they must do next, gathered from every app."""

from collections.abc import Callable, Iterable
from datetime import date

from django.http import HttpResponse
from django.shortcuts import render

from accounts.models import User
from disputes.filing import outstanding, to_enter
from disputes.review.queries import to_dos as review_to_dos
from invoicing.invoices import to_dos as invoice_to_dos
from invoicing.payments import to_dos as cash_to_dos
from invoicing.runs import to_dos as run_to_dos
from makewhole.ops import to_dos as ops_to_dos
from makewhole.people import to_dos as people_to_dos
from makewhole.single_qse import queries as set_up
from market.caps import queries as caps
from market.costs import queries as costs
from market.uploads import queries as market_uploads
from web.pages import Request, ToDo

SOURCES: list[Callable[[User], Iterable[ToDo]]] = [
    review_to_dos.for_reviewer,
    review_to_dos.for_qse,
    outstanding.to_dos,
    to_enter.to_dos,
    set_up.to_dos,
    run_to_dos.to_dos,
    invoice_to_dos.new_invoices,
    caps.to_dos,
    costs.to_dos,
    market_uploads.to_dos,
    ops_to_dos.stopped_jobs,
    people_to_dos.for_people,
    cash_to_dos.to_dos,
    invoice_to_dos.corrections,
]


def home(request: Request) -> HttpResponse:
    to_dos = [item for source in SOURCES for item in source(request.user)]
    to_dos.sort(key=lambda item: item.due or date.max)
    return render(request, "makewhole/home.html", {"to_dos": to_dos})
