"""The audit trail, as far as the reader may see it."""

from collections.abc import Iterator
from functools import cache
from typing import Any

import django_filters
import django_tables2 as tables
from django import forms
from django.apps import apps
from django.db.models import Q, QuerySet, TextField
from django.db.models.functions import Cast, Lower
from django.http import HttpResponse
from django.utils.html import format_html_join
from django.utils.http import urlencode
from django.utils.text import Truncator, capfirst

from accounts import queries
from accounts.models import AuditEntry, Qse
from accounts.roles import Role
from web.lists import ROOMY, DayFilter, MomentColumn, WordedColumn, in_any, list_page
from web.pages import Request
from web.qse_field import QseFilter

MOST_WORDS = 10
LONGEST_DETAIL = 600  # the export has all of it
NOBODY = "Makewhole"


@cache
def kind_of(subject_type: str) -> str:
    """A later version may no longer have the model that an old entry names."""
    try:
        return capfirst(str(apps.get_model(subject_type)._meta.verbose_name))
    except LookupError:
        return subject_type


class Entries(tables.Table):
    at = MomentColumn("When", order_by=("at", "id"), attrs=ROOMY)
    actor = tables.Column("Who", order_by="actor__name", default=NOBODY)
    action = WordedColumn("Action", capfirst)
    subject = tables.Column(
        "To what",
        attrs=ROOMY,
        linkify=lambda record: "?" + urlencode({"kind": record.subject_type, "number": record.subject_id}),
    )
    subject_type = WordedColumn("Kind", kind_of)
    qse = tables.Column("QSE", order_by="qse__code", default="")
    details = tables.Column("Details", orderable=False, attrs={"td": {"class": "small prose"}})

    class Meta:
        empty_text = "Nothing has been done yet. Each change appears here as it is made."

    def before_render(self, request: Request) -> None:
        if request.resolver_match and request.resolver_match.kwargs:
            self.columns.hide("qse")

    def order_action(
        self, rows: QuerySet[AuditEntry], is_descending: bool
    ) -> tuple[QuerySet[AuditEntry], bool]:
        """A dispute's steps are stored as its timeline has them, with a capital."""
        return rows.order_by(Lower("action").desc() if is_descending else Lower("action"), "-id"), True

    def render_subject(self, record: AuditEntry) -> str:
        return record.subject_alone

    def render_details(self, record: AuditEntry) -> str:
        pairs = ((label, Truncator(text).chars(LONGEST_DETAIL)) for label, text in record.labeled_details)
        return format_html_join("", '<div><span class="muted">{}:</span> {}</div>', pairs)

    def as_values(self) -> Iterator[list[object]]:
        """The export says more than the page, and is long enough that going cell by cell would be slow."""
        yield ["Entry", "When", "Who", "E-mail address", "Action", "To what", "Kind", "QSE", "Details"]
        who, what = ("actor__name", "actor__email"), ("action", "subject", "subject_type", "qse__code")
        for row in self.data.data.values_list("id", "at", *who, *what, "details"):
            number, at, name, email, action, subject, kind, qse, details = row
            said = "; ".join(f"{label}: {text}" for label, text in details.items())
            who_did_it = (name or NOBODY, email)
            yield [number, at, *who_did_it, capfirst(action), subject, kind_of(kind), qse, said]


class IdFilter(django_filters.Filter):
    field_class = forms.IntegerField


class EntryFilter(django_filters.FilterSet):
    words = django_filters.CharFilter(label="Words", method="with_words", max_length=200)
    who = django_filters.CharFilter(label="Who", method="done_by", max_length=254)
    qse = QseFilter(queryset=lambda request: queries.qses(request.user))
    kind = django_filters.ChoiceFilter("subject_type", label="Kind")
    number = IdFilter("subject_id", label="Its id", min_value=0, max_value=2**62)
    since = DayFilter("at__date", "gte", label="From")
    until = DayFilter("at__date", "lte", label="To")

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        kinds = self.queryset.order_by().values_list("subject_type", flat=True).distinct()
        choices = sorted(((kind, kind_of(kind)) for kind in kinds), key=lambda choice: choice[1])
        self.filters["kind"].extra["choices"] = choices
        if self.request.resolver_match.kwargs:
            del self.filters["qse"]

    def with_words(self, rows: QuerySet[AuditEntry], name: str, words: str) -> QuerySet[AuditEntry]:
        """Every word must be somewhere in the entry."""
        rows = rows.alias(text=Cast("details", TextField()))
        for word in words.split()[:MOST_WORDS]:
            places = ("action", "subject", "text", "actor__name", "qse__code", "qse__name")
            rows = rows.filter(in_any(places, word))
        return rows

    def done_by(self, rows: QuerySet[AuditEntry], name: str, who: str) -> QuerySet[AuditEntry]:
        if who.lower() == NOBODY.lower():
            return rows.filter(actor=None)
        return rows.filter(Q(actor__name__icontains=who) | Q(actor__email__icontains=who))


def trail(request: Request, qse: Qse | None = None) -> HttpResponse:
    entries = queries.audit_trail(request.user)
    rows = entries.filter(qse=qse) if qse else entries
    context = {"qse": qse, "sees_all": request.user.has_role(Role.AUDITOR)}
    return list_page(
        request,
        "makewhole/people/trail.html",
        rows,
        Entries,
        EntryFilter,
        name="audit-trail",
        context=context,
    )
