"""A QSE's figures for its lines, typed in."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from django import forms

from accounts.models import Qse, User
from disputes.claims.charging import CHARGING, ChargeRow
from disputes.claims.spreads import current_spreads
from disputes.claims.terms import FIGURES, ClaimTerms
from disputes.claims.worksheet import Cell, Worksheet
from disputes.deals.labels import label, label_fields
from documents.answers.forms import read_asking
from documents.fields import FilesField
from settlement.rules.faults import BadInput, Fault
from settlement.rules.money import Exact, cents_text
from settlement.tables import Source, Table
from settlement.tables.cells import CellError
from web import wording
from web.forms import DollarsField, LongTextField, NumberField, sentence
from web.shown import editing

PASTED = "Pasted rows"
LONGEST_PASTE = 1_000_000
SPREAD = "spread_"
EVERY_DAY = "all"
COSTS = ("afc", "om_rate", "heat_rate")
OF_CLAIMED_DAYS = ("om_rate", "heat_rate")  # typed for every day, these claim no further day
MOST_RECORDS = 2000


class PastedField(forms.CharField):
    """Rows copied from a spreadsheet. It cleans to a list of no or one `Source`."""

    widget = forms.Textarea(attrs={"rows": 4, "spellcheck": "false", "wrap": "off"})

    def __init__(self, example: str = "", **options: Any) -> None:
        # A row may begin with an empty cell, which is a tab.
        super().__init__(strip=False, max_length=LONGEST_PASTE, **options)
        self.widget.attrs["placeholder"] = example or False

    def clean(self, value: Any) -> list[Source]:
        text = super().clean(value)
        return [Source(PASTED, f"{text}\n".encode())] if text.strip() else []


class LineForm(forms.Form):
    afc = NumberField(required=False)
    om_rate = NumberField(required=False)
    heat_rate = NumberField(
        required=False,
        help_text="If approved, it replaces your curve or proxy. Attach its evidence to this day's dispute.",
    )
    stated_cents = DollarsField(
        required=False,
        help_text="It is claimed in place of the estimate. What is paid still comes from the formula.",
    )
    note = LongTextField(
        required=False, help_text="Such as a price, a meter value or a flag that you contest."
    )

    def __init__(self, cell: Cell, **options: Any) -> None:
        self._before = claim = cell.entered
        stated = None if claim.stated_cents is None else cents_text(claim.stated_cents)
        super().__init__(initial=vars(claim) | {"stated_cents": stated}, **options)
        for name in set(COSTS).difference(cell.figures_taken):
            del self.fields[name]
        label_fields(self)
        editing(self)

    def claim(self) -> ClaimTerms:
        figures: dict[str, Any] = {name: self.cleaned_data.get(name) for name in FIGURES}
        return replace(self._before, **figures)


class SpreadsForm(forms.Form):
    """A page may ask about only some of the units, so a posted one has fields for those that it names."""

    def __init__(self, sheet: Worksheet, **options: Any) -> None:
        super().__init__(**options)
        current = current_spreads(sheet)
        posted = [name.removeprefix(SPREAD) for name in self.data if name.startswith(SPREAD)]
        for code in posted if self.is_bound else current:
            field = forms.CharField(label=f"Spread of {code}", required=False, initial=current.get(code))
            self.fields[SPREAD + code] = field
        editing(self)

    @property
    def chosen(self) -> dict[str, str]:
        return {each.name.removeprefix(SPREAD): each.data for each in self.visible_fields() if self.is_bound}


class CostsForm(forms.Form):
    """One unit's days. What is typed for every day fills the blanks of the days that are claimed."""

    evidence = FilesField(
        label="Evidence for these costs",
        required=False,
        help_text="Such as settlement statements for the charging, O&M invoices or a heat rate test. "
        "Each file goes with the claim for every day above that is claimed.",
    )

    def __init__(self, cells: Sequence[Cell], **options: Any) -> None:
        super().__init__(**options)
        self._cells = cells
        self.open_cells = [cell for cell in cells if cell.can_change and not cell.is_left_out]
        self.columns = [name for name in COSTS if any(name in cell.figures_taken for cell in cells)]
        for name in self.columns:
            taking = [cell for cell in self.open_cells if name in cell.figures_taken]
            if taking:
                self._add(name, EVERY_DAY, "every day", None)
            for cell in taking:
                self._add(name, cell.day, wording.day(cell.day), getattr(cell.entered, name))
        editing(self)

    def _add(self, name: str, key: object, when: str, initial: Exact | None) -> None:
        field = NumberField(label=f"{label(name)} for {when}", required=False, initial=initial)
        field.widget.attrs["aria-label"] = field.label
        self.fields[f"{name}_{key}"] = field

    @property
    def rows(self) -> list[tuple[Cell | None, list[tuple[forms.BoundField | None, Exact | None]]]]:
        """Each figure's field, if it can be changed, and its value as it stands."""
        every_day = [None] if self.open_cells else []
        return [
            (cell, [self._figure(name, cell) for name in self.columns]) for cell in (*every_day, *self._cells)
        ]

    def _figure(self, name: str, cell: Cell | None) -> tuple[forms.BoundField | None, Exact | None]:
        key = f"{name}_{cell.day if cell else EVERY_DAY}"
        return self[key] if key in self.fields else None, getattr(cell and cell.entered, name, None)

    def clean(self) -> None:
        """It leaves the lines that change in `revised`, with None for one that has nothing left."""
        self._refuse_figures_of_shut_days()
        if self.errors:
            return
        lines = [(cell, self._line(cell)) for cell in self.open_cells]
        self.revised = [(cell, line) for cell, line in lines if line != cell.claim]
        self.claimed = [line for _, line in lines if line]
        for field in ("evidence", *(f"{name}_{EVERY_DAY}" for name in OF_CLAIMED_DAYS)):
            if self.cleaned_data.get(field) not in (None, []) and not self.claimed:
                self.add_error(field, "No day is claimed yet. Enter its charging cost or its fuel too.")

    def _line(self, cell: Cell) -> ClaimTerms | None:
        given, blank = self.cleaned_data, ClaimTerms(cell.code, cell.day)
        line = replace(cell.entered, **{name: given[f"{name}_{cell.day}"] for name in cell.figures_taken})
        if line.afc is None and cell.resource.is_storage:
            line = replace(line, afc=given[f"afc_{EVERY_DAY}"])
        stands_alone = not cell.resource.is_storage and cell.claim and (cell.fuel or cell.entered == blank)
        if line == blank and not stands_alone:
            return None
        blanks = (
            name for name in OF_CLAIMED_DAYS if name in cell.figures_taken and getattr(line, name) is None
        )
        return replace(line, **{name: given[f"{name}_{EVERY_DAY}"] for name in blanks})

    def _refuse_figures_of_shut_days(self) -> None:
        """A day can be closed, or left out, while its box is on somebody's screen."""
        for cell in (cell for cell in self._cells if cell not in self.open_cells):
            typed = {name: self.data.get(f"{name}_{cell.day}") for name in COSTS}
            saved = {name: NumberField().prepare_value(getattr(cell.entered, name)) or "" for name in COSTS}
            if any(typed[name] not in (None, saved[name]) for name in COSTS):
                why = "has been left out" if cell.can_change else "can no longer be amended"
                self.add_error(None, f"{wording.day(cell.day)} {why}. Save again to save the other days.")


