"""An invoice's file, or its figures."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django import forms

from disputes.bills.reading import LONGEST_NUMBER, BillTerms, LineTerms
from documents.fields import TableField
from web import wording
from web.forms import DayField, DollarsField

IN_ALL = "paid_in_all"
TAKEN_BACK = "A negative amount means that ERCOT took money back. Enter a payment to you without its sign."
COUNTED_TWICE = "The amount that is not split by day equals the days' sum, which would then count twice."


class InvoiceFileForm(forms.Form):
    file = TableField(label="ERCOT's miscellaneous invoice, as XML")


class FiguresForm(forms.Form):
    number = forms.CharField(label="Invoice number", max_length=LONGEST_NUMBER)
    dated = DayField(label="Date on which ERCOT posted it")

    def __init__(self, days: Sequence[date], **options: Any) -> None:
        super().__init__(**options)
        self._days = {f"paid_{day}": day for day in days}
        for name, day in self._days.items():
            self.fields[name] = DollarsField(label=f"Paid for {wording.day(day)}, $", required=False)
        self.fields[IN_ALL] = DollarsField(
            label="Paid, and not split by day, $",
            help_text="Only what the invoice gives for no single day. It is added to the amounts above.",
            required=False,
        )

    def clean(self) -> None:
        if self.errors:
            return
        if not (lines := self.terms().lines):
            raise forms.ValidationError(
                "Enter what ERCOT paid, for a day or in all. If it paid nothing, enter 0."
            )
        if self.cleaned_data["dated"] < (last := max(line.day or date.min for line in lines)):
            self.add_error("dated", f"An invoice for {wording.day(last)} cannot be dated before that day.")

    def terms(self) -> BillTerms:
        """What is not split by day is given the event's first day, which keeps it with that event."""
        data, first = self.cleaned_data, min(self._days.values())
        lines = [
            LineTerms("As entered", -data[name], True, day, is_of_one_day=name != IN_ALL)
            for name, day in {**self._days, IN_ALL: first}.items()
            if data[name] is not None
        ]
        return BillTerms(" ".join(data["number"].split()), data["dated"], lines)

    def doubts(self) -> list[str]:
        lines = self.terms().lines
        by_day, in_all = (
            sum(each.cents for each in lines if each.is_of_one_day == one) for one in (True, False)
        )
        doubts = {TAKEN_BACK: any(each.cents > 0 for each in lines), COUNTED_TWICE: 0 != by_day == in_all}
        return [doubt for doubt, applies in doubts.items() if applies]
