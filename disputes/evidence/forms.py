"""New files, and what a file supports."""

from typing import Any

from django import forms

from accounts.models import Qse
from disputes.models import Deal, Dispute, Evidence
from disputes.workflow import AMENDABLE, TO_BE_FILED
from documents.fields import FilesField
from web import wording
from web.forms import RowsField
from web.shown import FIELD, confirming


class DealsField(RowsField):
    def label_from_instance(self, deal: Any) -> str:
        return " · ".join(filter(None, (deal.reference, deal.current.supplier, deal.current.invoice_number)))


class DisputesField(RowsField):
    def label_from_instance(self, dispute: Any) -> str:
        return f"{wording.day(dispute.day)} · {dispute.reference or 'Draft'}"


class LinkForm(forms.Form):
    deals = DealsField(Deal.objects.none(), required=False, widget=forms.CheckboxSelectMultiple)
    disputes = DisputesField(
        Dispute.objects.none(),
        label="Disputes as a whole",
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )

    every_bare_deal = forms.BooleanField(label="Every deal that has no evidence yet", required=False)

    def __init__(self, qse: Qse, **options: Any) -> None:
        super().__init__(**options)
        self.unsupported = list(
            qse.deals.filter(current__cancelled=False, evidence_links=None).order_by("reference")
        )
        live = qse.deals.filter(current__cancelled=False).select_related("current").order_by("reference")
        claims = qse.disputes.filter(kind=Dispute.Kind.OPERATING_LOSS, stage__in=TO_BE_FILED | AMENDABLE)
        self.fields["deals"].queryset = live  # type: ignore[attr-defined]
        self.fields["disputes"].queryset = claims.order_by("-operating_day")  # type: ignore[attr-defined]
        if "every_bare_deal" not in self.data:  # then nothing rests on which deals those are
            self.data = self.data.copy()  # type: ignore[attr-defined]
            self.data.pop(FIELD, None)
        confirming(self, {f"Deal {deal.reference}": "without evidence" for deal in self.unsupported})

    def leave_out_links_of(self, file: Evidence) -> None:
        for name in ("deals", "disputes"):
            field: Any = self.fields[name]
            field.queryset = field.queryset.exclude(evidence_links__evidence=file)

    @property
    def has_choices(self) -> bool:
        return bool(len(self["deals"]) or len(self["disputes"]))

    def targets(self) -> dict[str, Any]:
        checked = self.cleaned_data
        deals = [*checked["deals"], *(self.unsupported if checked["every_bare_deal"] else ())]
        return {"deals": list(dict.fromkeys(deals)), "disputes": list(checked["disputes"])}


class EvidenceForm(LinkForm):
    evidence = FilesField(
        label="Files",
        help_text="Choose many at once. Unless you select deals or disputes, each file is tied to the deal "
        "whose reference or invoice number is in its name.",
    )
