import hashlib
from collections.abc import Sequence
from typing import Any

from django import forms
from django.http import QueryDict

from accounts import clock
from documents.fields import TableField
from documents.pdf import font_warnings
from invoicing.payments.journal import ACCOUNTS, account_codes
from invoicing.payments.operations import banking
from invoicing.payments.receipts import invoice_number
from invoicing.payments.statements.proposals import Match, Status
from invoicing.payments.wires import VERSIONS
from settlement.tables.cells import CellError
from web import wording
from web.forms import DayField, NumberField, ids_among, sentence
from web.shown import confirming, editing

DIGITS = forms.TextInput(attrs={"inputmode": "numeric", "autocomplete": "off"})


class AccountForm(forms.Form):
    bank = forms.CharField(label="Name of the bank")
    account_name = forms.CharField(label="Name on the account")
    routing_number = forms.CharField(widget=DIGITS, help_text="The bank's nine-digit ABA number, for wires.")
    account_number = forms.CharField(widget=DIGITS)

    def warnings(self) -> list[str]:
        given = self.cleaned_data
        printed = {name: (f"“{given[name]}”", given[name]) for name in ("bank", "account_name")}
        return [*banking.routing_warnings(given["routing_number"]), *font_warnings(printed).values()]


class ReceiptForm(forms.Form):
    """The table's own columns read what is typed, so a form and a file cannot differ."""

    invoice = forms.CharField(help_text="Its number, such as MW-000012.")
    amount = forms.CharField(label="Amount received, $", widget=NumberField.widget)
    received_on = DayField(initial=clock.today)
    reference = forms.CharField(
        label="Bank reference", help_text="As on the statement. It is how the same receipt is known again."
    )


class UploadForm(forms.Form):
    file = TableField(
        label="Statement, or file of receipts", help_text="BAI2, CSV or a workbook. Nothing is recorded yet."
    )


class InvoiceField(forms.CharField):
    """Cleans to an invoice's number."""

    widget = forms.TextInput(attrs={"list": "unpaid", "size": 11, "autocomplete": "off"})

    def clean(self, value: Any) -> int | None:
        text = super().clean(value)
        try:
            return invoice_number(text) if text else None
        except CellError as error:
            raise forms.ValidationError(sentence(str(error))) from None


class MatchesForm(forms.Form):
    """Which of a file's rows to record. A program that sends no `chosen` gets those that are suggested."""

    def __init__(self, matches: Sequence[Match], data: QueryDict | None = None) -> None:
        super().__init__(data)
        self.matches = matches
        self.confirmed = {index for index, each in enumerate(matches) if each.is_suggested}
        if data is not None and "chosen" in data:
            self.confirmed = ids_among(data.getlist("confirmed"))
        for index, each in enumerate(matches):
            if each.takes_invoice:
                label = f"Invoice for {each.transfer.reference}"
                self.fields[f"invoice_{index}"] = InvoiceField(label=label, required=False)
        facts = {each.value: wording.number(sum(m.status == each for m in matches)) for each in Status}
        confirming(
            self, {**facts, "_matches": hashlib.sha256("\n".join(map(str, matches)).encode()).hexdigest()}
        )

    def invoice_field(self, index: int) -> forms.BoundField | None:
        return self[f"invoice_{index}"] if self.matches[index].takes_invoice else None

    @property
    def invoices(self) -> dict[int, int]:
        """The invoice's number for each row that was given one, by the row's index."""
        given = ((index, self.cleaned_data.get(f"invoice_{index}")) for index in range(len(self.matches)))
        return {index: number for index, number in given if number is not None}


class DownloadForm(forms.Form):
    format = forms.ChoiceField(
        choices=[("csv", "CSV"), *((each, f"Wires, {each}") for each in VERSIONS)],
        required=False,
        widget=forms.Select(attrs={"aria-label": "Format of the file"}),
    )


class SentForm(forms.Form):
    day = DayField(label="Sent on", initial=clock.today)
    reference = forms.CharField(label="Bank reference", help_text="Of the transfer, or of the batch.")


class BatchForm(forms.Form):
    digest = forms.CharField(widget=forms.HiddenInput)


class PayoutForm(SentForm, BatchForm):
    """For a program that records payouts in one step. No page shows it."""


class RangeForm(forms.Form):
    first = DayField(label="From", required=False)
    last = DayField(label="To", required=False)

    def clean(self) -> None:
        first, last = self.cleaned_data.get("first"), self.cleaned_data.get("last")
        if first and last and last < first:
            self.add_error("last", "This is before the first day.")


class CodesForm(forms.Form):
    def __init__(self, **options: Any) -> None:
        super().__init__(initial=account_codes(), **options)
        self.fields = {account: forms.CharField(label=name) for account, name in ACCOUNTS.items()}
        editing(self)
