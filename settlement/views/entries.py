"""One entry of any register: what it holds, its history, and the forms that change it."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts.access import found, require
from accounts.models import Qse
from accounts.roles import STAFF_ROLES
from settlement import reach
from settlement.models import Period, Registration, Resource
from settlement.operations import corrections
from settlement.queries.costs import cost_records
from settlement.queries.registers import history
from settlement.registers.catalogue import REGISTERS, Register
from settlement.tables import to_cells
from settlement.views.forms import ReasonForm, RowForm, choice_label, label, named
from settlement.views.registers import list_url, readable
from web.forms import bound, refusals_on
from web.pages import Request, page

KEEPERS = tuple(role for role in STAFF_ROLES if any(role in each.editors for each in REGISTERS.values()))
OWN_PAGES = {"periods": "market:period", "costs": "costs:record"}


@page(*STAFF_ROLES)
def entry(request: Request, name: str, record_id: int) -> HttpResponse:
    register = readable(request, name)
    record = found(register.records(), pk=record_id)
    if name in OWN_PAGES:
        return redirect(OWN_PAGES[name], record_id)
    cells = to_cells(register.table, register.as_row(record))
    context: dict[str, Any] = {
        "register": register,
        "record": record,
        "facts": [
            (label(column.name), choice_label(text) if column.choices else text)
            for column, text in zip(register.table.columns, cells.values(), strict=True)
        ],
        "history": history(request.user, register, record),
        "may_edit": request.user.has_role(*register.editors),
    }
    if "effective_from" in register.table.unique:
        context["from_a_date"] = reverse("market:add", args=[name], query={"like": record_id})
    if isinstance(record, Registration):
        context |= {
            "registrations": register.records().filter(resource=record.resource_id),
            "configurations": record.resource.configurations.all(),
            "costs": cost_records(request.user).filter(resource=record.resource_id),
        }
    if isinstance(record, Qse):
        context["registrations"] = REGISTERS["resources"].records().filter(qse=record)
    return render(request, "market/entry.html", context)


@page(*KEEPERS)
def add(request: Request, name: str) -> HttpResponse:
    register = _editable(request, name)
    if name == "periods":
        return redirect("market:declare")
    initial, like = request.GET.dict(), request.GET.get("like", "")
    if like.isascii() and like.isdigit() and len(like) < 19:
        model = register.as_row(found(register.records(), pk=like))
        initial = to_cells(register.table, model) | {"effective_from": ""}
    form = _form(request, register, initial)
    if form.is_valid():
        with refusals_on(form):
            corrections.add_entry(register, form.row, by=request.user)
            messages.success(request, f"You added {register.one}.")
            return redirect(list_url(name))
    lead = "The entry that stands now keeps the days before the date that you give." if like else ""
    return _page(request, register, form, f"Add {register.one}", "Add it", lead)


@page(*KEEPERS)
def correct(request: Request, name: str, record_id: int) -> HttpResponse:
    register = _editable(request, name)
    record = found(register.records(), pk=record_id)
    if isinstance(record, Period):
        return redirect("market:correct_period", record_id)
    was = register.as_row(record)
    form = _form(request, register, to_cells(register.table, was), with_reason=True)
    if form.is_valid():
        with refusals_on(form):
            reason = form.cleaned_data["reason"]
            corrections.correct_entry(register, record_id, form.row, reason=reason, by=request.user)
            messages.success(request, f"You corrected {record}.")
            return redirect(list_url(name))
    lead = (
        "This puts a mistake right on every day that the entry covers. The audit trail keeps the old values."
    )
    return _page(request, register, form, f"Correct {record}", "Save the correction", lead, was)


@page(*KEEPERS)
def remove(request: Request, name: str, record_id: int) -> HttpResponse:
    register = _editable(request, name)
    record, form = found(register.records(), pk=record_id), bound(request, ReasonForm)
    if form.is_valid():
        with refusals_on(form):
            corrections.remove_entry(register, record_id, **form.cleaned_data, by=request.user)
            messages.success(request, f"You removed {record}.")
            return redirect(list_url(name))
    lead = "It will count on no day. The audit trail keeps its values, and runs that used it keep it."
    if isinstance(record, Period) and record.notice:
        lead += f" A follow-up to {record.notice} will tell every QSE that the period is withdrawn."
    return _page(request, register, form, f"Remove {record}", "Remove it", lead, register.as_row(record))


def _editable(request: Request, name: str) -> Register:
    register = named(REGISTERS, name)
    require(request.user, *register.editors)
    return register


def _form(request: Request, register: Register, initial: dict[str, str], **options: bool) -> RowForm:
    choices = {}
    if register.name == "resources":
        choices["qse"] = [(qse.code, f"{qse.code} {qse.name}") for qse in Qse.objects.all()]
    if register.name in ("configurations", "costs"):
        choices["resource"] = [(code, code) for code in Resource.objects.values_list("code", flat=True)]
    return bound(request, RowForm, table=register.table, choices=choices, initial=initial, **options)


def _page(
    request: Request, register: Register, form: Any, title: str, submit: str, lead: str, row: Any = None
) -> HttpResponse:
    context = {
        "title": title,
        "lead": lead,
        "form": form,
        "submit": submit,
        "cancel": list_url(register.name),
        "table": register.name,
        "reach": reach.of_entries(register.name, [row] if row else []),
    }
    return render(request, "market/change.html", context)
