"""Inviting the officers of many QSEs from one file. It is shown first, and sent on a second step."""

from collections.abc import Callable, Sequence

from django import forms
from django.conf import settings
from django.db import transaction
from django.http import FileResponse, HttpResponse
from django.shortcuts import redirect, render
from django.template.defaultfilters import pluralize

from accounts import queries
from accounts.errors import Refused
from accounts.models import Invitation, User
from accounts.operations import invitations
from accounts.roles import Role
from documents.answers.forms import read_asking
from documents.downloads import download_bytes
from documents.fields import TableField
from makewhole.people import mail
from makewhole.people.officer_rows import OFFICERS, Officer
from makewhole.people.to_dos import without_an_officer
from settlement.rules.faults import Fault, Findings
from settlement.tables import csv_bytes
from web.checked_files import carried_rows, hidden_text
from web.forms import bound, refusals_on
from web.pages import Request


class OfficersForm(forms.Form):
    file = TableField(label="File of officers", help_text="CSV or a workbook. Nothing is sent yet.")


def invite_officers(request: Request) -> HttpResponse:
    if "checked" in request.POST:
        return _send(request, request.POST["checked"])
    form = bound(request, OfficersForm)
    if form.is_valid():
        with refusals_on(form):
            reading = read_asking(form, OFFICERS, [form.cleaned_data["file"]], qse=None, by=request.user)
            with transaction.atomic():
                tried = _invite(reading.rows, reading.place, request.user)
                transaction.set_rollback(True)
            waiting = {(each.qse_id, each.email) for each in queries.invitations(request.user, None)}
            context = {
                "invitations": tried,
                "replacing": [each for each in tried if (each.qse_id, each.email) in waiting],
                "warnings": reading.warnings,
                "checked": hidden_text(OFFICERS.name, reading.rows),
            }
            return render(request, "makewhole/people/officers_checked.html", context)
    return render(request, "makewhole/people/officers.html", {"form": form, "columns": OFFICERS.columns})


def template(request: Request) -> FileResponse:
    """A row for each QSE that has no officer, to fill in or delete."""
    rows = ((qse.code, "", "") for qse in without_an_officer())
    return download_bytes("officers.csv", csv_bytes(Officer._fields, rows))


def _send(request: Request, checked: str) -> HttpResponse:
    officers = [Officer._make(row) for row in carried_rows(OFFICERS.name, checked)]
    with transaction.atomic():
        sent = _invite(officers, lambda index: ("The list", index + 1), request.user)
        for invitation in sent:
            mail.of_invitation(invitation)
    if not mail.shows_invitation_links():
        mail.report_invitations(
            request, f"{len(sent):,} invitation{pluralize(sent, ' is,s are')} on the way."
        )
        return redirect("people:list")
    links = [(each, settings.SITE_URL + mail.link_of(each)) for each in sent]
    return render(request, "makewhole/people/officers_links.html", {"links": links})


def _invite(
    officers: Sequence[Officer], place: Callable[[int], tuple[str, int]], by: User
) -> list[Invitation]:
    """Raises `BadInput` with every row that is refused. Call it in a transaction, so that one stops all."""
    if not 0 < len(officers) <= invitations.MOST_IN_A_DAY:
        wanted = f"from 1 to {invitations.MOST_IN_A_DAY} are expected"
        raise Refused(f"It has {len(officers):,} officers, and {wanted}.", field="file")
    qses, findings, made = queries.qses(by).in_bulk(field_name="code"), Findings(), []
    for index, (code, name, email) in enumerate(officers):
        try:
            if code not in qses:
                raise Refused(f"{code} is not a registered QSE.")
            made.append(
                invitations.invite(email=email, name=name, roles=[Role.QSE_OFFICER], qse=qses[code], by=by)
            )
        except Refused as refusal:
            findings.fault(Fault(str(refusal), *place(index)), kind=str(refusal))
    findings.raise_if_faulty()
    return made
