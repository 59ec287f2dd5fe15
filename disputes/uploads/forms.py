from django import forms

from disputes.claims.forms import PastedField
from documents.fields import FilesField
from settlement.tables import Source
from web import wording

PAPERS = (".pdf", ".jpg", ".jpeg", ".png", ".tif", ".tiff")


class UploadForm(forms.Form):
    mends = forms.IntegerField(widget=forms.HiddenInput, required=False, min_value=1, max_value=2**62)
    tables = FilesField(
        label="Your spreadsheet",
        required=False,
        help_text="Excel or CSV, as your desk keeps it: an ICE deal report, an export or the template. "
        "Add your index prices and storage costs, if you have them.",
    )
    evidence = FilesField(
        label="Supplier invoices and other evidence",
        required=False,
        help_text="Many at once. Each is tied to the deal whose reference or invoice number is in its name.",
    )
    pasted = PastedField(
        label="Rows copied from Excel", required=False, help_text="Copy the header row along with them."
    )

    def clean_tables(self) -> list[Source]:
        tables: list[Source] = self.cleaned_data["tables"]
        if papers := [each.name for each in tables if each.name.lower().endswith(PAPERS)]:
            raise forms.ValidationError(
                f"Deals cannot be read from a PDF or a picture. Uncheck {wording.listed(papers)} here, "
                f"and choose it under “{self.fields['evidence'].label}”."
            )
        return tables

    def clean(self) -> None:
        if not self.errors and not any(self.cleaned_data[name] for name in ("tables", "evidence", "pasted")):
            self.add_error("tables", "Choose a file, or paste some rows.")
