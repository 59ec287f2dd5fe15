"""What the deal's form asks about when the fuel came, and how much."""

from datetime import timedelta
from typing import Any, NamedTuple

from django import forms

from disputes.deals.delivery import delivery_window, whole_days
from disputes.deals.measures import VOLUME_UNITS
from disputes.deals.quantities import gas_days_in
from disputes.deals.terms import DealTerms, OnDay
from settlement.rules.intervals import GAS_DAY_BEGINS, Window, start_of, time_text
from settlement.rules.money import ZERO, Exact, decimal_text
from settlement.rules.rows import Unit
from settlement.tables.cells import CellError, parse_date, parse_number
from web import wording
from web.forms import DayField, LongTextField, NumberField, sentence


class Delivery(NamedTuple):
    window: Window
    unit: Unit
    as_typed: Exact  # the whole deal's quantity
    times: int  # what a typed quantity is multiplied by: for its days, and for MDth
    daily_quantities: tuple[OnDay, ...]


class DeliveryFields(forms.Form):
    gas_day = DayField(required=False, help_text="09:00 to 09:00.")
    last_gas_day = DayField(required=False, help_text="For a run of them.")
    start = forms.CharField(required=False, help_text="Such as 2021-02-15 14:00.")
    end = forms.CharField(required=False, help_text="In Central time.")
    quantity = NumberField(required=False, help_text="Of the whole deal.")
    per = forms.ChoiceField(choices=[("total", "in all"), ("day", "for each day")])
    unit = forms.ChoiceField(choices=[(unit, unit) for unit in VOLUME_UNITS])
    heat_content = NumberField(required=False, help_text="For Mcf, gal and bbl. For gas, its Btu factor.")
    daily_quantities = LongTextField(
        required=False, help_text="One for each Gas Day in order, with spaces between, and 0 for none."
    )

    def delivery(self) -> Delivery | None:
        window, given = self._window(), self.cleaned_data
        if self.errors.keys() & {"quantity", "per", "unit", "daily_quantities"}:
            return None
        if given["quantity"] is None and not given["daily_quantities"]:
            self.add_error("quantity", "Give the quantity.")
            return None
        if window is None:
            return None
        unit, size = VOLUME_UNITS[given["unit"]]
        if given["daily_quantities"]:
            return self._uneven(window, unit, size)
        if (days := whole_days(window) if given["per"] == "day" else 1) is None:
            self.add_error("per", "This delivery is not of whole days. Give the quantity in all.")
            return None
        return Delivery(window, unit, given["quantity"], days * size, ())

    def _uneven(self, window: Window, unit: Unit, size: int) -> Delivery | None:
        given, days = self.cleaned_data, gas_days_in(window)
        try:
            figures = [parse_number(each.rstrip(",;")) for each in given["daily_quantities"].split()]
            total = sum(figures, ZERO)
            if len(figures) != len(days) or min(figures) < 0 or not total:
                raise CellError(
                    f"{len(days):,} quantities are expected, one for each Gas Day, and none below zero"
                )
            if given["per"] == "day":
                raise CellError("choose “in all”, since the days differ", "per")
            if given["quantity"] not in (None, total):
                raise CellError(
                    f"the days add up to {wording.number(total)}; give that, or nothing", "quantity"
                )
        except CellError as error:
            self.add_error(error.column or "daily_quantities", sentence(str(error)))
            return None
        daily = tuple(OnDay(day, figure * size) for day, figure in zip(days, figures, strict=True) if figure)
        return Delivery(window, unit, total, size, daily)

    def _window(self) -> Window | None:
        names = ("start", "end", "gas_day", "last_gas_day")
        if any(name in self.errors for name in names):
            return None
        start, end, first, last = (self.cleaned_data[name] for name in names)
        try:
            window = delivery_window(
                start, end, *(day and parse_date(day.isoformat()) for day in (first, last))
            )
        except CellError as error:
            self.add_error(error.column or "gas_day", sentence(str(error)))
            return None
        if window is None:
            self.add_error("gas_day", "Give a Gas Day, or else when the delivery starts and ends.")
        return window


def delivery_as_typed(terms: DealTerms) -> dict[str, Any]:
    typed: dict[str, Any] = {"unit": terms.unit, "heat_content": terms.heat_content}
    if daily := dict(terms.daily_quantities):
        typed["daily_quantities"] = " ".join(
            decimal_text(daily.get(day, ZERO)) for day in gas_days_in(terms.window)
        )
    else:
        typed["quantity"] = terms.quantity
    start, end = map(start_of, terms.window)
    if start.time() == end.time() == GAS_DAY_BEGINS:
        last = end.date() - timedelta(days=1)
        return typed | {"gas_day": start.date(), "last_gas_day": last if last > start.date() else None}
    return typed | {"start": time_text(terms.window.start), "end": time_text(terms.window.end)}
