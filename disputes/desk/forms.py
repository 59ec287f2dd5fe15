"""A plant, typed in; and index prices, pasted or in a file."""

from typing import Any

from django import forms

from accounts.models import Qse
from disputes.deals.names import name_key
from disputes.deals.plants import PlantTerms
from disputes.deals.queries import generators_of
from documents.fields import TableField
from settlement.rules.money import Exact, decimal_text
from settlement.tables import Source
from settlement.tables.catalog.desk import GAS_PRICES, share_percent
from settlement.tables.cells import CellError, parse_label
from web.forms import LongTextField, NumberField, sentence
from web.shown import editing

LONGEST_PASTE = 500_000


class PlantForm(forms.Form):
    """It leaves the plant in `plant`. It may be given a `name` from a book, or the plant `before`."""

    name = forms.CharField(label="Name or meter number", help_text="As your gas desk writes it.")

    def __init__(self, qse: Qse, name: str = "", before: PlantTerms | None = None, **options: Any) -> None:
        super().__init__(**options)
        self._codes = sorted({*generators_of(qse), *(before.units if before else ())})
        for code in self._codes:
            named = {"aria-label": f"Percent for {code}", "placeholder": "%"}
            widget = forms.TextInput(attrs={**NumberField.widget.attrs, **named})
            self.fields[f"feeds_{code}"] = forms.BooleanField(label=code, required=False)
            self.fields[f"percent_{code}"] = forms.CharField(
                label=f"{code}, %", required=False, widget=widget
            )
        if before or name:
            self.fields["name"].disabled, self.initial["name"] = True, before.name if before else name
        if before:
            self.initial.update({f"feeds_{code}": True for code in before.units})
            self.initial.update(
                {f"percent_{c}": decimal_text(each) for c, each in before.percentages.items()}
            )
            self.fields["share_again"] = forms.BooleanField(
                label="Also share its saved deals again, this way and by today's meter data", required=False
            )
            editing(self)

    @property
    def unit_fields(self) -> list[tuple[forms.BoundField, forms.BoundField]]:
        return [(self[f"feeds_{code}"], self[f"percent_{code}"]) for code in self._codes]

    def clean_name(self) -> str:
        try:
            name = parse_label(self.cleaned_data["name"])
        except CellError as error:
            raise forms.ValidationError(sentence(str(error))) from None
        if not name_key(name):
            raise forms.ValidationError("Give a name with a letter or a digit in it.")
        return name

    def clean(self) -> None:
        units: dict[str, Exact | None] = {}
        for code in self._codes:
            try:
                if text := self.cleaned_data.get(f"percent_{code}"):
                    units[code] = share_percent(text)
                elif self.cleaned_data.get(f"feeds_{code}"):
                    units[code] = None
            except CellError as error:
                self.add_error(f"percent_{code}", sentence(str(error)))
        if not self.errors:
            self.plant = PlantTerms(self.cleaned_data["name"], units)
            for fault in self.plant.faults():
                self.add_error(None, sentence(fault.message))


class PlantsFileForm(forms.Form):
    file = TableField(
        label="A table of plants",
        help_text="With the columns plant, resource and share_pct. Each replaces the plant of its name.",
    )


class GasPricesForm(forms.Form):
    """It leaves what was given in `sources`."""

    pasted = LongTextField(
        label="Paste them",
        help_text="A line for each index and Gas Day, such as: GDD HSC, 2/13/2021, 178.50",
        required=False,
        max_length=LONGEST_PASTE,
    )
    file = TableField(
        label="Or choose a file", help_text="With the columns index, gas_day and price.", required=False
    )

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        for field in self.fields.values():  # one or the other is needed
            field.never_called_optional = True  # type: ignore[attr-defined]

    def clean(self) -> None:
        pasted, file = self.cleaned_data.get("pasted"), self.cleaned_data.get("file")
        self.sources = list(filter(None, [pasted and _as_table(pasted), file]))
        if not (self.sources or self.errors):
            self.add_error("pasted", "Paste your prices, or choose a file.")


def _as_table(pasted: str) -> Source:
    """Cells that are copied from a spreadsheet seldom bring their header, which is the line with no digit."""
    first = pasted.splitlines()[0]
    if any(map(str.isdigit, first)):
        separator = next((each for each in "\t;" if each in first), ",")
        pasted = f"{separator.join(column.name for column in GAS_PRICES.columns)}\n{pasted}"
    return Source("Pasted prices", pasted.encode("utf-8-sig"))
