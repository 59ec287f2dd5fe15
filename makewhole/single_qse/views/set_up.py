"""From an empty site to one that can estimate: the company, its units, the market's data and the period."""

from typing import Any

from django.contrib.auth import login
from django.forms import Form
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts.roles import Role
from disputes.filing.outstanding import page_on
from makewhole.ops.first_administrator import is_live, is_wanted
from makewhole.single_qse import operations, queries
from makewhole.single_qse.forms import FirstAccountForm, MarketDataForm, UnitForm, UnitListsForm
from market.caps.queries import unfinished_update
from market.periods.operations import save_periods
from market.periods.queries import periods
from market.periods.views import PERIODS, period_form
from market.registers.catalog import REGISTERS
from market.registers.likely_mistakes import warnings_of
from market.row_form import choice_label
from settlement.tables import to_cells
from web.cautions import heeded
from web.forms import bound, refusals_on
from web.pages import Request, named, page, public_page, redirect_saying
from web.shown import editing

RESOURCES, COSTS = REGISTERS["resources"], REGISTERS["costs"]
STEPS = {"units": "Units and costs", "market_data": "Market data", "period": "Period"}


@public_page
def first_account(request: HttpRequest, token: str) -> HttpResponse:
    if not is_live(token):
        raise Http404
    if not is_wanted():
        return redirect("home")
    form = bound(request, FirstAccountForm)
    if form.is_valid():
        with refusals_on(form):
            login(request, form.save())
            return redirect("single_qse:units")
    return render(request, "makewhole/single_qse/first_account.html", {"form": form})


@page(Role.KEEPER)
def units(request: Request) -> HttpResponse:
    """With `?unit=`, and for a train `&configuration=`, it changes that one."""
    user, is_loading = request.user, "load" in request.POST
    entered, nodes = queries.units(user), queries.listed_nodes()
    options: dict[str, Any] = {
        "qse": user.qses()[0],
        "nodes": nodes,
        "initial": _saved_cells(request, entered),
    }
    lists = bound(request, UnitListsForm) if is_loading else UnitListsForm()
    form = UnitForm(**options) if is_loading else bound(request, UnitForm, **options)
    if form.initial:
        editing(form)
    if _has_loaded(request, lists):
        return redirect(request.path)
    if form.is_valid() and heeded(form, warnings_of(COSTS, form.costs) if form.costs else []):
        with refusals_on(form):
            operations.save_unit(form.row, form.costs, is_new=not form.initial, by=user)
            onward = "single_qse:units" if "another" in request.POST else "single_qse:market_data"
            return redirect_saying(request, f"Saved {form.row.resource}.", onward)
    rows = [(*unit, choice_label(unit.registration.category)) for unit in entered]
    return _step(request, "units", files=lists, form=form, units=rows, listed=len(nodes))


@page(Role.KEEPER)
def market_data(request: Request) -> HttpResponse:
    files = bound(request, MarketDataForm)
    if _has_loaded(request, files):
        return redirect(request.path)
    return _step(request, "market_data", files=files)


@page(Role.KEEPER)
def period(request: Request) -> HttpResponse:
    """It opens with the dates in its address, or else with the latest that the cap watch proposes."""
    proposed = [(row, why, to_cells(PERIODS.table, row)) for row, why in queries.proposed_periods()]
    form = period_form(request, initial=request.GET.dict() or (proposed[0][2] if proposed else {}))
    if form.is_valid() and heeded(form, warnings_of(PERIODS, form.row)):
        with refusals_on(form):
            save_periods([form.row], by=request.user)
            start = page_on("filing:start", request.user.qses()[0], form.row.window.days[0])
            return redirect_saying(request, "The period is saved. Now add your deals.", start)
    proposals = [(row, why, reverse("single_qse:period", query=cells)) for row, why, cells in proposed]
    return _step(
        request, "period", form=form, proposals=proposals, periods=periods(), job=unfinished_update()
    )


def _saved_cells(request: Request, entered: list[queries.Unit]) -> dict[str, str]:
    if "unit" not in request.GET:
        return {}
    unit = named({each.registration.resource_id: each for each in entered}, request.GET["unit"])
    cells = to_cells(RESOURCES.table, RESOURCES.as_row(unit.registration))
    for record in unit.costs:
        if record.configuration == request.GET.get("configuration", "") and not record.effective_from:
            cells |= {
                name: cell for name, cell in to_cells(COSTS.table, record.as_row()).items() if cell != "0"
            }
    return cells


def _has_loaded(request: Request, files: Form) -> bool:
    if files.is_valid():
        with refusals_on(files):
            operations.load_files(files.cleaned_data, by=request.user)
            return True
    return False


def _step(request: Request, step: str, **context: Any) -> HttpResponse:
    loadings = queries.latest_uploads(
        request.user, list(context["files"].fields) if "files" in context else []
    )
    context |= {
        "steps": [(reverse(f"single_qse:{name}"), title, name == step) for name, title in STEPS.items()],
        "loadings": loadings,
        "is_busy": any(each.is_busy for each in loadings),
    }
    return render(request, f"makewhole/single_qse/{step}.html", context)
