"""A dispute's three amounts, their calculations, and its whole record."""

from django.http import FileResponse, Http404, HttpResponseBase
from django.shortcuts import render

from accounts import audit
from accounts.access import found
from accounts.roles import QSE_ROLES, SEES_FILED_WORK
from disputes.lifecycle.queries import disputes
from disputes.models import Dispute
from documents.downloads import download_file
from invoicing.explain.dispute_amounts import Amounts
from makewhole.records.dispute_record import Record
from web.pages import Request, page

CALCULATIONS = {
    "claimed": ("as claimed", "in effect when it was signed"),
    "granted": ("as granted", "in effect when it was decided"),
    "paid": ("as invoiced", "of the latest run that was invoiced"),
    "latest": ("on today's data", "in effect today"),
}


@page(*QSE_ROLES, *SEES_FILED_WORK)
def amounts(request: Request, dispute_id: int) -> HttpResponseBase:
    shown = _amounts(request, dispute_id)
    return render(request, "makewhole/records/amounts.html", {"dispute": shown.dispute, "amounts": shown})


@page(*QSE_ROLES, *SEES_FILED_WORK)
def calculation(request: Request, dispute_id: int, which: str, code: str) -> HttpResponseBase:
    shown = _amounts(request, dispute_id)
    if which not in CALCULATIONS or not (worked := shown.calculation(which, code)):
        raise Http404
    words, when = CALCULATIONS[which]
    context = {"dispute": shown.dispute, "calculation": worked, "code": code, "words": words, "when": when}
    return render(request, "makewhole/records/calculation.html", context)


@page(*QSE_ROLES, *SEES_FILED_WORK)
def record(request: Request, dispute_id: int) -> FileResponse:
    """The QSE's copy, which ERCOT can take too."""
    return _record(request, dispute_id, is_internal=False)


@page(*SEES_FILED_WORK)
def ercots_record(request: Request, dispute_id: int) -> FileResponse:
    return _record(request, dispute_id, is_internal=True)


def _amounts(request: Request, dispute_id: int) -> Amounts:
    claims = disputes(request.user).filter(kind=Dispute.Kind.OPERATING_LOSS).exclude(filed=None)
    dispute = found(claims.select_related("qse", "filed", "verdict"), pk=dispute_id)
    return Amounts(dispute, sees_private=not request.user.has_role(*SEES_FILED_WORK))


def _record(request: Request, dispute_id: int, *, is_internal: bool) -> FileResponse:
    dispute = found(disputes(request.user).exclude(filed=None).select_related("qse", "filed"), pk=dispute_id)
    whole = Record(dispute, by=request.user, is_internal=is_internal)
    audit.downloaded(request.user, "record, with deals and evidence", dispute, dispute.qse)
    return download_file(f"{whole.name}.zip", whole.as_zip())
