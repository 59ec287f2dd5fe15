"""A reviewer's values on one line: overrides, their removal, and the O&M rate."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse

from accounts.access import found
from accounts.roles import Role
from disputes.lifecycle.forms import ERCOT_ONLY, confirming_dispute
from disputes.models import Dispute
from disputes.review import slips
from disputes.review.descriptions import INPUTS, describe_override
from disputes.review.operations import overrides
from disputes.review.queries.disputes import filed_dispute, filed_line
from disputes.review.views.previews import ChangeForm, effect_in_words, preview
from settlement.rules.intervals import Window, operating_day
from settlement.rules.rows import DecisionRow, Input
from web import wording
from web.forms import NumberField, bound
from web.pages import Request, page, redirect_saying

IN_THE_LETTER = "The QSE will read this in the decision letter."


class OverrideForm(ChangeForm):
    input = forms.TypedChoiceField(label="What to decide", coerce=Input, widget=forms.RadioSelect)
    value = NumberField(
        required=False,
        help_text="In the unit shown above. An adjustment counts in each interval, and may be negative. "
        "An exclusion takes none.",
    )
    start = forms.TypedChoiceField(label="First interval", coerce=int)
    last = forms.TypedChoiceField(label="Last interval", coerce=int)

    def __init__(self, day: Window, inputs: Sequence[Input], **options: Any) -> None:
        super().__init__(hint=IN_THE_LETTER, **options)
        self.initial.update(start=day.start, last=day.end - 1)
        intervals = [(each, wording.interval(each)) for each in day.intervals]
        named = [(each, ", in ".join(filter(None, INPUTS[each]))) for each in inputs]
        for name, choices in (("input", named), ("start", intervals), ("last", intervals)):
            self.fields[name].choices = choices  # type: ignore[attr-defined]

    def clean(self) -> None:
        given = self.cleaned_data
        if "start" in given and given.get("last", given["start"]) < given["start"]:
            self.add_error("last", "Choose the first interval again, or a later one.")
        if given.get("input") == Input.EXCLUDE and given.get("value") is not None:
            self.add_error("value", "Excluding intervals takes no value. Leave it blank.")

    def row(self, resource: str) -> DecisionRow:
        given = self.cleaned_data
        window = Window(given["start"], given["last"] + 1)
        return DecisionRow(resource, window, given["input"], given["value"], given["reason"])


class OmForm(ChangeForm):
    rate = NumberField(
        label="O&M rate, $/MWh", required=False, help_text="Blank goes back to the rate claimed."
    )


@page(Role.REVIEWER)
def override(request: Request, dispute_id: int, line_id: int) -> HttpResponse:
    dispute, by = filed_dispute(request.user, dispute_id), request.user
    code = filed_line(dispute, line_id).resource_id
    day, inputs = operating_day(dispute.day), overrides.inputs_of(dispute, code)
    form = bound(request, OverrideForm, day=day, inputs=inputs, initial={"input": request.GET.get("input")})
    return _previewed(
        request,
        dispute,
        form,
        title=f"Override an input of {code}",
        lead="Your value is kept beside the QSE's, which is never altered.",
        attempt=lambda: overrides.try_override(dispute, form.row(code), by=by),
        save=lambda: overrides.override_input(
            dispute_id, form.row(code), change_count=dispute.change_count, by=by
        ),
        warnings=lambda: slips.of_override(form.row(code)),
    )


@page(Role.REVIEWER)
def om_rate(request: Request, dispute_id: int, line_id: int) -> HttpResponse:
    dispute, by = filed_dispute(request.user, dispute_id), request.user
    line = filed_line(dispute, line_id)
    code, form = line.resource_id, bound(request, OmForm, hint=IN_THE_LETTER)
    claimed = "no rate" if line.om_rate is None else f"{wording.number(line.om_rate)} $/MWh"
    lead = f"The QSE claimed {claimed}. Yours takes its place, and the rule set says how it enters the cost."
    save = partial(overrides.set_om_rate, dispute_id, code, change_count=dispute.change_count, by=by)
    return _previewed(
        request,
        dispute,
        form,
        title=f"Set the O&M rate of {code}",
        lead=lead,
        attempt=lambda: overrides.try_om_rate(dispute, code, form.cleaned_data["rate"], by=by),
        save=lambda: save(form.cleaned_data["rate"], reason=form.cleaned_data["reason"]),
    )


@page(Role.REVIEWER)
def remove_override(request: Request, dispute_id: int, override_id: int) -> HttpResponse:
    dispute, by = filed_dispute(request.user, dispute_id), request.user
    row = found(dispute.overrides.all(), pk=override_id).as_row()
    form = bound(request, ChangeForm, hint=ERCOT_ONLY)
    save = partial(
        overrides.remove_override, dispute_id, override_id, change_count=dispute.change_count, by=by
    )
    return _previewed(
        request,
        dispute,
        form,
        title=f"Remove an override of {row.resource}",
        lead=f"{describe_override(row)}.",
        attempt=lambda: overrides.try_removal(dispute, override_id, by=by),
        save=lambda: save(reason=form.cleaned_data["reason"]),
    )


def _previewed(
    request: Request, dispute: Dispute, form: ChangeForm, *, title: str, lead: str, **change: Any
) -> HttpResponse:
    confirming_dispute(form, dispute, request.user)
    back = reverse("review:dispute", args=[dispute.pk])
    shown = preview(form, **change)
    if shown and shown.is_saved:
        done = f"The change is saved. {effect_in_words(shown.net)} Grant or deny the revised line."
        return redirect_saying(request, done, back)
    context = {
        "dispute": dispute,
        "title": title,
        "lead": lead,
        "cancel": back,
        "form": form,
        "preview": shown,
    }
    return render(request, "disputes/review/change.html", context)
