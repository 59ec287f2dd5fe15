"""Choosing a QSE: from a menu while there are few, and by typing in a market of hundreds."""

from functools import cached_property
from typing import Any

from django import forms
from django.conf import settings
from django.db.models import QuerySet
from django.utils.safestring import SafeString
from django_filters import Filter
from django_filters.filters import QuerySetRequestMixin

from accounts.models import Qse
from settlement.tables.cells.words import nearest
from web.forms import LONGEST_MENU, SuggestingInput


def _in_full(qse: Qse) -> str:
    return f"{qse.name} ({qse.code})" if qse.name else qse.code


class _QseInput(forms.Widget):
    def __init__(self, field: "QseField") -> None:
        super().__init__()
        self.field = field

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        qses = self.field.qses
        if len(qses) <= LONGEST_MENU:
            menu = forms.Select(choices=[("", self.field.blank), *((qse.pk, str(qse)) for qse in qses)])
            return menu.render(name, value, attrs, renderer)
        meant = self.field.meant_by(str(value or ""))
        box = SuggestingInput([(_in_full(qse), "") for qse in qses], placeholder="Its name or code")
        return box.render(name, _in_full(meant[0]) if len(meant) == 1 else value, attrs, renderer)


class QseField(forms.Field):
    """It takes an id, as a menu or a link gives it. Where there is no menu, it takes a whole name or code."""

    def __init__(self, queryset: QuerySet[Qse], *, blank: str = "Choose one", **options: Any) -> None:
        self._queryset, self.blank = queryset, blank
        super().__init__(**{"label": "QSE", **options})
        self.widget = _QseInput(self)
        self.widget.is_required = self.required

    @cached_property
    def qses(self) -> list[Qse]:
        return list(self._queryset.order_by("name", "code"))

    def __deepcopy__(self, memo: dict[int, Any]) -> "QseField":
        """Each form has its own copy, which looks the QSEs up again."""
        copied: Any = super().__deepcopy__(memo)  # type: ignore[misc]
        copied.widget.field = copied
        return copied

    def meant_by(self, text: str) -> list[Qse]:
        """Names need not be unique, and a code may look like an id, so there can be several."""
        if len(self.qses) <= LONGEST_MENU:
            return [qse for qse in self.qses if text == str(qse.pk)]
        typed = _folded(text)
        if in_full := [qse for qse in self.qses if typed == _folded(_in_full(qse))]:
            return in_full
        return [
            qse for qse in self.qses if typed and typed in map(_folded, (str(qse.pk), qse.code, qse.name))
        ]

    def to_python(self, value: Any) -> Qse | None:
        if not (text := str(value or "").strip()):
            return None
        match self.meant_by(text):
            case [qse]:
                return qse
            case [one, other, *_]:
                raise forms.ValidationError(
                    f"This could be {_in_full(one)} or {_in_full(other)}. Choose one."
                )
        if len(self.qses) <= LONGEST_MENU:
            raise forms.ValidationError("Choose from the list.")
        spellings = {each: qse for qse in self.qses for each in (qse.code, str(qse), _in_full(qse))}
        closest = _in_full(spellings[nearest(text, spellings)])
        raise forms.ValidationError(f"No QSE has this name or code. The nearest is {closest}.")


class QseFilter(QuerySetRequestMixin, Filter):
    """`queryset` may be a function of the request."""

    field_class = QseField

    def __init__(self, **options: Any) -> None:
        super().__init__(label="QSE", blank=settings.FILTERS_EMPTY_CHOICE_LABEL, **options)


def _folded(text: str) -> str:
    return " ".join(text.casefold().split())
