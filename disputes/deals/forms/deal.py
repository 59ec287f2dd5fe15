"""The deal's form: what it is, and whose fuel."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from django import forms

from accounts.models import Qse
from disputes.deal_kinds import KIND_LABELS, Kind
from disputes.deals.cell_problems import LONGEST_NAME
from disputes.deals.details import DETAILS, Detail
from disputes.deals.forms.delivery import Delivery, DeliveryFields, delivery_as_typed
from disputes.deals.forms.price import PriceFields, price_as_typed
from disputes.deals.labels import label_fields
from disputes.deals.operations import changes_to
from disputes.deals.plants import PlantTerms, at_plant
from disputes.deals.queries import deal_book, gas_prices_of, generators_of, plants_of, usual_spreads
from disputes.deals.slips import price_slips, slips_in_deal
from disputes.deals.stored_burn import StoredBurn
from disputes.deals.terms import DealTerms, ShareTerms, shared_out
from documents.fields import FilesField
from settlement.rules.faults import BadInput
from settlement.rules.money import ZERO, Exact, decimal_text
from settlement.tables.catalog.desk import share_percent
from settlement.tables.cells import CellError, parse_label
from settlement.tables.fields import above_zero
from web.forms import DayField, NumberField, sentence
from web.shown import editing

AS_TYPED = ("kind", "sells_back", "provisional", *DETAILS)
ZERO_IF_BLANK = ("retention_pct", "variable_charges", "fixed_charges")
ONE_OR_ANOTHER = ("gas_day", "start", "end", "quantity", "price", "price_unit", "index")


def _detail_field(detail: Detail) -> forms.Field:
    if detail.is_day:
        return DayField(required=False, help_text=detail.hint)
    return forms.CharField(max_length=LONGEST_NAME, required=False, help_text=detail.hint)


class DealForm(PriceFields, DeliveryFields):
    replacing = forms.IntegerField(widget=forms.HiddenInput, required=False)
    deal = forms.CharField(help_text="Such as the trade's number.")
    kind = forms.ChoiceField(choices=KIND_LABELS)
    sells_back = forms.ChoiceField(required=False, help_text="Only for a sale that names one.")
    provisional = forms.BooleanField(required=False)
    retention_pct = NumberField(required=False, help_text="Fuel that the pipeline keeps.")
    variable_charges = NumberField(required=False, help_text="Transport or withdrawal, in all.")
    fixed_charges = NumberField(required=False, help_text="Fees and penalties are left out.")
    plant = forms.ChoiceField(
        required=False, help_text="Its units share the deal, so leave the boxes below blank."
    )
    sold_from = forms.MultipleChoiceField(required=False, widget=forms.CheckboxSelectMultiple)
    evidence = FilesField(required=False, help_text="The invoice, or the trade confirmation.")

    def __init__(self, qse: Qse, before: DealTerms | None, **options: Any) -> None:
        super().__init__(**options)
        self.fields |= {name: _detail_field(each) for name, each in DETAILS.items()}
        label_fields(self)
        for name in ONE_OR_ANOTHER:
            self.fields[name].never_called_optional = True  # type: ignore[attr-defined]
        self._qse, self._before, self._book = qse, before, deal_book(qse)
        self._spreads = usual_spreads(qse, self._book)
        self.offer_indexes(gas_prices_of(qse), before)
        had = [*before.sold_from, *(share.resource for share in before.shares)] if before else []
        self._codes = sorted({*generators_of(qse), *had})
        self.plants = {plant.name: plant for plant in plants_of(qse)}
        if before and before.plant:  # it may have been removed since
            self.plants.setdefault(before.plant, PlantTerms(before.plant, dict.fromkeys(had)))
        purchases = sorted(name for name, each in self._book.items() if not (each.cancelled or each.is_sale))
        for name, choices in (("sells_back", purchases), ("plant", self.plants), ("sold_from", self._codes)):
            blank = [] if name == "sold_from" else [("", "None")]
            self.fields[name].choices = [*blank, *((each, each) for each in choices)]  # type: ignore[attr-defined]
        for code in self._codes:
            widget = forms.TextInput(attrs={"class": "number", "autocomplete": "off"})
            self.fields[f"share_{code}"] = forms.CharField(label=code, required=False, widget=widget)
        if before:
            self.fields["deal"].disabled = True
            self.initial.update(_as_typed(before))
            editing(self)

    @property
    def slips(self) -> list[str]:
        low = price_slips(self._qse, changes_to([(self._before, self.terms)]))
        return [sentence(slip.message) for slip in (*slips_in_deal(self.terms, self._book), *low)]

    @property
    def detail_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in DETAILS]

    @property
    def share_fields(self) -> list[forms.BoundField]:
        return [self[f"share_{code}"] for code in self._codes]

    def clean_deal(self) -> str:
        try:
            return parse_label(self.cleaned_data["deal"])
        except CellError as error:
            raise forms.ValidationError(sentence(str(error))) from None

    def clean(self) -> None:
        """It leaves the deal in `terms`."""
        given = self.cleaned_data
        if given.get("replacing") not in (None, self.initial.get("replacing")):
            self.add_error(None, "Someone has changed this deal since you opened it.")
        delivery = self.delivery()
        self.check_price()
        quantities = self._share_quantities(delivery.as_typed if delivery else ZERO)
        if given.get("plant") and (quantities or given.get("sold_from")):
            self.add_error("plant", "Choose a plant or name the units, not both.")
        if not (quantities or self.errors or given["plant"] or given["kind"] == Kind.SELL_BACK):
            self.add_error(None, "Allocate the deal: choose a plant, or give a unit a quantity or a percent.")
        if self.errors or delivery is None:
            return
        try:
            self.terms = self._shared(self.with_price(self._unpriced(delivery)), quantities, delivery.times)
        except CellError as error:
            self.add_error(error.column, sentence(str(error)))
        except BadInput as bad:
            self.add_error(bad.faults[0].column, sentence(bad.faults[0].message))

    def _unpriced(self, delivery: Delivery) -> DealTerms:
        given = self.cleaned_data
        given |= {name: given[name] or ZERO for name in ZERO_IF_BLANK}
        return DealTerms(
            reference=given["deal"],
            window=delivery.window,
            quantity=delivery.as_typed * delivery.times,
            daily_quantities=delivery.daily_quantities,
            unit=delivery.unit,
            heat_content=given["heat_content"],
            price=ZERO,
            sold_from=tuple(given["sold_from"]),
            only_on=self._before.only_on if self._before else None,
            **{name: given[name] for name in (*AS_TYPED, *ZERO_IF_BLANK)},
        )

    def _shared(self, terms: DealTerms, quantities: Mapping[str, Exact], times: int) -> DealTerms:
        if plant := self.plants.get(self.cleaned_data["plant"]):
            return at_plant(terms, plant, StoredBurn(self._qse), self._before, self._spreads.for_deal(terms))
        shares = self._shares(terms, {code: quantity * times for code, quantity in quantities.items()})
        return replace(terms, shares=tuple(shares))

    def _share_quantities(self, whole: Exact) -> dict[str, Exact]:
        quantities = {}
        for code in self._codes:
            try:
                if text := self.cleaned_data.get(f"share_{code}"):
                    quantities[code] = whole * share_percent(text) / 100 if "%" in text else above_zero(text)
            except CellError as error:
                self.add_error(f"share_{code}", sentence(str(error)))
        return quantities

    def _shares(self, terms: DealTerms, quantities: Mapping[str, Exact]) -> Sequence[ShareTerms]:
        """Charges follow quantity. If a file shared them otherwise, that stands until they change."""
        before, basis = self._before, ("quantity", "variable_charges", "fixed_charges")
        same_shares = before and quantities == {share.resource: share.quantity for share in before.shares}
        if before and same_shares and all(getattr(before, name) == getattr(terms, name) for name in basis):
            return before.shares
        variable, fixed = (shared_out(getattr(terms, name), terms.quantity, quantities) for name in basis[1:])
        spread_of = self._spreads.for_deal(terms)
        return [
            ShareTerms(code, quantity, variable[code], fixed[code], spread_of(code))
            for code, quantity in quantities.items()
        ]


def _as_typed(terms: DealTerms) -> dict[str, Any]:
    typed = {name: getattr(terms, name) for name in AS_TYPED} | {
        "deal": terms.reference,
        "plant": terms.plant,
    }
    typed |= {name: getattr(terms, name) or None for name in ZERO_IF_BLANK}
    if not terms.plant:
        typed["sold_from"] = list(terms.sold_from)
        for share in terms.shares:  # a unit that took it all still does if the quantity is corrected
            is_all = share.quantity == terms.quantity
            typed[f"share_{share.resource}"] = "100%" if is_all else decimal_text(share.quantity)
    return typed | delivery_as_typed(terms) | price_as_typed(terms)
