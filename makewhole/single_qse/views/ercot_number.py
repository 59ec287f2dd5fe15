"""The analyst says that ERCOT has the claim, by recording the number that its own tool gave."""

import re
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import render

from accounts.models import Qse
from accounts.roles import CLAIMANTS
from disputes.filing.operations.entering import record_number, remove_number
from disputes.lifecycle.queries import disputes
from disputes.models import Dispute
from disputes.workflow import SINGLE_QSE_STAGES, Stage
from makewhole.people.forms import LineField
from web import wording
from web.forms import bound, ids_among, refusals_on
from web.pages import Request, qse_page, redirect_saying
from web.shown import confirming


class NumberForm(forms.Form):
    number = LineField(label="The number that ERCOT gave", max_length=60)
    days = forms.TypedMultipleChoiceField(
        label="The Operating Days that it covers",
        coerce=int,
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": "Check at least one day."},
        help_text="If ERCOT gave several numbers, record them one at a time.",
    )

    def __init__(self, shown: list[Dispute], **options: Any) -> None:
        numbers = {each.ercot_number for each in shown}
        initial = {"days": [each.pk for each in shown], "number": numbers.pop() if len(numbers) == 1 else ""}
        super().__init__(initial=initial, **options)
        self.fields["days"].choices = [(each.pk, wording.day(each.day)) for each in shown]  # type: ignore[attr-defined]
        self.fields["number"].required = "remove" not in self.data

    def clean_number(self) -> str:
        number: str = self.cleaned_data["number"]
        if re.fullmatch(r"(?i)[DR]-\d{6}", number):
            raise forms.ValidationError(
                "That is Makewhole's own number. ERCOT's comes from its dispute tool."
            )
        return number


@qse_page(*CLAIMANTS)
def record(request: Request, qse: Qse) -> HttpResponse:
    """For `?dispute=`s, or else for all that wait for a number."""
    sealed = disputes(request.user).filter(qse=qse, stage__in=SINGLE_QSE_STAGES).order_by("operating_day")
    asked = ids_among(request.GET.getlist("dispute"))
    shown = list(sealed.filter(pk__in=asked) if asked else sealed.filter(stage=Stage.SEALED))
    form = bound(request, NumberForm, shown=shown)
    confirming(form, {wording.day(each.day): _standing(each) for each in shown})
    if form.is_valid():
        seen = {each.pk: each.change_count for each in shown if each.pk in form.cleaned_data["days"]}
        days = wording.days([each.day for each in shown if each.pk in seen])
        with refusals_on(form):
            if "remove" in request.POST:
                remove_number(seen, by=request.user)
                return redirect_saying(request, f"ERCOT's number is removed from {days}.", "home")
            record_number(seen, form.cleaned_data["number"], by=request.user)
            return redirect_saying(request, f"ERCOT's number is recorded for {days}.", "home")
    context = {"qse": qse, "form": form, "shown": shown}
    context["may_remove"] = all(each.stage == Stage.ENTERED for each in shown)
    return render(request, "makewhole/single_qse/ercot_number.html", context)


def _standing(dispute: Dispute) -> str:
    number = dispute.ercot_number if dispute.stage == Stage.ENTERED else "no number"
    return f"{dispute.filed}, with {number}"
