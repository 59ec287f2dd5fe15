"""A form for one row of any table, which reads what is typed just as the table's files are read."""

from collections.abc import Mapping
from typing import Any

from django import forms

from market.models import Holiday, StatementDate
from settlement.rules.faults import BadInput
from settlement.tables import Column, Table, from_cells
from settlement.tables.cells import parse_date
from web.forms import (
    LONGEST_MENU,
    DayField,
    LongTextField,
    NumberField,
    ReasonForm,
    SuggestingInput,
    sentence,
)

LABELS = {
    "qse": "QSE",
    "duns": "DUNS number",
    "online_since": "On line since",
    "effective_from": "From",
    "operating_day": "Operating Day",
    "owner": "Plant owner",
    "is_train": "Is a train",
    "rom": "Variable O&M (ROM)",
    "io_a": "Constant (a)",
    "io_b": "Per MW (b)",
    "io_c": "Per MW² (c)",
    "io_d": "Per MW³ (d)",
    "pahr": "Proxy heat rate (PAHR)",
    "rules": "Rule set",
}
CHOICE_LABELS: dict[str, Any] = {
    "Y": "Yes",
    "N": "No",
    "dc_coupled": "DC-coupled",
    **dict(Holiday.Calendar.choices),
    **dict(StatementDate.Statement.choices),
}


def label(column: str) -> str:
    return LABELS.get(column) or column.replace("_", " ").capitalize()


def choice_label(value: str) -> str:
    is_words = value.replace("_", "").isalpha() and value.islower()
    return str(CHOICE_LABELS.get(value) or (value.replace("_", " ").capitalize() if is_words else value))


class RowForm(forms.Form):
    """Once valid, it has a `row`. `choices` gives a column a list to pick from, as (cell, label) pairs."""

    row: Any

    def __init__(
        self,
        table: Table[Any],
        *,
        choices: Mapping[str, list[tuple[str, str]]] | None = None,
        with_reason: bool = False,
        **options: Any,
    ) -> None:
        super().__init__(**options)
        self.table = table
        own = {column.name: _field(column, (choices or {}).get(column.name)) for column in table.columns}
        self.fields = own | self.fields | (ReasonForm().fields if with_reason else {})

    def clean(self) -> None:
        names = [column.name for column in self.table.columns]
        try:
            self.row = from_cells(self.table, {name: self.cleaned_data.get(name, "") for name in names})
        except BadInput as bad:
            for fault in bad.faults:
                if fault.column not in self.errors:
                    self.add_error(fault.column if fault.column in names else None, sentence(fault.message))


def _field(column: Column, choices: list[tuple[str, str]] | None) -> forms.Field:
    if choices is None and column.choices:
        choices = [(each, choice_label(each)) for each in column.choices]
    widget: Any = None
    if choices is not None and len(choices) > LONGEST_MENU:
        widget = SuggestingInput(choices)
    elif choices is not None:
        widget = forms.Select(choices=[("", ""), *choices])
    elif column.parse is parse_date:
        widget = DayField.widget
    elif column.numeric:
        widget = NumberField.widget
    elif column.name == "address":
        widget = LongTextField.widget
    name = label(column.name)
    repeats = [f"the {name}", f"its {name}"]
    if choices is not None:
        repeats.append(f"the {name}'s code")  # it is chosen, not typed
    says_no_more = column.description.lower() in map(str.lower, repeats)
    return forms.CharField(
        label=name,
        help_text="" if says_no_more else sentence(column.description),
        required=not column.optional,
        widget=widget,
    )
