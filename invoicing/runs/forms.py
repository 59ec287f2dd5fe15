from collections.abc import Collection
from dataclasses import replace
from datetime import date, datetime
from typing import Any

from django import forms

from accounts.errors import Refused
from disputes.models import Dispute
from invoicing.invoices.queries.disputed import awaiting_correction, disputed_days, resettled_since
from invoicing.models import InvoiceDispute
from invoicing.runs.announcement import EDITABLE_TEXTS, Announcement
from invoicing.runs.queries.days import ClaimDay
from settlement.rules.intervals import CENTRAL
from web.forms import DayField, LongTextField

MADE, BILLED_EARLIER, NOT_YET = "made", "billed_earlier", "not_yet"


class StartForm(forms.Form):
    """The days and, for each correction that was granted on one of them, whether it has been made."""

    def __init__(self, offered: list[ClaimDay], **options: Any) -> None:
        super().__init__(**options)
        self.fields["days"] = forms.TypedMultipleChoiceField(
            label="Operating Days",
            choices=[(str(each.day), str(each.day)) for each in offered],
            coerce=date.fromisoformat,
            required=False,
            error_messages={
                "invalid_choice": "No dispute is filed for that day. Select days from this list."
            },
        )
        self.granted = {f"correction_{link.dispute.verdict_id}": link for link in awaiting_correction()}
        for name, link in self.granted.items():
            self.fields[name] = forms.ChoiceField(
                label=f"The correction granted in {link.dispute.reference}",
                choices=_answers(link),
                widget=forms.RadioSelect,
                required=False,
            )

    def questions(self, days: Collection[date]) -> list[tuple[Dispute, forms.BoundField]]:
        asked = self.granted.items()
        return [(link.dispute, self[name]) for name, link in asked if set(disputed_days(link)) & set(days)]

    def answered(self, *answers: str) -> list[int]:
        """The ids of the grants about which one of these was said."""
        grants = []
        for dispute, field in self.questions(self.cleaned_data["days"]):
            if not (answer := self.cleaned_data[field.name]):
                raise Refused("Say whether it has been made.", field=field.name)
            if answer in answers and dispute.verdict_id:
                grants.append(dispute.verdict_id)
        return grants


def _answers(link: InvoiceDispute) -> dict[str, str]:
    answers = {MADE: "It is made, so this run carries it out and closes the dispute"}
    if runs := sorted(set(resettled_since(link).values_list("run", flat=True))):
        earlier = " or ".join(f"run {each}" for each in runs)
        answers[BILLED_EARLIER] = f"It was made and billed in {earlier}, so this run closes the dispute"
    return {**answers, NOT_YET: "Not yet"}


class AnnouncementForm(forms.Form):
    due_day = DayField(label="Payment is due on")
    due_time = forms.TimeField(
        label="By (Central time)", widget=forms.TimeInput(attrs={"type": "time"}, format="%H:%M")
    )
    payout_day = DayField(label="Payouts follow on")
    short_description = forms.CharField(max_length=200)
    audience = forms.CharField(label="Intended audience", max_length=200)
    long_description = LongTextField(
        widget=forms.Textarea(attrs={"rows": 12}), help_text="The dates above are added at its end."
    )
    additional_information = LongTextField(required=False)

    def announcement(self, usual: Announcement) -> Announcement:
        given = self.cleaned_data
        texts = {name: given[name].replace("\r\n", "\n") for name in EDITABLE_TEXTS}
        due_at = datetime.combine(given["due_day"], given["due_time"].replace(second=0), CENTRAL)
        return Announcement(replace(usual.text, **texts), due_at, given["payout_day"])
