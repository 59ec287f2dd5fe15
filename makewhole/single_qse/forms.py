"""The set-up's forms. They read what is typed as the registers' files are read."""

from typing import Any

from django import forms

from accounts.models import Qse, User
from accounts.operations.single_qse import create_first_account
from documents.fields import FilesField
from makewhole.people.forms import DetailsForm, LineField, NewPasswordForm
from market.costs.queries import BURNS_FUEL
from market.registers.tables import COSTS, RESOURCES
from market.row_form import RowForm
from settlement.rules.rows import CURVE, CostRow, ResourceRow
from settlement.tables.cells import CellError, parse_code
from web.forms import SuggestingInput, sentence


class FirstAccountForm(NewPasswordForm, DetailsForm):
    company = LineField(label="Company", max_length=200, help_text="Its name as ERCOT has it registered.")
    code = LineField(label="QSE code", help_text="Its short name at ERCOT, such as QMESA.")
    duns = LineField(label="DUNS number", max_length=20, required=False)
    email = forms.EmailField(label="E-mail address", max_length=254)
    field_order = ["company", "code", "duns", "name", "title", "email", "phone"]

    def clean_code(self) -> str:
        try:
            return parse_code(self.cleaned_data["code"])
        except CellError as error:
            raise forms.ValidationError(sentence(str(error))) from None

    def save(self) -> User:
        given = self.cleaned_data
        company = Qse(code=given["code"], name=given["company"], duns=given["duns"])
        person = {name: given[name] for name in ("email", "password", "name", "title", "phone")}
        return create_first_account(company, **person)


class UnitForm(RowForm):
    """A unit with its costs. Once valid it has the unit's `row`, and `costs` unless none were given."""

    costs: CostRow | None = None

    def __init__(self, qse: Qse, nodes: dict[str, str], **options: Any) -> None:
        """`nodes` has the Resource Node of each unit in ERCOT's lists."""
        super().__init__(RESOURCES, **options)
        self.qse, self.nodes = qse, nodes
        of_unit = ("resource", "category", "settlement_point")
        of_costs = RowForm(COSTS).fields
        self.fields = {name: self.fields[name] for name in of_unit} | {
            name: of_costs[name] for name in ("pahr", "rom", *CURVE, "configuration")
        }
        for name, text in {
            "resource": "Its name at ERCOT. A combined-cycle train is one unit.",
            "category": "",
            "settlement_point": "Blank takes the one in ERCOT's lists." if nodes else "Its Resource Node.",
            "pahr": "In MMBtu/MWh. The unit is then paid the standard O&M rate.",
            "rom": "In $/MWh.",
            "configuration": "For a train, whose configurations each have costs of their own.",
            **dict.fromkeys(CURVE, ""),
        }.items():
            self.fields[name].help_text = text
        for name in ("pahr", "rom", *CURVE):
            self.fields[name].never_called_optional = True  # type: ignore[attr-defined]
        self.fields["resource"].label = "Unit"
        self.fields["resource"].disabled = "resource" in self.initial
        if nodes:
            self.fields["resource"].widget = SuggestingInput(nodes.items())
            self.fields["settlement_point"].required = False

    def clean(self) -> None:
        given = self.cleaned_data
        if not given.get("settlement_point") and self.nodes and given.get("resource"):
            given["settlement_point"] = self.nodes.get(given["resource"].upper(), "")
            if not given["settlement_point"]:
                self.add_error(
                    "settlement_point",
                    "ERCOT's lists lack this unit. Check its name, or enter its Settlement Point.",
                )
        if self.errors:
            return
        kept = {name: self.initial.get(name, "") for name in ("fuel", "online_since", "owner")}
        given |= kept | {"qse": self.qse.code}
        super().clean()
        if not self.errors:
            self._clean_costs()

    def _clean_costs(self) -> None:
        given = self.cleaned_data
        has_curve = any(given[name] for name in CURVE)
        if not (given["pahr"] or given["rom"] or has_curve):
            if self.row.category in BURNS_FUEL:
                self.add_error("pahr", "Give its proxy heat rate, or else its verifiable costs.")
        elif ResourceRow(*self.row[:-1]).is_storage:
            self.add_error("category", "Storage has no heat rate. Its charging cost goes on each claim.")
        elif bool(given["rom"]) != has_curve:
            self.add_error("rom", "Verifiable costs need both the variable O&M and the curve.")
        elif (costs := RowForm(COSTS, data=given)).is_valid():
            self.costs = costs.row
        else:
            for name, errors in costs.errors.items():
                self.add_error(name if name in self.fields else None, errors)


class FilesForm(forms.Form):
    """Each field is named for the table that its files go to."""

    def clean(self) -> None:
        if not self.errors and not any(self.cleaned_data.values()):
            raise forms.ValidationError("Choose a file to load.")


def _files(label: str, help_text: str) -> FilesField:
    return FilesField(label=label, help_text=help_text, largest=None, required=False)


class UnitListsForm(FilesForm):
    nodes = _files(
        "ERCOT's unit lists",
        "The zip of report NP4-160-SG, or its files Resource_Node_to_Unit and CCP_Resource_Names.",
    )


class MarketDataForm(FilesForm):
    prices = _files(
        "Real-time prices",
        "Report NP6-905-CD, for your units' nodes. For the cap watch to find an ECAP period, add NP6-323-CD.",
    )
    generation = _files(
        "Your units' output",
        "The 60-day SCED disclosure (NP3-965-ER) for each day, or a table of your own meter data.",
    )
    fuel_index = _files(
        "Fuel Index Price",
        "Only for the cap watch to find an LCAP period. It needs this and HB_HUBAVG from January 1.",
    )
    fuel_index_stand_in = _files(
        "Gas price to stand in for it",
        "EIA's daily Henry Hub price, if you lack the Fuel Index Price. The cap watch says where it is used.",
    )
