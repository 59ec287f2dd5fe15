"""Verifying the deal that is beside its page, where it was found or where the reviewer points."""

from collections.abc import Collection
from typing import Any

from django import forms

from accounts.errors import Refused
from accounts.models import User
from disputes.models import DealVersion, Evidence, Ruling, Tracing
from disputes.review.descriptions import describe_ruling
from disputes.review.operations.verifying import Pointed, take_back_verifications, verify_deals
from disputes.review.queries.invoice_check import others_on
from disputes.tracing.support import Support, places_in_words
from disputes.tracing.viewer import Viewer
from web.forms import refusals_on
from web.pages import Request
from web.shown import confirming

LAST_PAGE = 100_000


class VerifyForm(forms.Form):
    how = forms.ChoiceField(choices={name: name for name in ("as_found", "by_hand", "take_back")})
    page = forms.IntegerField(label="On page", required=False, initial=1, min_value=1, max_value=LAST_PAGE)


def verifying_step(
    request: Request,
    version: DealVersion,
    support: Support,
    viewer: Viewer,
    tracing: Tracing,
    tied: Collection[Evidence],
    *,
    ruling: Ruling | None,
    is_sent: bool,
) -> dict[str, Any]:
    """What workspace/verifying.html needs, or `done` once it is saved."""
    form = VerifyForm(request.POST if is_sent else None)
    ruled = {"The ruling": describe_ruling(version, ruling)} if ruling else {}
    confirming(form, _facts(support, viewer) | ruled)
    if form.is_valid():
        with refusals_on(form):
            return {"done": _act(form, version, support, viewer, request.user)}
    # Where it was found needs no pointing.
    on_screen = [viewer.chosen] if viewer.chosen else viewer.lines_on_page
    is_at_its_line = bool(support.citations) and any(line.number in viewer.cited for line in on_screen)
    pointed = None if is_at_its_line else viewer.chosen
    return {
        "verifying": form,
        "is_at_its_line": is_at_its_line,
        "is_in_another_file": viewer.file and not is_at_its_line and viewer.file not in tied,
        "others_on_line": pointed and viewer.file and others_on(tracing, viewer.file, pointed, version),
    }


def _act(form: VerifyForm, version: DealVersion, support: Support, viewer: Viewer, by: User) -> str:
    how, qse, seen = form.cleaned_data["how"], version.deal.qse, {version.pk: support.digest}
    if how == "take_back":
        take_back_verifications(qse, seen, by=by)
        return f"Took back the verification of {version.deal}."
    pointed = {version.pk: _pointed(viewer, form.cleaned_data["page"])} if how == "by_hand" else {}
    (verification,) = verify_deals(qse, seen, pointed=pointed, by=by)
    return f"Verified {version.deal} on {places_in_words(verification.places)}."


def _pointed(viewer: Viewer, typed_page: int | None) -> Pointed:
    """The line that is chosen, or else the page on the screen. That of an unreadable file is typed."""
    if viewer.file is None:
        raise Refused("There is no file to point to. Ask the QSE for one.")
    if line := viewer.chosen:
        return Pointed(viewer.file.pk, line.page, line.row, line.text)
    if number := viewer.page.number if viewer.page else typed_page:
        return Pointed(viewer.file.pk, number)
    raise Refused("Give the page on which you found it.", field="page")


def _facts(support: Support, viewer: Viewer) -> dict[str, str]:
    on_screen = (
        viewer.file and viewer.file.pk,
        viewer.page and viewer.page.number,
        viewer.chosen and viewer.chosen.text,
    )
    return {"The deal": support.badge.label, "_digest": support.digest, "_on_screen": ascii(on_screen)}
