"""A file's pages, for whoever may download the file."""

from django.http import HttpResponse
from django.shortcuts import render

from accounts import audit
from accounts.access import found
from accounts.roles import QSE_ROLES, SEES_FILED_WORK
from disputes.evidence.pictures import picture_of
from disputes.evidence.queries import evidence, pages_of
from disputes.evidence.reading import PictureError
from disputes.tracing.viewer import viewer_of
from documents.downloads import INERT
from documents.missing import MissingFile
from web.pages import Request, page


@page(*QSE_ROLES, *SEES_FILED_WORK)
def pages(request: Request, evidence_id: int) -> HttpResponse:
    file = found(evidence(request.user), pk=evidence_id)
    audit.opened(request.user, "evidence", file, file.qse)
    viewer = viewer_of(request, evidence(request.user).filter(pk=file.pk))
    return render(request, "disputes/tracing/pages.html", {"file": file, "viewer": viewer})


@page(*QSE_ROLES, *SEES_FILED_WORK)
def picture(request: Request, evidence_id: int, page_number: int) -> HttpResponse:
    """Where there is none to be had, a picture of ours says so, since a browser shows no other answer."""
    file = found(evidence(request.user), pk=evidence_id)
    wanted = found(pages_of(file), number=page_number)
    audit.opened(request.user, "evidence", file, file.qse)
    try:
        response = HttpResponse(picture_of(wanted), content_type="image/png")
    except (MissingFile, PictureError) as error:
        is_missing = isinstance(error, MissingFile)
        context = {"why": "The file is missing from this site's storage." if is_missing else str(error)}
        response = render(request, "disputes/tracing/no_picture.svg", context, "image/svg+xml", status=410)
    response["Content-Security-Policy"] = INERT
    return response
