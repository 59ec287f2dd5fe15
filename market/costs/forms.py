from datetime import date
from typing import Any

from django import forms

from accounts.models import Qse
from documents.fields import FilesField
from market.row_form import RowForm
from settlement.rules.rows import CURVE
from settlement.tables import TABLES
from settlement.tables.cells import CellError, parse_date
from web.forms import DayField, LongTextField, NumberField, sentence


class SubmissionForm(RowForm):
    low_mw = NumberField(label="Lowest output, MW", help_text="With the highest, the range of the curve.")
    high_mw = NumberField(label="Highest output, MW")
    note = LongTextField(label="Note to the reviewer", required=False)
    files = FilesField(label="Heat-rate test and O&M records", required=False)  # type: ignore[assignment]

    def __init__(self, qse: Qse, **options: Any) -> None:
        codes = sorted(set(qse.registrations.values_list("resource", flat=True)))
        super().__init__(TABLES["costs"], choices={"resource": [(code, code) for code in codes]}, **options)
        del self.fields["pahr"]
        for name, text in {
            "configuration": "For a combined-cycle train. Each has a curve of its own.",
            "rom": "In $/MWh.",
            "effective_from": "The first Operating Day on which these costs hold.",
            **dict.fromkeys(CURVE, ""),
        }.items():
            self.fields[name].help_text = text
        self.fields["rom"].required = self.fields["effective_from"].required = True


class DecisionForm(forms.Form):
    effective_from = forms.CharField(label="Approve from", widget=DayField.widget)
    reason = LongTextField(
        required=False, help_text="The QSE reads it. A refusal, or another date, needs one."
    )

    def clean_effective_from(self) -> date:
        try:
            return parse_date(self.cleaned_data["effective_from"])
        except CellError as error:
            raise forms.ValidationError(sentence(str(error))) from None


class ProxyForm(RowForm):
    def __init__(self, **options: Any) -> None:
        super().__init__(TABLES["costs"], **options)
        self.fields = {
            name: self.fields[name] for name in ("resource", "configuration", "pahr", "effective_from")
        }
        self.fields["pahr"].required = True
