"""The list of each register."""

from collections.abc import Callable
from datetime import timedelta
from typing import Any, NamedTuple

import django_filters
import django_tables2 as tables
from django.http import FileResponse, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from accounts import clock
from accounts.access import require
from accounts.roles import SEES_REGISTERS
from documents.downloads import download_bytes
from market.registers.catalog import REGISTERS, Register
from market.registers.queries import holidays_in, parameters_on, statement_dates
from market.row_form import choice_label
from settlement.rules.intervals import days_between
from settlement.rules.money import decimal_text
from settlement.tables import table_csv
from web import wording
from web.lists import ONE_LINE, RIGHT_ALIGNED, DayColumn, MomentColumn, WordedColumn, WordsFilter, list_page
from web.pages import Request, asked_day, named, page

# These have lists of their own.
ELSEWHERE = {"periods": "periods:periods", "costs": "costs:list"}


class NumberColumn(WordedColumn):
    """It is stored as text, so the database cannot sort it."""

    def __init__(self, title: str | None = None) -> None:
        super().__init__(title, wording.price, decimal_text, attrs=RIGHT_ALIGNED, orderable=False)


def _choice(value: str | bool) -> str:
    return choice_label("NY"[value] if isinstance(value, bool) else value)


def _linked(register: str, title: str, kind: type[tables.Column] = tables.Column) -> tables.Column:
    return kind(title, linkify=lambda record: reverse("registers:entry", args=[register, record.pk]))


def _since() -> DayColumn:
    return DayColumn("From", default="The start", attrs=ONE_LINE)


def _parameters(request: Request) -> dict[str, Any]:
    day = asked_day(request, "day") or clock.today()
    return {"day": day, "values": parameters_on(day)}


def _holidays(request: Request) -> dict[str, Any]:
    year = (asked_day(request, "day") or clock.today()).year
    return {"year": year, "holidays": holidays_in(year)}


def _statements(request: Request) -> dict[str, Any]:
    first = asked_day(request, "day") or clock.today() - timedelta(days=13)
    return {"day": first, "dates": statement_dates(days_between(first, first + timedelta(days=13)))}


class Listing(NamedTuple):
    lead: str
    columns: dict[str, tables.Column]
    searched: tuple[str, ...] = ()
    above: Callable[[Request], dict[str, Any]] | None = None  # for templates/market/registers/above/NAME.html


LISTINGS = {
    "qses": Listing(
        "The Qualified Scheduling Entities that claim, are paid and are charged.",
        {
            "code": _linked("qses", "QSE"),
            "name": tables.Column("Name"),
            "duns": tables.Column("DUNS number"),
            "address": WordedColumn("Address", lambda lines: ", ".join(lines.splitlines()), export=str),
        },
        ("code", "name", "duns"),
    ),
    "resources": Listing(
        "A combined-cycle train is one Resource. A new entry from a later date moves one to another QSE.",
        {
            "resource_id": _linked("resources", "Resource"),
            "qse": tables.Column("QSE", accessor="qse__code"),
            "settlement_point": tables.Column("Settlement point"),
            "category": WordedColumn("Category", _choice),
            "fuel": WordedColumn("Fuel", _choice),
            "effective_from": _since(),
        },
        ("resource__code", "qse__code", "qse__name", "settlement_point"),
    ),
    "configurations": Listing(
        "The ways in which each combined-cycle train can run. Each has costs of its own.",
        {
            "code": _linked("configurations", "Configuration"),
            "resource_id": tables.Column("Train"),
            "units": tables.Column("Turbines"),
            "effective_from": _since(),
        },
        ("code", "resource__code"),
    ),
    "nodes": Listing(
        "Load ERCOT's Resource_Node_to_Unit and CCP_Resource_Names lists as they are downloaded. "
        "A file of Resources then needs no settlement points.",
        {
            "resource": _linked("nodes", "Unit or train"),
            "settlement_point": tables.Column("Resource Node"),
            "is_train": WordedColumn("Train", _choice),
        },
        ("resource", "settlement_point"),
    ),
    "parameters": Listing(
        "Values that ERCOT's Board sets. A change runs from its date, so an old day keeps its old values.",
        {"name": _linked("parameters", "Parameter"), "value": NumberColumn(), "effective_from": _since()},
        above=_parameters,
    ),
    "holidays": Listing(
        "Deadlines count ERCOT's Business Days, and invoices count the banks'.",
        {
            "day": _linked("holidays", "Day", DayColumn),
            "name": tables.Column("Name"),
            "calendar": tables.Column("Calendar"),
            "is_closed": WordedColumn("Closed", _choice),
        },
        above=_holidays,
    ),
    "statement_dates": Listing(
        "A claim is due 60 days after the Initial Statement. Enter the actual date of one that was moved.",
        {
            "operating_day": _linked("statement_dates", "Operating Day", DayColumn),
            "statement": tables.Column("Statement"),
            "posted": DayColumn("Posted"),
        },
        above=_statements,
    ),
    "published_margin": Listing(
        "ERCOT's published Peaker Net Margin (report NP4-790-CD). The cap watch shows it beside ours.",
        {"as_of": _linked("published_margin", "As of", MomentColumn), "margin": NumberColumn("$/MW")},
    ),
}


def readable(request: Request, name: str) -> Register:
    shown = named(REGISTERS, name)
    require(request.user, *shown.viewers)
    return shown


def list_url(name: str) -> str:
    return reverse(ELSEWHERE[name]) if name in ELSEWHERE else reverse("registers:register", args=[name])


@page(*SEES_REGISTERS)
def register(request: Request, name: str) -> HttpResponse:
    shown = readable(request, name)
    if name in ELSEWHERE:
        return redirect(list_url(name))
    listing = LISTINGS[name]
    who = " or ".join(role.label for role in shown.editors)
    meta = type("Meta", (), {"empty_text": f"No entries. The role {who} can add one, or load a file."})
    context: dict[str, Any] = {
        "register": shown,
        "tabs": [REGISTERS[each] for each in LISTINGS],
        "lead": listing.lead,
        "may_edit": request.user.has_role(*shown.editors),
    }
    if listing.above:
        context |= {"above": f"market/registers/above/{name}.html", **listing.above(request)}
    table = type("RegisterTable", (tables.Table,), {**listing.columns, "Meta": meta})
    words = {"q": WordsFilter("Code or name", *listing.searched)}
    search = type("Search", (django_filters.FilterSet,), words) if listing.searched else None
    return list_page(
        request, "market/registers/register.html", shown.records(), table, search, name=name, context=context
    )


@page(*SEES_REGISTERS)
def whole_file(request: Request, name: str) -> FileResponse:
    """In the form that is loaded, so that it can be edited and sent back."""
    shown = readable(request, name)
    return download_bytes(f"{name}.csv", table_csv(shown.table, shown.stored().values()))
