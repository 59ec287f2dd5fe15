from datetime import date
from typing import Any

from django import forms

from accounts.models import Qse
from disputes.deals.cell_problems import LONGEST_NAME
from documents.fields import FilesField
from invoicing.models import Invoice
from web import wording
from web.forms import DollarsField, LongTextField
from web.shown import editing


class ObjectionForm(forms.Form):
    days = forms.TypedMultipleChoiceField(
        label="Operating Days in dispute", coerce=date.fromisoformat, widget=forms.CheckboxSelectMultiple
    )
    charge_type = forms.ChoiceField(widget=forms.RadioSelect, label="Charge type most in dispute")
    amount = DollarsField(label="Amount in dispute, $", help_text="The amount that you dispute.")
    reasons = LongTextField(help_text="Say which figure is wrong, in which intervals, and what it should be.")
    evidence = FilesField(
        label="Evidence", required=False, help_text="Such as meter data, or a trade confirmation."
    )
    contact_name = forms.CharField(max_length=200)
    contact_email = forms.EmailField(label="Contact e-mail address")
    contact_phone = forms.CharField(label="Contact phone", max_length=40)

    def __init__(self, invoice: Invoice, **options: Any) -> None:
        super().__init__(**options)
        lines = list(invoice.lines.all())
        choices = {
            "days": {str(line.day): wording.day(line.day) for line in lines},
            "charge_type": {line.charge_type: f"{line.charge_name} ({line.charge_type})" for line in lines},
        }
        for name, labels in choices.items():
            self.fields[name].choices = labels  # type: ignore[attr-defined]
            if len(labels) == 1:
                self.initial.setdefault(name, list(labels))


class OwnersForm(forms.Form):
    def __init__(self, qse: Qse, **options: Any) -> None:
        super().__init__(initial=dict(qse.ownerships.values_list("resource", "owner")), **options)
        for code in sorted(set(qse.registrations.values_list("resource", flat=True))):
            self.fields[code] = forms.CharField(label=code, required=False, max_length=LONGEST_NAME)
        editing(self)
