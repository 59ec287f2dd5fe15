"""Choosing a run's days, with what is not ready for them."""

from datetime import date
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from accounts.roles import Role
from invoicing.operations import runs as operations
from invoicing.queries.days import ClaimDay, claim_days
from invoicing.queries.readiness import readiness
from web.forms import bound, refusals_on
from web.pages import Request, page


class DaysForm(forms.Form):
    def __init__(self, offered: list[ClaimDay], **options: Any) -> None:
        super().__init__(**options)
        self.fields["days"] = forms.TypedMultipleChoiceField(
            label="Operating Days",
            choices=[(str(each.day), str(each.day)) for each in offered],
            coerce=date.fromisoformat,
            required=False,
            error_messages={"invalid_choice": "No dispute is filed for that day. Tick days from this list."},
        )


@page(Role.SETTLEMENTS)
def start(request: Request) -> HttpResponse:
    offered = claim_days(request.user)
    form = bound(request, DaysForm, offered=offered)
    if form.is_valid() and "check" not in request.POST:
        with refusals_on(form):
            return redirect(operations.start_run(form.cleaned_data["days"], by=request.user))
    ticked = request.POST.getlist("days")
    chosen = [each for each in offered if (str(each.day) in ticked if form.is_bound else each.wants_a_run)]
    context = {
        "form": form,
        "offered": offered,
        "chosen": chosen,
        "ready": readiness(request.user, offered, chosen) if chosen else None,
        "may_invite": request.user.has_role(Role.ADMINISTRATOR),
    }
    return render(request, "runs/start.html", context)


@page(Role.SETTLEMENTS)
@require_POST
def again(request: Request, run_id: int) -> HttpResponse:
    return redirect(operations.run_again(run_id, by=request.user))
