"""What every tab of the workspace has: the totals, the next step, and the choice of days to act on."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme

from accounts import audit
from accounts.models import User
from accounts.roles import Role
from disputes.lifecycle.locks import Seen, changes_since
from disputes.models import Dispute
from disputes.review.queries.grid import status_of
from disputes.review.queries.queue import work_of
from disputes.review.queries.workspace import Workspace
from web import wording
from web.pages import Request
from web.shown import Facts, confirming

OUT_OF_TURN = {"invalid_choice": "A day that you chose can no longer take this step."}


class DaysForm(forms.Form):
    """For an act on some of a workspace's days. It is refused if any day has changed since it was shown."""

    days = forms.MultipleChoiceField(
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": "Choose at least one day.", **OUT_OF_TURN},
    )

    def __init__(self, offered: Sequence[Dispute], workspace: Workspace, by: User, **options: Any) -> None:
        super().__init__(**options)
        self.offered = offered
        self.fields["days"].choices = [(each.pk, f"{each.day:%b} {each.day.day}") for each in offered]  # type: ignore[attr-defined]
        self.initial.setdefault("days", [each.pk for each in offered])
        confirming_days(self, workspace, by)

    @property
    def chosen(self) -> list[Dispute]:
        """Those that are checked, whether or not the form has been sent."""
        checked = set(map(str, self["days"].value()))
        return [each for each in self.offered if str(each.pk) in checked]


def confirming_days(form: forms.BaseForm, workspace: Workspace, by: User) -> None:
    counts = {f"_{each.pk}": str(each.change_count) for each in workspace.disputes}

    def news(shown: Facts) -> str:
        for each in workspace.disputes:
            if (count := int(shown.get(f"_{each.pk}", each.change_count))) != each.change_count:
                return f"{wording.day(each.day)}: {changes_since(each, by, count)}"
        return ""

    confirming(form, counts, news)


def seen(disputes: Sequence[Dispute]) -> Seen:
    return {each.pk: each.change_count for each in disputes}


def tab(request: Request, workspace: Workspace, name: str, context: dict[str, Any]) -> HttpResponse:
    by, qse = request.user, workspace.opened_from.qse
    audit.opened(by, "deals", qse, qse)
    is_reviewer = by.has_role(Role.REVIEWER)
    is_done = is_reviewer and not (workspace.not_started or workspace.decidable)
    others = work_of(by).exclude(pk__in=workspace.lines).exclude(operating_day=None) if is_done else None
    starting = forms.Form(auto_id=False)
    confirming_days(starting, workspace, by)
    frame = {
        "workspace": workspace,
        "at": workspace.opened_from.pk,
        "tab": name,
        "is_reviewer": is_reviewer,
        "starting": starting,
        "statuses": {status_of(each.stage, each.need): None for each in workspace.disputes},
        "next_id": others.values_list("pk", flat=True).first() if others is not None else None,
    }
    return render(request, f"disputes/review/workspace/{name}.html", frame | context)


def back(request: Request, workspace: Workspace, form: forms.BaseForm) -> HttpResponse:
    """For a lone button: to the place where it was pressed, which says why if nothing was done."""
    for errors in form.errors.values():
        messages.error(request, " ".join(["Nothing was saved.", *map(str, errors)]))
    place = request.POST.get("place", "")
    is_ours = place.startswith("/") and url_has_allowed_host_and_scheme(place, None)
    return redirect(place if is_ours else reverse("review:workspace", args=[workspace.opened_from.pk]))
