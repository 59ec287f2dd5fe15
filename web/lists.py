"""Lists that sort, filter, page and export, in one call."""

from collections.abc import Callable, Iterable, Mapping
from datetime import datetime
from functools import lru_cache, reduce
from operator import or_
from types import MethodType
from typing import Any, NamedTuple

import django_tables2 as tables
from django import forms
from django.core.paginator import Paginator
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.utils.html import format_html
from django.utils.http import content_disposition_header
from django_filters import CharFilter, ChoiceFilter, DateFilter, FilterSet

from settlement.rules.intervals import CENTRAL
from settlement.rules.money import cents_text
from settlement.tables.writing import csv_bytes
from web import wording
from web.forms import DayField

Words = Callable[[Any], str]
ROWS_PER_PAGE = 50
LONGEST_SEARCH = 200
ONE_LINE = {"td": {"class": "nowrap"}}
ROOMY = {"td": {"class": "roomy"}}
RIGHT_ALIGNED = {"th": {"class": "num"}, "td": {"class": "num"}}

# django-tables2 inspects a column's method again for every cell, which is a quarter of a long list's time.
_signature = lru_cache(1000)(tables.utils.signature)
tables.utils.signature = lambda method: _signature(_detached(method))


def _detached(method: Any) -> Any:
    """The same for every table of a class, so that the cache holds none of them."""
    return MethodType(method.__func__, ...) if isinstance(method, MethodType) else method


class WordedColumn(tables.Column):
    """`show` words a value for the page, and for the export too unless there is an `export`."""

    def __init__(self, title: str | None, show: Words, export: Words | None = None, **options: Any) -> None:
        super().__init__(title, **options)
        self.show, self.export = show, export or show

    def render(self, value: Any) -> str:
        return self.show(value)

    def value(self, value: Any) -> str:
        return self.export(value)


class MoneyColumn(WordedColumn):
    """Whole cents. The export has them as a signed number, however they are shown."""

    def __init__(self, title: str | None = None, show: Words = wording.money, **options: Any) -> None:
        super().__init__(title, show, cents_text, attrs=RIGHT_ALIGNED, **options)


class DayColumn(tables.Column):
    def render(self, value: Any) -> str:
        return wording.day(value)

    def value(self, value: Any) -> Any:
        return value


class MomentColumn(DayColumn):
    def render(self, value: Any) -> str:
        return wording.moment(value)


class Badge(NamedTuple):
    """A status in a word or two. A template shows it as it is."""

    label: str
    tone: str = ""

    def __str__(self) -> str:
        return format_html('<span class="badge {}">{}</span>', self.tone, self.label)


class BadgeColumn(tables.Column):
    def __init__(self, title: str, badge_of: Callable[[Any], Badge], orderable: bool = False) -> None:
        super().__init__(title, empty_values=(), orderable=orderable)
        self.badge_of = badge_of

    def render(self, record: Any) -> str:
        return str(self.badge_of(record))

    def value(self, record: Any) -> str:
        return self.badge_of(record).label


class DayFilter(DateFilter):
    field_class = DayField


def in_any(places: Iterable[str], text: str) -> Q:
    return reduce(or_, (Q(**{f"{place}__icontains": text}) for place in places))


class WordsFilter(CharFilter):
    """Keeps the rows that have the text in any of these fields."""

    def __init__(self, label: str, *places: str) -> None:
        super().__init__(label=label, max_length=LONGEST_SEARCH)
        self.places = places

    def filter(self, rows: QuerySet[Any], text: str) -> QuerySet[Any]:
        return rows.filter(in_any(self.places, text)) if text else rows


class ConditionFilter(ChoiceFilter):
    """Each choice is a label, and the condition that its rows meet."""

    def __init__(self, label: str, conditions: Mapping[str, tuple[str, Q]]) -> None:
        super().__init__(label=label, choices=[(key, words) for key, (words, _) in conditions.items()])
        self.conditions = conditions

    def filter(self, rows: QuerySet[Any], key: str) -> QuerySet[Any]:
        return rows.filter(self.conditions[key][1]) if key else rows


class Search:
    """What a FilterSet with one `WordsFilter` does, for rows that are calculated and not queried."""

    label: str
    places: tuple[str, ...]

    def __init__(self, data: QueryDict, rows: Iterable[Any], request: HttpRequest) -> None:
        self.form = forms.Form(data)
        self.form.fields["words"] = WordsFilter(self.label).field
        text = self.form.cleaned_data["words"].casefold() if self.form.is_valid() else ""
        places = [tables.A(place) for place in self.places]
        self.qs = [
            row for row in rows if not text or any(text in str(at.resolve(row)).casefold() for at in places)
        ]


def _exported(table: tables.Table) -> bytes:
    """A column that was retitled on the page keeps its released heading, from `export_headings`."""
    header, *rows = table.as_values()
    released = getattr(table, "export_headings", {})
    return csv_bytes([released.get(title, title) for title in header], (map(_cell, row) for row in rows))


def _cell(value: object) -> object:
    """Times are exported in Central time, with their offset."""
    return value.astimezone(CENTRAL).isoformat(timespec="seconds") if isinstance(value, datetime) else value


def list_page(
    request: HttpRequest,
    template: str,
    rows: Iterable[Any],
    table_class: type[tables.Table],
    filter_class: type[FilterSet | Search] | None = None,
    *,
    name: str,
    context: Mapping[str, Any] | None = None,
) -> HttpResponse:
    """The template includes web/list.html. `name` is that of the exported file."""
    filters = filter_class(request.GET, rows, request=request) if filter_class else None
    table = table_class(filters.qs if filters else rows)
    tables.RequestConfig(request, paginate=False).configure(table)
    if request.GET.get("export") == "csv":
        headers = {"Content-Disposition": content_disposition_header(True, f"{name}.csv") or ""}
        return HttpResponse(_exported(table), content_type="text/csv", headers=headers)
    # Paged here, since django-tables2 would take any page size from the query string.
    table.paginator = Paginator(table.rows, ROWS_PER_PAGE)
    table.page = table.paginator.get_page(request.GET.get("page"))
    table.page_numbers = list(
        table.paginator.get_elided_page_range(table.page.number, on_each_side=2, on_ends=1)
    )
    return render(request, template, {**(context or {}), "table": table, "filters": filters})