class _Record(NamedTuple):
    charged_at: str
    mwh: Exact
    price: Exact


_FIELDS = {field.name: field for field in CHARGING.fields}
ONE_DAYS_RECORDS = Table("charging", _Record, [_FIELDS[name] for name in _Record._fields])


class ChargingForm(forms.Form):
    pasted = PastedField(
        label="Charging records",
        required=False,
        help_text="Paste or type them, with a header row: mwh, price ($/MWh) and, if you like, charged_at.",
        example="charged_at, mwh, price\n02:00, 100, 2000\n03:00, 80, 3150",
    )
    records_file = FilesField(label="Or a file of them", required=False)
    efficiency_pct = forms.CharField(
        widget=NumberField.widget, help_text="How much of the energy that goes in comes out again."
    )

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        label_fields(self)
        self.fields["efficiency_pct"].required = "forget" not in self.data

    def clean_efficiency_pct(self) -> Exact | None:
        if "forget" in self.data:
            return None
        try:
            return Exact(_FIELDS["efficiency_pct"].columns[0].read(self.cleaned_data["efficiency_pct"]))
        except CellError as error:
            raise forms.ValidationError(sentence(str(error))) from None

    def records(self, cell: Cell, qse: Qse, by: User) -> tuple[ChargeRow, ...]:
        given = self.cleaned_data
        sources = given["records_file"] or given["pasted"]
        rows = read_asking(self, ONE_DAYS_RECORDS, sources, qse=qse, by=by).rows
        if not 0 < len(rows) <= MOST_RECORDS:
            raise BadInput([Fault(f"Give from 1 to {MOST_RECORDS:,} records.", column="pasted")])
        return tuple(sorted(ChargeRow(cell.code, cell.day, *row, given["efficiency_pct"]) for row in rows))


class OwnDataForm(forms.Form):
    prices = FilesField(
        label="Real-time prices",
        required=False,
        help_text="As ERCOT publishes them (report NP6-905-CD, or the yearly workbook), or with the columns "
        "operating_day, hour_ending, interval, settlement_point and price.",
    )
    generation = FilesField(
        label="Meter data",
        required=False,
        largest=None,
        help_text="ERCOT's 60-day SCED disclosure, as the zip of each day (NP3-965-ER). Or a file with the "
        "columns resource, operating_day, hour_ending, interval, rtmg (MWh), lsl, hsl and "
        "base_point (MW). Add offer_at_cap and dispatch_instruction for any hours priced below the cap.",
    )

    def clean(self) -> None:
        if not self.errors and not any(self.cleaned_data.values()):
            self.add_error("prices", "Choose a file of prices, of meter data, or of each.")
