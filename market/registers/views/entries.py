"""One entry of any register: what it holds, its history, and the forms that change it."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts.access import require
from accounts.models import Qse
from accounts.roles import SEES_REGISTERS
from market import change_scope
from market.costs.queries import cost_records
from market.models import Period, Registration
from market.registers.catalog import REGISTERS, Register
from market.registers.likely_mistakes import warnings_of
from market.registers.operations import corrections
from market.registers.queries import entry_at, history, resource_choices
from market.registers.views.lists import ELSEWHERE, list_url, readable
from market.row_form import RowForm, choice_label, label
from settlement.tables import to_cells
from web.cautions import heeded
from web.forms import ReasonForm, bound, ids_among, refusals_on
from web.pages import Request, named, page, redirect_saying
from web.shown import confirming, editing

EDITORS = tuple(role for role in SEES_REGISTERS if any(role in each.editors for each in REGISTERS.values()))


@page(*SEES_REGISTERS)
def entry(request: Request, name: str, record_id: int) -> HttpResponse:
    register = readable(request, name)
    record = entry_at(register, record_id)
    if name in ELSEWHERE:
        return redirect(record)
    if record.pk != record_id:
        return redirect("registers:entry", name, record.pk)
    context: dict[str, Any] = {
        "register": register,
        "record": record,
        "facts": _facts(register, register.as_row(record)),
        "history": history(request.user, register, record),
        "may_edit": request.user.has_role(*register.editors),
    }
    if "effective_from" in register.table.unique:
        context["from_a_date"] = reverse("registers:add", args=[name], query={"like": record_id})
    if isinstance(record, Registration):
        context |= {
            "registrations": register.records().filter(resource=record.resource_id),
            "configurations": record.resource.configurations.all(),
            "costs": cost_records(request.user).filter(resource=record.resource_id),
        }
    if isinstance(record, Qse):
        context["registrations"] = REGISTERS["resources"].records().filter(qse=record)
    return render(request, "market/registers/entry.html", context)


@page(*EDITORS)
def add(request: Request, name: str) -> HttpResponse:
    register = _editable(request, name)
    if name == "periods":
        return redirect("periods:declare")
    initial, like = request.GET.dict(), request.GET.get("like", "")
    words = {"title": f"Add {register.one}", "submit": "Add it"}
    done = f"You added {register.one}."
    if like.isascii() and ids_among([like]):
        current = entry_at(register, int(like))
        initial = to_cells(register.table, register.as_row(current)) | {"effective_from": ""}
        lead = "The current entry still applies to the days before the date that you give."
        words = {"title": f"Change {current} from a date", "submit": "Save the change", "lead": lead}
        done = f"You saved a dated change to {current}."
    form = _form(request, register, initial)
    if form.is_valid() and heeded(form, warnings_of(register, form.row)):
        with refusals_on(form):
            corrections.add_entry(register, form.row, by=request.user)
            return redirect_saying(request, done, list_url(name))
    return _page(request, register, [], form=form, **words)


@page(*EDITORS)
def correct(request: Request, name: str, record_id: int) -> HttpResponse:
    register = _editable(request, name)
    record = entry_at(register, record_id)
    if isinstance(record, Period):
        return redirect("periods:correct_period", record.pk)
    was = register.as_row(record)
    form = _form(request, register, to_cells(register.table, was), with_reason=True)
    if form.is_valid() and heeded(form, warnings_of(register, form.row, was)):
        with refusals_on(form):
            reason = form.cleaned_data["reason"]
            corrections.correct_entry(
                register, record.pk, form.row, reason=reason, shown=was, by=request.user
            )
            return redirect_saying(request, f"You corrected {record}.", list_url(name))
    lead = "This corrects a mistake on every day that the entry covers. The audit trail keeps the old values."
    title = f"Correct {record}"
    return _page(request, register, [was], form=form, title=title, submit="Save the correction", lead=lead)


@page(*EDITORS)
def remove(request: Request, name: str, record_id: int) -> HttpResponse:
    register = _editable(request, name)
    record, form = entry_at(register, record_id), bound(request, ReasonForm)
    row, notice = register.as_row(record), getattr(record, "notice", None)
    facts = _facts(register, row)
    confirming(form, facts | ({"Market Notice": notice.number} if notice else {}))
    if form.is_valid():
        with refusals_on(form):
            reason = form.cleaned_data["reason"]
            corrections.remove_entry(register, record.pk, reason=reason, shown=row, by=request.user)
            return redirect_saying(request, f"You removed {record}.", list_url(name))
    lead = "It will count on no day. The audit trail keeps its values, and runs that used it keep it."
    if notice:
        lead += f" A follow-up to {notice} will tell every QSE that the period is withdrawn."
    title = f"Remove {record}"
    return _page(request, register, [row], form=form, title=title, submit="Remove it", lead=lead, facts=facts)


def _editable(request: Request, name: str) -> Register:
    register = named(REGISTERS, name)
    require(request.user, *register.editors)
    return register


def _form(request: Request, register: Register, initial: dict[str, str], **options: bool) -> RowForm:
    choices = {}
    if register.name == "resources":
        choices["qse"] = [(qse.code, f"{qse.code} {qse.name}") for qse in REGISTERS["qses"].records()]
    if register.name in ("configurations", "costs"):
        choices["resource"] = resource_choices()
    form = bound(request, RowForm, table=register.table, choices=choices, initial=initial, **options)
    editing(form)
    return form


def _facts(register: Register, row: Any) -> dict[str, str]:
    cells = zip(register.table.columns, to_cells(register.table, row).values(), strict=True)
    return {label(column.name): choice_label(text) if column.choices else text for column, text in cells}


def _page(request: Request, register: Register, changed: list[Any], **context: Any) -> HttpResponse:
    scope = change_scope.of_entries(register.name, changed)
    context |= {"cancel": list_url(register.name), "table": register.name, "scope": scope}
    return render(request, "market/registers/change.html", context)
