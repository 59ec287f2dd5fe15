"""What the forms of review and of a QSE's responses share."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms

from disputes.operations.steps import Stale
from settlement.rules.money import Cents, round_cents
from web.forms import LongTextField, NumberField, refusals_on


class EditionForm(forms.Form):
    """Carries the edition that the person saw, so that they never act on something else."""

    edition = forms.IntegerField(widget=forms.HiddenInput)


class DollarsField(NumberField):
    """Cleans to cents."""

    def clean(self, value: Any) -> Cents | None:  # type: ignore[override]
        amount = super().clean(value)
        if amount is not None and 100 % amount.denominator:
            raise forms.ValidationError("Give dollars and whole cents.")
        return None if amount is None else round_cents(amount)


def reason_field(label: str = "Reason") -> LongTextField:
    return LongTextField(label=label, help_text="The QSE will read this, and it stays on the record.")


@contextmanager
def refusals_and_news(form: forms.BaseForm) -> Iterator[None]:
    """As `refusals_on`. Whoever is told of another's change has then seen it, so their retry is taken."""
    with refusals_on(form):
        try:
            yield
        except Stale:
            catch_up(form, "edition", form.initial["edition"])
            raise


def catch_up(form: forms.BaseForm, name: str, value: object) -> None:
    """Changes what a hidden field will send next time."""
    form.data = form.data.copy()  # type: ignore[attr-defined]
    form.data[name] = value
