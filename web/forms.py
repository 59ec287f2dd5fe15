"""Forms: one look for all of them, fields that read as the table reader does, and refusals as errors."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from django import forms
from django.forms.renderers import TemplatesSetting
from django.http import HttpRequest
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from accounts.errors import Refused
from settlement.rules.faults import BadInput
from settlement.rules.money import Cents, Exact, decimal_text, round_cents
from settlement.tables.cells import CellError, parse_number

AnyForm = TypeVar("AnyForm", bound=forms.BaseForm)

LONGEST_TEXT = 10_000
LONGEST_MENU = 50


class Renderer(TemplatesSetting):
    form_template_name = "web/form.html"
    field_template_name = "web/field.html"


def bound(request: HttpRequest, form_class: Callable[..., AnyForm], **options: Any) -> AnyForm:
    """The form, with what was posted if anything was."""
    if request.method != "POST":
        return form_class(**options)
    form = form_class(data=request.POST, files=request.FILES, **options)
    form.sender = request.user  # type: ignore[attr-defined]  # files are kept for this person alone
    return form


def posted_ids(request: HttpRequest, name: str) -> set[int]:
    """Of checked rows, say. What cannot be a row's id is left out."""
    return ids_among(request.POST.getlist(name))


def ids_among(texts: Iterable[str]) -> set[int]:
    return {int(each) for each in texts if each.isdecimal() and len(each) < 19}


@contextmanager
def refusals_on(form: forms.BaseForm) -> Iterator[None]:
    """Shows an operation's refusal on the form, so that what was typed is kept."""
    try:
        yield
    except Refused as refusal:
        form.add_error(refusal.field if refusal.field in form.fields else None, str(refusal))
    except BadInput as bad:
        for fault in bad.faults:
            at_field = fault.column in form.fields and not fault.row
            form.add_error(fault.column if at_field else None, fault.message if at_field else str(fault))


class NumberField(forms.CharField):
    """An exact number, typed in any way that a table may have it."""

    widget = forms.TextInput(attrs={"inputmode": "decimal", "class": "number", "autocomplete": "off"})

    def clean(self, value: Any) -> Exact | None:
        text = super().clean(value)
        try:
            return parse_number(text) if text else None
        except CellError as error:
            raise forms.ValidationError(sentence(str(error))) from None

    def prepare_value(self, value: Any) -> Any:
        return decimal_text(value) if isinstance(value, Exact) else value


class DollarsField(NumberField):
    """Cleans to cents."""

    def clean(self, value: Any) -> Cents | None:  # type: ignore[override]
        amount = super().clean(value)
        if amount is not None and 100 % amount.denominator:
            raise forms.ValidationError("Give dollars and whole cents.")
        return None if amount is None else round_cents(amount)


class DayField(forms.DateField):
    widget = forms.DateInput(attrs={"type": "date"}, format="%Y-%m-%d")


class LongTextField(forms.CharField):
    widget = forms.Textarea(attrs={"rows": 3})

    def __init__(self, **options: Any) -> None:
        super().__init__(**{"max_length": LONGEST_TEXT, **options})


class ReasonForm(forms.Form):
    """Asks why. `hint` says who will read the answer."""

    reason = LongTextField()

    def __init__(
        self,
        *arguments: Any,
        hint: str = "It is kept in the audit trail.",
        label: str = "Reason",
        **options: Any,
    ) -> None:
        super().__init__(*arguments, **options)
        self.fields["reason"].label, self.fields["reason"].help_text = label, hint


class RowsField(forms.ModelMultipleChoiceField):
    """Django's own fails on an id that is too large for the database."""

    def clean(self, value: Any) -> Any:
        if value and len(ids_among(value)) != len(set(value)):
            raise forms.ValidationError("Choose from the list.")
        return super().clean(value)


class SuggestingInput(forms.TextInput):
    """For choices too many to scroll through: the browser narrows them down as one types."""

    def __init__(
        self, choices: Iterable[tuple[str, str]], placeholder: str = "Type a few characters, and choose"
    ) -> None:
        super().__init__({"autocomplete": "off", "placeholder": placeholder})
        self.choices = choices

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        box = super().render(name, value, {**(attrs or {}), "list": f"{name}-choices"}, renderer)
        options = format_html_join("", '<option value="{}">{}</option>', self.choices)
        return format_html('{}<datalist id="{}-choices">{}</datalist>', box, name, options)


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:] + ("" if text.endswith((".", "?")) else ".")
